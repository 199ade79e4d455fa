//! Theorem 1 as two tables. `cargo xtask paper` explains the arguments.

mod row;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail, ensure};
use clap::Parser;
use clearable::theorem::{self, Word};
use indicatif::{ProgressBar, ProgressStyle};
use race::markdown::{Figure, rewrite_page, table};

use self::row::{HEADINGS, Row};

const DEFAULT_N: usize = 4_000_000;

#[derive(Parser)]
struct Arguments {
    #[arg(long)]
    n: Option<usize>,
    #[arg(long)]
    w: u32,
    #[arg(long)]
    t: usize,
    /// Rewrite the tables in this file
    #[arg(long)]
    page: Option<PathBuf>,
}

fn main() -> ExitCode {
    workloads::exit_code(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> Result<()> {
    match arguments.w {
        8 => report::<u8>(arguments),
        16 => report::<u16>(arguments),
        32 => report::<u32>(arguments),
        64 => report::<u64>(arguments),
        w => bail!("w must be 8, 16, 32 or 64, not {w}"),
    }
}

fn report<W: Word>(&Arguments { n, w, t, ref page }: &Arguments) -> Result<()> {
    let most = usize::try_from(W::MAX.low_u64()).unwrap_or(usize::MAX);
    let n = n.unwrap_or(DEFAULT_N.min(most));
    ensure!(n > 0, "n must be at least 1");
    theorem::words_needed::<W>(n, t)?;

    // From t = log n on, nothing is left to gain.
    let greatest_t = (n.ilog2() + u32::from(!n.is_power_of_two())).max(1) as usize;
    let by_t = Vec::from_iter((1..=greatest_t).map(|t| (n, t)));
    let largest = n.max((10 * DEFAULT_N).min(n.saturating_mul(10))).max(1_000).min(most);
    let by_n = [1_000, 100, 10, 1].map(|share| ((largest / share).max(1), t));

    let total = by_t.len() + by_n.len();
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {msg}")?;
    let (progress, mut memory) =
        (ProgressBar::new(total as u64).with_style(style), Vec::<W>::new());
    let mut measure = |&(n, t): &(usize, usize)| {
        progress.set_message(format!("n = {n}, t = {t}"));
        progress.inc(1);
        if progress.is_hidden() {
            eprintln!("[{}/{total}] {}", progress.position(), progress.message());
        }
        Row::measure(&mut memory, n, t)
    };
    let rows = by_t.iter().chain(&by_n).map(&mut measure).collect::<Result<Vec<_>>>()?;
    progress.finish_and_clear();

    let (first, second) = rows.split_at(by_t.len());
    // Every t is checked, but those with the same trees would repeat a row.
    let least_of_each_shape = first.chunk_by(|a, b| a.shape == b.shape).map(|rows| &rows[0]);
    let by_t = format!("For n = {n} and w = {w}, with the least t that gives each shape of tree:");
    let figures = [
        figure("by t", by_t, least_of_each_shape, "n"),
        figure("by n", format!("For t = {t} and w = {w}:"), second.iter(), "t"),
    ];
    figures.iter().for_each(|figure| println!("{}", figure.markdown));
    println!(
        "Words are the most that one call loaded and stored, beside the limit. Times are means."
    );
    rows.iter().try_for_each(Row::check)?;
    println!("Every bound holds.");
    page.as_ref().map_or(Ok(()), |page| rewrite_page(page, &figures))
}

/// The table of those `rows`, without the column that is `held`.
fn figure<'a>(
    name: &str,
    caption: String,
    rows: impl Iterator<Item = &'a Row>,
    held: &str,
) -> Figure {
    let shown = |fields: Vec<String>| {
        let columns = fields.into_iter().zip(HEADINGS);
        Vec::from_iter(columns.filter(|&(_, heading)| heading != held).map(|(field, _)| field))
    };
    let table = table(shown(HEADINGS.map(String::from).into()), rows.map(Row::fields).map(shown));
    Figure { name: name.into(), markdown: format!("{caption}\n\n{table}") }
}
