//! Makes a picture small enough to read: terms that have the same edges share a box, and a long list is cut short.

use super::picture::brief_label;
use crate::answers::{Phrase, Picture, PictureEdge, PictureNode, Rank, Shape, Stroke, phrase};
use crate::graph::{Id, Names, sorted};
use std::collections::BTreeMap;

/// Fewer alike terms keep their own boxes.
const LEAST_STACKED: usize = 3;
/// With more properties than this, each is listed under its domain rather than drawn between two classes.
const MOST_DRAWN_PROPERTIES: usize = 6;

pub struct Folded {
    pub boxes: Vec<Stack>,
    /// Between positions in `boxes`.
    pub edges: Vec<PictureEdge>,
}

/// One box. Each of its edges is an edge of each of its entries.
pub struct Stack {
    pub entries: Vec<Entry>,
    /// How many more it stands for.
    pub hidden: usize,
    pub shape: Shape,
    pub rank: Option<Rank>,
    pub is_focus: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub text: String,
    /// The text with nothing left out.
    pub title: String,
    pub term: Option<Id>,
}

/// `most` is how many entries a box shows.
pub fn fold(picture: &Picture, focus: Option<Id>, most: usize, names: &Names<'_>) -> Folded {
    let is_focus = |node: usize| focus.is_some() && picture.nodes[node].term == focus;
    let Listed { labels, edges, is_gone } = list_properties(picture, &is_focus);
    let mut ends = vec![Vec::new(); picture.nodes.len()];
    for edge in &edges {
        ends[edge.from].push((edge.to, true, edge.stroke, &edge.label));
        ends[edge.to].push((edge.from, edge.stroke == Stroke::Disjoint, edge.stroke, &edge.label));
    }
    let mut alike: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (node, ends) in ends.into_iter().enumerate().filter(|&(node, _)| !is_gone[node]) {
        let PictureNode { shape, rank, .. } = picture.nodes[node];
        alike.entry((is_focus(node), shape as u8, rank, sorted(ends))).or_default().push(node);
    }
    let split = |nodes: Vec<usize>| match nodes.len() < LEAST_STACKED {
        true => nodes.into_iter().map(|node| vec![node]).collect(),
        false => vec![nodes],
    };
    let groups: Vec<Vec<usize>> = sorted(alike.into_values().flat_map(split));

    let mut positions = vec![0; picture.nodes.len()];
    groups.iter().enumerate().for_each(|(position, nodes)| nodes.iter().for_each(|&node| positions[node] = position));
    let stack = |nodes: &Vec<usize>| {
        let mut entries: Vec<Entry> = nodes
            .iter()
            .map(|&node| Entry {
                text: brief_label(&labels[node], names),
                title: names.phrase(&labels[node]),
                term: picture.nodes[node].term,
            })
            .collect();
        entries.sort();
        // "and 1 more" would save nothing.
        let hidden = Some(entries.len().saturating_sub(most)).filter(|&hidden| hidden > 1).unwrap_or(0);
        entries.truncate(entries.len() - hidden);
        let PictureNode { shape, rank, .. } = picture.nodes[nodes[0]];
        Stack { entries, hidden, shape, rank, is_focus: is_focus(nodes[0]) }
    };
    let mut met = crate::graph::Set::default();
    let moved =
        edges.iter().map(|edge| PictureEdge { from: positions[edge.from], to: positions[edge.to], ..edge.clone() });
    let is_new = |edge: &PictureEdge| {
        let is_turned = edge.stroke == Stroke::Disjoint && edge.to < edge.from;
        met.insert((
            if is_turned { [edge.to, edge.from] } else { [edge.from, edge.to] },
            edge.stroke as u8,
            edge.label.clone(),
        ))
    };
    Folded { edges: moved.filter(is_new).collect(), boxes: groups.iter().map(stack).collect() }
}

struct Listed {
    /// By node.
    labels: Vec<Phrase>,
    edges: Vec<PictureEdge>,
    /// The nodes that are only named in a label now.
    is_gone: Vec<bool>,
}

/// Writes the ranges and superproperties of a property into its label, and keeps only the edge to its domain.
fn list_properties(picture: &Picture, is_focus: &dyn Fn(usize) -> bool) -> Listed {
    let (Picture { nodes, edges }, domain) = (picture, phrase!("domain"));
    let mut labels: Vec<Phrase> = nodes.iter().map(|node| node.label.clone()).collect();
    let mut is_listed: Vec<bool> = nodes.iter().map(|node| node.shape == Shape::Property).collect();
    if is_listed.iter().filter(|&&is_property| is_property).count() <= MOST_DRAWN_PROPERTIES {
        return Listed { labels, edges: edges.clone(), is_gone: vec![false; nodes.len()] };
    }
    let mut domains = vec![0; nodes.len()];
    for edge in edges {
        domains[edge.from] += usize::from(edge.label == domain);
        let is_plain = matches!(edge.stroke, Stroke::Strict | Stroke::Link);
        is_listed[edge.from] &= is_plain && (edge.label == domain || !is_focus(edge.to));
        is_listed[edge.to] &= is_plain;
    }
    let is_written = |edge: &&PictureEdge| {
        is_listed[edge.from] && domains[edge.from] <= 1 && !is_focus(edge.from) && edge.label != domain
    };
    let (mut written, kept): (Vec<_>, Vec<_>) = edges.iter().partition(is_written);
    written.sort_by_key(|edge| edge.stroke == Stroke::Strict);
    let mut is_gone = vec![false; nodes.len()];
    for edge in written {
        let sign = if edge.stroke == Stroke::Strict { '⊑' } else { '→' };
        labels[edge.from] = phrase!("{} {sign} {}", labels[edge.from], nodes[edge.to].label);
        is_gone[edge.to] = nodes[edge.to].shape != Shape::Property;
    }
    kept.iter().flat_map(|edge| [edge.from, edge.to]).for_each(|node| is_gone[node] = false);
    Listed { labels, edges: kept.into_iter().cloned().collect(), is_gone }
}
