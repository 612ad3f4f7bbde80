//! A picture as SVG, with every label as escaped text.

use super::layout::{Link, Point, lay_out};
use super::picture::{Style, fill, label, rank_label, style};
use crate::answers::{Picture, Shape, Stroke};
use crate::graph::{Names, sorted};
use quick_xml::escape::escape;
use unicode_width::UnicodeWidthStr;

const MARGIN: f64 = 30.0;
const HALF_HEIGHT: f64 = 19.0;
const LETTER: f64 = 7.9;
const SMALL_LETTER: f64 = 6.7;
/// How far an edge within a layer arches over the boxes.
const ARCH: f64 = 34.0;

pub fn render(picture: &Picture, names: &Names<'_>) -> String {
    let labels: Vec<String> = picture.nodes.iter().map(|node| label(&node.label, names)).collect();
    let widths: Vec<f64> = (picture.nodes.iter().zip(&labels))
        .map(|(node, text)| {
            (text.width() as f64 * LETTER).max(rank_label(node).map_or(0.0, |rank| rank.len() as f64 * SMALL_LETTER))
                + 22.0
        })
        .collect();
    let links: Vec<Link> = picture
        .edges
        .iter()
        .map(|edge| Link { from: edge.from, to: edge.to, rises: edge.stroke != Stroke::Disjoint })
        .collect();
    let layout = lay_out(&widths, &links);
    let mut canvas = Canvas::default();

    let mut captions = Vec::new();
    for (position, (edge, route)) in picture.edges.iter().zip(&layout.routes).enumerate() {
        let twins = picture.edges[..position].iter().filter(|other| {
            [other.from, other.to] == [edge.from, edge.to] || [other.to, other.from] == [edge.from, edge.to]
        });
        let middle = canvas.edge(route, [widths[edge.from], widths[edge.to]], twins.count() as f64, edge.stroke);
        captions.push((middle, label(&edge.label, names), style(edge.stroke).colour));
    }
    for (position, node) in picture.nodes.iter().enumerate() {
        let ((x, y), width) = (layout.centres[position], widths[position]);
        let radius = match node.shape {
            Shape::Class | Shape::Context => 8.0,
            Shape::Property => 0.0,
            Shape::Individual => HALF_HEIGHT,
        };
        canvas.cover((x, y), width / 2.0);
        canvas.elements.push(format!(
            r##"<rect x="{:.1}" y="{:.1}" width="{width:.1}" height="{}" rx="{radius}" fill="{}" stroke="#57606a"/>"##,
            x - width / 2.0,
            y - HALF_HEIGHT,
            2.0 * HALF_HEIGHT,
            fill(node)
        ));
        let rank = rank_label(node);
        canvas.text((x, y + if rank.is_some() { -2.0 } else { 4.5 }), &labels[position], 13, "#1f2328");
        rank.into_iter().for_each(|rank| canvas.text((x, y + 13.0), &rank, 11, "#57606a"));
    }
    canvas.captions(captions);
    canvas.finish(&sorted(picture.edges.iter().map(|edge| edge.stroke)))
}

#[derive(Default)]
struct Canvas {
    elements: Vec<String>,
    /// Left, top, right, bottom.
    bounds: Option<[f64; 4]>,
}

impl Canvas {
    fn cover(&mut self, (x, y): Point, half_width: f64) {
        let new = [x - half_width, y - HALF_HEIGHT, x + half_width, y + HALF_HEIGHT];
        let old = self.bounds.unwrap_or(new);
        self.bounds = Some([old[0].min(new[0]), old[1].min(new[1]), old[2].max(new[2]), old[3].max(new[3])]);
    }

