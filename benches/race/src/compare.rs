//! Taking the entrants of a contest in turn.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use testkit::{HeapUse, resident_bytes};

use crate::{Contest, Entrant, Outcome, Runner, Seed};

/// A shorter run follows untimed ones, so that it does not start on its neighbour's cache.
const WARM_UP_BELOW: Duration = Duration::from_millis(40);

/// How much to measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Fewer turns, and none of the slowest cells.
    Quick,
    /// Everything.
    Full,
}

impl Effort {
    /// The one of the two that suits this effort.
    pub fn pick<T>(self, quick: T, full: T) -> T {
        if self == Self::Quick { quick } else { full }
    }
}

/// The median of a sample, between its quartiles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    /// The lower quartile.
    pub low: f64,
    /// The median.
    pub median: f64,
    /// The upper quartile.
    pub high: f64,
}

impl Spread {
    fn of(sample: impl Iterator<Item = f64>) -> Self {
        let mut sorted = Vec::from_iter(sample);
        sorted.sort_by(f64::total_cmp);
        let [low, median, high] = [1, 2, 3].map(|quarters| sorted[sorted.len() * quarters / 4]);
        Self { low, median, high }
    }
}

/// How one method did in one contest.
#[derive(Clone, Debug)]
pub struct Measurement {
    /// The contest's workload.
    pub workload: &'static str,
    /// Its cell.
    pub cell: String,
    /// Its number of entries.
    pub len: usize,
    /// The bytes that a plain array of them takes.
    pub data_bytes: usize,
    /// Its baseline.
    pub baseline: &'static str,
    /// The entrant.
    pub method: String,
    /// The median time of one operation.
    pub nanoseconds: f64,
    /// Its time over the baseline's in the same turn.
    pub ratio: Spread,
    /// The heap that it holds after the last run, by the counting allocator.
    pub heap_bytes: isize,
    /// The memory that became resident while it was built and warmed up, if the system tells.
    pub resident_bytes: Option<isize>,
}

/// An entrant that has built its structure.
struct Racer {
    runner: Runner,
    /// How long its last run took.
    length: Duration,
    heap_bytes: isize,
    resident_bytes: Option<isize>,
}

impl Racer {
    /// The first runs pay the page faults, and are not counted. Sparse ones need many to meet all pages.
    fn warmed_up(entrant: &Entrant, effort: Effort) -> Self {
        (entrant.setup)();
        let before = resident_bytes();
        let (runner, heap) = HeapUse::of(&entrant.prepare);
        let mut racer =
            Self { runner, length: Duration::ZERO, heap_bytes: heap.held, resident_bytes: None };
        let end = Instant::now() + Duration::from_millis(effort.pick(20, 500));
        for seed in (0..32).take_while(|&seed| seed == 0 || Instant::now() < end) {
            racer.run(seed);
        }
        racer.resident_bytes = resident_bytes().zip(before).map(|(after, before)| after - before);
        racer
    }

    fn run(&mut self, seed: u64) -> Outcome {
        let begin = Instant::now();
        let (outcome, heap) = HeapUse::of(|| (self.runner)(Seed(seed)));
        self.length = begin.elapsed();
        self.heap_bytes += heap.held;
        outcome
    }
}

