//! `fast_paths`: preparation, queries on a reused calculator, and one-shot queries.

use std::rc::Rc;

use anyhow::Result;
use race::{Contest, Entrant, Outcome, Seed};
use workloads::Roads;

use crate::{LIGHT_PATHS, Races, SCRATCH, SPARSE, UNCHANGED};

pub const REUSED: &str = "fast_paths, reused calculator";
pub const PREPARATION: &str = "fast_paths, preparation";
pub const ONE_SHOT: &str = "fast_paths, one-shot";

/// The unchanged crate with a calculator that it keeps: the best that a one-shot query can hope for.
pub const KEPT: &str = "unchanged, reused";

/// Each workload, and how many operations a run of it has.
const WORKLOADS: [(&str, usize); 3] = [(REUSED, 2_000), (PREPARATION, 1), (ONE_SHOT, 50)];

fn digest(numbers: impl IntoIterator<Item = usize>) -> u64 {
    numbers
        .into_iter()
        .fold(0, |digest, number| digest.wrapping_mul(31).wrapping_add(number as u64))
}

/// The input of one version of the crate. Each has types of its own.
macro_rules! input {
    ($version:ident, $map:expr) => {{
        let mut input = $version::InputGraph::new();
        for road in &$map.roads {
            input.add_edge(road.from, road.to, road.weight);
        }
        input.freeze();
        input
    }};
}

/// The entrants of one version, in the order of `WORKLOADS`.
macro_rules! entrants {
    ($version:ident, $name:expr, $map:expr, $prepared:expr) => {
        entrants!($version, $name, $map, $prepared, WORKLOADS[0].1)
    };
    ($version:ident, $name:expr, $map:expr, $prepared:expr, $reused_queries:expr) => {{
        let (map, input) = ($map, Rc::new(input!($version, $map)));
        let graph: Rc<$version::FastGraph> = Rc::new(bincode::deserialize($prepared)?);
        let answer = |path: Option<$version::ShortestPath>| {
            path.map_or(0, |path| path.get_weight() + path.get_nodes().len())
        };
        let calculator = {
            let graph = graph.clone();
            move || $version::create_calculator(&graph)
        };
        let reused = {
            let (map, graph) = (map.clone(), graph.clone());
            move |calculator: &mut $version::PathCalculator, Seed(seed)| {
                let queries = map.queries($reused_queries, seed).into_iter();
                let found =
                    queries.map(|[from, to]| answer(calculator.calc_path(&graph, from, to)));
                Outcome::of(|| digest(found))
            }
        };
        let preparation = move |(): &mut (), _| {
            Outcome::of(|| digest($version::prepare(&input).get_node_ordering()))
        };
        // It holds what one such query holds at its end, so that its memory can be measured.
        let after_one_query = {
            let (calculator, graph, [from, to]) =
                (calculator.clone(), graph.clone(), map.queries(1, 0)[0]);
            move || {
                let mut calculator = calculator();
                calculator.calc_path(&graph, from, to);
                calculator
            }
        };
        let one_shot = {
            let map = map.clone();
            move |_: &mut $version::PathCalculator, Seed(seed)| {
                let queries = map.queries(WORKLOADS[2].1, seed).into_iter();
                let found = queries.map(|[from, to]| answer($version::calc_path(&graph, from, to)));
                Outcome::of(|| digest(found))
            }
        };
        [
            Entrant::new($name, calculator, reused),
            Entrant::new($name, || (), preparation),
            Entrant::new($name, after_one_query, one_shot),
        ]
        .into_iter()
    }};
}

pub fn race(map: Roads, races: &mut Races) -> Result<()> {
    if !WORKLOADS.iter().any(|(workload, _)| races.wants(workload, &map.name)) {
        return Ok(());
    }
    let (len, map) = (map.copies * map.nodes_per_copy, &Rc::new(map));
    eprintln!("Preparing {}: {len} nodes.", map.name);
    let prepared = &bincode::serialize(&fast_paths::prepare(&input!(fast_paths, map)))?;
    let mut versions = [
        entrants!(fast_paths, UNCHANGED, map, prepared),
        entrants!(fast_paths_sparse, SPARSE, map, prepared),
        entrants!(fast_paths_light, LIGHT_PATHS, map, prepared),
    ];
    for (workload, operations) in WORKLOADS {
        let mut entrants = Vec::from_iter(versions.iter_mut().filter_map(Iterator::next));
        let (cell, mut baseline) = (map.name.clone(), UNCHANGED);
        if workload == ONE_SHOT {
            let scratch = entrants!(fast_paths_scratch, SCRATCH, map, prepared).nth(2);
            entrants.extend(scratch.map(|entrant| entrant.after(clearable::scratch::release)));
            entrants.extend(entrants!(fast_paths, KEPT, map, prepared, operations).next());
            baseline = KEPT;
        }
        races.run(Contest {
            workload,
            cell,
            len,
            data_bytes: 0,
            operations,
            baseline,
            entrants,
        })?;
    }
    Ok(())
}
