//! petgraph's `astar`, which makes its two maps anew for each call.

use std::rc::Rc;

use anyhow::Result;
use race::{Contest, Entrant, Outcome, Seed};
use workloads::Roads;

use crate::{Races, SCRATCH, UNCHANGED};

pub const WARM: &str = "petgraph astar";
pub const COLD: &str = "petgraph astar, first call";
pub const NEW_VEC: &str = "vec!";

/// How many nodes a search settles, how many queries there are, and how many a run has.
const DISTANCES: [(usize, usize, usize); 3] = [(100, 8_192, 32), (2_000, 512, 8), (20_000, 32, 2)];

/// Finds a path between two nodes, and returns a digest of it.
type Search = Rc<dyn Fn([usize; 2]) -> u64>;

/// The roads have no coordinates, so the estimate is zero.
macro_rules! search {
    ($version:ident, $map:expr) => {{
        use $version::graph::{Graph, node_index};

        let mut graph = Graph::<(), u64>::with_capacity(0, $map.roads.len());
        graph.extend_with_edges(
            $map.roads.iter().map(|it| (it.from as u32, it.to as u32, it.weight as u64)),
        );
        Rc::new(move |[from, to]: [usize; 2]| {
            let is_goal = |node| node == node_index(to);
            let found =
                $version::algo::astar(&graph, node_index(from), is_goal, |it| *it.weight(), |_| 0);
            found.map_or(0, |(cost, path)| cost + path.len() as u64)
        }) as Search
    }};
}

pub fn race(map: &Roads, races: &mut Races) -> Result<()> {
    let cell = |settled| format!("{}, {settled} settled", map.name);
    let is_wanted = |settled| [WARM, COLD].iter().any(|it| races.wants(it, &cell(settled)));
    let wanted = Vec::from_iter(DISTANCES.into_iter().filter(|it| is_wanted(it.0)));
    if wanted.is_empty() {
        return Ok(());
    }
    let searches = [
        (UNCHANGED, search!(petgraph, map)),
        (NEW_VEC, search!(petgraph_vec, map)),
        (SCRATCH, search!(petgraph_scratch, map)),
    ];
    for (settled, count, per_run) in wanted {
        let queries: Rc<[_]> = map.queries_settling(settled, count).into();
        for (workload, operations) in [(WARM, per_run), (COLD, 1)] {
            let entrant = |(name, search): &(&str, Search)| {
                let (search, queries) = (search.clone(), queries.clone());
                let run = move |(): &mut (), Seed(seed)| {
                    if workload == COLD {
                        clearable::scratch::release();
                        race::release_free_pages();
                    }
                    let mut rng = fastrand::Rng::with_seed(seed);
                    let chosen =
                        Vec::from_iter((0..operations).map(|_| queries[rng.usize(..count)]));
                    Outcome::of(|| chosen.into_iter().map(&*search).sum())
                };
                Entrant::new(*name, || (), run)
            };
            let takes_part = |(name, _): &&(&str, Search)| {
                workload == WARM || [UNCHANGED, SCRATCH].contains(name)
            };
            let entrants = searches.iter().filter(takes_part).map(entrant).collect();
            let (cell, len) = (cell(settled), map.copies * map.nodes_per_copy);
            races.run(Contest {
                workload,
                cell,
                len,
                data_bytes: 0,
                operations,
                baseline: UNCHANGED,
                entrants,
            })?;
        }
    }
    Ok(())
}
