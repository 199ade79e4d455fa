//! A* on a grid, with its distances in one `SparseArray` that every query clears in O(1).
//!
//! `cargo xtask bench paths` races this search on other arrays.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, bail};
use clap::Parser;
use clearable::SparseArray;
use workloads::{Cell, Grid, LengthClass, Query, Text, in_steps, octile};

/// The length of the shortest path, if there is one. `distance` has an entry for each cell.
fn search(grid: &Grid, distance: &mut SparseArray<u32>, start: Cell, goal: Cell) -> Option<f64> {
    // This is where a `Vec` would be filled, however short the path.
    distance.fill(u32::MAX);
    distance[grid.index(start)] = 0;

    // The least estimate comes first, and among equal ones the cell that is farthest along.
    let mut open = BinaryHeap::from([(Reverse(octile(start, goal)), 0, start)]);
    while let Some((_, so_far, cell)) = open.pop() {
        if cell == goal {
            return Some(in_steps(so_far));
        }
        if so_far > distance[grid.index(cell)] {
            continue;
        }
        for (next, cost) in grid.neighbours(cell) {
            let via = so_far.saturating_add(cost);
            if via < distance[grid.index(next)] {
                distance[grid.index(next)] = via;
                open.push((Reverse(via.saturating_add(octile(next, goal))), via, next));
            }
        }
    }
    None
}

/// Runs A* on a SparseArray, and checks every length.
#[derive(Parser)]
struct Arguments {
    /// A Moving AI .map file [default: a generated map]
    #[arg(requires = "scen")]
    map: Option<PathBuf>,
    /// Its .scen file of queries and published lengths
    scen: Option<PathBuf>,
    /// Run only every Nth query
    #[arg(long, value_name = "N", default_value = "1")]
    every: NonZeroUsize,
}

fn run(arguments: Arguments) -> Result<()> {
    let (file, (grid, queries)) = match arguments.map.zip(arguments.scen) {
        Some((map, scen)) => {
            let grid = Grid::parse(&Text::read(&map)?)?;
            let queries = Query::parse_all(&Text::read(&scen)?, &grid)?;
            (scen.display().to_string(), (grid, queries))
        }
        None => ("generated map".into(), workloads::generated_map(128)),
    };
    let queries = Vec::from_iter(queries.into_iter().step_by(arguments.every.get()));
    println!("{file}: {} x {} cells", grid.width, grid.height);

    let mut distance = SparseArray::try_new(grid.cells(), u32::MAX)?;
    for class in LengthClass::ALL {
        let selected = class.select(&queries);
        let begin = Instant::now();
        for query @ Query { line, length, .. } in &selected {
            let found = search(&grid, &mut distance, query.start, query.goal);
            if !query.accepts(found) {
                let found = found.map_or("no path".into(), |length| format!("{length:.3}"));
                bail!("{file}:{line}: the stated length is {length}, but the search found {found}");
            }
        }
        if !selected.is_empty() {
            let micros = 1e6 * begin.elapsed().as_secs_f64() / selected.len() as f64;
            println!("paths {class:<9} {micros:>10.1} µs each");
        }
    }
    println!("All {} lengths match.", queries.len());
    Ok(())
}

fn main() -> ExitCode {
    workloads::exit_code(run(Arguments::parse()))
}