/// Measures every entrant.
///
/// # Errors
/// If an entrant's answer differs from the baseline's.
pub fn compare(contest: &Contest, effort: Effort) -> Result<Vec<Measurement>> {
    let (count, baseline) = (contest.entrants.len(), contest.baseline_place());
    let warm = |entrant| Racer::warmed_up(entrant, effort);
    let mut racers = Vec::from_iter(contest.entrants.iter().map(warm));

    let (mut turns, mut order) = (Vec::new(), Vec::from_iter(0..count));
    let (begin, budget) = (Instant::now(), Duration::from_millis(effort.pick(200, 2_000)));
    let warm_up = Duration::from_millis(effort.pick(2, 15));
    // At least seven turns, unless those would take minutes, and more while they are short.
    let allowed = |turns| match turns {
        0..3 => Duration::MAX,
        3..7 => effort.pick(budget, Duration::from_secs(60)),
        7..41 => budget,
        _ => Duration::ZERO,
    };
    while begin.elapsed() < allowed(turns.len()) {
        let seed = (turns.len() as u64 + 1) << 32;
        fastrand::Rng::with_seed(seed).shuffle(&mut order);
        let mut turn = vec![None; count];
        for &place in &order {
            let (warming, mut spare_seeds) = (Instant::now(), seed + 1..);
            while racers[place].length < WARM_UP_BELOW && warming.elapsed() < warm_up {
                racers[place].run(spare_seeds.next().expect("the range has no end"));
            }
            turn[place] = Some(racers[place].run(seed));
        }
        let turn = Vec::from_iter(turn.into_iter().flatten());
        for (entrant, outcome) in contest.entrants.iter().zip(&turn) {
            let agrees = outcome.answer == turn[baseline].answer;
            ensure!(agrees, "{}: {entrant:?} and {} disagree", contest.name(), contest.baseline);
        }
        turns.push(Vec::from_iter(turn.iter().map(|outcome| 1e9 * outcome.time.as_secs_f64())));
    }

    let median = |place: usize| Spread::of(turns.iter().map(|turn| turn[place])).median;
    let (mut baseline, mut baseline_name) = (baseline, contest.baseline);
    for (place, entrant) in contest.entrants.iter().enumerate() {
        if let Some(name) = entrant.challenger
            && median(place) < median(baseline)
        {
            baseline = place;
            baseline_name = name;
        }
    }
    let measurement = |place: usize| Measurement {
        workload: contest.workload,
        cell: contest.cell.clone(),
        len: contest.len,
        data_bytes: contest.data_bytes,
        baseline: baseline_name,
        method: contest.entrants[place].name.clone(),
        nanoseconds: median(place) / contest.operations as f64,
        ratio: Spread::of(turns.iter().map(|turn| turn[place] / turn[baseline])),
        heap_bytes: racers[place].heap_bytes,
        resident_bytes: racers[place].resident_bytes,
    };
    Ok((0..count).map(measurement).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[global_allocator]
    static ALLOCATOR: crate::CountingAllocator = crate::CountingAllocator;

    fn contest(answers: [u64; 2]) -> Contest {
        let entrant = |name, answer, micros| {
            let outcome = Outcome { answer, time: Duration::from_micros(micros) };
            Entrant::new(name, || (), move |(), _| outcome)
        };
        let entrants = vec![entrant("slow", answers[0], 6), entrant("fast", answers[1], 2)];
        let (workload, cell, baseline) = ("w", "c".into(), "fast");
        Contest { workload, cell, len: 1, data_bytes: 1, operations: 10, baseline, entrants }
    }

    #[test]
    fn times_are_divided_by_the_baselines_and_by_the_operations() {
        let slow = &compare(&contest([5, 5]), Effort::Quick).unwrap()[0];
        assert_eq!((slow.ratio.median.round(), slow.nanoseconds.round()), (3.0, 600.0));
    }

    #[test]
    fn a_faster_challenger_becomes_the_baseline() {
        let mut contest = Contest { baseline: "slow", ..contest([5, 5]) };
        let fast = contest.entrants.remove(1).challenging_as("fast");
        contest.entrants.push(fast);
        let slow = &compare(&contest, Effort::Quick).unwrap()[0];
        assert_eq!((slow.ratio.median.round(), slow.baseline), (3.0, "fast"));
    }

    #[test]
    fn a_wrong_answer_is_an_error() {
        let error = compare(&contest([5, 6]), Effort::Quick).unwrap_err();
        assert_eq!(error.to_string(), "w/c: slow and fast disagree");
    }
}
