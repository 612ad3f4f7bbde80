//! A picture of an ontology's class axioms. A class expression is a box of its own.

use super::{Axiom, ConceptId, Concepts, Statement};
use crate::answers::{Name, Phrase, Picture, PictureEdge, PictureNode, Rank, Shape, Stroke, phrase};
use crate::graph::{Id, Map, pairs};

/// `rank` gives a term's rank, and `style` a default's stroke and label.
pub fn picture(
    statements: &[Statement],
    concepts: &mut Concepts,
    focus: Option<Id>,
    rank: impl Fn(Id) -> Option<Rank>,
    style: impl Fn(&Statement, (ConceptId, ConceptId)) -> (Stroke, Phrase),
) -> Picture {
    let mut edges = Vec::new();
    let (mut types, mut groups) = (Vec::new(), Vec::new());
    for statement in statements {
        match statement.axiom {
            Axiom::Type(individual, class) if Some(individual) == focus => types.push(class),
            Axiom::Disjoint(ref classes) if classes.len() > Picture::LARGEST_GROUP_AS_PAIRS => groups.push(classes),
            Axiom::Disjoint(ref classes) if statement.default.is_none() => {
                edges.extend(pairs(classes).map(|pair| (pair, (Stroke::Disjoint, Phrase::default()))));
            }
            ref axiom => {
                let look = |inclusion| {
                    if statement.default.is_some() {
                        style(statement, inclusion)
                    } else {
                        (Stroke::Strict, Phrase::default())
                    }
                };
                edges.extend(
                    axiom.separate_inclusions(concepts).into_iter().map(|inclusion| (inclusion, look(inclusion))),
                );
            }
        }
    }
    let mut picture = Picture::default();
    if let Some(term) = focus.filter(|_| !types.is_empty()) {
        picture.nodes.push(PictureNode {
            term: Some(term),
            label: phrase!("{}", Name(term)),
            shape: Shape::Individual,
            rank: rank(term),
        });
    }
    let mut positions: Map<ConceptId, usize> = Map::default();
    let mut node = |concept| {
        *positions.entry(concept).or_insert_with(|| {
            let term = concepts.term(concept);
            picture.nodes.push(PictureNode {
                term,
                label: concepts.phrase(concept),
                shape: Shape::Class,
                rank: term.and_then(&rank),
            });
            picture.nodes.len() - 1
        })
    };
    picture.edges = edges
        .into_iter()
        .map(|((from, to), (stroke, label))| PictureEdge { from: node(from), to: node(to), stroke, label })
        .collect();
    picture.edges.extend(types.into_iter().map(|class| PictureEdge {
        from: 0,
        to: node(class),
        stroke: Stroke::Link,
        label: phrase!("a"),
    }));
    let groups: Vec<Vec<usize>> =
        groups.into_iter().map(|classes| classes.iter().map(|&class| node(class)).collect()).collect();
    groups.iter().for_each(|members| picture.add_disjoint_group(members));
    picture
}
