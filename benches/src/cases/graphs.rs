//! Graph searches: petgraph's with our visit maps, and one on `ColorDict`.

use std::cell::LazyCell;
use std::collections::VecDeque;
use std::rc::Rc;

use choicedict::ColorDict;
use petgraph::algo::{DfsSpace, has_path_connecting};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, Walker};
use race::{Contest, Effort, Entrant, Outcome, Seed};

use super::Indices;
use crate::rivals::{COLOR_DICT, FIXED_BIT_SET};
use workloads::colored_search;

type Graph = DiGraph<(), ()>;
type Shared = Rc<LazyCell<Graph, Box<dyn FnOnce() -> Graph>>>;

const QUEUE: &str = "a byte and a queue";
/// The nodes in a component, where searches are to stay near.
const NEAR: usize = 256;
const NEAR_SEARCHES: usize = 256;

/// Components of `span` nodes, each a ring with a random chord from every node.
fn graph(nodes: usize, span: usize) -> Shared {
    Rc::new(LazyCell::new(Box::new(move || {
        let mut indices = Indices::new(span, Seed(0));
        let edges = |node: usize| {
            [(node + 1) % span, indices.pair()[0]]
                .map(|to| (node as u32, (node - node % span + to) as u32))
        };
        Graph::from_edges((0..nodes).flat_map(edges))
    })))
}

/// Each search's start, and a goal in its component.
fn searches(nodes: usize, span: usize, seed: Seed) -> impl Iterator<Item = [NodeIndex; 2]> {
    let mut indices = Indices::new(nodes, seed);
    let search = move |_| {
        let [start, other] = indices.pair();
        [start, start - start % span + other % span].map(NodeIndex::new)
    };
    (0..if span == NEAR { NEAR_SEARCHES } else { 1 }).map(search)
}

/// `$wrap` gives a graph its visit map.
macro_rules! searching {
    ($name:expr, $graph:expr, $span:expr, $wrap:expr) => {{
        let (graph, span): (Shared, _) = ($graph.clone(), $span);
        Entrant::new($name, DfsSpace::default, move |space, seed| {
            let (searches, graph) = (searches(graph.node_count(), span, seed), $wrap(&**graph));
            let search = |[start, goal]: [NodeIndex; 2]| match span {
                NEAR => u64::from(has_path_connecting(graph, start, goal, Some(space))),
                _ => Bfs::new(graph, start).iter(graph).count() as u64,
            };
            Outcome::of(|| searches.map(search).sum())
        })
    }};
}

fn petgraph(graph: &Shared, span: usize) -> Vec<Entrant> {
    vec![
        #[cfg(feature = "petgraph")]
        searching!(crate::rivals::SPARSE_SET, graph, span, clearable::petgraph::WithSet::sparse),
        #[cfg(feature = "petgraph")]
        searching!(crate::rivals::BIT_SET, graph, span, clearable::petgraph::WithSet::compact),
        searching!(FIXED_BIT_SET, graph, span, std::convert::identity),
    ]
}

/// Breadth-first searches, which sum the depths.
fn colors(graph: &Shared, nodes: usize, span: usize) -> Vec<Entrant> {
    let (ours, theirs) = (graph.clone(), graph.clone());
    let with_colors = move |colors: &mut ColorDict, seed| {
        let neighbours = |node| ours.neighbors(NodeIndex::new(node)).map(NodeIndex::index);
        let mut sum = 0;
        Outcome::of(|| {
            for [start, _] in searches(nodes, span, seed) {
                colored_search(colors, start.index(), neighbours, |_, depth| {
                    sum += u64::from(depth)
                });
            }
            sum
        })
    };
    let with_a_queue = move |(seen, queue): &mut (Vec<u8>, VecDeque<(NodeIndex, u32)>), seed| {
        let mut sum = 0;
        Outcome::of(|| {
            for [start, _] in searches(nodes, span, seed) {
                seen.fill(0);
                seen[start.index()] = 1;
                queue.push_back((start, 0));
                while let Some((node, depth)) = queue.pop_front() {
                    sum += u64::from(depth);
                    let new = |to: &NodeIndex| std::mem::replace(&mut seen[to.index()], 1) == 0;
                    queue.extend(theirs.neighbors(node).filter(new).map(|to| (to, depth + 1)));
                }
            }
            sum
        })
    };
    vec![
        Entrant::new(COLOR_DICT, move || ColorDict::new(nodes, 4), with_colors),
        Entrant::new(QUEUE, move || (vec![0; nodes], VecDeque::new()), with_a_queue),
    ]
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let mut contests = Vec::new();
    for &log2 in effort.pick(&[18][..], &[18, 22]) {
        let nodes = 1 << log2;
        for (span, operations, [first, second]) in [
            (NEAR, NEAR_SEARCHES, ["petgraph-near", "colors-near"]),
            (nodes, 1, ["petgraph-whole", "colors-whole"]),
        ] {
            let graph = graph(nodes, span);
            for (workload, baseline, data_bytes, entrants) in [
                (first, FIXED_BIT_SET, nodes / 8, petgraph(&graph, span)),
                (second, QUEUE, nodes / 4, colors(&graph, nodes, span)),
            ] {
                // The graph is built first, so that its memory counts against no entrant.
                let (cell, graph) = (format!("n=2^{log2}"), graph.clone());
                let entrants = entrants.into_iter().map(|entrant| {
                    let graph = graph.clone();
                    entrant.after(move || {
                        LazyCell::force(&graph);
                    })
                });
                let entrants = entrants.collect();
                contests.push(Contest {
                    workload,
                    cell,
                    len: nodes,
                    data_bytes,
                    operations,
                    baseline,
                    entrants,
                });
            }
        }
    }
    contests.sort_by_key(|contest| contest.workload);
    contests
}
