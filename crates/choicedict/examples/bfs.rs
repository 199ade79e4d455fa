//! Breadth-first search in three bits a node: the visited set and two frontiers.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use choicedict::ChoiceDict;
use clap::Parser;
use workloads::Graph;

/// Searches from ten nodes with choice dictionaries, and checks each depth against a plain queue.
#[derive(Parser)]
struct Arguments {
    /// A file with two node ids on each line [default: a generated graph]
    edges: Option<PathBuf>,
}

type Depths = Vec<Option<u32>>;

fn main() -> ExitCode {
    workloads::exit_code(run())
}

fn run() -> Result<()> {
    let graph = Graph::read_or_generate(Arguments::parse().edges.as_deref())?;
    let mut sets = [(); 3].map(|()| ChoiceDict::new(graph.nodes()));
    for source in (0..graph.nodes()).step_by(graph.nodes().div_ceil(10)) {
        let depths = search(&graph, source, &mut sets);
        ensure!(depths == search_with_a_queue(&graph, source), "depths from {source} differ");
        let (reached, deepest) = (depths.iter().flatten().count(), depths.iter().flatten().max());
        println!("from node {source}: {reached} nodes within {} steps", deepest.unwrap_or(&0));
    }
    println!("Every depth matches the plain queue's.");
    Ok(())
}

fn search(graph: &Graph, source: usize, [visited, frontier, next]: &mut [ChoiceDict; 3]) -> Depths {
    let (mut depths, mut depth) = (vec![None; graph.nodes()], 0);
    visited.clear();
    visited.insert(source);
    frontier.insert(source);
    while !frontier.is_empty() {
        while let Some(node) = frontier.pop() {
            depths[node] = Some(depth);
            next.extend(graph.neighbours[node].iter().copied().filter(|&to| visited.insert(to)));
        }
        std::mem::swap(frontier, next);
        depth += 1;
    }
    depths
}

fn search_with_a_queue(graph: &Graph, source: usize) -> Depths {
    let (mut depths, mut queue) = (vec![None; graph.nodes()], VecDeque::from([(source, 0)]));
    while let Some((node, depth)) = queue.pop_front() {
        if depths[node].is_none() {
            depths[node] = Some(depth);
            queue.extend(graph.neighbours[node].iter().map(|&to| (to, depth + 1)));
        }
    }
    depths
}
