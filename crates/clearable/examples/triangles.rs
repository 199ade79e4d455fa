//! The paper's opening case: an adjacency matrix in time that follows the edges, not n².

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use clearable::BitSet;
use workloads::Graph;

/// Counts triangles with an adjacency matrix that is never cleared.
#[derive(Parser)]
struct Arguments {
    /// A file with two node ids on each line [default: a generated graph]
    edges: Option<PathBuf>,
}

fn main() -> ExitCode {
    workloads::exit_code(run())
}

fn run() -> Result<()> {
    let graph = Graph::read_or_generate(Arguments::parse().edges.as_deref())?;
    let n = graph.nodes();

    // Only the cache lines that receive an edge are ever initialized.
    let mut matrix = BitSet::try_new(n.saturating_mul(n))?;
    matrix.extend(graph.edges().map(|(a, b)| a * n + b));

    let triangles = count(&graph, |a, c| matrix.contains(a * n + c));
    let expected = count(&graph, |a, c| graph.above(a).binary_search(&c).is_ok());
    ensure!(triangles == expected, "the matrix gives {triangles} triangles, the lists {expected}");
    println!("{n} nodes, {} edges, {triangles} triangles", matrix.len());
    Ok(())
}

/// The paths a < b < c whose ends are `adjacent`.
fn count(graph: &Graph, adjacent: impl Fn(usize, usize) -> bool) -> usize {
    graph.edges().map(|(a, b)| graph.above(b).iter().filter(|&&c| adjacent(a, c)).count()).sum()
}
