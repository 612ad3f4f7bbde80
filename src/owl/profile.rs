//! What a logic reads, and the sound part of an axiom that it reads only in part.

use super::weakening::Weakener;
use super::{Axiom, Concept, ConceptId, Concepts, Statement};
use crate::answers::{Construct, Ignored, Loss, Side};
use crate::graph::{Id, Set};
use crate::vocab::*;

pub struct Profile {
    /// The class constructors on each side of an inclusion. `owl:maxCardinality` stands for a bound of 0 or 1, and
    /// `owl:cardinality` for any.
    pub left: &'static [Id],
    pub right: &'static [Id],
    /// The constructors that stay on their wrong side too, as classes of which less is known. They are counted there.
    pub opaque: &'static [Id],
    /// The words for roles, and for the axioms beyond inclusions between classes and assertions. `owl:sameAs` stands for
    /// equal and different individuals and keys, and `rdfs:Datatype` for data ranges and values.
    pub words: &'static [Id],
    pub defaults: Defaults,
    /// Which of `ty:rank`, `ty:weight` and `ty:defeasibleOver` have a meaning.
    pub marks: &'static [Id],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Defaults {
    None,
    AboutClasses,
    /// For tools that write the defaults back, and so must not take one apart.
    WholeAboutClasses,
    All,
}

impl Profile {
    pub fn constructors(&self, side: Side) -> &[Id] {
        if side == Side::Left { self.left } else { self.right }
    }

    /// Whether it has all of OWL 2 DL, and so needs a [`Screen`](super::Screen) for what lies beyond that.
    pub fn is_screened(&self) -> bool {
        self.words.contains(&WITH_RESTRICTIONS)
    }

    /// The statements in the logic's own constructs, and the defaults among them that repeat an earlier one.
    pub fn fit(
        &self,
        written: Vec<Statement>,
        concepts: &mut Concepts,
        ignored: &mut Ignored,
    ) -> (Vec<Statement>, Vec<Statement>) {
        let mut fitter = Fitter { profile: self, weakener: Weakener::new(self, concepts), ignored };
        let mut statements = Vec::with_capacity(written.len());
        written.into_iter().for_each(|statement| fitter.add(statement, &mut statements));
        let mut met = Set::default();
        let is_repeat = |statement: &mut Statement| {
            statement.default.is_some() && !met.insert((statement.axiom.clone(), statement.default.clone()))
        };
        let repeated = statements.extract_if(.., is_repeat).collect();
        (statements, repeated)
    }

    /// The axiom in the logic's own constructs, or else what it has that the logic lacks.
    pub fn fit_exactly(&self, axiom: &Axiom, concepts: &mut Concepts) -> Result<Axiom, Construct> {
        let mut weakener = Weakener::new(self, concepts);
        let fitted = weakener.axiom(axiom);
        fitted.filter(|_| weakener.lost.is_empty()).ok_or_else(|| weakener.lost.swap_remove(0))
    }
}

struct Fitter<'a> {
    profile: &'a Profile,
    weakener: Weakener<'a>,
    ignored: &'a mut Ignored,
}

