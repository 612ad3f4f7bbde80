//! A picture in Graphviz's language.

use super::picture::{fill, label, rank_label, style};
use crate::answers::{Picture, Shape, Stroke};
use crate::graph::Names;

fn quoted(text: &str) -> String {
    // Graphviz reads entities even in a quoted string.
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn render(picture: &Picture, names: &Names<'_>) -> String {
    let mut lines = vec![
        "digraph typica {".to_owned(),
        "  rankdir=BT; node [fontname=\"Helvetica\"]; edge [fontname=\"Helvetica\", fontsize=10];".to_owned(),
    ];
    for (position, node) in picture.nodes.iter().enumerate() {
        let shape = match node.shape {
            Shape::Class | Shape::Context => "shape=box, style=\"rounded,filled\"",
            Shape::Property => "shape=box, style=filled",
            Shape::Individual => "shape=ellipse, style=filled",
        };
        let (text, rank) = (
            quoted(&label(&node.label, names)),
            rank_label(node.rank).map(|rank| format!("\\n{rank}")).unwrap_or_default(),
        );
        lines.push(format!("  n{position} [label=\"{text}{rank}\", {shape}, fillcolor=\"{}\"];", fill(node.rank)));
    }
    for edge in &picture.edges {
        let line = match edge.stroke {
            Stroke::Strict | Stroke::Link => "style=solid",
            Stroke::Typical | Stroke::Overridden => "style=dashed",
            Stroke::Disjoint => "style=dotted, dir=both, arrowhead=tee, arrowtail=tee, constraint=false",
        };
        let (colour, text) = (style(edge.stroke).colour, quoted(&label(&edge.label, names)));
        lines.push(format!(
            "  n{} -> n{} [{line}, color=\"{colour}\", fontcolor=\"{colour}\", label=\"{text}\"];",
            edge.from, edge.to
        ));
    }
    lines.join("\n") + "\n}\n"
}
