//! Dijkstra's algorithm as a library would offer it: one function that keeps nothing between calls.
//!
//! The function to paste is `cheapest`, which needs `clearable` with its feature `std`. The rest of
//! this file races it against the same search with a `vec!` and with a `HashMap`.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::fmt::Display;
use std::ops::{Index, IndexMut};
use std::time::{Duration, Instant};

use clearable::scratch;

/// For each node, its neighbours and the costs of reaching them.
type Graph = [Vec<(usize, u64)>];

fn cheapest(graph: &Graph, start: usize, goal: usize) -> Option<u64> {
    // `vec![u64::MAX; graph.len()]` would cost more than a short search. This fills nothing.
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

// Everything below is the race.

/// The same search on any table whose entries start as `u64::MAX`.
fn cheapest_with(
    mut cost: impl IndexMut<usize, Output = u64>,
    graph: &Graph,
    start: usize,
    goal: usize,
) -> Option<u64> {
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
            let known = &mut cost[next];
            if so_far + step < *known {
                *known = so_far + step;
                open.push(Reverse((so_far + step, next)));
            }
        }
    }
    None
}

struct Hashed(HashMap<usize, u64>);

impl Index<usize> for Hashed {
    type Output = u64;

    fn index(&self, node: usize) -> &u64 {
        self.0.get(&node).unwrap_or(&u64::MAX)
    }
}

impl IndexMut<usize> for Hashed {
    fn index_mut(&mut self, node: usize) -> &mut u64 {
        self.0.entry(node).or_insert(u64::MAX)
    }
}

type Search = fn(&Graph, usize, usize) -> Option<u64>;

const SEARCHES: [(&str, Search); 3] = [
    ("vec!", |graph, start, goal| cheapest_with(vec![u64::MAX; graph.len()], graph, start, goal)),
    ("HashMap", |graph, start, goal| cheapest_with(Hashed(HashMap::new()), graph, start, goal)),
    ("scratch::Array", cheapest),
];

/// The graph is a square grid with this many nodes on a side.
const SIDE: usize = 1_000;

fn grid(rng: &mut fastrand::Rng) -> Vec<Vec<(usize, u64)>> {
    let nodes = SIDE * SIDE;
    let steps = [1, nodes - 1, SIDE, nodes - SIDE];
    let roads = |node| steps.map(|step| ((node + step) % nodes, rng.u64(10..20))).to_vec();
    (0..nodes).map(roads).collect()
}

/// A row of the table: so many `queries`, each for a goal that is so many `steps` away.
struct Trip {
    kind: &'static str,
    steps: usize,
    queries: usize,
}

const TRIPS: [Trip; 4] = [
    Trip { kind: "nearby", steps: 3, queries: 200 },
    Trip { kind: "short", steps: 10, queries: 200 },
    Trip { kind: "medium", steps: 50, queries: 50 },
    Trip { kind: "long", steps: 400, queries: 2 },
];

/// The best time of each search for one query, out of three turns.
fn race(graph: &Graph, queries: &[[usize; 2]]) -> [Duration; 3] {
    let mut best = [Duration::MAX; 3];
    let mut expected = None;
    for _ in 0..3 {
        for (best, (name, search)) in best.iter_mut().zip(SEARCHES) {
            let begin = Instant::now();
            let answers =
                Vec::from_iter(queries.iter().map(|&[start, goal]| search(graph, start, goal)));
            *best = (begin.elapsed() / queries.len() as u32).min(*best);
            let expected = expected.get_or_insert_with(|| answers.clone());
            assert_eq!(&answers, expected, "{name} disagrees");
        }
    }
    best
}

fn print_row(label: &str, [first, second, third]: [impl Display; 3]) {
    println!("{label:<28}{first:>12}{second:>12}{third:>16}");
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let graph = grid(&mut rng);
    println!("The function to paste is `cheapest` in {}.", file!());
    println!(
        "The time of one search in a grid of {} nodes, with a new table each time:\n",
        graph.len()
    );
    print_row("goal", SEARCHES.map(|(name, _)| name));

    let mut worst_ratios = [1.0_f64; 3];
    for Trip { kind, steps, queries } in TRIPS {
        let starts = (0..queries).map(|_| rng.usize(..graph.len() - steps));
        let queries = Vec::from_iter(starts.map(|start| [start, start + steps]));
        let times = race(&graph, &queries);
        print_row(&format!("{kind}, {steps} steps away"), times.map(|time| format!("{time:.1?}")));

        let fastest = times.into_iter().fold(Duration::MAX, Duration::min);
        for (worst, time) in worst_ratios.iter_mut().zip(times) {
            *worst = worst.max(time.div_duration_f64(fastest));
        }
    }
    println!("\nAll three gave the same answers.");
    print_row("worst ratio to the fastest", worst_ratios.map(|ratio| format!("{ratio:.2}x")));
}
