//! Numbers and tables for people to read.

use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};

use crate::Spread;

/// A table, and the name by which the docs ask for it.
#[derive(Debug)]
pub struct Figure {
    /// What follows `table:` in its marker.
    pub name: String,
    /// The table.
    pub markdown: String,
}

/// Replaces each of `figures` in the page of results in `folder`.
///
/// # Errors
/// If it cannot be read or written.
pub fn rewrite_results(folder: &Path, figures: &[Figure]) -> Result<()> {
    rewrite_page(&folder.join("results.md"), figures)
}

/// Replaces each of `figures` whose markers the page at `path` has.
///
/// # Errors
/// If it cannot be read or written.
pub fn rewrite_page(path: &Path, figures: &[Figure]) -> Result<()> {
    let page = fs::read_to_string(path).with_context(|| path.display().to_string())?;
    Ok(fs::write(path, figures.iter().fold(page, splice))?)
}

/// What lies between the markers of the table of that `name`.
pub(crate) fn table_range(page: &str, name: &str) -> Option<Range<usize>> {
    let open = format!("<!-- table: {name} -->\n");
    let start = page.find(&open)? + open.len();
    let len = page[start..].find("<!-- end -->")?;
    Some(start..start + len)
}

/// Puts `figure` between its markers in `page`, if it has any.
fn splice(mut page: String, figure: &Figure) -> String {
    if let Some(range) = table_range(&page, &figure.name) {
        page.replace_range(range, &figure.markdown);
    }
    page
}

/// A ratio, with half the distance between its quartiles.
pub fn ratio(Spread { low, median, high }: Spread) -> String {
    format!("{} ±{:.0}%", digits(median), 50.0 * (high - low) / median)
}

/// A size with its unit.
pub fn bytes(bytes: f64) -> String {
    scaled(bytes, [(1e9, "GB"), (1e6, "MB"), (1e3, "kB")], "B")
}

/// A time with its unit.
pub fn time(nanoseconds: f64) -> String {
    scaled(nanoseconds, [(1e9, "s"), (1e6, "ms"), (1e3, "µs")], "ns")
}

fn scaled(number: f64, units: [(f64, &str); 3], least: &str) -> String {
    let (size, unit) = units.into_iter().find(|&(size, _)| number >= size).unwrap_or((1.0, least));
    format!("{} {unit}", digits(number / size))
}

/// About three digits, and at least two that are not leading zeros.
pub fn digits(number: f64) -> String {
    let thresholds = [100.0, 10.0, 0.1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
    let decimals = thresholds.iter().filter(|&&threshold| number < threshold).count();
    format!("{number:.decimals$}")
}

/// Columns are padded, so that the table also reads well on a terminal.
pub fn table(header: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut rows = Vec::from_iter([header].into_iter().chain(rows));
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths = Vec::from_iter((0..rows[0].len()).map(width));
    let rule = |(column, &width): (usize, &usize)| {
        "-".repeat(width - 1) + if column == 0 { "-" } else { ":" }
    };
    rows.insert(1, widths.iter().enumerate().map(rule).collect());
    let line = |row: &Vec<String>| {
        let pad = |(column, (text, &width)): (usize, (&String, &usize))| match column {
            0 => format!("| {text:<width$} "),
            _ => format!("| {text:>width$} "),
        };
        row.iter().zip(&widths).enumerate().map(pad).collect::<String>() + "|\n"
    };
    rows.iter().map(line).collect()
}

#[test]
fn only_the_named_table_is_replaced() {
    let page = "<!-- table: a -->\nold\n<!-- end -->\ntext\n<!-- table: b -->\nold\n<!-- end -->\n";
    let figure = |name: &str| Figure { name: name.into(), markdown: "new\n".into() };
    assert_eq!(splice(page.into(), &figure("a")), page.replacen("old", "new", 1));
    assert_eq!(splice(page.into(), &figure("c")), page);
}

#[test]
fn a_tiny_ratio_keeps_two_digits() {
    assert_eq!([123.4, 1.234, 0.056, 0.000_34].map(digits), ["123", "1.23", "0.056", "0.00034"]);
}
