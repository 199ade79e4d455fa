//! A sparse matrix product. Each row of the result is a sum of scaled rows, which a map adds up.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::Parser;
use clearable::scratch;
use sprs::{CsMat, CsVecView, TriMat};
use workloads::{Graph, GraphArguments, Hints, Matrix, Shape, Text};

/// A matrix by rows: where each row starts, and the column and the value of each entry.
struct Rows {
    starts: Vec<usize>,
    columns: Vec<usize>,
    values: Vec<f64>,
}

fn multiply(left: &CsMat<f64>, right: &CsMat<f64>) -> Rows {
    let mut product = Rows { starts: vec![0], columns: Vec::new(), values: Vec::new() };
    let mut sums = scratch::Map::new(right.cols());
    for row in left.outer_iterator() {
        for (inner, scale) in row.iter() {
            let added = right.outer_view(inner).expect("the shapes match");
            let values = added.data();
            sums.accumulate_at(added.indices(), 0.0, |sum, place| *sum += scale * values[place]);
        }
        // A sum that has cancelled to zero is still listed, as it is in sprs.
        for (column, sum) in sums.drain_sorted() {
            product.columns.push(column);
            product.values.push(sum);
        }
        product.starts.push(product.columns.len());
    }
    product
}

/// Multiplies sparse matrices, and races the crate sprs at it.
#[derive(Parser)]
#[command(mut_arg("edges", |left| left.index(1).value_name("LEFT").help(
    "A Matrix Market file, or a graph file that stands for its adjacency matrix [default: a generated graph]"
)))]
struct Arguments {
    #[command(flatten)]
    left: GraphArguments,
    /// The right factor, in the same forms [default: LEFT again]
    #[arg(index = 2)]
    right: Option<PathBuf>,
}

