//! Watching the paper's `write`. `frame.rs` looks at the tree, and `text.rs` and `svg.rs` draw it.

mod frame;
mod svg;
mod text;

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use lightpath::{Shape, Tree, Uniform, WordStore};

use self::frame::Frame;

const MOST_LEAVES: usize = 64;
/// In a tree of degree 4 and height 2, these meet all five cases.
const TOUR: [usize; 6] = [9, 14, 15, 0, 12, 13];

/// Draws a light-path tree after each write. With no arguments, it shows all five of the paper's cases.
#[derive(Parser)]
struct Arguments {
    /// The children of a node: a power of two
    #[arg(requires_all = ["height", "writes"])]
    degree: Option<usize>,
    /// The levels above the leaves
    height: Option<u32>,
    /// The leaves to write, in order
    #[arg(value_delimiter = ',')]
    writes: Vec<usize>,
    /// Also draw the same in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn main() -> ExitCode {
    workloads::exit_code(run(Arguments::parse()))
}

fn run(Arguments { degree, height, writes, svg }: Arguments) -> Result<()> {
    let frames = match degree.zip(height) {
        Some((degree, height)) => film(degree, height, &writes)?,
        None => film(4, 2, &TOUR)?,
    };
    if let Some(path) = svg {
        fs::write(&path, svg::draw(&frames)).with_context(|| path.display().to_string())?;
    }
    match io::stdout().write_all(text::draw(&frames).as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// The tree after each of the `writes`.
fn film(degree: usize, height: u32, writes: &[usize]) -> Result<Vec<Frame>> {
    let leaves = degree.saturating_pow(height);
    ensure!(
        leaves <= MOST_LEAVES,
        "a tree of degree {degree} and height {height} is too wide to draw; it may have {MOST_LEAVES} leaves"
    );
    let shape = Uniform::try_new(degree, height, leaves)?;
    let width = shape.history_words();
    let mut tree = Tree::new(shape, WordStore::new(vec![0xDEAD_BEEF; leaves * width], width));
    let write = |&leaf: &usize| {
        ensure!(leaf < leaves, "leaf {leaf} is past the end; the leaves are 0 to {}", leaves - 1);
        let before = tree.clone();
        // A leaf's value is its own number, so that it can be told wherever it lies.
        tree.insert(leaf, &vec![leaf as u64; width]);
        Ok(Frame::new(&before, &tree, leaf))
    };
    writes.iter().map(write).collect()
}

#[test]
fn the_tour_has_all_five_cases_and_their_moves() {
    let frames = film(4, 2, &TOUR).unwrap();
    let cases = frames.iter().map(|frame| frame.case.split(':').next().unwrap());
    assert!(cases.eq(["the root changes", "case 4", "case 3", "case 1", "case 2", "case 5"]));
    assert_eq!(frames[5].moves(), "The value of leaf 12 moves from cell 13 to cell 12.");
    let last = text::draw(&frames[5..]);
    assert!(
        last.contains(
            "  cell holds     H   0   .   .   .   .   .   .   H   9   .   .  12  13  14  15\n"
        ),
        "{last}"
    );
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    for (degree, height, leaf, cause) in [
        (8, 3, 0, "too wide"),
        (2, 99, 0, "too wide"),
        (3, 2, 0, "power of two"),
        (4, 0, 0, "height"),
        (4, 2, 16, "past the end"),
    ] {
        assert!(
            film(degree, height, &[leaf]).is_err_and(|error| error.to_string().contains(cause))
        );
    }
}
