//! Classes as the solver sees them: conjunction, existential restriction and negation, each expression stored once.

use crate::graph::{FIRST_UNNAMED, Id, Map, Set, sorted};
use crate::owl::{Concept, ConceptId, Concepts};

/// An expression or, with the low bit set, its negation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(pub u32);

impl Formula {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn positive(self) -> Self {
        Self(self.0 & !1)
    }
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Form {
    True,
    Class(Id),
    /// Turns a default on at one individual.
    Switch(u32),
    And(Vec<Formula>),
    Some(Id, Formula),
    /// Being this individual. It is asserted only as the filler of `Some`.
    Nominal(Id),
    /// That this individual is in the class, which has one truth value everywhere.
    At(Id, Formula),
}

pub struct Formulas {
    forms: Vec<Form>,
    /// By form: whether it or a part of it names an individual.
    has_names: Vec<bool>,
    has_nominal: bool,
    ids: Map<Form, Formula>,
    translated: Map<ConceptId, Formula>,
    unnamed_classes: Id,
}

impl Default for Formulas {
    fn default() -> Self {
        let (ids, translated) = Default::default();
        Self {
            forms: vec![Form::True],
            has_names: vec![false],
            has_nominal: false,
            ids,
            translated,
            unnamed_classes: 0,
        }
    }
}

impl Formulas {
    pub fn form(&self, formula: Formula) -> &Form {
        &self.forms[formula.0 as usize / 2]
    }

    pub fn names_an_individual(&self, formula: Formula) -> bool {
        self.has_names[formula.0 as usize / 2]
    }

    pub fn any_names_an_individual(&self) -> bool {
        self.has_nominal
    }

    pub fn iter(&self) -> impl Iterator<Item = &Form> {
        self.forms.iter()
    }

    pub fn add(&mut self, form: Form) -> Formula {
        match form {
            Form::Some(_, Formula::FALSE) => return Formula::FALSE,
            Form::At(individual, inner) => match *self.form(inner) {
                Form::True => return inner,
                Form::Nominal(other) if (other == individual) != inner.is_negated() => return Formula::TRUE,
                Form::Nominal(_) => return Formula::FALSE,
                _ => {}
            },
            _ => {}
        }
        let has_names = match &form {
            Form::True | Form::Class(_) | Form::Switch(_) => false,
            Form::And(parts) => parts.iter().any(|&part| self.names_an_individual(part)),
            &Form::Some(_, filler) => self.names_an_individual(filler),
            Form::Nominal(_) | Form::At(..) => true,
        };
        *self.ids.entry(form).or_insert_with_key(|form| {
            self.has_names.push(has_names);
            self.has_nominal |= has_names;
            self.forms.push(form.clone());
            Formula(2 * (self.forms.len() as u32 - 1))
        })
    }

    pub fn class(&mut self, class: Id) -> Formula {
        self.add(Form::Class(class))
    }

    /// The id of a new class, which is no term.
    pub fn unnamed_class(&mut self) -> Id {
        self.unnamed_classes += 1;
        FIRST_UNNAMED + self.unnamed_classes
    }

    pub fn and(&mut self, parts: Vec<Formula>) -> Formula {
        let flat = |&part: &Formula| match self.form(part) {
            Form::And(inner) if !part.is_negated() && inner.len() <= 16 => inner.clone(),
            _ => vec![part],
        };
        match sorted(parts.iter().flat_map(flat).filter(|&part| part != Formula::TRUE)) {
            parts if parts.contains(&Formula::FALSE) || parts.windows(2).any(|pair| pair[0] == !pair[1]) => {
                Formula::FALSE
            }
            parts if parts.len() < 2 => parts.first().copied().unwrap_or(Formula::TRUE),
            parts => self.add(Form::And(parts)),
        }
    }

    /// The named classes that one of the formulas can require of someone. Nobody need be in any other.
    pub fn required_classes(&self, formulas: impl IntoIterator<Item = Formula>) -> Set<Formula> {
        let (mut waiting, mut met): (Vec<Formula>, Set<Formula>) = (formulas.into_iter().collect(), Set::default());
        while let Some(formula) = waiting.pop() {
            let parts = match self.form(formula) {
                _ if !met.insert(formula) => &[],
                Form::And(parts) => &parts[..],
                Form::Some(_, part) | Form::At(_, part) => std::slice::from_ref(part),
                _ => &[],
            };
            waiting.extend(parts.iter().map(|&part| if formula.is_negated() { !part } else { part }));
        }
        met.into_iter().filter(|&formula| self.is_class(formula)).collect()
    }

    pub fn is_class(&self, formula: Formula) -> bool {
        !formula.is_negated() && matches!(self.form(formula), Form::Class(_))
    }

    /// Named classes such that the formula holds of whatever is not in them all.
    pub fn conditions(&self, formula: Formula) -> Vec<Formula> {
        match self.form(formula) {
            Form::And(parts) if formula.is_negated() => {
                parts.iter().copied().filter(|&part| self.is_class(part)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn has_value(&mut self, role: Id, individual: Id) -> Formula {
        let nominal = self.add(Form::Nominal(individual));
        self.add(Form::Some(role, nominal))
    }

    pub fn translate(&mut self, concept: ConceptId, concepts: &Concepts) -> Formula {
        if let Some(&known) = self.translated.get(&concept) {
            return known;
        }
        let parts: Vec<Formula> =
            concepts[concept].parts().iter().map(|&part| self.translate(part, concepts)).collect();
        let formula = match concepts[concept] {
            Concept::Top => Formula::TRUE,
            Concept::Bottom => Formula::FALSE,
            Concept::Named(class) => self.class(class),
            Concept::Not(_) => !parts[0],
            Concept::And(_) => self.and(parts),
            Concept::Or(_) => !self.and(parts.into_iter().map(|part| !part).collect()),
            Concept::Some(role, _) => self.add(Form::Some(role.property(), parts[0])),
            Concept::All(role, _) => !self.add(Form::Some(role.property(), !parts[0])),
            Concept::HasValue(role, individual) => self.has_value(role.property(), individual),
            ref other => unreachable!("the logics keep {other:?} from the solver"),
        };
        self.translated.insert(concept, formula);
        formula
    }
}
