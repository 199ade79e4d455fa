//! Breadth-first search in about two bits a node, on a `ColorDict`.
//!
//! The search itself is in `benches/workloads/src/colored_search.rs`, where the benchmarks share it.

use std::collections::VecDeque;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use choicedict::ColorDict;
use clap::Parser;
use workloads::{Graph, GraphArguments, colored_search};

/// Searches from ten nodes with a color dictionary, and checks each depth against a plain queue.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    graph: GraphArguments,
}

type Depths = Vec<Option<u32>>;

fn main() -> ExitCode {
    workloads::exit_code(run())
}

fn run() -> Result<()> {
    let graph = Arguments::parse().graph.load()?;
    let nodes = graph.nodes();
    // White, black, and a gray each for the frontier and for the next one.
    let mut colors = ColorDict::try_new(nodes, 4)?;
    let mut longest_queue = 0;
    for source in (0..nodes).step_by(nodes.div_ceil(10)) {
        let mut depths = vec![None; nodes];
        let neighbours = |node: usize| graph.neighbours[node].iter().copied();
        colored_search(&mut colors, source, neighbours, |node, depth| depths[node] = Some(depth));

        let name = &graph.names[source];
        let expected = search_with_a_queue(&graph, source, &mut longest_queue);
        ensure!(depths == expected, "depths from {name} differ");
        let reached = depths.iter().flatten().count();
        let deepest = depths.iter().flatten().max();
        println!("from node {name}: {reached} nodes within {} steps", deepest.unwrap_or(&0));
    }
    println!("Every depth matches the plain queue's.");
    let queue = nodes + size_of::<u32>() * longest_queue;
    for (method, bytes) in
        [("ColorDict", colors.allocation_size()), ("a byte a node and a u32 queue", queue)]
    {
        println!("{method}: {bytes} bytes, {:.2} bits a node", 8.0 * bytes as f64 / nodes as f64);
    }
    Ok(())
}

fn search_with_a_queue(graph: &Graph, source: usize, longest_queue: &mut usize) -> Depths {
    let mut depths = vec![None; graph.nodes()];
    let mut queue = VecDeque::from([source]);
    depths[source] = Some(0);
    while let Some(node) = queue.pop_front() {
        for &next in &graph.neighbours[node] {
            if depths[next].is_none() {
                depths[next] = depths[node].map(|depth| depth + 1);
                queue.push_back(next);
            }
        }
        *longest_queue = queue.len().max(*longest_queue);
    }
    depths
}