    fn text(&mut self, (x, y): Point, text: &str, size: u32, colour: &str) {
        self.elements
            .push(format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{colour}">{}</text>"#, escape(text)));
    }

    fn stroke(&mut self, path: &str, stroke: Stroke) {
        let Style { name, colour, dashes } = style(stroke);
        let start = if stroke == Stroke::Disjoint { format!(r#" marker-start="url(#{name})""#) } else { String::new() };
        self.elements.push(format!(
            r#"<path class="{name}" d="{path}" fill="none" stroke="{colour}" stroke-width="1.5" stroke-dasharray="{dashes}"{start} marker-end="url(#{name})"/>"#
        ));
    }

    /// Draws an edge after `twins` others between the same boxes, and returns the place for its caption.
    fn edge(&mut self, route: &[Point], widths: [f64; 2], twins: f64, stroke: Stroke) -> Point {
        let (first, last) = (route[0], route[route.len() - 1]);
        // An edge meets a box on the side that it comes from, which spreads the arrowheads.
        let port = |centre: Point, toward: Point, width: f64, side: f64| {
            let reach = width / 2.0 - 10.0;
            (
                centre.0 + ((toward.0 - centre.0) / 5.0 + twins * 12.0).clamp(-reach, reach),
                centre.1 + side * HALF_HEIGHT,
            )
        };
        if first.1 == last.1 {
            let spread = if first == last { 60.0 } else { 0.0 };
            let from = port(first, (last.0 - spread, last.1), widths[0], -1.0);
            let to = port(last, (first.0 + spread, first.1), widths[1], -1.0);
            let top = from.1 - ARCH - twins * 8.0;
            self.stroke(
                &format!("M{:.1} {:.1}C{0:.1} {top:.1} {2:.1} {top:.1} {2:.1} {3:.1}", from.0, from.1, to.0, to.1),
                stroke,
            );
            let middle = ((from.0 + to.0) / 2.0, top + ARCH / 4.0);
            self.cover((middle.0, middle.1 + HALF_HEIGHT / 2.0), 0.0);
            return middle;
        }
        let side = (last.1 - first.1).signum();
        let start = port(first, route[1], widths[0], side);
        let end = port(last, route[route.len() - 2], widths[1], -side);
        let mut path = format!("M{:.1} {:.1}", start.0, start.1);
        let mut at = start;
        let mut caption = None;
        for (position, &(x, y)) in route.iter().enumerate().skip(1) {
            let is_last = position + 1 == route.len();
            let to = if is_last { end } else { (x, y - side * HALF_HEIGHT) };
            let middle = (at.1 + to.1) / 2.0;
            path += &format!("C{:.1} {middle:.1} {1:.1} {middle:.1} {1:.1} {2:.1}", at.0, to.0, to.1);
            caption.get_or_insert(((at.0 + to.0) / 2.0, middle));
            if !is_last {
                at = (x, y + side * HALF_HEIGHT);
                path += &format!("V{:.1}", at.1);
                self.cover((x, y), 0.0);
            }
        }
        self.stroke(&path, stroke);
        caption.unwrap_or(start)
    }

    /// Writes each caption on a white patch, a line higher or lower if another is in its place.
    fn captions(&mut self, captions: Vec<(Point, String, &str)>) {
        let mut taken: Vec<(Point, f64)> = Vec::new();
        for ((x, y), text, colour) in captions.into_iter().filter(|(_, text, _)| !text.is_empty()) {
            let half = text.width() as f64 * SMALL_LETTER / 2.0 + 2.0;
            let is_free = |y: &f64| {
                taken.iter().all(|&(other, size)| (other.0 - x).abs() > half + size || (other.1 - y).abs() > 12.0)
            };
            let y = [y, y + 13.0, y - 13.0].into_iter().find(is_free).unwrap_or(y);
            taken.push(((x, y), half));
            self.cover((x, y), half);
            self.elements.push(format!(
                r##"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="13" fill="#fff" opacity="0.9"/>"##,
                x - half,
                y - 7.0,
                2.0 * half
            ));
            self.text((x, y + 3.5), &text, 11, colour);
        }
    }

    fn finish(mut self, strokes: &[Stroke]) -> String {
        let [mut x, _, _, bottom] = self.bounds.unwrap_or_default();
        let y = bottom + MARGIN;
        let mut markers = String::new();
        for &stroke in strokes {
            let Style { name, colour, .. } = style(stroke);
            let head = if stroke == Stroke::Disjoint { "M6 0h2v10h-2z" } else { "M0 1L10 5L0 9z" };
            markers += &format!(
                r#"<marker id="{name}" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="6.5" markerHeight="6.5" orient="auto-start-reverse"><path d="{head}" fill="{colour}"/></marker>"#
            );
            if stroke != Stroke::Link {
                let half = name.len() as f64 * SMALL_LETTER / 2.0;
                self.stroke(&format!("M{x:.1} {y:.1}h36"), stroke);
                self.text((x + 42.0 + half, y + 3.5), name, 11, colour);
                self.cover((x + 42.0 + half, y - HALF_HEIGHT), half);
                x += 62.0 + 2.0 * half;
            }
        }
        let [left, top, right, bottom] = self.bounds.unwrap_or_default();
        let (left, top, width, height) =
            (left - MARGIN, top - MARGIN, right - left + 2.0 * MARGIN, bottom - top + 2.0 * MARGIN);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{left:.0} {top:.0} {width:.0} {height:.0}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" text-anchor="middle">
<defs>{markers}</defs>
<rect x="{left:.0}" y="{top:.0}" width="{width:.0}" height="{height:.0}" fill="#fff"/>
{}
</svg>
"##,
            self.elements.join("\n")
        )
    }
}
