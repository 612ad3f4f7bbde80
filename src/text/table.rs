//! Aligned tables.

use super::printable;
use unicode_width::UnicodeWidthStr;

/// A longer cell is shown whole, but does not widen its column.
const WIDEST: usize = 80;

pub fn render(headings: &[impl AsRef<str>], rows: &[Vec<String>]) -> String {
    let headings: Vec<String> = headings.iter().map(|heading| heading.as_ref().to_owned()).collect();
    let width = |column: usize| {
        let widths = rows.iter().chain([&headings]).map(|row| printable(&row[column]).width());
        widths.max().unwrap_or(0).min(WIDEST)
    };
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();
    let rule: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
    let mut text = String::new();
    for row in [&headings, &rule].into_iter().chain(rows) {
        let padded = |(cell, width): (&String, &usize)| {
            let cell = printable(cell);
            format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width())))
        };
        text.extend([row.iter().zip(&widths).map(padded).collect::<String>().trim_end(), "\n"]);
    }
    text
}
