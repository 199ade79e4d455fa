//! The workloads.

pub(crate) mod calls;
mod choice;
mod copies;
mod fresh;
mod graphs;
mod growth;
mod latency;
mod maps;
mod one_bit;
mod paths;
mod rounds;
mod sequential;
mod slots;
mod sums;
mod visited;
mod words;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use race::{Contest, Effort, Seed};

pub(crate) use self::sums::BATCH;

/// Real data, which takes the place of generated data.
#[derive(clap::Args, Debug, Default)]
pub struct Inputs {
    /// A folder of NAME.map and NAME.map.scen files [default: a generated map]
    #[arg(long, value_name = "FOLDER")]
    pub maps: Option<PathBuf>,
    /// An edge list for the sparse products; it may be given several times [default: generated graphs]
    #[arg(long = "graph", value_name = "FILE")]
    pub graphs: Vec<PathBuf>,
    /// A folder of large Matrix Market files, whose rows are added up
    #[arg(long, value_name = "FOLDER")]
    pub large: Option<PathBuf>,
}

impl Inputs {
    /// Whether that `cell` is one of the given graphs.
    pub(crate) fn has_graph(&self, cell: &str) -> bool {
        self.graphs.iter().any(|graph| sums::cell_of(graph) == cell)
    }
}

/// Which contests to run.
#[derive(Clone, Copy, Debug)]
pub enum Filter<'a> {
    /// Those whose workload/cell contains this.
    Cells(&'a str),
    /// The same, but only of workloads that match in every cell. A table needs all its cells.
    Workloads(&'a str),
}

impl Filter<'_> {
    fn apply(self, mut contests: Vec<Contest>) -> Result<Vec<Contest>> {
        let mut workloads = Vec::from_iter(contests.iter().map(|contest| contest.workload));
        workloads.dedup();
        let (Self::Cells(text) | Self::Workloads(text)) = self;
        let others = Vec::from_iter(contests.extract_if(.., |it| !it.name().contains(text)));
        let unit = match self {
            Self::Cells(_) => "benchmark",
            Self::Workloads(_) => {
                contests.retain(|it| others.iter().all(|other| other.workload != it.workload));
                "whole workload"
            }
        };
        ensure!(
            !contests.is_empty(),
            "no {unit} matches {text:?}; the workloads are {}",
            workloads.join(", ")
        );
        Ok(contests)
    }
}

/// The contests that pass the `filter`.
///
/// # Errors
/// If an input cannot be read, or no contest passes.
pub fn select(filter: Filter, effort: Effort, inputs: &Inputs) -> Result<Vec<Contest>> {
    // These come first, because the heap that others leave behind changes what a new array costs.
    let mut contests = fresh::contests(effort);
    contests.extend(paths::contests(effort, inputs.maps.as_deref())?);
    for workload in [
        rounds::contests,
        visited::contests,
        sequential::contests,
        copies::contests,
        latency::contests,
        growth::contests,
        graphs::contests,
        choice::contests,
        slots::contests,
        words::contests,
        maps::contests,
        calls::contests,
    ] {
        contests.extend(workload(effort));
    }
    contests.extend(one_bit::contests(effort, inputs.maps.as_deref())?);
    contests.extend(sums::contests(effort, inputs)?);
    filter.apply(contests)
}

/// The effort for that `contest` in a run with that `effort`. There are hundreds of calls, so each
/// gets few turns.
pub fn effort_for(contest: &Contest, effort: Effort) -> Effort {
    if contest.workload == calls::WORKLOAD { Effort::Quick } else { effort }
}

#[test]
fn a_filter_of_workloads_takes_no_part_of_one() {
    let workloads = |filter| {
        let contests = select(filter, Effort::Full, &Inputs::default());
        Vec::from_iter(contests.into_iter().flatten().map(|contest| contest.workload))
    };
    // Only one cell of `slowest` is on fresh pages.
    assert!(workloads(Filter::Cells("fresh")).contains(&"slowest"));
    let whole = workloads(Filter::Workloads("fresh"));
    assert!(whole.contains(&"fresh-cold") && !whole.contains(&"slowest"));
    assert!(workloads(Filter::Workloads("rounds/u32")).is_empty());
}

/// Random indices from a generator cheap enough to sit in a timed loop. A stored list would compete
/// for the cache, or be short enough for the branch predictor to learn.
struct Indices {
    rng: fastrand::Rng,
    mask: usize,
}

impl Indices {
    /// Indices below `len`, a power of two.
    fn new(len: usize, seed: Seed) -> Self {
        Self { rng: fastrand::Rng::with_seed(seed.0), mask: len - 1 }
    }

    #[inline(always)]
    fn pair(&mut self) -> [usize; 2] {
        let bits = self.rng.u64(..);
        [bits as usize & self.mask, (bits >> 32) as usize & self.mask]
    }
}
