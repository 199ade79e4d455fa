//! The contests under criterion, in a group for each layer: its types beside their peer.
//!
//! `BENCH_FILTER`, `BENCH_QUICK`, `BENCH_MAPS`, `BENCH_LARGE` and `BENCH_GRAPHS` mean what the
//! arguments of `cargo xtask bench` do. The last is a list of files, written as `PATH` is.
//! The slowest cells, and the hundreds of `calls`, run only if `BENCH_FILTER` picks them.

use std::cell::LazyCell;
use std::env;
use std::path::PathBuf;
use std::time::Duration;

use benches::{LAYERS, cases};
use criterion::{Criterion, SamplingMode, Throughput};
use race::{Contest, Effort, Entrant, Seed};

/// These repeat other workloads at more points, for the plots.
const PLOTTED: [&str; 2] = ["density", "fresh-by-writes"];
/// The cells of these say by themselves what they do.
const NAMED_BY_CELL: [&str; 2] = ["large-word", "fields"];

fn main() -> anyhow::Result<()> {
    let is_quick = env::var_os("BENCH_QUICK").is_some();
    let filter = env::var("BENCH_FILTER").unwrap_or_default();
    let effort = if is_quick || filter.is_empty() { Effort::Quick } else { Effort::Full };
    let maps = env::var_os("BENCH_MAPS").map(PathBuf::from);
    let graphs = env::var_os("BENCH_GRAPHS").map(|list| env::split_paths(&list).collect());
    let large = env::var_os("BENCH_LARGE").map(PathBuf::from);
    let inputs = cases::Inputs { maps, graphs: graphs.unwrap_or_default(), large };
    let time = Duration::from_millis(if is_quick { 20 } else { 300 });
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2_000)
        .warm_up_time(time / 3)
        .measurement_time(time)
        .configure_from_args();

    let mut contests = cases::select(cases::Filter::Cells(&filter), effort, &inputs)?;
    contests.retain(|it| !PLOTTED.contains(&it.workload));
    contests.retain(|it| it.workload != "calls" || !filter.is_empty());
    for (layer, methods) in LAYERS {
        for contest in &contests {
            let is_ours = |entrant: &&Entrant| methods.contains(&entrant.name.as_str());
            // Each contest lists our main types first.
            let ours = Vec::from_iter(contest.entrants.iter().filter(is_ours).take(3));
            if !ours.is_empty() {
                measure(&mut criterion, layer, contest, &ours);
            }
        }
    }
    criterion.final_summary();
    Ok(())
}

fn measure(criterion: &mut Criterion, layer: &str, contest: &Contest, ours: &[&Entrant]) {
    let name = match NAMED_BY_CELL.contains(&contest.workload) {
        true => contest.cell.clone(),
        false => contest.name(),
    };
    let mut group = criterion.benchmark_group(format!("{layer}/{name}"));
    group.sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::Elements(contest.operations as u64));

    let peer = &contest.entrants[contest.baseline_place()];
    let expected = LazyCell::new(|| (peer.prepare)()(Seed(0)).answer);
    for entrant in ours.iter().filter(|entrant| entrant.name != peer.name).chain([&peer]) {
        // Nothing is built for a benchmark that criterion's own filter leaves out.
        let (mut runner, mut seeds) = (None, (1..).map(Seed));
        group.bench_function(&entrant.name, |bencher| {
            let run = runner.get_or_insert_with(|| {
                let mut run = (entrant.prepare)();
                assert_eq!(run(Seed(0)).answer, *expected, "{entrant:?}");
                run
            });
            bencher.iter_custom(|runs| {
                seeds.by_ref().take(runs as usize).map(|seed| run(seed).time).sum()
            });
        });
    }
}
