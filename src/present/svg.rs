//! A picture as SVG, with every label as escaped text.

use super::fold::Folded;
use super::layout::{Link, Size, Spot, WIDEST, lay_out};
use super::picture::{Style, brief_label, style, xml_text};
use super::tile::{SMALL_LETTER, Tile};
use crate::answers::Stroke;
use crate::graph::{Map, Names, sorted};
use unicode_width::UnicodeWidthStr;

const MARGIN: f64 = 30.0;
/// How far an edge within a layer arches over the boxes.
const ARCH: f64 = 34.0;

type Point = (f64, f64);

pub fn render(Folded { boxes, edges }: &Folded, names: &Names<'_>) -> String {
    let tiles: Vec<Tile<'_>> = boxes.iter().map(Tile::new).collect();
    let sizes: Vec<Size> = tiles.iter().map(Tile::size).collect();
    let links: Vec<Link> = (edges.iter())
        .map(|edge| Link {
            from: edge.from,
            to: edge.to,
            rises: edge.stroke != Stroke::Disjoint,
            kind: edge.stroke as u8,
        })
        .collect();
    let layout = lay_out(&sizes, &links);
    let (mut canvas, mut captions, mut twins) = (Canvas::default(), Vec::new(), Map::default());
    for (edge, route) in edges.iter().zip(&layout.routes) {
        let earlier = twins.entry([edge.from.min(edge.to), edge.from.max(edge.to)]).or_insert(0.0);
        let middle = canvas.edge(route, [sizes[edge.from], sizes[edge.to]], *earlier, edge.stroke);
        *earlier += 1.0;
        captions.push((middle, brief_label(&edge.label, names), style(edge.stroke).colour));
    }
    for ((tile, &spot), size) in tiles.iter().zip(&layout.boxes).zip(sizes) {
        [spot.top, spot.top + size.height].into_iter().for_each(|y| canvas.cover((spot.x, y), size.width / 2.0));
        canvas.elements.push(tile.render(spot, names));
    }
    canvas.captions(captions);
    canvas.finish(&sorted(edges.iter().map(|edge| edge.stroke)))
}

#[derive(Default)]
struct Canvas {
    elements: Vec<String>,
    /// Left, top, right, bottom.
    bounds: Option<[f64; 4]>,
}

impl Canvas {
    fn cover(&mut self, (x, y): Point, half_width: f64) {
        let new = [x - half_width, y, x + half_width, y];
        let old = self.bounds.unwrap_or(new);
        self.bounds = Some([old[0].min(new[0]), old[1].min(new[1]), old[2].max(new[2]), old[3].max(new[3])]);
    }

    fn text(&mut self, (x, y): Point, text: &str, colour: &str) {
        self.elements
            .push(format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="11" fill="{colour}">{}</text>"#, xml_text(text)));
    }

    fn stroke(&mut self, path: &str, stroke: Stroke) {
        let Style { name, colour, dashes } = style(stroke);
        let start = if stroke == Stroke::Disjoint { format!(r#" marker-start="url(#{name})""#) } else { String::new() };
        self.elements.push(format!(
            r#"<path class="{name}" d="{path}" fill="none" stroke="{colour}" stroke-width="1.5" stroke-dasharray="{dashes}"{start} marker-end="url(#{name})"/>"#
        ));
    }

    /// Draws an edge after `twins` others between the same boxes, and returns the place for its caption.
    fn edge(&mut self, route: &[Spot], sizes: [Size; 2], twins: f64, stroke: Stroke) -> Point {
        let (first, last) = (route[0], route[route.len() - 1]);
        // An edge meets a box on the side that it comes from, which spreads the arrowheads.
        let port = |spot: Spot, toward: f64, size: Size| {
            let reach = size.width / 2.0 - 10.0;
            spot.x + ((toward - spot.x) / 5.0 + twins * 12.0).clamp(-reach, reach)
        };
        if first.top == last.top {
            let spread = if first == last { 60.0 } else { 0.0 };
            let (from, to) = (port(first, last.x - spread, sizes[0]), port(last, first.x + spread, sizes[1]));
            let (foot, top) = (first.top, first.top - ARCH - twins * 8.0);
            self.stroke(&format!("M{from:.1} {foot:.1}C{from:.1} {top:.1} {to:.1} {top:.1} {to:.1} {foot:.1}"), stroke);
            let middle = ((from + to) / 2.0, top + ARCH / 4.0);
            self.cover(middle, 0.0);
            return middle;
        }
        // Where the edge enters and leaves each layer.
        let rises = last.top < first.top;
        let mut legs: Vec<(f64, [f64; 2])> = route
            .iter()
            .map(|spot| (spot.x, if rises { [spot.bottom, spot.top] } else { [spot.top, spot.bottom] }))
            .collect();
        let border = |spot: Spot, size: Size, is_top: bool| spot.top + if is_top { 0.0 } else { size.height };
        let end = legs.len() - 1;
        (legs[0].0, legs[0].1[0]) = (port(first, route[1].x, sizes[0]), border(first, sizes[0], rises));
        (legs[end].0, legs[end].1[1]) = (port(last, route[end - 1].x, sizes[1]), border(last, sizes[1], !rises));
        let mut path = format!("M{:.1} {:.1}", legs[0].0, legs[0].1[0]);
        for (position, &(x, [entry, exit])) in legs.iter().enumerate() {
            if let Some(&(from, [_, left])) = position.checked_sub(1).map(|before| &legs[before]) {
                let middle = (left + entry) / 2.0;
                path += &format!("C{from:.1} {middle:.1} {x:.1} {middle:.1} {x:.1} {entry:.1}");
            }
            if exit != entry {
                path += &format!("V{exit:.1}");
            }
            self.cover((x, exit), 0.0);
        }
        self.stroke(&path, stroke);
        ((legs[0].0 + legs[1].0) / 2.0, (legs[0].1[1] + legs[1].1[0]) / 2.0)
    }

    /// Writes each caption on a white patch, a line higher or lower if another is in its place.
    fn captions(&mut self, captions: Vec<(Point, String, &str)>) {
        let mut taken: Vec<(Point, f64)> = Vec::new();
        for ((x, y), text, colour) in captions.into_iter().filter(|(_, text, _)| !text.is_empty()) {
            let half = text.width() as f64 * SMALL_LETTER / 2.0 + 2.0;
            let x = x.min(WIDEST - half).max(half - MARGIN);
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
            self.text((x, y + 3.5), &text, colour);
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
                self.text((x + 42.0 + half, y + 3.5), name, colour);
                self.cover((x + 42.0 + half, y), half);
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
