//! Choosing the part of a picture to draw, and what its formats share.

use super::fold::{Folded, fold};
use super::json::{as_json, labelled, rank_json};
use crate::answers::{Picture, PictureEdge, PictureNode, Rank, Shape, Stroke};
use crate::graph::Dataset;
use crate::graph::{Adjacency, Id, Names, term};
use crate::text::printable;
use serde_json::{Value as Json, json};
use std::sync::Arc;

const LONGEST_LABEL: usize = 100;

/// A picture of the schema or of a part of it, as `typica draw` makes.
pub struct Drawing {
    picture: Picture,
    focus: Option<Id>,
    fold: usize,
    dataset: Arc<Dataset>,
}

impl Drawing {
    /// How many terms a box lists, unless [`with_fold`](Self::with_fold) says otherwise.
    pub const FOLD: usize = 12;

    pub(crate) fn new(picture: Picture, focus: Option<Id>, dataset: &Arc<Dataset>) -> Self {
        Self { picture, focus, fold: Self::FOLD, dataset: Arc::clone(dataset) }
    }

    /// In SVG, terms with the same edges share a box. This sets how many it lists before "and 212 more", like `--fold`.
    #[must_use]
    pub fn with_fold(self, terms: usize) -> Self {
        Self { fold: terms, ..self }
    }

    /// How many terms and class expressions it has.
    pub fn nodes(&self) -> usize {
        self.picture.nodes.len()
    }

    /// How many boxes those take in SVG. Laying out is slow past some hundreds.
    pub fn boxes(&self) -> usize {
        self.folded().boxes.len()
    }

    /// Laid out, as SVG.
    pub fn to_svg(&self) -> String {
        super::svg::render(&self.folded(), &Names::new(&self.dataset))
    }

    fn folded(&self) -> Folded {
        fold(&self.picture, self.focus, self.fold, &Names::new(&self.dataset))
    }

    /// For Graphviz to lay out.
    pub fn to_dot(&self) -> String {
        super::dot::render(&self.picture, &Names::new(&self.dataset))
    }

    fn json(&self) -> Json {
        labelled(&self.dataset, |names| json(&self.picture, names))
    }
}

as_json!(Drawing);

/// A term, all that it inherits from, what those are disjoint with, and what lies within `depth` edges of it.
pub fn around(picture: &Picture, focus: Id, depth: usize) -> Picture {
    let edges = |test: &dyn Fn(&PictureEdge) -> bool| -> Adjacency<u32> {
        Adjacency::new(picture.edges.iter().filter(|edge| test(edge)).map(|edge| (edge.from as u32, edge.to as u32)))
    };
    let (all, disjoint) = (edges(&|_| true), edges(&|edge| edge.stroke == Stroke::Disjoint));
    let spread = |kept: &mut Vec<bool>, directions: &[&Adjacency<u32>], steps: usize| {
        let mut frontier: Vec<u32> = (0..kept.len() as u32).filter(|&node| kept[node as usize]).collect();
        for _ in 0..steps.min(kept.len()) {
            let next = frontier.iter().flat_map(|&node| directions.iter().flat_map(move |edges| &edges[node]));
            frontier = next.copied().filter(|&node| !std::mem::replace(&mut kept[node as usize], true)).collect();
        }
    };
    let mut near: Vec<bool> = picture.nodes.iter().map(|node| node.term == Some(focus)).collect();
    let mut above = near.clone();
    spread(&mut near, &[&all, &all.reversed()], depth);
    spread(&mut above, &[&edges(&|edge| edge.stroke != Stroke::Disjoint)], usize::MAX);
    spread(&mut above, &[&disjoint, &disjoint.reversed()], 1);

    let mut part = Picture::default();
    let mut keep = |node: usize| {
        part.nodes.push(picture.nodes[node].clone());
        part.nodes.len() - 1
    };
    let positions: Vec<Option<usize>> =
        (0..near.len()).map(|node| (near[node] || above[node]).then(|| keep(node))).collect();
    let moved =
        |edge: &PictureEdge| Some(PictureEdge { from: positions[edge.from]?, to: positions[edge.to]?, ..edge.clone() });
    part.edges = picture.edges.iter().filter_map(moved).collect();
    part
}

pub fn label(phrase: &crate::answers::Phrase, names: &Names<'_>) -> String {
    printable(&term::excerpt(&names.phrase(phrase), LONGEST_LABEL)).into_owned()
}

/// The same, but an IRI that has no prefix loses its namespace.
pub fn brief_label(phrase: &crate::answers::Phrase, names: &Names<'_>) -> String {
    let brief = |id| {
        let (name, full) = (names.term(id), names.full(id));
        let parts = name.strip_prefix(full).zip(term::own_name(full));
        parts
            .map(|(label, (namespace, local))| format!("…{}{local}{label}", &namespace[namespace.len() - 1..]))
            .unwrap_or(name)
    };
    term::excerpt(&phrase.render(brief), LONGEST_LABEL)
}

pub fn xml_text(text: &str) -> String {
    // XML cannot hold U+FFFE or U+FFFF, which a literal used as a class could.
    quick_xml::escape::escape(printable(text)).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

/// The last line of a node.
pub fn rank_label(rank: Option<Rank>) -> Option<String> {
    rank.map(|rank| if rank.is_finite() { format!("rank {rank}") } else { "rank INF (empty)".to_owned() })
}

pub fn fill(rank: Option<Rank>) -> &'static str {
    match rank {
        None | Some(Rank::ZERO) => "#f3f5f8",
        Some(Rank::INFINITE) => "#f8d3d3",
        Some(Rank(1)) => "#fff1c9",
        Some(_) => "#ffdca3",
    }
}

/// Strokes differ in dashes as well as colour, so a print in grey still tells them apart.
pub struct Style {
    pub name: &'static str,
    pub colour: &'static str,
    pub dashes: &'static str,
}

pub fn style(stroke: Stroke) -> Style {
    let (name, colour, dashes) = match stroke {
        Stroke::Strict => ("strict", "#24292f", "none"),
        Stroke::Typical => ("typical", "#1565c0", "7 4"),
        Stroke::Overridden => ("overridden", "#b85c00", "9 3 2 3"),
        Stroke::Disjoint => ("disjoint", "#c62828", "2 3"),
        Stroke::Link => ("link", "#7a828c", "none"),
    };
    Style { name, colour, dashes }
}

fn json(picture: &Picture, names: &Names<'_>) -> Json {
    let node = |node: &PictureNode| {
        let kind = match node.shape {
            Shape::Class => "class",
            Shape::Context => "context",
            Shape::Property => "property",
            Shape::Individual => "individual",
        };
        json!({ "term": node.term.map(|term| names.full(term)), "label": names.phrase(&node.label), "kind": kind, "rank": node.rank.map(rank_json) })
    };
    let edge = |edge: &PictureEdge| json!({ "from": edge.from, "to": edge.to, "kind": style(edge.stroke).name, "label": names.phrase(&edge.label) });
    json!({ "nodes": picture.nodes.iter().map(node).collect::<Json>(), "edges": picture.edges.iter().map(edge).collect::<Json>() })
}
