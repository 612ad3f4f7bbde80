//! The schema as a picture.

use super::Rl;
use super::fresh::Subject;
use super::overview::exceptions;
use super::schema::Typically;
use super::shape::Standing;
use crate::answers::{Name, Phrase, Picture, PictureEdge, PictureNode, Rank, Shape, Stroke, phrase};
use crate::graph::{Id, Map, pairs};
use crate::owl::{self, Axiom, Concepts, Role, Statement};
use crate::vocab::{TYPE, is_known};

pub fn picture(rl: &Rl, focus: Option<Id>) -> Picture {
    let (schema, mut concepts) = (&rl.theory.schema, rl.theory.schema.concepts.clone());
    let mut overridden: Map<Typically, Id> = Map::default();
    for ((default, standing, _), individuals) in exceptions(rl) {
        let example = focus.filter(|focus| individuals.contains(focus)).unwrap_or(individuals[0]);
        overridden.extend((standing == Standing::LeftOut).then_some((schema.defaults[default as usize].says, example)));
    }
    let style = |default| match overridden.get(&default) {
        Some(&individual) => (Stroke::Overridden, phrase!("not for {}", Name(individual))),
        None => (Stroke::Typical, Phrase::default()),
    };
    let is_an_end = |statement: &&Statement| {
        matches!(statement.axiom, Axiom::Domain(..) | Axiom::Range(..)) && statement.default.is_none()
    };
    let mut statements: Vec<Statement> =
        schema.statements.iter().filter(|statement| !is_an_end(statement)).cloned().collect();
    statements.extend(focus.map(|focus| types(rl, focus, &mut concepts)).unwrap_or_default());
    let rank = |class| rank(rl, Subject::Class(class));
    let classes = owl::picture::picture(&statements, &mut concepts, focus, rank, |_, (from, to)| {
        style(Typically::Class(from, to))
    });
    with_properties(rl, classes, style)
}

fn rank(rl: &Rl, subject: Subject) -> Option<Rank> {
    Some(rl.ranks[rl.ranks.binary_search_by_key(&subject, |&(subject, _)| subject).ok()?].1)
}

/// The classes that an individual is stated to be in, and the expressions with defaults that it is certainly in.
fn types(rl: &Rl, individual: Id, concepts: &mut Concepts) -> Vec<Statement> {
    let (theory, root) = (&rl.theory, rl.theory.closure.equalities.root(individual));
    let stated = theory.aliases.of(&root).iter().flat_map(|&name| theory.premises.from(name, TYPE));
    let named = stated.filter(|typing| !is_known(typing[2]) && !theory.schema.anonymous.contains(&typing[2]));
    let mut types: Vec<_> = named.map(|&typing| (concepts.named(typing[2]), typing)).collect();
    for default in &theory.schema.defaults {
        if let Typically::Class(from, _) = default.says
            && let Some(class) = theory.symbols.find_class(from, concepts).filter(|_| concepts.term(from).is_none())
            && theory.closure.store.contains([root, TYPE, class])
        {
            types.push((from, [root, TYPE, class]));
        }
    }
    let types = crate::graph::sorted(types).into_iter();
    types.map(|(class, typing)| Statement::strict(Axiom::Type(individual, class), typing, typing)).collect()
}

/// Adds the named properties, with their hierarchy, disjointness, inverses, domains and ranges.
fn with_properties(rl: &Rl, mut picture: Picture, style: impl Fn(Typically) -> (Stroke, Phrase)) -> Picture {
    let is_class = |(_, node): &(usize, &PictureNode)| node.shape == Shape::Class;
    let classes = picture.nodes.iter().enumerate().filter(is_class);
    let mut positions: Map<Subject, usize> =
        classes.filter_map(|(position, node)| Some((Subject::Class(node.term?), position))).collect();
    for statement in &rl.theory.schema.statements {
        let [strict, disjoint] = [Stroke::Strict, Stroke::Disjoint].map(|stroke| (stroke, Phrase::default()));
        let mut edge = |from: Role, to: Subject, (stroke, label): (Stroke, Phrase)| {
            let [from, to] = [Subject::Property(from.property()), to].map(|subject| {
                *positions.entry(subject).or_insert_with(|| {
                    picture.nodes.push(node(rl, subject));
                    picture.nodes.len() - 1
                })
            });
            picture.edges.push(PictureEdge { from, to, stroke, label });
        };
        match (&statement.axiom, statement.default.is_some()) {
            (&Axiom::SubRole(ref chain, to), is_default) if chain.len() == 1 => {
                let is_turned = matches!(chain[0], Role::Inverse(_)) != matches!(to, Role::Inverse(_));
                let (stroke, label) =
                    if is_default { style(Typically::Property(chain[0].property(), to)) } else { strict };
                edge(
                    chain[0],
                    Subject::Property(to.property()),
                    (stroke, if is_turned { phrase!("inverse {label}") } else { label }),
                );
            }
            (Axiom::DisjointRoles(roles), false) if roles.len() <= Picture::LARGEST_GROUP_AS_PAIRS => {
                pairs(roles).for_each(|(one, other)| edge(one, Subject::Property(other.property()), disjoint.clone()));
            }
            (&(Axiom::Domain(role @ Role::Named(_), class) | Axiom::Range(role @ Role::Named(_), class)), false) => {
                let label =
                    if matches!(statement.axiom, Axiom::Domain(..)) { phrase!("domain") } else { phrase!("range") };
                let class = rl.theory.schema.concepts.term(class);
                class.into_iter().for_each(|class| edge(role, Subject::Class(class), (Stroke::Link, label.clone())));
            }
            _ => {}
        }
    }
    picture
}

fn node(rl: &Rl, subject: Subject) -> PictureNode {
    let (term, shape) = match subject {
        Subject::Property(property) => (property, Shape::Property),
        Subject::Class(class) => (class, Shape::Class),
        Subject::Expression(_) => unreachable!("the picture of the classes has the expressions"),
    };
    PictureNode { term: Some(term), label: phrase!("{}", Name(term)), shape, rank: rank(rl, subject) }
}
