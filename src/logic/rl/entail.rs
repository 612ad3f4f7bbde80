//! Whether a term is in a class, and whether an axiom holds. What no rule derives is tried on made-up individuals.

use super::Rl;
use super::axiomatic::is_axiomatic;
use super::fresh::{MEMBER, OTHER, link};
use super::proof::Basis;
use crate::answers::Proof;
use crate::error::Result;
use crate::graph::{Goal, Id, Names, Set, Triple, Value, pairs, sorted, term};
use crate::logic::Facts;
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Role};
use crate::rules::{Closure, Engine, Mode};
use crate::vocab::*;

/// Why something holds.
#[derive(Clone)]
pub enum Support {
    Fact(Triple),
    /// Only made when an explanation is wanted.
    Proof(Proof),
}

/// `None` if it does not hold.
pub type Answer = Result<Option<Vec<Support>>>;

/// The facts that a question is put to.
#[derive(Clone, Copy)]
pub struct World<'a> {
    pub closure: &'a Closure,
    /// Those of them that are neither certain nor follow strictly from the others.
    pub supposed: &'a [Triple],
    pub next_fresh: Id,
}

#[derive(Clone, Copy)]
pub struct Entailment<'a> {
    pub rl: &'a Rl,
    pub facts: Facts<'a>,
    pub goal: &'a Goal,
    /// Those of the input and of the goal.
    pub concepts: &'a Concepts,
    pub explains: bool,
}

/// The supports of all, if all hold.
fn all(answers: impl IntoIterator<Item = Answer>) -> Answer {
    Ok(answers.into_iter().collect::<Result<Option<Vec<_>>>>()?.map(|supports| supports.concat()))
}

fn any(answers: impl IntoIterator<Item = Answer>) -> Answer {
    answers.into_iter().find_map(Result::transpose).transpose()
}

fn when(is_true: bool) -> Answer {
    Ok(is_true.then(Vec::new))
}

