//! Adding, then listing: single rows of a sparse matrix product, and whole products.

use std::cell::LazyCell;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use clearable::{SparseArray, SparseMap};
use race::{Contest, Effort, Entrant, Outcome, Seed};
use workloads::Graph;

use crate::matrices::{self, Matrix};
use crate::rivals::accumulators::{
    Accumulator, Addends, NewScratchMaps, Sorting, StampsWithList, UndoList,
};
use crate::rivals::{HASH, SCRATCH_MAP, SPARSE, SPARSE_MAP};

const STAMPS: &str = "stamps with a list";
const SPRS: &str = "sprs";
/// A run of single rows goes on until it has made this many additions.
const ADDITIONS: usize = 1 << 20;

/// A matrix by rows: where each row starts, and the column and the value of each entry.
type Rows = (Vec<usize>, Vec<u32>, Vec<f64>);

/// A matrix that is built only if its cell runs.
type Lazy = Rc<LazyCell<Matrix, Box<dyn FnOnce() -> Matrix>>>;

fn lazy(build: impl FnOnce() -> Matrix + 'static) -> Lazy {
    Rc::new(LazyCell::new(Box::new(build)))
}

#[derive(Clone)]
struct Product {
    name: String,
    columns: usize,
    left: Lazy,
    right: Lazy,
}

#[inline(always)]
fn entries(matrix: &Matrix, row: usize) -> impl Iterator<Item = (usize, f64)> {
    let range = matrix.indptr().outer_inds_sz(row);
    let pairs = matrix.indices()[range.clone()].iter().zip(&matrix.data()[range]);
    pairs.map(|(&column, &value)| (column as usize, value))
}

/// The scaled rows of `right` whose sum is that `row` of the product.
#[inline(always)]
fn lists<'a>(left: &'a Matrix, right: &'a Matrix, row: usize) -> impl Iterator<Item: Addends> {
    let scaled =
        |(inner, scale)| entries(right, inner).map(move |(key, value)| (key, scale * value));
    entries(left, row).map(scaled)
}

/// A digest of the rows that does not depend on the order of their keys, or on sums of zero.
#[inline(never)]
fn add_rows(
    accumulator: &mut impl Accumulator,
    left: &Matrix,
    right: &Matrix,
    rows: &[usize],
) -> u64 {
    let mut digest = 0_u64;
    for &row in rows {
        accumulator.round(lists(left, right, row), |key, sum| {
            digest = digest.wrapping_add((sum.to_bits() >> 32).wrapping_mul(key as u64 + 1));
        });
    }
    digest
}

#[inline(never)]
fn multiply<A: Sorting>(left: &Matrix, right: &Matrix) -> Rows {
    let (mut accumulator, mut starts) = (A::new(right.cols()), vec![0]);
    let (mut columns, mut values) = (Vec::new(), Vec::new());
    for row in 0..left.rows() {
        accumulator.sorted_round(lists(left, right, row), |column, sum| {
            columns.push(column as u32);
            values.push(sum);
        });
        starts.push(columns.len());
    }
    (starts, columns, values)
}

impl Product {
    fn square(name: &str, columns: usize, matrix: Lazy) -> Self {
        Self { name: name.into(), columns, left: matrix.clone(), right: matrix }
    }

    /// Sums of 8 sorted lists, each of that many `keys` among 2^`log2`.
    fn of_lists(log2: u32, keys: usize) -> Self {
        let (lists, columns) = ((1 << 22) / keys, 1 << log2);
        let left = lazy(move || matrices::uniform(4_096, lists, 8));
        let right = lazy(move || matrices::uniform(lists, columns, keys));
        Self { name: format!("8 lists of {keys} in 2^{log2}"), columns, left, right }
    }

    fn random_rows(&self, seed: Seed) -> Vec<usize> {
        let (mut rng, mut rows, mut additions) = (fastrand::Rng::with_seed(seed.0), Vec::new(), 0);
        while additions < ADDITIONS {
            let row = rng.usize(..self.left.rows());
            let lengths = lists(&self.left, &self.right, row).map(|list| list.size_hint().0);
            additions += 1 + lengths.sum::<usize>();
            rows.push(row);
        }
        rows
    }

    fn by_rows<A: Accumulator>(&self, name: &str) -> Entrant {
        let (product, columns) = (self.clone(), self.columns);
        let run = move |accumulator: &mut A, seed| {
            let rows = product.random_rows(seed);
            Outcome::of(|| add_rows(accumulator, &product.left, &product.right, &rows))
        };
        Entrant::new(name, move || A::new(columns), run)
    }

