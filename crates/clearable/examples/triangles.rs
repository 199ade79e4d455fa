//! The paper's opening case: an adjacency matrix in time that follows the edges, not n².

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use clearable::SparseBitSet;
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
    let mut matrix = n.checked_mul(n).and_then(|bits| SparseBitSet::try_new(bits).ok()).with_context(|| {
        let gibibytes = (n as f64).powi(2) / f64::from(8 << 20) / 1024.0;
        format!("the matrix for n = {n} nodes needs n² bits, or {gibibytes:.1} GiB, which cannot be allocated")
    })?;
    let later = later_neighbours(&graph);
    matrix.extend((0..n).flat_map(|a| later[a].iter().map(move |b| a * n + b)));

    let triangles = count(&later, |a, c| matrix.contains(a * n + c));
    let expected = count(&later, |a, c| later[a].binary_search(&c).is_ok());
    ensure!(triangles == expected, "the matrix gives {triangles} triangles, the lists {expected}");
    println!("{n} nodes, {} edges, {triangles} triangles", matrix.len());
    Ok(())
}

/// Each edge at the end that has fewer neighbours. Of m edges, no node then has more than √(2m),
/// however the file numbers its nodes.
fn later_neighbours(graph: &Graph) -> Vec<Vec<usize>> {
    let order = |node: usize| (graph.neighbours[node].len(), node);
    let later =
        |a: usize| graph.neighbours[a].iter().copied().filter(|&b| order(a) < order(b)).collect();
    (0..graph.nodes()).map(later).collect()
}

/// The paths a, b, c that go to `later` nodes, and whose ends are `adjacent`.
fn count(later: &[Vec<usize>], adjacent: impl Fn(usize, usize) -> bool) -> usize {
    let closed =
        |a: usize| later[a].iter().flat_map(|&b| &later[b]).filter(|&&c| adjacent(a, c)).count();
    (0..later.len()).map(closed).sum()
}

#[test]
fn no_path_goes_through_the_centre_of_a_star() {
    let edges = String::from_iter((0..=200).map(|node| format!("100 {node}\n")));
    let text = workloads::Text::decode("star", edges.as_bytes());
    let (graph, _) = Graph::parse(&text, workloads::FirstRow::Keep).unwrap();
    assert_eq!((graph.edges().count(), count(&later_neighbours(&graph), |_, _| true)), (200, 0));
}
