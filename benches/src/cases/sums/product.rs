//! The product of two sparse matrices as a task: by single rows, or whole.

use std::cell::LazyCell;
use std::rc::Rc;

use race::{Contest, Entrant, Outcome, Seed, timed};

use crate::matrices::Matrix;
use crate::rivals::accumulators::{Accumulator, Addends, Lists, Sorting};

/// A run of single rows goes on until it has made this many additions.
pub(super) const ADDITIONS: usize = 1 << 20;

/// A matrix that is built only if its cell runs.
type Lazy = Rc<LazyCell<Matrix, Box<dyn FnOnce() -> Matrix>>>;

fn lazy(build: impl FnOnce() -> Matrix + 'static) -> Lazy {
    Rc::new(LazyCell::new(Box::new(build)))
}

#[derive(Clone)]
pub(super) struct Product {
    pub(super) name: String,
    columns: usize,
    left: Lazy,
    right: Lazy,
}

/// Rows of a product, and how many additions they take.
struct Sample {
    rows: Vec<usize>,
    additions: usize,
}

/// The scaled rows of `right` whose sum is that `row` of the product.
#[inline(always)]
fn lists<'a>(left: &'a Matrix, right: &'a Matrix, row: usize) -> impl Lists<'a> {
    let (inner_rows, scales) = left.row(row);
    inner_rows.iter().zip(scales).map(|(&inner, &scale)| {
        let (keys, values) = right.row(inner as usize);
        Addends { keys, values, scale }
    })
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
fn multiply<A: Sorting>(left: &Matrix, right: &Matrix) -> Matrix {
    let mut accumulator = A::new(right.width);
    let mut starts = vec![0];
    let mut columns = Vec::new();
    let mut values = Vec::new();
    for row in 0..left.height() {
        accumulator.sorted_round(lists(left, right, row), |column, sum| {
            columns.push(column as u32);
            values.push(sum);
        });
        starts.push(columns.len());
    }
    Matrix { width: right.width, starts, columns, values }
}

impl Product {
    pub(super) fn new(
        name: impl Into<String>,
        columns: usize,
        left: impl FnOnce() -> Matrix + 'static,
        right: impl FnOnce() -> Matrix + 'static,
    ) -> Self {
        Self { name: name.into(), columns, left: lazy(left), right: lazy(right) }
    }

    pub(super) fn square(
        name: impl Into<String>,
        columns: usize,
        matrix: impl FnOnce() -> Matrix + 'static,
    ) -> Self {
        let matrix = lazy(matrix);
        Self { name: name.into(), columns, left: matrix.clone(), right: matrix }
    }

    fn random_rows(&self, seed: Seed) -> Sample {
        let mut rng = fastrand::Rng::with_seed(seed.0);
        let mut sample = Sample { rows: Vec::new(), additions: 0 };
        while sample.additions < ADDITIONS {
            let row = rng.usize(..self.left.height());
            let lengths = lists(&self.left, &self.right, row).map(|list| list.keys.len());
            // An empty row counts as one addition, so that this loop ends.
            sample.additions += lengths.sum::<usize>().max(1);
            sample.rows.push(row);
        }
        sample
    }

    /// The last row overshoots `ADDITIONS`, so the time is scaled to that number.
    pub(super) fn by_rows<A: Accumulator>(&self, name: &str) -> Entrant {
        let product = self.clone();
        let run = move |accumulator: &mut A, seed| {
            let Sample { rows, additions } = product.random_rows(seed);
            let (answer, time) =
                timed(|| add_rows(accumulator, &product.left, &product.right, &rows));
            Outcome { answer, time: time.mul_f64(ADDITIONS as f64 / additions as f64) }
        };
        let columns = self.columns;
        Entrant::new(name, move || A::new(columns), run)
    }

    pub(super) fn whole<A: Sorting>(&self, name: &str) -> Entrant {
        let Self { left, right, .. } = self.clone();
        let run = move |(): &mut (), _| {
            let (result, time) = timed(|| multiply::<A>(&left, &right));
            Outcome { answer: result.digest(), time }
        };
        Entrant::new(name, || (), run)
    }

    pub(super) fn whole_by_sprs(&self, name: &str) -> Entrant {
        let Self { left, right, .. } = self.clone();
        let run = move |(): &mut (), _| {
            let (left, right) = (left.as_sprs(), right.as_sprs());
            let (result, time) = timed(|| &left * &right);
            Outcome { answer: Matrix::from(result).digest(), time }
        };
        Entrant::new(name, || (), run)
    }

    pub(super) fn contest(
        &self,
        workload: &'static str,
        baseline: &'static str,
        operations: usize,
        entrants: Vec<Entrant>,
    ) -> Contest {
        // The matrices are built first, so that their memory counts against no entrant.
        let after_building = |entrant: Entrant| {
            let Self { left, right, .. } = self.clone();
            entrant.after(move || {
                LazyCell::force(&left);
                LazyCell::force(&right);
            })
        };
        Contest {
            workload,
            cell: self.name.clone(),
            len: self.columns,
            data_bytes: size_of::<f64>() * self.columns,
            operations,
            baseline,
            entrants: entrants.into_iter().map(after_building).collect(),
        }
    }
}
