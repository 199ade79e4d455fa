//! The README's table of real programs. The benchmarks and the real clients each measure some of its rows.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::markdown::{digits, table_range};
use crate::{Measurement, mean};

const NAME: &str = "programs";
const HEADER: &str = "| work | our type | compared with | mean | worst case |\n\
                      | --- | --- | --- | ---: | ---: |\n";

/// What a row compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// petgraph's `astar` on scratch maps.
    Astar,
    /// `fast_paths` on new scratch arrays.
    Routes,
    /// Adding and listing on the given graphs.
    SmallSums,
    /// Adding and listing on the large matrices.
    LargeSums,
    /// Whole products of the given graphs.
    Products,
}

impl Topic {
    const ALL: [Self; 5] =
        [Self::Astar, Self::Routes, Self::LargeSums, Self::SmallSums, Self::Products];

    /// The start of its row: the work, our type and the rivals.
    fn words(self) -> String {
        const MAP: &str = "`SparseMap`";
        const BY_HAND: &str = "accumulators written by hand";
        let [work, ours, rivals] = match self {
            Self::Astar => [
                "petgraph's `astar` on road networks",
                "`scratch::Map`",
                "its own hash maps, or `vec!`",
            ],
            Self::Routes => [
                "`fast_paths` on road networks, with new arrays for each query",
                "`scratch::Array`",
                "its own stamps, kept between queries",
            ],
            Self::LargeSums => {
                ["adding, then listing, on large posting lists and WordNet", MAP, BY_HAND]
            }
            Self::SmallSums => ["the same on small graphs", MAP, BY_HAND],
            Self::Products => {
                ["squaring the matrices of those graphs", MAP, "those accumulators, or `sprs`"]
            }
        };
        format!("| {work} | {ours} | {rivals} |")
    }

    /// The row that compares the method `ours` with the fastest of the `rivals` in each cell, or `None`
    /// if there is no cell.
    ///
    /// # Panics
    /// If one of those methods is missing from a cell.
    pub fn row<'a>(
        self,
        measurements: impl Iterator<Item = &'a Measurement>,
        ours: &str,
        rivals: &[&str],
    ) -> Option<Row> {
        let measurements = Vec::from_iter(measurements);
        let over_the_fastest = |cell: &[&Measurement]| {
            let ratio = |method: &str| {
                let found = cell.iter().find(|it| it.method == method);
                found.unwrap_or_else(|| panic!("{method} is not in {}", cell[0].cell)).ratio.median
            };
            ratio(ours) / rivals.iter().map(|rival| ratio(rival)).fold(f64::INFINITY, f64::min)
        };
        let cells = measurements.chunk_by(|one, next| one.cell == next.cell);
        let ratios = Vec::from_iter(cells.map(over_the_fastest));
        let worst = ratios.iter().copied().reduce(f64::max)?;
        Some(Row { topic: self, mean: mean(ratios), worst })
    }
}

/// A row that has been measured.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    topic: Topic,
    mean: f64,
    worst: f64,
}

/// Puts the `rows` into the README that lies beside the folder `docs`. Its other rows stay.
///
/// # Errors
/// If it cannot be read or written, or has no markers for the table.
pub fn rewrite_readme(docs: &Path, rows: &[Row]) -> Result<()> {
    let path = docs.with_file_name("README.md");
    let mut page = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
    let range = table_range(&page, NAME)
        .with_context(|| format!("{} has no markers for the table {NAME}", path.display()))?;
    let table = updated(&page[range.clone()], rows);
    page.replace_range(range, &table);
    Ok(fs::write(path, page)?)
}

fn updated(table: &str, rows: &[Row]) -> String {
    let mut updated = String::from(HEADER);
    for topic in Topic::ALL {
        let words = topic.words();
        if let Some(row) = rows.iter().find(|row| row.topic == topic) {
            updated += &format!("{words} {} | {} |\n", digits(row.mean), digits(row.worst));
        } else if let Some(old) = table.lines().find(|line| line.starts_with(&words)) {
            updated += &format!("{old}\n");
        }
    }
    updated
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Spread;

    fn measurement(cell: &str, method: &str, median: f64) -> Measurement {
        Measurement {
            workload: "w",
            cell: cell.into(),
            len: 1,
            data_bytes: 1,
            baseline: "first",
            method: method.into(),
            nanoseconds: median,
            ratio: Spread { low: median, median, high: median },
            heap_bytes: 0,
            resident_bytes: None,
        }
    }

    #[test]
    fn each_cell_counts_against_its_own_fastest_rival() {
        let measurements = [
            measurement("a", "ours", 0.5),
            measurement("a", "first", 1.0),
            measurement("a", "second", 4.0),
            measurement("b", "ours", 2.0),
            measurement("b", "first", 1.0),
            measurement("b", "second", 0.25),
        ];
        let row = Topic::Astar.row(measurements.iter(), "ours", &["first", "second"]).unwrap();
        assert_eq!([row.mean, row.worst].map(digits), ["2.00", "8.00"]);
    }

    #[test]
    fn a_run_replaces_only_its_own_rows() {
        let row = |topic, mean| Row { topic, mean, worst: 9.0 };
        let first = updated("", &[row(Topic::Products, 1.0), row(Topic::Routes, 2.0)]);
        let second = updated(&first, &[row(Topic::Routes, 3.0), row(Topic::Astar, 4.0)]);
        let expected = [row(Topic::Astar, 4.0), row(Topic::Products, 1.0), row(Topic::Routes, 3.0)];
        assert_eq!(second, updated("", &expected));
        assert_eq!(second.lines().count(), 5);
    }
}
