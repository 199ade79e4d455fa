//! Tables, a CSV and plots.

mod calls;
mod labels;
mod plots;
mod readme;
mod tables;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use race::Measurement;
use race::headline::rewrite_readme;
use race::markdown::{Figure, rewrite_page, rewrite_results};

use crate::cases::Inputs;

/// The results of a comparison.
#[derive(Debug)]
pub struct Report {
    measurements: Vec<Measurement>,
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

    /// Replaces each table in `folder`'s results that was measured, its figures in the README, and the
    /// plots. Each workload must have all its cells.
    ///
    /// # Errors
    /// If a file cannot be read or written.
    pub fn rewrite_docs(&self, folder: &Path, inputs: &Inputs) -> Result<()> {
        rewrite_results(folder, &tables::all(self))?;
        rewrite_page(&folder.with_file_name("README.md"), &readme::figures(self))?;
        rewrite_readme(folder, &readme::rows(self, inputs))?;
        plots::draw_all(self, folder)
    }

    fn csv(&self) -> String {
        let header = "workload,cell,method,nanoseconds,baseline,ratio,ratio_q1,ratio_q3,heap_bytes,resident_bytes,len,data_bytes\n";
        let row = |m: &Measurement| {
            let [cell, method] = [&m.cell, &m.method].map(|text| text.replace('"', "\"\""));
            let ratios = format!("{:.4},{:.4},{:.4}", m.ratio.median, m.ratio.low, m.ratio.high);
            let Measurement {
                workload, nanoseconds, baseline, heap_bytes, len, data_bytes, ..
            } = m;
            let resident = m.resident_bytes.map(|bytes| bytes.to_string()).unwrap_or_default();
            format!(
                "{workload},\"{cell}\",\"{method}\",{nanoseconds:.3},\"{baseline}\",{ratios},{heap_bytes},{resident},{len},{data_bytes}\n"
            )
        };
        self.measurements.iter().map(row).fold(header.into(), |csv: String, row| csv + &row)
    }

    fn workloads(&self) -> Vec<&str> {
        distinct(self.measurements.iter().map(|m| m.workload))
    }

    fn of(&self, workload: &str) -> Vec<&Measurement> {
        self.measurements.iter().filter(|m| m.workload == workload).collect()
    }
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

/// The geometric mean of the ratios.
fn mean(measurements: &[&Measurement]) -> f64 {
    race::mean(measurements.iter().map(|m| m.ratio.median))
}

/// The greatest ratio.
fn worst(measurements: &[&Measurement]) -> f64 {
    measurements.iter().map(|m| m.ratio.median).fold(0.0, f64::max)
}
