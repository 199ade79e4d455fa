//! A* with its distances in a `ClearableArray`, beside `Vec::fill` and generation stamps.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use clap::Parser;
use clearable::ClearableArray;
use indicatif::ProgressBar;
use replay::{CountingAllocator, HeapUse};
use workloads::{Fill, Grid, LengthClass, Query, Scratch, Search, Stamps, Text, UNREACHED};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// The methods take turns after this many queries, so that a drift in speed hits all alike.
const TURN: usize = 64;
/// A class of queries is repeated until it has taken this long, which is enough to time.
const LEAST_TIME: Duration = Duration::from_millis(300);

/// Runs A* on a ClearableArray, on Vec::fill and on generation stamps, and checks every length.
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

/// All that the search needs of the array.
struct Distances(ClearableArray<u32>);

impl Scratch<u32> for Distances {
    fn new(len: usize, fill: u32) -> Self {
        Self(ClearableArray::new(len, fill))
    }

    #[inline(always)]
    fn get(&self, cell: usize) -> u32 {
        self.0[cell]
    }

    #[inline(always)]
    fn set(&mut self, cell: usize, distance: u32) {
        self.0[cell] = distance;
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

type FindLength<'a> = Box<dyn FnMut(&Query) -> Option<f64> + 'a>;

struct Method<'a> {
    name: &'static str,
    heap_bytes: isize,
    find_length: FindLength<'a>,
}

impl<'a> Method<'a> {
    fn new<S: Scratch<u32> + 'a>(name: &'static str, grid: &'a Grid) -> Self {
        let (mut distances, heap) = HeapUse::of(|| S::new(grid.cells(), UNREACHED));
        // Page faults are paid once, and would count against the first few queries.
        (0..grid.cells()).for_each(|cell| distances.set(cell, 0));
        let mut search = Search::new(grid);
        let find = move |query: &Query| search.run(&mut distances, query.start, query.goal);
        Self { name, heap_bytes: heap.held, find_length: Box::new(find) }
    }

    fn time(&mut self, queries: &[Query], source: &str) -> Result<Duration> {
        let begin = Instant::now();
        for query in queries {
            let found = (self.find_length)(query);
            if !query.accepts(found) {
                let found = found.map_or("no path".into(), |length| format!("{length:.3}"));
                let (line, length, name) = (query.line, query.length, self.name);
                bail!("{source}:{line}: the stated length is {length}, but {name} found {found}");
            }
        }
        Ok(begin.elapsed())
    }
}

fn run(arguments: Arguments) -> Result<()> {
    let (source, (grid, queries)) = match arguments.map.zip(arguments.scen) {
        Some((map, scen)) => {
            let grid = Grid::parse(&Text::read(&map)?)?;
            let queries = Query::parse_all(&Text::read(&scen)?, &grid)?;
            (scen.display().to_string(), (grid, queries))
        }
        None => ("generated map".into(), workloads::generated_map(128)),
    };
    let queries = Vec::from_iter(queries.into_iter().step_by(arguments.every.get()));
    let mut methods = [
        Method::new::<Distances>("ClearableArray", &grid),
        Method::new::<Fill<u32>>("Vec::fill", &grid),
        Method::new::<Stamps<u32>>("stamps", &grid),
    ];

    let progress = ProgressBar::new(queries.len() as u64);
    let mut table = vec![row("path length", "queries", methods.each_ref().map(|m| m.name.into()))];
    for class in LengthClass::ALL {
        let selected = class.select(&queries);
        if !selected.is_empty() {
            let times = time_per_query(&mut methods, &selected, &source, &progress)?;
            let cells = times.map(|time| format!("{:.1} µs {:6.2}x", 1e6 * time, time / times[0]));
            table.push(row(&class.to_string(), &selected.len().to_string(), cells));
        }
    }
    progress.finish_and_clear();
    table.push(row("memory", "", methods.map(|method| format!("{} bytes", method.heap_bytes))));

    println!("{source}: {} x {} cells; time per query\n", grid.width, grid.height);
    println!("{}\n\nAll {} lengths match on all three.", table.join("\n"), queries.len());
    Ok(())
}

/// In seconds, for each method.
fn time_per_query(
    methods: &mut [Method<'_>; 3],
    queries: &[Query],
    source: &str,
    progress: &ProgressBar,
) -> Result<[f64; 3]> {
    let (mut times, mut order, mut passes) = ([Duration::ZERO; 3], [0, 1, 2], 0);
    while times.iter().sum::<Duration>() < LEAST_TIME {
        for batch in queries.chunks(TURN) {
            for method in order {
                times[method] += methods[method].time(batch, source)?;
            }
            order.rotate_left(1);
            progress.inc(if passes == 0 { batch.len() as u64 } else { 0 });
        }
        passes += 1;
    }
    Ok(times.map(|time| time.as_secs_f64() / (passes * queries.len()) as f64))
}

fn row(label: &str, count: &str, cells: [String; 3]) -> String {
    format!("{label:<12}{count:>8}{}", cells.map(|cell| format!("{cell:>22}")).concat())
}

fn main() -> ExitCode {
    workloads::exit_code(run(Arguments::parse()))
}
