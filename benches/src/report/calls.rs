//! The summary of the workload `calls`, which has too many rows to read.

use race::Measurement;
use race::markdown::{Figure, digits, table};

use super::{distinct, mean};
use crate::cases::calls::{Cell, WORKLOAD};

/// A row for each family of types.
pub(super) fn summary(all: &[&Measurement]) -> Figure {
    let ours = Vec::from_iter(all.iter().copied().filter(|it| it.method != it.baseline));
    let row = |family: &str| {
        let with_contents = |is_dense: bool| {
            let is_shown = |cell: Cell| cell.family == family && cell.is_dense == is_dense;
            Vec::from_iter(ours.iter().copied().filter(|it| is_shown(Cell::parse(&it.cell))))
        };
        let [dense, sparse] = [true, false].map(with_contents);
        let calls = distinct(dense.iter().chain(&sparse).map(|it| Cell::parse(&it.cell).call));
        let plain = dense.iter().chain(&sparse).next().expect("a family has a call").baseline;
        let mut row = vec![family.to_owned(), plain.to_owned(), calls.len().to_string()];
        for measured in [sparse, dense.clone()] {
            row.push(if measured.is_empty() { "–".into() } else { digits(mean(&measured)) });
        }
        let slowest =
            dense.iter().max_by(|one, other| one.ratio.median.total_cmp(&other.ratio.median));
        row.push(slowest.map_or("–".into(), |it| describe(it)));
        row
    };
    let header = ["family", "over", "calls", "sparse, mean", "dense, mean", "dense, worst call"];
    let families = distinct(ours.iter().map(|it| Cell::parse(&it.cell).family));
    let markdown = table(header.map(String::from).into(), families.into_iter().map(row));
    Figure { name: WORKLOAD.into(), markdown }
}

fn describe(Measurement { cell, method, ratio, len, .. }: &Measurement) -> String {
    // A bare bar would end the table's column.
    let call = Cell::parse(cell).call.replace('|', "\\|");
    format!("`{call}` on {method}, n=2^{}: {}", len.ilog2(), digits(ratio.median))
}
