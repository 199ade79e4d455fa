//! A*, by the length of the path.

use std::path::Path;
use std::rc::Rc;

use anyhow::Result;
use workloads::{Grid, LengthClass, Query, Reusable, Search, Text, UNREACHED, files_in};

use crate::rivals::{STAMPS, arrays};
use crate::task::Task;
use race::{Contest, Effort, Entrant, Outcome, Seed};

#[derive(Clone)]
pub(super) struct Paths {
    grid: Rc<Grid>,
    queries: Rc<[Query]>,
    per_run: usize,
}

impl Task<u32> for Paths {
    fn len(&self) -> usize {
        self.grid.cells()
    }

    fn fill(&self) -> u32 {
        UNREACHED
    }

    fn run<S: Reusable<u32>>(&self, distances: &mut S, seed: Seed) -> Outcome {
        // Files are sorted by length, so evenly spaced queries make every run alike.
        let stride = self.queries.len() / self.per_run;
        let first = fastrand::Rng::with_seed(seed.0).usize(..stride);
        let queries = self.queries[first..].iter().step_by(stride).take(self.per_run);
        let mut search = Search::new(&self.grid);
        Outcome::of(|| {
            let length = |query: &Query| {
                let found = search.run(distances, query.start, query.goal);
                assert!(query.accepts(found), "found {found:?} for {query:?}");
                found.map_or(0, f64::to_bits)
            };
            queries.map(length).fold(0, u64::wrapping_add)
        })
    }
}

struct Map {
    name: String,
    grid: Grid,
    queries: Vec<Query>,
}

/// Each `NAME.map` in `folder`, with its `NAME.map.scen`.
fn read_maps(folder: &Path) -> Result<Vec<Map>> {
    let read = |path: &Path| {
        let grid = Grid::parse(&Text::read(path)?)?;
        let queries = Query::parse_all(&Text::read(&path.with_extension("map.scen"))?, &grid)?;
        Ok(Map { name: path.file_stem().unwrap_or_default().display().to_string(), grid, queries })
    };
    files_in(folder, "map")?.iter().map(|path| read(path)).collect()
}

pub(super) fn contests(effort: Effort, folder: Option<&Path>) -> Result<Vec<Contest>> {
    contests_among(effort, folder, arrays)
}

/// The same cells, for other `entrants`.
pub(super) fn contests_among(
    effort: Effort,
    folder: Option<&Path>,
    entrants: fn(&Paths) -> Vec<Entrant>,
) -> Result<Vec<Contest>> {
    let generated = || {
        let (grid, queries) = workloads::generated_map(effort.pick(64, 128));
        Ok(vec![Map { name: "generated".into(), grid, queries }])
    };
    let mut contests = Vec::new();
    for Map { name, grid, queries } in folder.map_or_else(generated, read_maps)? {
        let grid = Rc::new(grid);
        for (class, most) in LengthClass::ALL.into_iter().zip([160, 48, effort.pick(3, 8)]) {
            let queries: Rc<[Query]> = class.select(&queries).into();
            let task = Paths { grid: grid.clone(), per_run: queries.len().min(most), queries };
            if task.per_run == 0 {
                continue;
            }
            contests.push(Contest {
                workload: "paths",
                cell: format!("{name} {class}"),
                len: grid.cells(),
                data_bytes: 4 * grid.cells(),
                operations: task.per_run,
                baseline: STAMPS,
                entrants: entrants(&task),
            });
        }
    }
    Ok(contests)
}
