//! A goal as questions to a description logic.

use super::findings::within;
use super::reader::is_facet;
use super::{Axiom, Concept, ConceptId, Concepts, Profile, Reader, Role, Screen};
use crate::answers::{Claim, Loss, phrase};
use crate::error::{Error, Result};
use crate::graph::{Dataset, Goal, Id, Names, Triple, TripleSet, term};
use crate::options::View;
use crate::vocab::*;

#[derive(Debug, Clone)]
pub enum Question {
    /// An axiom about classes or roles.
    Always(Axiom),
    Typically(ConceptId, ConceptId),
    /// Whether an individual is in a class. With none, whether some individual of the data is.
    Member(Option<Id>, ConceptId),
    Related(Id, Id, Id),
}

impl Question {
    pub fn claim(&self, concepts: &Concepts) -> Claim {
        match *self {
            Self::Always(ref axiom) => concepts.claim(axiom, false),
            Self::Typically(from, to) => concepts.claim(&Axiom::SubClass(from, to), true),
            Self::Member(Some(individual), class) => concepts.claim(&Axiom::Type(individual, class), false),
            Self::Member(None, class) => phrase!("some individual is {}", concepts.operand(class)).into(),
            Self::Related(from, property, to) => [from, property, to].into(),
        }
    }
}

/// A goal's questions, and the triples of it that are only looked up, such as labels and ranks.
pub struct Questions {
    pub asked: Vec<Question>,
    pub looked_up: Vec<Triple>,
}

impl Questions {
    /// Reads a part of a goal, which may use only what the profile has. Under [`View::Asserted`] all of it is looked up.
    pub fn read(
        dataset: &Dataset,
        goal: &Goal,
        part: &[Triple],
        view: View,
        concepts: &mut Concepts,
        (profile, screen): (&Profile, Option<&Screen>),
    ) -> Result<Questions> {
        if view == View::Asserted {
            return Ok(Questions { asked: Vec::new(), looked_up: part.to_vec() });
        }
        let graph: TripleSet = goal.triples.iter().copied().collect();
        let names = Names::with_goal(dataset, goal);
        let mut reader = Reader::new(&graph, names, concepts, crate::options::DEFAULT_MAX_NESTING).for_profile(profile);
        reader.is_goal = true;
        let (mut axioms, mut stored) = (Vec::new(), Vec::new());
        for &triple in part {
            let mut read = reader.placed(triple, triple)?;
            if let Some(screen) = screen {
                read = as_memberships(triple, read, screen, &mut reader);
            }
            let is_part = goal.is_variable(triple[0])
                && (is_known(triple[1]) || (screen.is_some() && is_facet(triple[1], names)))
                && !matches!(triple[1], CLASS_RANK | PROPERTY_RANK | INDIVIDUAL_RANK);
            match read[..] {
                [Axiom::Value(_, _, value)] if term::is_literal(names.full(value)) => stored.push(triple),
                [Axiom::Value(_, role, value)]
                    if screen.is_some_and(|screen| screen.kinds.has_literals(role.property()))
                        && !goal.is_variable(value) =>
                {
                    stored.push(triple)
                }
                [] if is_part && (triple[1] != TYPE || graph.starting(&triple[..1]).len() > 1) => {}
                [] => stored.push(triple),
                _ => axioms.extend(read.into_iter().map(|axiom| (axiom, triple[1]))),
            }
        }
        // In OWL 2 DL, a class expression that stands alone claims nothing.
        let expression = part.iter().find(|triple| CLASS_CONSTRUCTORS.contains(&triple[1]));
        if let Some(&[node, ..]) = expression.filter(|_| screen.is_some() && axioms.is_empty() && stored.is_empty()) {
            let class = reader.class(node).map_err(|error| error.at("the goal"))?;
            axioms.push((Axiom::SubClass(class, class), SUB_CLASS_OF));
        }
        let refuse = |problem: String| Error::input(problem).at("the goal").with_hint("`query` can search the triples");
        for (axiom, _) in &mut axioms {
            let outside = |construct: crate::answers::Construct| {
                refuse(format!("{} is outside the logic", names.phrase(&construct.name(Loss::Axiom))))
            };
            let screened = screen.map(|screen| screen.goal(axiom, concepts, names));
            *axiom = profile.fit_exactly(screened.as_ref().unwrap_or(axiom), concepts).map_err(outside)?;
        }
        let mut tree = Tree {
            goal,
            assertions: axioms.iter().map(|(axiom, _)| axiom.clone()).filter(Axiom::is_assertion).collect(),
        };
        let is_object = |tree: &Tree<'_>, term| {
            tree.assertions.iter().filter(|axiom| matches!(axiom, Axiom::Value(_, _, to) if *to == term)).count()
        };
        let variables =
            crate::graph::sorted(tree.assertions.iter().flat_map(individuals).filter(|&term| goal.is_variable(term)));
        let is_shared = |&term: &Id| is_object(&tree, term) > 1 || stored.iter().any(|triple| triple.contains(&term));
        let not_a_tree = || refuse("its blank nodes must form a tree of classes and object properties".to_owned());
        let names_a_variable =
            |(axiom, _): &(Axiom, Id)| enumerated(axiom, concepts).into_iter().any(|it| goal.is_variable(it));
        if variables.iter().any(is_shared) || (screen.is_some() && axioms.iter().any(names_a_variable)) {
            return Err(not_a_tree());
        }
        let roots: Vec<Id> = variables.into_iter().filter(|&term| is_object(&tree, term) == 0).collect();
        let mut asked: Vec<Question> =
            roots.into_iter().map(|root| Question::Member(None, tree.roll_up(root, concepts))).collect();
        for (axiom, predicate) in axioms {
            asked.push(match axiom {
                Axiom::Type(subject, _) | Axiom::Value(subject, ..) if goal.is_variable(subject) => continue,
                Axiom::Type(individual, class) => Question::Member(Some(individual), class),
                Axiom::Value(from, role, to) if goal.is_variable(to) => {
                    let filler = tree.roll_up(to, concepts);
                    Question::Member(Some(from), concepts.add(Concept::Some(role, filler)))
                }
                Axiom::Value(from, role, to) => Question::Related(from, role.property(), to),
                Axiom::SubClass(from, to) if predicate == SC_T => Question::Typically(from, to),
                Axiom::Key(..) => return Err(refuse("a key cannot be asked".to_owned())),
                _ if predicate == SP_T => return Err(refuse("ty:sp_t is outside the logic".to_owned())),
                axiom => Question::Always(axiom),
            });
        }
        if tree.assertions.iter().any(|axiom| goal.is_variable(individuals(axiom)[0])) {
            return Err(not_a_tree());
        }
        Ok(Questions { asked, looked_up: stored })
    }
}

