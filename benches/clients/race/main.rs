//! Races each port against its unchanged crate. `cargo xtask clients` builds and runs this.

mod astar;
mod backtracker;
mod hnsw;
mod routing;
mod tables;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use race::{Contest, Effort, Measurement};
use workloads::Roads;

#[global_allocator]
static ALLOCATOR: race::CountingAllocator = race::CountingAllocator;

const UNCHANGED: &str = "unchanged";
const SPARSE: &str = "sparse";
const LIGHT_PATHS: &str = "light paths";
const SCRATCH: &str = "scratch";

#[derive(Parser)]
struct Arguments {
    /// Run only the rows whose name contains this
    #[arg(default_value = "")]
    filter: String,
    #[arg(long)]
    roads: Option<PathBuf>,
    #[arg(long)]
    quick: bool,
    /// Where the indexes are cached
    #[arg(long)]
    cache: PathBuf,
    /// Rewrite the tables in this folder's pages, and the figures in the README beside it
    #[arg(long)]
    docs: Option<PathBuf>,
}

/// Collects the rows that the filter selects.
struct Races {
    filter: String,
    effort: Effort,
    measurements: Vec<Measurement>,
}

impl Races {
    fn wants(&self, workload: &str, cell: &str) -> bool {
        format!("{workload}/{cell}").contains(&self.filter)
    }

    fn run(&mut self, contest: Contest) -> Result<()> {
        if self.wants(contest.workload, &contest.cell) {
            eprintln!("Racing {}.", contest.name());
            self.measurements.extend(race::compare(&contest, self.effort)?);
        }
        Ok(())
    }
}

fn main() -> ExitCode {
    workloads::exit_code(run(Arguments::parse()))
}

fn run(Arguments { filter, roads, quick, cache, docs }: Arguments) -> Result<()> {
    let effort = if quick { Effort::Quick } else { Effort::Full };
    let mut maps = match roads {
        Some(folder) => Roads::read_folder(&folder)?,
        None => vec![Roads::generate(effort.pick(80, 200))],
    };
    let mut races = Races { filter, effort, measurements: Vec::new() };
    for map in &maps {
        astar::race(map, &mut races)?;
        if !quick {
            astar::race(&map.repeated(64), &mut races)?;
        }
    }
    if !quick {
        maps.push(maps[0].repeated(16));
    }
    for map in maps {
        routing::race(map, &mut races)?;
    }
    for &points in effort.pick(&[20_000][..], &[20_000, 1_000_000]) {
        hnsw::race(points, &cache, &mut races)?;
    }
    backtracker::race(&mut races)?;
    anyhow::ensure!(!races.measurements.is_empty(), "no row matches {:?}", races.filter);

    let figures = tables::all(&races.measurements);
    figures.iter().for_each(|figure| println!("\n## {}\n\n{}", figure.name, figure.markdown));
    println!("Ratios are to the first column of figures, and lower is better. All answers agree.");
    if let Some(docs) = docs {
        race::markdown::rewrite_results(&docs, &figures)?;
        race::headline::rewrite_readme(&docs, &tables::headline(&races.measurements))?;
    }
    Ok(())
}