    /// Its answer covers every bit of the result, and is computed after the clock has stopped.
    fn whole(&self, name: &str, multiply: fn(&Matrix, &Matrix) -> Rows) -> Entrant {
        let product = self.clone();
        let run = move |(): &mut (), _| {
            let mut result = Default::default();
            let time = Outcome::of(|| (result = multiply(&product.left, &product.right), 0).1).time;
            let (starts, columns, values) = result;
            let words = starts.into_iter().map(|start| start as u64);
            let words = words.chain(columns.into_iter().map(u64::from));
            let words = words.chain(values.into_iter().map(f64::to_bits));
            let mix =
                |digest: u64, word: u64| (digest.rotate_left(5) ^ word).wrapping_mul(0x9E37_79B9);
            Outcome { answer: words.fold(0, mix), time }
        };
        Entrant::new(name, || (), run)
    }

    fn contest(
        &self,
        workload: &'static str,
        baseline: &'static str,
        operations: usize,
        entrants: Vec<Entrant>,
    ) -> Contest {
        // The matrices are built first, so that their memory counts against no entrant.
        let after_building = |entrant: Entrant| {
            let Self { left, right, .. } = self.clone();
            entrant.after(move || _ = (LazyCell::force(&left), LazyCell::force(&right)))
        };
        let (cell, len) = (self.name.clone(), self.columns);
        let entrants = entrants.into_iter().map(after_building).collect();
        Contest { workload, cell, len, data_bytes: 8 * len, operations, baseline, entrants }
    }
}

/// The `graphs` are files of edges. They replace the generated graphs for single rows, and join them
/// for whole products.
pub(super) fn contests(effort: Effort, graphs: &[PathBuf]) -> Result<Vec<Contest>> {
    let mut given = Vec::new();
    for path in graphs {
        let (graph, name) = (Graph::read(path)?, path.file_stem().unwrap_or_default().display());
        given.push(Product::square(
            &name.to_string(),
            graph.nodes(),
            lazy(move || matrices::of_graph(&graph)),
        ));
    }
    let uniform = |name, nodes, per_row| {
        Product::square(name, nodes, lazy(move || matrices::uniform(nodes, nodes, per_row)))
    };
    let skewed = |log2: u32| {
        Product::square(
            &format!("skewed 2^{log2}"),
            1 << log2,
            lazy(move || matrices::skewed(log2)),
        )
    };
    let generated = [
        Product::square("roads", 200 * 200, lazy(|| matrices::roads(200))),
        uniform("uniform 2^15", 1 << 15, 8),
        uniform("dense rows", 1 << 10, 64),
    ];

    let mut by_rows = if given.is_empty() { generated.to_vec() } else { given.clone() };
    by_rows.extend(effort.pick(&[18][..], &[18, 21]).iter().map(|&log2| skewed(log2)));
    let sums =
        [(17, 300), (20, 3_000), (17, 3_000), (20, 300), (20, 30_000), (23, 3_000), (23, 100_000)];
    let sums = sums.into_iter().take(effort.pick(2, sums.len()));
    by_rows.extend(sums.map(|(log2, keys)| Product::of_lists(log2, keys)));
    let single_rows = by_rows.iter().map(|product| {
        let entrants = vec![
            product.by_rows::<SparseMap<f64>>(SPARSE_MAP),
            product.by_rows::<NewScratchMaps>(SCRATCH_MAP),
            product.by_rows::<SparseArray<f64>>(SPARSE),
            product.by_rows::<StampsWithList>(STAMPS),
            product.by_rows::<UndoList>("undo list"),
            product.by_rows::<hashbrown::HashMap<u32, f64>>(HASH),
        ];
        product.contest("accumulate", STAMPS, ADDITIONS, entrants)
    });

    let whole = given.into_iter().chain(generated).chain([skewed(15)]).map(|product| {
        let entrants = vec![
            product.whole(SPARSE_MAP, multiply::<SparseMap<f64>>),
            product.whole(STAMPS, multiply::<StampsWithList>),
            product.whole(SPRS, |left, right| (left * right).into_raw_storage()),
        ];
        product.contest("product", SPRS, 1, entrants)
    });
    Ok(single_rows.chain(whole).collect())
}