/// In OWL 2 DL, whatever a triple says of an individual is a class that it is in.
fn as_memberships(triple: Triple, read: Vec<Axiom>, screen: &Screen, reader: &mut Reader<'_>) -> Vec<Axiom> {
    let (names, concepts) = (reader.names, &mut *reader.concepts);
    let mut having = |role, value| {
        concepts.add(if term::is_literal(names.full(value)) {
            Concept::HasLiteral(role, value)
        } else {
            Concept::HasValue(role, value)
        })
    };
    match (triple, &read[..]) {
        ([subject, TOP_OBJECT_PROPERTY, object], []) => {
            vec![Axiom::Type(subject, having(Role::Named(TOP_OBJECT_PROPERTY), object))]
        }
        ([subject, SUB_PROPERTY_OF, TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY], []) => {
            vec![Axiom::Domain(Role::Named(subject), Concepts::TOP)]
        }
        (_, &[Axiom::Value(subject, role, value)]) if screen.knows_value(role.property(), names.full(value)) => {
            vec![Axiom::Type(subject, having(role, value))]
        }
        (_, &[Axiom::NotValue(subject, role, value)]) => {
            let denied = having(role, value);
            vec![Axiom::Type(subject, concepts.not(denied))]
        }
        ([subject, DIFFERENT_FROM, object], _) => {
            let other = concepts.nominal(object);
            vec![Axiom::Type(subject, concepts.not(other))]
        }
        _ => read,
    }
}

/// The individuals that an axiom's class expressions name.
fn enumerated(axiom: &Axiom, concepts: &Concepts) -> Vec<Id> {
    within(axiom.classes(), concepts, |_| true)
        .into_iter()
        .flat_map(|class| concepts[class].members())
        .copied()
        .collect()
}

fn individuals(axiom: &Axiom) -> Vec<Id> {
    match *axiom {
        Axiom::Type(individual, _) => vec![individual],
        Axiom::Value(from, _, to) | Axiom::NotValue(from, _, to) => vec![from, to],
        _ => Vec::new(),
    }
}

/// The assertions of a goal that have not yet been made part of a class expression.
struct Tree<'a> {
    goal: &'a Goal,
    assertions: Vec<Axiom>,
}

impl Tree<'_> {
    /// All that the goal says of a blank node, as one class.
    fn roll_up(&mut self, node: Id, concepts: &mut Concepts) -> ConceptId {
        let own: Vec<Axiom> = self.assertions.extract_if(.., |axiom| individuals(axiom)[0] == node).collect();
        let mut part = |axiom| match axiom {
            Axiom::Value(_, role @ Role::Named(_), to) if self.goal.is_variable(to) => {
                let filler = self.roll_up(to, concepts);
                concepts.add(Concept::Some(role, filler))
            }
            Axiom::Value(_, role, to) => concepts.add(Concept::HasValue(role, to)),
            Axiom::Type(_, class) => class,
            _ => Concepts::TOP,
        };
        let parts = own.into_iter().map(&mut part).collect();
        concepts.add(Concept::And(parts))
    }
}
