//! A sparse matrix product. Each row of the result is a sum of scaled rows, which a map adds up.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::Parser;
use clearable::scratch;
use sprs::CsMat;
use workloads::{Graph, GraphArguments};

/// Squares a graph's adjacency matrix, and races the crate sprs at it.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    graph: GraphArguments,
}

/// A matrix by rows: where each row starts, and the column and the value of each entry.
type Rows = (Vec<usize>, Vec<usize>, Vec<f64>);

fn multiply(left: &CsMat<f64>, right: &CsMat<f64>) -> Rows {
    let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    let mut sums = scratch::Map::new(right.cols());
    for row in left.outer_iterator() {
        for (inner, scale) in row.iter() {
            for (column, value) in right.outer_view(inner).expect("the shapes match").iter() {
                *sums.entry(column).or_insert(0.0) += scale * value;
            }
        }
        // A sum that has cancelled to zero is still listed, as it is in sprs.
        for (column, sum) in sums.drain_sorted() {
            columns.push(column);
            values.push(sum);
        }
        starts.push(columns.len());
    }
    (starts, columns, values)
}

fn main() -> ExitCode {
    workloads::exit_code(run())
}

fn run() -> Result<()> {
    let matrix = signed_matrix(&Arguments::parse().graph.load()?);
    let (mut our_best, mut their_best, mut entries) = (Duration::MAX, Duration::MAX, 0);
    for _ in 0..3 {
        let start = Instant::now();
        let ours = multiply(&matrix, &matrix);
        let middle = Instant::now();
        let theirs = (&matrix * &matrix).into_raw_storage();
        (our_best, their_best) = (our_best.min(middle - start), their_best.min(middle.elapsed()));
        ensure!(have_the_same_bits(&ours, &theirs), "the product differs from that of sprs");
        entries = ours.1.len();
    }
    println!("The square has {entries} entries, and is the same as that of sprs, bit for bit.");
    println!("scratch::Map took {our_best:.1?}, and sprs took {their_best:.1?} on one thread.");
    Ok(())
}

/// The edges get weights of both signs, so that some sums cancel and others are rounded.
fn signed_matrix(graph: &Graph) -> CsMat<f64> {
    let (mut starts, mut columns) = (vec![0], Vec::new());
    for neighbours in &graph.neighbours {
        columns.extend(neighbours);
        starts.push(columns.len());
    }
    let mut rng = fastrand::Rng::with_seed(1);
    let values = columns.iter().map(|_| [0.1, -0.1, 0.7, -0.7][rng.usize(..4)]).collect();
    CsMat::new((graph.nodes(), graph.nodes()), starts, columns, values)
}

fn have_the_same_bits(ours: &Rows, theirs: &Rows) -> bool {
    let bits = |value: &f64| value.to_bits();
    (&ours.0, &ours.1) == (&theirs.0, &theirs.1)
        && ours.2.iter().map(bits).eq(theirs.2.iter().map(bits))
}

#[test]
fn the_product_is_that_of_sprs_with_the_sums_that_cancel() {
    let edges =
        String::from_iter((0..900).map(|edge| format!("{} {}\n", edge % 97, edge * edge % 89)));
    let text = workloads::Text::decode("edges", edges.as_bytes());
    let matrix = signed_matrix(&Graph::parse(&text, workloads::FirstRow::Keep).unwrap().0);
    let ours = multiply(&matrix, &matrix);
    assert!(ours.2.contains(&0.0));
    assert!(have_the_same_bits(&ours, &(&matrix * &matrix).into_raw_storage()));
}