fn main() -> ExitCode {
    workloads::exit_code(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> Result<()> {
    let hints = arguments.left.hints();
    let left = match arguments.left.path() {
        Some(path) => load(path, &hints)?,
        None => adjacency("A generated graph", &arguments.left.load()?),
    };
    let right = arguments.right.as_ref().map(|path| load(path, &hints)).transpose()?;
    let factors = Factors::new(&left, right.as_ref().unwrap_or(&left))?;
    let Race { product, our_time, their_time } = race(&factors)?;

    let sum = product.values.iter().fold(0.0, |sum, value| sum + value);
    println!("shape: {}", factors.shape);
    println!("entries: {}", product.values.len());
    println!("sum: {sum:?}");
    println!("The product is the same as that of sprs, bit for bit.");
    println!("scratch::Map took {our_time:.1?}, and sprs took {their_time:.1?} on one thread.");
    Ok(())
}

fn load(path: &Path, hints: &Hints) -> Result<Matrix> {
    let text = Text::read(path)?;
    match Matrix::parse(&text, hints)? {
        Some(matrix) => Ok(matrix),
        None => Ok(adjacency(&path.display().to_string(), &Graph::load(&text, hints)?)),
    }
}

fn adjacency(name: &str, graph: &Graph) -> Matrix {
    println!("{name} stands for its adjacency matrix with ones, without directions or loops.");
    Matrix::adjacency(graph)
}

/// Two matrices without the rows and columns that have no entry. Those add nothing to the product,
/// and a file may state billions of them.
struct Factors {
    left: CsMat<f64>,
    right: CsMat<f64>,
    /// That of the product, with all its rows and columns.
    shape: Shape,
}

impl Factors {
    fn new(left: &Matrix, right: &Matrix) -> Result<Self> {
        ensure!(
            left.shape.columns == right.shape.rows,
            "the shapes {} and {} do not match: the left factor needs as many columns as the right \
             one has rows",
            left.shape,
            right.shape
        );
        let rows = distinct(left.entries.iter().map(|entry| entry.row));
        let inner = left.entries.iter().map(|entry| entry.column);
        let inner = distinct(inner.chain(right.entries.iter().map(|entry| entry.row)));
        let columns = distinct(right.entries.iter().map(|entry| entry.column));
        Ok(Self {
            left: compressed(left, &rows, &inner),
            right: compressed(right, &inner, &columns),
            shape: Shape { rows: left.shape.rows, columns: right.shape.columns },
        })
    }
}

fn distinct(indices: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut indices = Vec::from_iter(indices);
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// Those `rows` and `columns` of `matrix`, with its repeated entries added up.
fn compressed(matrix: &Matrix, rows: &[u64], columns: &[u64]) -> CsMat<f64> {
    let rank = |indices: &[u64], index| indices.partition_point(|&other| other < index);
    let mut triplets = TriMat::new((rows.len(), columns.len()));
    for entry in &matrix.entries {
        triplets.add_triplet(rank(rows, entry.row), rank(columns, entry.column), entry.value);
    }
    triplets.to_csr()
}

/// The most that the race holds for each entry of the product: our result, and sprs's with its workspace.
const BYTES_FOR_AN_ENTRY: u64 = 48;

/// Refuses a product that is too large, since a failed allocation in sprs would end the program.
fn check_memory(Factors { left, right, shape }: &Factors) -> Result<()> {
    let check = |entries: u64| {
        let bytes = entries.saturating_mul(BYTES_FOR_AN_ENTRY);
        let mut room = Vec::<u8>::new();
        let fits = bytes.try_into().is_ok_and(|bytes| room.try_reserve_exact(bytes).is_ok());
        black_box(room);
        ensure!(
            fits,
            "the {shape} product has at least {entries} entries, and the {} MiB that they need \
             cannot be allocated",
            bytes >> 20
        );
        Ok(())
    };
    let added = |&inner: &usize| &right.indices()[right.indptr().outer_inds_sz(inner)];

    // To count a vast product takes long. But each of its rows has the entries of the longest row added.
    let longest =
        |row: CsVecView<'_, f64>| row.indices().iter().map(|inner| added(inner).len() as u64).max();
    check(left.outer_iterator().filter_map(longest).sum())?;

    let mut columns = scratch::Set::new(right.cols());
    let mut entries = 0;
    for row in left.outer_iterator() {
        columns.extend(row.indices().iter().flat_map(added).copied());
        entries += columns.len() as u64;
        columns.clear();
    }
    check(entries)
}

struct Race {
    product: Rows,
    our_time: Duration,
    their_time: Duration,
}

/// Each side gets its best time out of three turns.
fn race(factors: &Factors) -> Result<Race> {
    check_memory(factors)?;
    let Factors { left, right, .. } = factors;
    let mut product = multiply(left, right);
    product.columns.shrink_to_fit();
    product.values.shrink_to_fit();
    ensure!(have_the_same_bits(&product, &(left * right)), "the product differs from that of sprs");
    let mut race = Race { product, our_time: Duration::MAX, their_time: Duration::MAX };
    for _ in 0..3 {
        race.our_time = race.our_time.min(time(|| multiply(left, right)));
        race.their_time = race.their_time.min(time(|| left * right));
    }
    Ok(race)
}

fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _outcome = black_box(work());
    start.elapsed()
}

fn have_the_same_bits(ours: &Rows, theirs: &CsMat<f64>) -> bool {
    let bits = |value: &f64| value.to_bits();
    ours.starts == theirs.indptr().raw_storage()
        && ours.columns == theirs.indices()
        && ours.values.iter().map(bits).eq(theirs.data().iter().map(bits))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[global_allocator]
    static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

    /// `lines` are the size line and the entries.
    fn matrix(lines: &str) -> Matrix {
        let text = format!("%%MatrixMarket matrix coordinate real general\n{lines}");
        Matrix::parse(&Text::decode("m", text.as_bytes()), &Hints::default()).unwrap().unwrap()
    }

    #[test]
    fn the_product_has_the_shape_and_the_values_worked_out_by_hand() {
        let most = u64::MAX;
        let huge = format!("{most} {most} 2\n{most} 1 2\n1 {most} 3");
        for (left, right, shape, values) in [
            ("1 1 1\n1 1 3", "1 1 1\n1 1 3", "1 x 1", &[9.0][..]),
            ("2 2 1\n1 2 3", "2 2 1\n1 2 3", "2 x 2", &[]),
            ("1 1 2\n1 1 3\n1 1 4", "1 1 1\n1 1 2", "1 x 1", &[14.0]),
            ("1 3 2\n1 1 2\n1 3 5", "3 2 3\n3 2 1\n2 1 9\n1 1 4", "1 x 2", &[8.0, 5.0]),
            ("1 2 2\n1 1 1\n1 2 1", "2 1 2\n1 1 7\n2 1 -7", "1 x 1", &[0.0]),
            ("0 0 0", "0 0 0", "0 x 0", &[]),
            ("3 0 0", "0 2 0", "3 x 2", &[]),
            ("2 2 0", "2 2 1\n1 1 1", "2 x 2", &[]),
            ("2 2 1\n1 1 1", "2 2 0", "2 x 2", &[]),
            (&huge, &huge, &format!("{most} x {most}"), &[6.0, 6.0]),
        ] {
            let factors = Factors::new(&matrix(left), &matrix(right)).unwrap();
            assert_eq!(factors.shape.to_string(), shape);
            assert_eq!(race(&factors).unwrap().product.values, values, "{left:?} by {right:?}");
        }
    }

    #[test]
    fn the_first_file_is_the_left_factor() {
        let Arguments { left, right } = Arguments::parse_from(["product", "a", "b"]);
        assert_eq!([left.path(), right.as_deref()], [Some(Path::new("a")), Some(Path::new("b"))]);
    }

    #[test]
    fn shapes_that_do_not_match_are_named() {
        let wide = matrix("2 3 0");
        let refusal = Factors::new(&wide, &wide).err().unwrap().to_string();
        assert!(refusal.starts_with("the shapes 2 x 3 and 2 x 3 do not match"), "{refusal}");
    }

    #[test]
    fn a_product_that_is_too_large_gets_an_error_with_its_size() {
        let refusal = |left: &Matrix, right: &Matrix| {
            let factors = Factors::new(left, right).unwrap();
            testkit::refusing_above(1 << 20, || race(&factors)).err().unwrap().to_string()
        };
        let spokes = (2..=3_001).map(|node| format!("\n1 {node} 1\n{node} 1 1"));
        let star = matrix(&format!("3001 3001 6000{}", String::from_iter(spokes)));
        let error = refusal(&star, &star);
        assert!(
            error.starts_with("the 3001 x 3001 product has at least 9000001 entries"),
            "{error}"
        );

        // Here only the exact count shows it: each row adds up 10 rows of 20 entries.
        let left = (0..2_000).map(|at| format!("\n{} {} 1", at / 10 + 1, at % 10 + 1));
        let right = (0..200).map(|at| format!("\n{} {} 1", at / 20 + 1, at + 1));
        let left = matrix(&format!("200 10 2000{}", String::from_iter(left)));
        let right = matrix(&format!("10 200 200{}", String::from_iter(right)));
        assert!(refusal(&left, &right).contains("at least 40000 entries"));
    }

    #[test]
    fn sums_are_rounded_as_in_sprs() {
        let mut rng = fastrand::Rng::with_seed(1);
        let entry = |_| format!("\n{} {} {}", rng.u8(1..=50), rng.u8(1..=50), rng.f64() - 0.5);
        let matrix = matrix(&format!("50 50 900{}", String::from_iter((0..900).map(entry))));
        race(&Factors::new(&matrix, &matrix).unwrap()).unwrap();
    }
}