impl Entailment<'_> {
    fn text(&self, id: Id) -> &str {
        if id < crate::graph::FIRST_UNNAMED { Names::with_goal(self.facts.dataset, self.goal).full(id) } else { "" }
    }

    pub fn engine(&self) -> Engine<'_> {
        Engine { goal: Some(self.goal), ..self.rl.engine(self.facts) }
    }

    /// The roots that stand for a term: its own, or for a literal those of all with its value.
    pub fn roots(&self, term: Id, world: World<'_>) -> Vec<Id> {
        sorted(self.rl.theory.spellings.of(&term).iter().map(|&term| world.closure.equalities.root(term)))
    }

    pub fn fact(&self, fact @ [subject, predicate, object]: Triple, world: World<'_>) -> Answer {
        let Closure { store, equalities, .. } = world.closure;
        let ([subjects, objects], along) =
            ([subject, object].map(|end| self.roots(end, world)), equalities.root(predicate));
        if store.contains(equalities.rooted(fact)) {
            return Ok(Some(vec![Support::Fact(fact)]));
        }
        let mut spellings = subjects.iter().flat_map(|&from| objects.iter().map(move |&to| [from, along, to]));
        let is_trivial = || match predicate {
            SAME_AS | EQUIVALENT_CLASS | SUB_PROPERTY_OF | EQUIVALENT_PROPERTY => subjects == objects,
            SUB_CLASS_OF => subjects == objects || subject == NOTHING || object == THING,
            TYPE if object == THING => !term::is_literal(self.text(subject)),
            _ => is_axiomatic(fact, |id| self.text(id)),
        };
        spellings
            .find(|&other| store.contains(other))
            .map_or_else(|| when(is_trivial()), |other| Ok(Some(vec![Support::Fact(other)])))
    }

    fn values(&self, term: Id, role: Role, world: World<'_>) -> Vec<Id> {
        let Closure { store, equalities, .. } = world.closure;
        let [term, property] = [term, role.property()].map(|id| equalities.root(id));
        let values: Vec<Id> = if let Role::Inverse(_) = role {
            store.subjects(property, term).collect()
        } else {
            store.objects(term, property).collect()
        };
        values.into_iter().filter(|&value| equalities.is_root(value)).collect()
    }

    pub fn member(&self, term: Id, class: ConceptId, world: World<'_>) -> Answer {
        self.facts.deadline.check()?;
        let told =
            self.rl.theory.symbols.find_class(class, self.concepts).map(|class| self.fact([term, TYPE, class], world));
        if let Some(supports) = told.transpose()?.flatten() {
            return Ok(Some(supports));
        }
        let fresh = world.next_fresh;
        match self.concepts[class] {
            Concept::And(ref parts) => all(parts.iter().map(|&part| self.member(term, part, world))),
            Concept::Or(ref parts) => any(parts.iter().map(|&part| self.member(term, part, world))),
            Concept::OneOf(ref members) => any(members.iter().map(|&one| self.fact([term, SAME_AS, one], world))),
            Concept::HasValue(role, value) | Concept::HasLiteral(role, value) => {
                self.fact(link(term, role, value), world)
            }
            Concept::HasSelf(role) => self.fact(link(term, role, term), world),
            Concept::Some(role, filler)
            | Concept::Count { word: MIN_CARDINALITY | MIN_QUALIFIED_CARDINALITY, number: 1, role, filler } => {
                let with_value =
                    |value| all([self.member(value, filler, world), self.fact(link(term, role, value), world)]);
                any(self.values(term, role, world).into_iter().map(with_value))
            }
            Concept::Count { word: MIN_CARDINALITY | MIN_QUALIFIED_CARDINALITY, number: 0, .. } => when(true),
            Concept::Not(other) => self.for_members(term, other, world, &|_| when(false)),
            Concept::All(role, filler) => {
                self.supposing(vec![link(term, role, fresh)], world, &|world| self.member(fresh, filler, world))
            }
            Concept::Count {
                word: MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY,
                number: number @ (0 | 1),
                role,
                filler,
            } => {
                let values = [fresh, fresh + number];
                self.supposing(values.map(|value| link(term, role, value)).into(), world, &|world| {
                    self.for_members(values[0], filler, world, &|world| {
                        self.for_members(values[1], filler, world, &|world| {
                            if number == 0 { when(false) } else { self.fact([values[0], SAME_AS, values[1]], world) }
                        })
                    })
                })
            }
            _ => when(false),
        }
    }

    /// Whether something holds for each way in which a term can be in a class.
    fn for_members(&self, term: Id, class: ConceptId, world: World<'_>, test: &dyn Fn(World<'_>) -> Answer) -> Answer {
        let ways = self.rl.theory.ways(term, class, world.next_fresh.max(term + 1), self.concepts);
        all(ways.map(|way| self.supposing(way?, world, test)))
    }

    /// Whether some further facts give a new clash, or else pass a test.
    fn supposing(&self, added: Vec<Triple>, world: World<'_>, test: &dyn Fn(World<'_>) -> Answer) -> Answer {
        let theory = &self.rl.theory;
        let added: Vec<Triple> = added.into_iter().map(|fact| world.closure.equalities.rooted(fact)).collect();
        let mut closure = world.closure.overlay();
        self.engine().extend(&mut closure, added.clone(), Mode::STRICT)?;
        let supposed = [world.supposed, &added].concat();
        let next_fresh = added.iter().flatten().map(|&term| term + 1).fold(world.next_fresh, Id::max);

        let old: Set<_> = theory
            .closure
            .clashes
            .iter()
            .filter(|_| !closure.clashes.is_empty())
            .map(|clash| theory.clash_key(clash, &closure))
            .collect();
        let clash = closure.clashes.iter().find(|clash| !old.contains(&theory.clash_key(clash, &closure)));
        let supports = if clash.is_some() {
            Some(Vec::new())
        } else {
            test(World { closure: &closure, supposed: &supposed, next_fresh })?
        };
        let Some(supports) = supports.as_ref().filter(|_| self.explains) else { return when(supports.is_some()) };
        let basis = Basis {
            rl: self.rl,
            facts: self.facts,
            certain: &closure,
            all: &closure,
            supposed: &supposed,
            applies: &|_, _| false,
        };
        let proofs = clash
            .map_or_else(|| proofs(supports, |facts| basis.proofs(facts)), |clash| Ok(vec![basis.clash(clash)?]))?;
        Ok(Some(proofs.into_iter().map(Support::Proof).collect()))
    }

    /// Between named terms, only what the rules derive holds, so that goals and queries agree.
    fn below(&self, from: ConceptId, to: ConceptId, world: World<'_>) -> Answer {
        let [from_id, to_id] = [from, to].map(|class| self.rl.theory.symbols.find_class(class, self.concepts));
        let derived =
            from_id.zip(to_id).map_or(when(false), |(from, to)| self.fact([from, SUB_CLASS_OF, to], world))?;
        if derived.is_some() || [from, to].iter().all(|&class| self.concepts.term(class).is_some()) {
            return Ok(derived);
        }
        self.for_members(MEMBER, from, world, &|world| self.member(MEMBER, to, world))
    }

    pub fn axiom(&self, axiom: &Axiom, world: World<'_>) -> Answer {
        let [x, y, z] = [MEMBER, OTHER, OTHER + 1];
        let never = |facts: Vec<Triple>| self.supposing(facts, world, &|_| when(false));
        let gives = |facts: Vec<Triple>, fact: Triple| self.supposing(facts, world, &|world| self.fact(fact, world));
        let along = |chain: &[Role], role| {
            gives(
                (x..).zip(chain).map(|(from, &step)| link(from, step, from + 1)).collect(),
                link(x, role, x + chain.len() as Id),
            )
        };
        match *axiom {
            Axiom::SubClass(from, to) => self.below(from, to, world),
            Axiom::Equivalent(a, b) => all([(a, b), (b, a)].into_iter().map(|(from, to)| self.below(from, to, world))),
            Axiom::Disjoint(ref classes) => all(pairs(classes)
                .map(|(a, b)| self.for_members(x, a, world, &|world| self.for_members(x, b, world, &|_| when(false))))),
            Axiom::Domain(role, class) => {
                self.supposing(vec![link(x, role, y)], world, &|world| self.member(x, class, world))
            }
            Axiom::Range(role, class) => {
                self.supposing(vec![link(x, role, y)], world, &|world| self.member(y, class, world))
            }
            Axiom::SubRole(ref chain, role) => match (&chain[..], role) {
                (&[Role::Named(from)], Role::Named(to)) => self.fact([from, SUB_PROPERTY_OF, to], world),
                _ => along(chain, role),
            },
            Axiom::DisjointRoles(ref roles) => {
                all(pairs(roles).map(|(a, b)| never(vec![link(x, a, y), link(x, b, y)])))
            }
            Axiom::Trait(role, TRANSITIVE_PROPERTY) => along(&[role, role], role),
            Axiom::Trait(role, SYMMETRIC_PROPERTY) => along(&[role.inverse()], role),
            Axiom::Trait(role, ASYMMETRIC_PROPERTY) => never(vec![link(x, role, y), link(y, role, x)]),
            Axiom::Trait(role, IRREFLEXIVE_PROPERTY) => never(vec![link(x, role, x)]),
            Axiom::Trait(role, FUNCTIONAL_PROPERTY) => gives(vec![link(x, role, y), link(x, role, z)], [y, SAME_AS, z]),
            Axiom::Trait(role, INVERSE_FUNCTIONAL_PROPERTY) => {
                self.axiom(&Axiom::Trait(role.inverse(), FUNCTIONAL_PROPERTY), world)
            }
            Axiom::NotValue(from, role, to) => never(vec![link(from, role, self.roots(to, world)[0])]),
            Axiom::Different(ref members) => all(pairs(members).map(|(a, b)| self.different(a, b, world))),
            _ => self.stated(axiom),
        }
    }

    fn different(&self, a: Id, b: Id, world: World<'_>) -> Answer {
        if [a, b].iter().all(|&term| term::is_literal(self.text(term))) {
            return when(Value::of(self.text(a)) != Value::of(self.text(b)));
        }
        any([self.fact([a, DIFFERENT_FROM, b], world)]
            .into_iter()
            .chain(std::iter::once_with(|| self.supposing(vec![[a, SAME_AS, b]], world, &|_| when(false)))))
    }

    fn stated(&self, axiom: &Axiom) -> Answer {
        let found = self.rl.theory.schema.statements.iter().find(|statement| {
            statement.default.is_none() && statement.axiom == *axiom && !matches!(axiom, Axiom::Other(_))
        });
        Ok(found.map(|statement| vec![Support::Proof(statement.step(self.concepts))]))
    }
}

/// `prove` is given all the facts at once.
pub fn proofs(supports: &[Support], prove: impl FnOnce(&[Triple]) -> Result<Vec<Proof>>) -> Result<Vec<Proof>> {
    let facts: Vec<Triple> = supports
        .iter()
        .filter_map(|support| if let Support::Fact(fact) = support { Some(*fact) } else { None })
        .collect();
    let others = supports
        .iter()
        .filter_map(|support| if let Support::Proof(proof) = support { Some(Proof::clone(proof)) } else { None });
    Ok(prove(&facts)?.into_iter().chain(others).collect())
}
