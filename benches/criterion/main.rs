//! The same contests under criterion, for our types and the baselines.
//!
//! `BENCH_FILTER`, `BENCH_QUICK` and `BENCH_MAPS` mean what the arguments of `cargo xtask bench` do.

use std::cell::LazyCell;
use std::env;
use std::path::PathBuf;
use std::time::Duration;

use benches::{cases, is_ours};
use criterion::{Criterion, SamplingMode, Throughput};
use race::{Contest, Effort, Seed};

/// Their runs report a time that is not the one they take, which criterion cannot plan for.
const SELF_TIMED: [&str; 5] = ["fresh-cold", "drain", "slowest", "slowest-visited", "first-write"];

fn main() -> anyhow::Result<()> {
    let quick = env::var_os("BENCH_QUICK").is_some();
    let effort = if quick { Effort::Quick } else { Effort::Full };
    let filter = env::var("BENCH_FILTER").unwrap_or_default();
    let maps = env::var_os("BENCH_MAPS").map(PathBuf::from);
    let time = Duration::from_millis(if quick { 20 } else { 500 });
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2_000)
        .warm_up_time(time / 2)
        .measurement_time(time)
        .configure_from_args();
    for contest in cases::select(&filter, effort, maps.as_deref())? {
        if contest.workload == "clear" {
            measure_clear(&mut criterion, contest.len);
        } else if !SELF_TIMED.contains(&contest.workload) && contest.workload != "density" {
            measure(&mut criterion, &contest, effort);
        }
    }
    criterion.final_summary();
    Ok(())
}

fn measure(criterion: &mut Criterion, contest: &Contest, effort: Effort) {
    let mut group = criterion.benchmark_group(contest.name());
    group.sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::Elements(contest.operations as u64));
    let baseline = &contest.entrants[contest.baseline_place()];
    let expected = LazyCell::new(|| (baseline.prepare)()(Seed(0)).answer);
    // Each contest lists our main types first.
    let ours = contest.entrants.iter().filter(|entrant| is_ours(&entrant.name));
    let measured = ours.take(effort.pick(2, 3)).chain(effort.pick(None, Some(baseline)));
    for entrant in measured {
        let (mut run, mut seeds) = ((entrant.prepare)(), (1..).map(Seed));
        assert_eq!(run(Seed(0)).answer, *expected, "{entrant:?}");
        group.bench_function(&entrant.name, |bencher| {
            bencher.iter_custom(|runs| {
                seeds.by_ref().take(runs as usize).map(|seed| run(seed).time).sum()
            });
        });
    }
}

fn measure_clear(criterion: &mut Criterion, len: usize) {
    let mut array = clearable::ClearableArray::new(len, u32::MAX);
    criterion.bench_function(&format!("clear/n=2^{}/ClearableArray", len.ilog2()), |bencher| {
        bencher.iter(|| {
            array[len / 3] = 1;
            std::hint::black_box(&mut array).clear();
        });
    });
    assert_eq!(array[len / 3], u32::MAX);
}
