//! The paper's opening case: an adjacency matrix in time that follows the edges, not n².

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use clearable::BitSet;
use workloads::{Graph, GraphArguments};

/// Counts triangles with an adjacency matrix that is never cleared.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    graph: GraphArguments,
}

fn main() -> ExitCode {
    workloads::exit_code(run())
}

fn run() -> Result<()> {
    let graph = Arguments::parse().graph.load()?;
    let n = graph.nodes();

    // Only the cache lines that receive an edge are ever initialized.
    let mut matrix = n.checked_mul(n).and_then(|bits| BitSet::try_new(bits).ok()).with_context(|| {
        let gibibytes = (n as f64).powi(2) / f64::from(8 << 20) / 1024.0;
        format!("the matrix for n = {n} nodes needs n² bits, or {gibibytes:.1} GiB, which cannot be had")
    })?;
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