impl Fitter<'_> {
    fn add(&mut self, statement: Statement, out: &mut Vec<Statement>) {
        if let Some(construct) = self.objection(&statement) {
            return self.ignored.add(construct, Loss::Default, [statement.triple]);
        }
        let (triple, is_default) = (statement.triple, statement.default.is_some());
        self.count_marks(&statement);
        self.count_characteristic(&statement);
        self.weakener.lost.clear();
        let weakened = self.weakener.axiom(&statement.axiom);
        if let Some(axiom) = weakened.as_ref().filter(|_| self.weakener.lost.is_empty()) {
            return out.push(Statement { axiom: axiom.clone(), ..statement });
        }
        let parts = match statement.axiom {
            _ if is_default && self.profile.defaults == Defaults::WholeAboutClasses => Vec::new(),
            Axiom::SubClass(from, to) => self.inclusions(&[(from, to)], is_default),
            Axiom::Equivalent(a, b) => self.inclusions(&[(a, b), (b, a)], is_default),
            // An individual stays known even if nothing is left of its class.
            Axiom::Type(..) if !is_default => weakened.into_iter().collect(),
            _ => weakened.into_iter().filter(says_something).collect(),
        };
        let loss = match (is_default, parts.is_empty()) {
            (false, _) => Loss::Axiom,
            (true, true) => Loss::Default,
            (true, false) => Loss::PartOfDefault,
        };
        for construct in crate::graph::sorted(self.weakener.lost.drain(..)) {
            let construct = match (construct, triple[1]) {
                (Construct::Word(PROPERTY_DISJOINT_WITH), MEMBERS) => Construct::Word(ALL_DISJOINT_PROPERTIES),
                (construct, _) => construct,
            };
            self.ignored.add(construct, loss, [triple]);
        }
        out.extend(parts.into_iter().map(|part| statement.standing_for(part)));
    }

    /// Why the logic cannot take a default, whatever its class expressions.
    fn objection(&self, statement: &Statement) -> Option<Construct> {
        statement.default.as_ref()?;
        match (self.profile.defaults, &statement.axiom, statement.triple) {
            (Defaults::None, ..) => Some(Construct::AnyDefault),
            (Defaults::All, ..) => None,
            (_, axiom, _) if axiom.is_about_classes() => None,
            (_, Axiom::Type(..) | Axiom::Value(..), _) => Some(Construct::Assertion),
            (_, Axiom::DisjointRoles(_), [_, MEMBERS, _]) => Some(Construct::Word(ALL_DISJOINT_PROPERTIES)),
            (_, _, [_, TYPE, word] | [_, word, _]) => Some(Construct::Word(word)),
        }
    }

    /// A class below `owl:TransitiveProperty` passes on the type, but no logic here makes its members transitive.
    fn count_characteristic(&mut self, statement: &Statement) {
        if let Axiom::SubClass(from, to) = statement.axiom
            && let Concept::Named(word) = self.weakener.concepts[to]
            && CHARACTERISTICS.contains(&word)
            && !self.weakener.concepts.term(from).is_some_and(is_known)
        {
            self.ignored.add(Construct::Below(word), Loss::Axiom, [statement.triple]);
        }
    }

    fn count_marks(&mut self, statement: &Statement) {
        let Some(default) = &statement.default else { return };
        let marks = [
            (RANK, default.rank.is_some()),
            (WEIGHT, default.weight.is_some()),
            (DEFEASIBLE_OVER, !default.over.is_empty()),
        ];
        for (mark, _) in marks.into_iter().filter(|(mark, is_given)| *is_given && !self.profile.marks.contains(mark)) {
            self.ignored.add(Construct::Word(mark), Loss::PartOfDefault, [statement.triple]);
        }
    }

    /// What can be kept of inclusions. A default keeps its subject, which decides how specific it is.
    fn inclusions(&mut self, inclusions: &[(ConceptId, ConceptId)], is_default: bool) -> Vec<Axiom> {
        self.weakener.lost.clear();
        let mut parts = Vec::new();
        for &(from, to) in inclusions {
            let (to, denied) = self.without_denials(to);
            let to = self.weakener.class(to, Side::Right);
            let denied: Vec<_> = denied.into_iter().map(|class| self.weakener.class(class, Side::Left)).collect();
            for alternative in self.alternatives(from) {
                let lost = self.weakener.lost.len();
                let from = self.weakener.class(alternative, Side::Left);
                if !is_default || self.weakener.lost.len() == lost {
                    parts.push(Axiom::SubClass(from, to));
                    parts.extend(denied.iter().map(|&class| Axiom::Disjoint(vec![from, class])));
                }
            }
        }
        parts.retain(says_something);
        parts
    }

    /// A ⊔ B ⊑ C  ⟺  A ⊑ C, B ⊑ C
    fn alternatives(&self, from: ConceptId) -> Vec<ConceptId> {
        match &self.weakener.concepts[from] {
            Concept::Or(parts) if !self.profile.left.contains(&UNION_OF) => parts.clone(),
            _ => vec![from],
        }
    }

    /// A ⊑ B ⊓ ¬C  ⟺  A ⊑ B, A ⊥ C
    fn without_denials(&mut self, to: ConceptId) -> (ConceptId, Vec<ConceptId>) {
        if self.profile.right.contains(&COMPLEMENT_OF) {
            return (to, Vec::new());
        }
        let concepts = &mut *self.weakener.concepts;
        let conjuncts = if let Concept::And(parts) = &concepts[to] { parts.clone() } else { vec![to] };
        let (denials, rest): (Vec<_>, Vec<_>) =
            conjuncts.into_iter().partition(|&part| matches!(concepts[part], Concept::Not(_)));
        let denied = denials.into_iter().map(|denial| concepts[denial].parts()[0]).collect();
        (concepts.add(Concept::And(rest)), denied)
    }
}

fn says_something(axiom: &Axiom) -> bool {
    match *axiom {
        Axiom::SubClass(from, to) => from != Concepts::BOTTOM && to != Concepts::TOP,
        Axiom::Disjoint(ref classes) => classes.iter().filter(|&&class| class != Concepts::BOTTOM).count() > 1,
        Axiom::Domain(_, class) | Axiom::Range(_, class) | Axiom::Type(_, class) => class != Concepts::TOP,
        _ => true,
    }
}
