//! A* with its distances in a `SparseArray` and in a `ClearableArray`, beside `Vec::fill` and generation stamps.

use std::hint::black_box;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use clap::Parser;
use clearable::parts::OwnedStore;
use clearable::{Array, ClearableArray, SparseArray};
use indicatif::ProgressBar;
use replay::{CountingAllocator, HeapUse, resident_bytes};
use workloads::{Fill, Grid, LengthClass, Query, Scratch, Search, Stamps, Text, UNREACHED};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

const METHODS: usize = 4;
/// The methods take turns after this many queries, so that a drift in speed hits all alike.
const TURN: usize = 64;
/// A class of queries is repeated until it has taken this long, which is enough to time.
const LEAST_TIME: Duration = Duration::from_millis(300);

/// Runs A* on our two arrays, on Vec::fill and on generation stamps, and checks every length.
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
struct Distances<A>(A);

impl<S: OwnedStore<Entry = u32>> Scratch<u32> for Distances<Array<u32, S>> {
    fn new(len: usize, fill: u32) -> Self {
        Self(Array::<u32, S>::new(len, fill))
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

/// Where a query gets its array.
#[derive(Clone, Copy)]
enum Source {
    Reused,
    Fresh,
}

type FindLength<'a> = Box<dyn FnMut(&Query, Source) -> Option<f64> + 'a>;

struct Method<'a> {
    name: &'static str,
    reserved_bytes: isize,
    resident_bytes: Option<isize>,
    slowest_clear: Duration,
    find_length: FindLength<'a>,
}

impl<'a> Method<'a> {
    fn new<S: Scratch<u32> + 'a>(name: &'static str, grid: &'a Grid, queries: &[Query]) -> Self {
        let new = move || S::new(grid.cells(), UNREACHED);
        let before = resident_bytes();
        let (mut distances, heap) = HeapUse::of(new);
        // Page faults are paid once, and would count against the first few queries.
        for query in queries.iter().step_by(queries.len().div_ceil(200)) {
            Search::new(grid).run(&mut distances, query.start, query.goal);
        }
        let resident_bytes = resident_bytes().zip(before).map(|(after, before)| after - before);

        // `age` brings stamps to their wrap. The best of three drops interrupts.
        let clear = |_| {
            distances.age();
            let begin = Instant::now();
            black_box(&mut distances).clear();
            begin.elapsed()
        };
        let slowest_clear = (0..3).map(clear).min().unwrap_or_default();

        let mut search = Search::new(grid);
        let find_length = Box::new(move |query: &Query, source| match source {
            Source::Reused => search.run(&mut distances, query.start, query.goal),
            Source::Fresh => search.run_fresh(&mut new(), query.start, query.goal),
        });
        Self { name, reserved_bytes: heap.held, resident_bytes, slowest_clear, find_length }
    }

    fn time(&mut self, queries: &[Query], source: Source, file: &str) -> Result<Duration> {
        let begin = Instant::now();
        for query in queries {
            let found = (self.find_length)(query, source);
            if !query.accepts(found) {
                let found = found.map_or("no path".into(), |length| format!("{length:.3}"));
                let (line, length, name) = (query.line, query.length, self.name);
                bail!("{file}:{line}: the stated length is {length}, but {name} found {found}");
            }
        }
        Ok(begin.elapsed())
    }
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
    let mut methods = [
        Method::new::<Stamps<u32>>("u32 stamps", &grid, &queries),
        Method::new::<Distances<SparseArray<u32>>>("SparseArray", &grid, &queries),
        Method::new::<Distances<ClearableArray<u32>>>("ClearableArray", &grid, &queries),
        Method::new::<Fill<u32>>("Vec::fill", &grid, &queries),
    ];

    let reused = LengthClass::ALL.map(|class| (format!("paths {class}"), class, Source::Reused));
    let fresh = ("under 64, a new array each".into(), LengthClass::Short, Source::Fresh);
    let progress =
        ProgressBar::new((queries.len() + LengthClass::Short.select(&queries).len()) as u64);
    let mut table = vec![row("time for a query", methods.each_ref().map(|m| m.name.into()))];
    for (label, class, source) in reused.into_iter().chain([fresh]) {
        let selected = class.select(&queries);
        if !selected.is_empty() {
            let times = time_per_query(&mut methods, &selected, source, &file, &progress)?;
            let cells = times.map(|time| format!("{:.1} µs {:5.2}x", 1e6 * time, time / times[0]));
            table.push(row(&label, cells));
        }
    }
    progress.finish_and_clear();
    let kilobytes = |bytes: Option<isize>| {
        bytes.map_or("unknown".into(), |bytes| format!("{} kB", bytes / 1_000))
    };
    let methods = methods.each_ref();
    table.extend([
        row(
            "the slowest clear",
            methods.map(|m| format!("{:.2} µs", 1e6 * m.slowest_clear.as_secs_f64())),
        ),
        row("memory reserved", methods.map(|m| kilobytes(Some(m.reserved_bytes)))),
        row("memory resident", methods.map(|m| kilobytes(m.resident_bytes))),
    ]);

    println!("{file}: {} x {} cells\n\n{}\n", grid.width, grid.height, table.join("\n"));
    println!("The stamps' slowest clear is their wrap, once in 2^32 clears. Ours never sweep.");
    println!("Our arrays start uninitialized, and read no entry that they have not written.");
    println!("All {} lengths match on all four.", queries.len());
    Ok(())
}

/// In seconds, for each method.
fn time_per_query(
    methods: &mut [Method<'_>; METHODS],
    queries: &[Query],
    source: Source,
    file: &str,
    progress: &ProgressBar,
) -> Result<[f64; METHODS]> {
    let (mut times, mut order, mut passes) = ([Duration::ZERO; METHODS], [0, 1, 2, 3], 0);
    while times.iter().sum::<Duration>() < LEAST_TIME {
        for batch in queries.chunks(TURN) {
            for method in order {
                times[method] += methods[method].time(batch, source, file)?;
            }
            order.rotate_left(1);
            progress.inc(if passes == 0 { batch.len() as u64 } else { 0 });
        }
        passes += 1;
    }
    Ok(times.map(|time| time.as_secs_f64() / (passes * queries.len()) as f64))
}

fn row(label: &str, cells: [String; METHODS]) -> String {
    format!("{label:<26}{}", cells.map(|cell| format!("{cell:>18}")).concat())
}

fn main() -> ExitCode {
    workloads::exit_code(run(Arguments::parse()))
}
