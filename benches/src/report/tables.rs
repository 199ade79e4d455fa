//! The tables, in Markdown.

use super::{Figure, Report, by, distinct, mean, methods};
use crate::compare::Measurement;
use crate::rivals::{ARRAY, FILL, KATOH_GOTO, SLICE, STAMPS, TOUCHED};

/// Workloads whose methods differ by orders of magnitude. They are shown as times, not ratios.
const TIMED: [&str; 5] = ["slowest", "slowest-visited", "clear", "first-write", "resize"];
/// With more cells than this, a table has a row for each cell and only the main methods.
const MOST_COLUMNS: usize = 5;

pub(super) fn all(report: &Report) -> Vec<Figure> {
    let mut figures = Vec::new();
    for workload in distinct(report.measurements.iter().map(|m| m.workload)) {
        let (all, name) = (report.of(workload), workload.to_owned());
        let cells = distinct(all.iter().map(|m| m.cell.as_str()));
        if cells.len() <= MOST_COLUMNS {
            figures.push(Figure { name, markdown: row_for_each_method(&all, &cells) });
            continue;
        }
        if !TIMED.contains(&workload) {
            let markdown = row_for_each_method(&all, &[]);
            figures.push(Figure { name: format!("{name}, all methods"), markdown });
        }
        figures.push(Figure { name, markdown: row_for_each_cell(&all, &cells) });
    }
    figures
}

fn row_for_each_method(all: &[&Measurement], cells: &[&str]) -> String {
    let has_mean = cells.len() != 1 && !TIMED.contains(&all[0].workload);
    let has_memory = ["paths", "rounds", "visited", "choice"].contains(&all[0].workload);
    // Memory is shown for the last of the cells with the most data.
    let largest = all.iter().max_by_key(|m| m.data_bytes).expect("a workload has a cell");
    let mut header = Vec::from_iter(["method"].iter().chain(cells).map(ToString::to_string));
    header.extend(has_mean.then(|| "geometric mean".into()));
    header.extend(has_memory.then(|| "memory / data".into()));
    let row = |method: &str| {
        let own = by(all, method);
        let mut row = vec![method.to_owned()];
        row.extend(cells.iter().map(|cell| entry(&own, cell)));
        row.extend(has_mean.then(|| digits(mean(&own, |m| m.ratio.median))));
        let heap = own.iter().find(|m| m.cell == largest.cell).map(|m| m.heap_bytes as f64);
        let heap = heap.map(|heap| format!("{:.5}", heap / largest.data_bytes as f64));
        row.extend(has_memory.then(|| heap.unwrap_or("–".into())));
        row
    };
    table(header, methods(all).into_iter().map(row))
}

fn row_for_each_cell(all: &[&Measurement], cells: &[&str]) -> String {
    let mut shown = methods(all);
    shown.retain(|method| [ARRAY, SLICE, STAMPS, FILL, TOUCHED, KATOH_GOTO].contains(method));
    let header = [all[0].workload].iter().chain(&shown).map(ToString::to_string).collect();
    let row = |cell: &&str| {
        let entries = shown.iter().map(|method| entry(&by(all, method), cell));
        [cell.to_string()].into_iter().chain(entries).collect()
    };
    table(header, cells.iter().map(row))
}

/// A time for a baseline; else the ratio to it, with half the distance between the quartiles.
fn entry(own: &[&Measurement], cell: &str) -> String {
    match own.iter().find(|m| m.cell == cell) {
        None => "–".into(),
        Some(m) if m.method == m.baseline || TIMED.contains(&m.workload) => time(m.nanoseconds),
        Some(Measurement { ratio, .. }) => {
            format!(
                "{} ±{:.0}%",
                digits(ratio.median),
                50.0 * (ratio.high - ratio.low) / ratio.median
            )
        }
    }
}

fn time(nanoseconds: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (size, unit) =
        units.into_iter().find(|&(size, _)| nanoseconds >= size).unwrap_or((1.0, "ns"));
    format!("{} {unit}", digits(nanoseconds / size))
}

fn digits(number: f64) -> String {
    let decimals = usize::from(number < 100.0) + usize::from(number < 10.0);
    format!("{number:.decimals$}")
}

/// Columns are padded, so that the table also reads well on a terminal.
fn table(header: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> String {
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
