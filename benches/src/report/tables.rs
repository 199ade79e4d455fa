//! The tables, in Markdown.

use race::Measurement;
use race::markdown::{Figure, digits, ratio, table, time};

use super::{Report, by, calls, distinct, mean, methods, worst};
use crate::cases::BATCH;
use crate::rivals::{ARRAY, FILL, KATOH_GOTO, SLICE, SPARSE, STAMPS, UNDO_LIST};

/// Workloads whose methods differ by orders of magnitude. They are shown as times, not ratios.
const TIMED: [&str; 6] =
    ["slowest", "slowest-visited", "clear", "first-write", "resize", "fresh-by-writes"];
/// These keep no structure between runs, or none whose size says anything.
const WITHOUT_MEMORY: [&str; 8] = [
    "accumulate-or-entry",
    "product",
    "large-word",
    "fields",
    "first-write",
    "resize",
    "petgraph-whole",
    "fresh",
];
/// With more cells than this, a table has a row for each cell and only the main methods.
const MOST_COLUMNS: usize = 5;
/// Such a table shows all methods if there are no more than this.
const MOST_METHODS: usize = 9;

pub(super) fn all(report: &Report) -> Vec<Figure> {
    let mut figures = Vec::new();
    for workload in report.workloads() {
        let (all, name) = (report.of(workload), workload.to_owned());
        if workload == crate::cases::calls::WORKLOAD {
            figures.push(calls::summary(&all));
            continue;
        }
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
    let has_memory = !WITHOUT_MEMORY.iter().any(|name| all[0].workload.starts_with(name));
    let has_worst = cells.is_empty();
    let has_batch = has_worst && all.iter().any(|m| m.cell == BATCH);
    // Memory is shown for the middle one of the cells with the most data.
    let most = all.iter().map(|m| m.data_bytes).max().expect("a workload has a cell");
    let largest = distinct(all.iter().filter(|m| m.data_bytes == most).map(|m| &m.cell));
    let sized = largest[largest.len() / 2];
    let mut header = Vec::from_iter(["method"].iter().chain(cells).map(ToString::to_string));
    if has_mean {
        header.push("geometric mean".into());
    }
    if has_worst {
        header.push("worst cell".into());
    }
    if has_batch {
        header.push("mean without the batch".into());
    }
    if has_memory {
        header.push(format!("reserved / data, {sized}"));
        header.push("resident / data".into());
    }
    let share = |bytes: Option<isize>, decimals: usize| {
        bytes.map_or("–".into(), |bytes| {
            format!("{:.decimals$}", bytes.max(0) as f64 / most as f64)
        })
    };
    let row = |method: &str| {
        let own = by(all, method);
        let mut row = vec![method.to_owned()];
        row.extend(cells.iter().map(|cell| entry(&own, cell)));
        if has_mean {
            row.push(digits(mean(&own)));
        }
        if has_worst {
            row.push(digits(worst(&own)));
        }
        if has_batch {
            let others = Vec::from_iter(own.iter().copied().filter(|m| m.cell != BATCH));
            row.push(digits(mean(&others)));
        }
        if has_memory {
            let measured = own.iter().find(|m| m.cell == *sized);
            row.push(share(measured.map(|m| m.heap_bytes), 5));
            row.push(share(measured.and_then(|m| m.resident_bytes), 3));
        }
        row
    };
    table(header, methods(all).into_iter().map(row))
}

fn row_for_each_cell(all: &[&Measurement], cells: &[&str]) -> String {
    let mut shown = methods(all);
    if shown.len() > MOST_METHODS {
        shown.retain(|method| {
            [SPARSE, ARRAY, SLICE, STAMPS, FILL, UNDO_LIST, KATOH_GOTO].contains(method)
        });
    }
    let header = [all[0].workload].iter().chain(&shown).map(ToString::to_string).collect();
    let row = |cell: &&str| {
        let entries = shown.iter().map(|method| entry(&by(all, method), cell));
        [cell.to_string()].into_iter().chain(entries).collect()
    };
    table(header, cells.iter().map(row))
}

/// A time for a baseline; else the ratio to it.
fn entry(own: &[&Measurement], cell: &str) -> String {
    match own.iter().find(|m| m.cell == cell) {
        None => "–".into(),
        Some(m) if m.method == m.baseline || TIMED.contains(&m.workload) => time(m.nanoseconds),
        Some(m) => ratio(m.ratio),
    }
}
