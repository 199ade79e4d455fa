//! Dijkstra's algorithm as a library would offer it: one function that keeps nothing between calls.
//!
//! To paste it, add `clearable` with its feature `std`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Instant;

use clearable::scratch;

/// For each node, its neighbours and the costs of reaching them.
type Graph = [Vec<(usize, u64)>];

fn cheapest(graph: &Graph, start: usize, goal: usize) -> Option<u64> {
    // `vec![u64::MAX; graph.len()]` would cost more than a short search. This is O(1).
    let mut cost = scratch::Array::new(graph.len(), u64::MAX);
    cost[start] = 0;
    let mut open = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((so_far, node))) = open.pop() {
        if node == goal {
            return Some(so_far);
        }
        if so_far > cost[node] {
            continue;
        }
        for &(next, step) in &graph[node] {
            if so_far + step < cost[next] {
                cost[next] = so_far + step;
                open.push(Reverse((so_far + step, next)));
            }
        }
    }
    None
}

fn main() {
    // A ring of a million nodes. A step costs 2, and a leap over ten nodes costs 15.
    let nodes = 1_000_000;
    let roads = |node| vec![((node + 1) % nodes, 2), ((node + 10) % nodes, 15)];
    let graph: Vec<_> = (0..nodes).map(roads).collect();

    let (queries, begin) = (10_000, Instant::now());
    for start in (0..nodes).step_by(nodes / queries) {
        assert_eq!(cheapest(&graph, start, (start + 23) % nodes), Some(2 * 15 + 3 * 2));
    }
    let each = begin.elapsed() / queries as u32;
    println!("{queries} short searches among {nodes} nodes took {each:?} each.");
}
