//! The workloads.

mod algebra;
mod choice;
mod copies;
mod fresh;
mod graphs;
mod growth;
mod latency;
mod maps;
mod paths;
mod rounds;
mod sequential;
mod slots;
mod sorting;
mod sums;
mod visited;
mod whole_sets;
mod words;

use std::path::PathBuf;

use race::{Contest, Effort, Seed};

pub(crate) use self::sums::BATCH;

/// Real data, which takes the place of generated data.
#[derive(clap::Args, Debug)]
pub struct Inputs {
    /// A folder of NAME.map and NAME.map.scen files [default: a generated map]
    #[arg(long, value_name = "FOLDER")]
    pub maps: Option<PathBuf>,
    /// An edge list for the sparse products; it may be given several times [default: generated graphs]
    #[arg(long = "graph", value_name = "FILE")]
    pub graphs: Vec<PathBuf>,
}

/// The contests whose names contain `filter`.
///
/// # Errors
/// If an input cannot be read, or no contest matches.
pub fn select(filter: &str, effort: Effort, inputs: &Inputs) -> anyhow::Result<Vec<Contest>> {
    let mut contests = paths::contests(effort, inputs.maps.as_deref())?;
    for workload in [
        rounds::contests,
        visited::contests,
        fresh::contests,
        sequential::contests,
        copies::contests,
        latency::contests,
        growth::contests,
        algebra::contests,
        graphs::contests,
        choice::contests,
        whole_sets::contests,
        slots::contests,
        words::contests,
        maps::contests,
        sorting::contests,
    ] {
        contests.extend(workload(effort));
    }
    // These come last, because the heap that they leave behind changes what a cold call costs.
    contests.extend(sums::contests(effort, &inputs.graphs)?);
    let mut workloads = Vec::from_iter(contests.iter().map(|contest| contest.workload));
    workloads.dedup();
    contests.retain(|contest| contest.name().contains(filter));
    anyhow::ensure!(
        !contests.is_empty(),
        "no benchmark matches {filter:?}; the workloads are {}",
        workloads.join(", ")
    );
    Ok(contests)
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
