//! Tables, a CSV and plots.

mod plots;
mod tables;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::compare::Measurement;

/// The results of a comparison.
#[derive(Debug)]
pub struct Report {
    measurements: Vec<Measurement>,
}

/// A table, and the name by which the docs ask for it.
struct Figure {
    name: String,
    markdown: String,
}

impl Report {
    /// The report on these `measurements`.
    pub fn new(measurements: Vec<Measurement>) -> Self {
        Self { measurements }
    }

    /// Every table.
    pub fn markdown(&self) -> String {
        let section = |Figure { name, markdown }| format!("## {name}\n\n{markdown}\n");
        tables::all(self).into_iter().map(section).collect()
    }

    /// Writes `tables.md`, `results.csv` and the plots into `folder`.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn save(&self, folder: &Path) -> Result<()> {
        fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
        fs::write(folder.join("tables.md"), self.markdown())?;
        fs::write(folder.join("results.csv"), self.csv())?;
        plots::draw_all(self, folder)
    }

    /// Replaces each table in `performance.md` that was measured, and the plots beside it.
    ///
    /// # Errors
    /// If a file cannot be read or written.
    pub fn rewrite_docs(&self, folder: &Path) -> Result<()> {
        let path = folder.join("performance.md");
        let page = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
        fs::write(path, tables::all(self).iter().fold(page, splice))?;
        plots::draw_all(self, folder)
    }

    fn csv(&self) -> String {
        let header =
            "workload,cell,method,nanoseconds,baseline,ratio,ratio_q1,ratio_q3,heap_bytes\n";
        let row = |m: &Measurement| {
            let [cell, method] = [&m.cell, &m.method].map(|text| text.replace('"', "\"\""));
            let ratios = format!("{:.4},{:.4},{:.4}", m.ratio.median, m.ratio.low, m.ratio.high);
            let Measurement { workload, nanoseconds, baseline, heap_bytes, .. } = m;
            format!(
                "{workload},\"{cell}\",\"{method}\",{nanoseconds:.3},{baseline},{ratios},{heap_bytes}\n"
            )
        };
        self.measurements.iter().map(row).fold(header.into(), |csv: String, row| csv + &row)
    }

    fn of(&self, workload: &str) -> Vec<&Measurement> {
        self.measurements.iter().filter(|m| m.workload == workload).collect()
    }
}

/// Puts `figure` between its markers in `page`, if it has any.
fn splice(page: String, figure: &Figure) -> String {
    let (open, close) = (format!("<!-- table: {} -->\n", figure.name), "<!-- end -->");
    let Some((before, rest)) = page.split_once(&open) else { return page };
    let Some((_, after)) = rest.split_once(close) else { return page };
    format!("{before}{open}{}{close}{after}", figure.markdown)
}

/// The distinct keys, in the order in which they first occur.
fn distinct<K: PartialEq>(keys: impl IntoIterator<Item = K>) -> Vec<K> {
    keys.into_iter().fold(Vec::new(), |mut seen, key| {
        if !seen.contains(&key) {
            seen.push(key);
        }
        seen
    })
}

fn methods<'a>(measurements: &[&'a Measurement]) -> Vec<&'a str> {
    distinct(measurements.iter().map(|m| m.method.as_str()))
}

fn by<'a>(measurements: &[&'a Measurement], method: &str) -> Vec<&'a Measurement> {
    measurements.iter().copied().filter(|m| m.method == method).collect()
}

/// The geometric mean of `value` over `measurements`.
fn mean(measurements: &[&Measurement], value: impl Fn(&Measurement) -> f64) -> f64 {
    (measurements.iter().map(|m| value(m).ln()).sum::<f64>() / measurements.len() as f64).exp()
}

#[test]
fn only_the_named_table_is_replaced() {
    let page = "<!-- table: a -->\nold\n<!-- end -->\ntext\n<!-- table: b -->\nold\n<!-- end -->\n";
    let figure = |name: &str| Figure { name: name.into(), markdown: "new\n".into() };
    assert_eq!(splice(page.into(), &figure("a")), page.replacen("old", "new", 1));
    assert_eq!(splice(page.into(), &figure("c")), page);
}
