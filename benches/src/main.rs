//! The comparison behind `cargo xtask bench`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use benches::cases::{self, Filter};
use benches::report::Report;
use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};
use race::{Effort, compare};

#[global_allocator]
static ALLOCATOR: race::CountingAllocator = race::CountingAllocator;

/// Takes the rivals in turn in one process, and writes tables, a CSV and plots.
#[derive(Parser)]
struct Arguments {
    /// Run only the benchmarks whose workload/cell contains this
    #[arg(default_value = "")]
    filter: String,
    /// Take fewer turns and skip the slowest cells
    #[arg(long)]
    quick: bool,
    #[command(flatten)]
    inputs: cases::Inputs,
    /// Run only these methods beside each baseline
    #[arg(long = "method", value_name = "NAME")]
    methods: Vec<String>,
    /// Where the results go
    #[arg(long, value_name = "FOLDER", default_value = "target/bench")]
    out: PathBuf,
    /// Rewrite the tables in this folder's pages, its plots, and the figures in the README beside it
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["quick", "methods"])]
    #[arg(requires_all = ["maps", "graphs", "large"])]
    docs: Option<PathBuf>,
}

fn main() -> ExitCode {
    workloads::exit_code(run())
}

fn run() -> Result<()> {
    let Arguments { filter, quick, inputs, methods, out, docs } = Arguments::parse();
    let effort = if quick { Effort::Quick } else { Effort::Full };
    let selection =
        if docs.is_some() { Filter::Workloads(&filter) } else { Filter::Cells(&filter) };
    let contests = cases::select(selection, effort, &inputs)?;
    let (total, mut measurements) = (contests.len(), Vec::new());
    let progress = ProgressBar::new(total as u64)
        .with_style(ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {msg}")?);
    for (number, mut contest) in (1..).zip(contests) {
        contest.entrants.retain(|entrant| {
            methods.is_empty()
                || methods.contains(&entrant.name)
                || entrant.name == contest.baseline
        });
        progress.set_message(contest.name());
        if progress.is_hidden() {
            eprintln!("[{number}/{total}] {}", contest.name());
        }
        measurements.extend(compare(&contest, cases::effort_for(&contest, effort))?);
        progress.inc(1);
    }
    progress.finish_and_clear();

    let report = Report::new(measurements);
    print!("{}", report.markdown());
    report.save(&out)?;
    eprintln!("The tables, the CSV and the plots are in {}.", out.display());
    docs.map_or(Ok(()), |docs| report.rewrite_docs(&docs, &inputs))
}
