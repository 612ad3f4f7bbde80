//! A box of a picture as SVG. Each term in it is a group with the attribute `data-term`, which a page can follow.

use super::fold::{Entry, Stack};
use super::layout::{Size, Spot};
use super::picture::{fill, rank_label, xml_text};
use crate::answers::Shape;
use crate::graph::Names;
use crate::text::grouped;
use unicode_width::UnicodeWidthStr;

pub const SMALL_LETTER: f64 = 6.7;
const LETTER: f64 = 7.9;
const LINE: f64 = 17.0;
const NOTE_LINE: f64 = 14.0;
const LEAST_HEIGHT: f64 = 38.0;
const PADDING: f64 = 11.0;
/// A lone label is broken at spaces to about this many letters.
const LONGEST_LINE: usize = 32;

pub struct Tile<'a> {
    stack: &'a Stack,
    /// By entry.
    lines: Vec<Vec<String>>,
    /// Small lines at the foot, each with its class.
    notes: Vec<(&'static str, String)>,
}

impl<'a> Tile<'a> {
    pub fn new(stack: &'a Stack) -> Self {
        let is_lone = stack.entries.len() + stack.hidden == 1;
        let lines = |entry: &Entry| if is_lone { broken(&entry.text) } else { vec![entry.text.clone()] };
        let more = (stack.hidden > 0).then(|| ("more", format!("and {} more", grouped(stack.hidden))));
        let notes = more.into_iter().chain(rank_label(stack.rank).map(|rank| ("rank", rank))).collect();
        Self { stack, lines: stack.entries.iter().map(lines).collect(), notes }
    }

    fn text_height(&self) -> f64 {
        self.lines.iter().flatten().count() as f64 * LINE + self.notes.len() as f64 * NOTE_LINE
    }

    pub fn size(&self) -> Size {
        let lines = self.lines.iter().flatten().map(|line| line.width() as f64 * LETTER);
        let widest =
            lines.chain(self.notes.iter().map(|(_, note)| note.len() as f64 * SMALL_LETTER)).fold(0.0, f64::max);
        let margins = if self.lines.iter().flatten().count() > 1 { 14.0 } else { 7.0 };
        Size { width: widest + 2.0 * PADDING, height: LEAST_HEIGHT.max(self.text_height() + margins) }
    }

    pub fn render(&self, Spot { x, top, .. }: Spot, names: &Names<'_>) -> String {
        let (Size { width, height }, stack) = (self.size(), self.stack);
        let radius = match stack.shape {
            Shape::Class | Shape::Context => 8.0,
            Shape::Property => 0.0,
            Shape::Individual => LEAST_HEIGHT / 2.0,
        };
        let (left, outline) = (x - width / 2.0, if stack.is_focus { r#" stroke-width="3""# } else { "" });
        let mut svg = format!(
            r##"<g class="box"><rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height}" rx="{radius}" fill="{}" stroke="#57606a"{outline}/>"##,
            fill(stack.rank)
        );
        let place = if stack.entries.len() + stack.hidden > 1 {
            format!(r#"x="{:.1}" text-anchor="start""#, left + PADDING)
        } else {
            format!(r#"x="{x:.1}""#)
        };
        let mut baseline = top + (height - self.text_height()) / 2.0 - 4.0;
        for (entry, lines) in stack.entries.iter().zip(&self.lines) {
            let term = entry.term.map(|term| format!(r#" data-term="{}""#, xml_text(names.full(term))));
            svg += &format!("<g{}><title>{}</title>", term.unwrap_or_default(), xml_text(&entry.title));
            for line in lines {
                baseline += LINE;
                svg += &format!(
                    r##"<text {place} y="{baseline:.1}" font-size="13" fill="#1f2328">{}</text>"##,
                    xml_text(line)
                );
            }
            svg += "</g>";
        }
        for (class, note) in &self.notes {
            baseline += NOTE_LINE;
            svg += &format!(
                r##"<text class="{class}" {place} y="{baseline:.1}" font-size="11" fill="#57606a">{note}</text>"##
            );
        }
        svg + "</g>"
    }
}

fn broken(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| line.width() + word.width() < LONGEST_LINE) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
