//! Sparse matrices. Their entries are ±1 and ±1/2, so sums are exact in any order, and many cancel.

use fastrand::Rng;
use sprs::{CsMatI, CsMatViewI};
use workloads::{Graph, Roads};

/// A matrix by rows. Unlike one of `sprs`, it may have rows that are unsorted and repeat a column.
pub(crate) struct Matrix {
    pub(crate) width: usize,
    /// Where each row starts among the entries, and where the last one ends.
    pub(crate) starts: Vec<usize>,
    pub(crate) columns: Vec<u32>,
    pub(crate) values: Vec<f64>,
}

impl Matrix {
    pub(crate) fn height(&self) -> usize {
        self.starts.len() - 1
    }

    /// The columns and the values of that `row`.
    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> (&[u32], &[f64]) {
        let range = self.starts[row]..self.starts[row + 1];
        (&self.columns[range.clone()], &self.values[range])
    }

    /// It covers every bit of the entries.
    pub(crate) fn digest(&self) -> u64 {
        let starts = self.starts.iter().map(|&start| start as u64);
        let columns = self.columns.iter().map(|&column| u64::from(column));
        let values = self.values.iter().map(|value| value.to_bits());
        let mix = |digest: u64, word: u64| (digest.rotate_left(5) ^ word).wrapping_mul(0x9E37_79B9);
        starts.chain(columns).chain(values).fold(0, mix)
    }

    /// Panics unless the columns of each row ascend.
    pub(crate) fn as_sprs(&self) -> CsMatViewI<'_, f64, u32, usize> {
        CsMatViewI::new((self.height(), self.width), &self.starts, &self.columns, &self.values)
    }
}

impl From<CsMatI<f64, u32, usize>> for Matrix {
    fn from(matrix: CsMatI<f64, u32, usize>) -> Self {
        let width = matrix.cols();
        let (starts, columns, values) = matrix.into_raw_storage();
        Self { width, starts, columns, values }
    }
}

/// The matrix with entries in those columns of each row, as they come.
fn with_unsorted_rows(width: usize, rows: impl Iterator<Item = Vec<usize>>) -> Matrix {
    let mut starts = vec![0];
    let mut columns = Vec::new();
    for row in rows {
        columns.extend(row.into_iter().map(|column| column as u32));
        starts.push(columns.len());
    }
    let mut rng = Rng::with_seed(1);
    let values = columns.iter().map(|_| [1.0, -1.0, 0.5, -0.5][rng.usize(..4)]).collect();
    Matrix { width, starts, columns, values }
}

/// The same, with each row sorted and rid of its repeats.
fn with_rows(width: usize, rows: impl Iterator<Item = Vec<usize>>) -> Matrix {
    let sorted = |mut row: Vec<usize>| {
        row.sort_unstable();
        row.dedup();
        row
    };
    with_unsorted_rows(width, rows.map(sorted))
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

/// The matrix with entries where the one from a file has them.
pub(crate) fn of_pattern(matrix: &workloads::Matrix) -> Matrix {
    let mut rows = vec![Vec::new(); matrix.shape.rows as usize];
    for entry in &matrix.entries {
        rows[entry.row as usize].push(entry.column as usize);
    }
    with_rows(matrix.shape.columns as usize, rows.into_iter())
}

/// The one row whose entry number i is in the column `column(i)`.
pub(crate) fn one_row(width: usize, entries: usize, column: fn(usize) -> usize) -> Matrix {
    with_unsorted_rows(width, std::iter::once((0..entries).map(column).collect()))
}

fn random_rows(height: usize, width: usize, per_row: usize) -> impl Iterator<Item = Vec<usize>> {
    let mut rng = Rng::with_seed(2);
    (0..height).map(move |_| (0..per_row).map(|_| rng.usize(..width)).collect())
}

/// Each row draws that many random columns, and has an entry in each that it drew.
pub(crate) fn uniform(height: usize, width: usize, per_row: usize) -> Matrix {
    with_rows(width, random_rows(height, width, per_row))
}

/// Each row has that many entries in random columns, in no order and with repeats.
pub(crate) fn with_repeats(height: usize, width: usize, per_row: usize) -> Matrix {
    with_unsorted_rows(width, random_rows(height, width, per_row))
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
