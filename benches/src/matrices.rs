//! Sparse matrices. Their entries are ±1 and ±1/2, so sums are exact in any order, and many cancel.

use fastrand::Rng;
use sprs::CsMatI;
use workloads::{Graph, Roads};

pub(crate) type Matrix = CsMatI<f64, u32, usize>;

/// The matrix with entries in those columns of each row.
fn with_rows(columns: usize, rows: impl Iterator<Item = Vec<usize>>) -> Matrix {
    let (mut starts, mut indices) = (vec![0], Vec::new());
    for mut row in rows {
        row.sort_unstable();
        row.dedup();
        indices.extend(row.into_iter().map(|column| column as u32));
        starts.push(indices.len());
    }
    let mut rng = Rng::with_seed(1);
    let values = indices.iter().map(|_| [1.0, -1.0, 0.5, -0.5][rng.usize(..4)]).collect();
    Matrix::new((starts.len() - 1, columns), starts, indices, values)
}

fn with_edges(nodes: usize, edges: impl Iterator<Item = [usize; 2]>) -> Matrix {
    let mut rows = vec![Vec::new(); nodes];
    for [from, to] in edges {
        rows[from].push(to);
        rows[to].push(from);
    }
    with_rows(nodes, rows.into_iter())
}

pub(crate) fn of_graph(graph: &Graph) -> Matrix {
    with_rows(graph.nodes(), graph.neighbours.iter().cloned())
}

/// Each row has that many entries in random columns.
pub(crate) fn uniform(rows: usize, columns: usize, per_row: usize) -> Matrix {
    let mut rng = Rng::with_seed(2);
    with_rows(columns, (0..rows).map(|_| (0..per_row).map(|_| rng.usize(..columns)).collect()))
}

pub(crate) fn roads(side: usize) -> Matrix {
    let Roads { nodes_per_copy, roads, .. } = Roads::generate(side);
    with_edges(nodes_per_copy, roads.iter().map(|road| [road.from, road.to]))
}

/// A graph with four edges for each of its 2^`log2` nodes, in which a few nodes have most edges. Each
/// bit of an end's number is 1 with probability 0.3, and the numbers are then shuffled.
pub(crate) fn skewed(log2: u32) -> Matrix {
    let (mut rng, mut names) = (Rng::with_seed(3), Vec::from_iter(0..1 << log2));
    rng.shuffle(&mut names);
    let mut end = || names[(0..log2).fold(0, |node, _| 2 * node + usize::from(rng.f32() < 0.3))];
    with_edges(1 << log2, (0..4 << log2).map(|_| [end(), end()]))
}
