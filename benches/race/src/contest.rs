//! One task, and the methods that compete at it.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// Chooses the random inputs of one run. All entrants get the same seeds in the same order.
#[derive(Clone, Copy, Debug)]
pub struct Seed(pub u64);

/// What one run gives.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    /// A digest of what was read. It must be the same for all entrants.
    pub answer: u64,
    /// The time of the part that counts.
    pub time: Duration,
}

impl Outcome {
    /// Times `work`, which returns its answer.
    pub fn of(work: impl FnOnce() -> u64) -> Self {
        let (answer, time) = timed(work);
        Self { answer, time }
    }
}

/// The result of `work`, and how long it took.
pub fn timed<R>(work: impl FnOnce() -> R) -> (R, Duration) {
    let begin = Instant::now();
    let result = black_box(work());
    (result, begin.elapsed())
}

/// A method that has built its structure and is ready for runs.
pub type Runner = Box<dyn FnMut(Seed) -> Outcome>;

/// A method in a contest.
pub struct Entrant {
    /// The method's name.
    pub name: String,
    /// Builds its structure.
    pub prepare: Box<dyn Fn() -> Runner>,
    /// Builds the inputs that it shares with others, whose memory is not its own.
    pub(crate) setup: Box<dyn Fn()>,
    /// Its name again, if it replaces a baseline that is slower.
    pub(crate) challenger: Option<&'static str>,
}

impl Entrant {
    /// The method that builds its state with `build` and then does `run` with it.
    pub fn new<S: 'static>(
        name: impl Into<String>,
        build: impl Fn() -> S + 'static,
        run: impl Fn(&mut S, Seed) -> Outcome + Clone + 'static,
    ) -> Self {
        let prepare = move || {
            let (mut state, run) = (build(), run.clone());
            Box::new(move |seed| run(black_box(&mut state), seed)) as Runner
        };
        Self {
            name: name.into(),
            prepare: Box::new(prepare),
            setup: Box::new(|| ()),
            challenger: None,
        }
    }

    /// The same method, with one more `setup` that is run first and is not measured.
    pub fn after(self, setup: impl Fn() + 'static) -> Self {
        let earlier = self.setup;
        let both = move || {
            earlier();
            setup();
        };
        Self { setup: Box::new(both), ..self }
    }

    /// The same method, under that `name`. Where it beats the baseline, times are divided by its own.
    pub fn challenging_as(self, name: &'static str) -> Self {
        Self { name: name.into(), challenger: Some(name), ..self }
    }
}

impl std::fmt::Debug for Entrant {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

/// One cell of a workload.
#[derive(Debug)]
pub struct Contest {
    /// The workload, such as `rounds`.
    pub workload: &'static str,
    /// Its parameters, such as `u32 n=2^20 k=n/128`.
    pub cell: String,
    /// The number of entries.
    pub len: usize,
    /// The bytes that a plain array of them takes.
    pub data_bytes: usize,
    /// How many operations a run counts as.
    pub operations: usize,
    /// The entrant whose time the others are divided by.
    pub baseline: &'static str,
    /// The methods.
    pub entrants: Vec<Entrant>,
}

impl Contest {
    /// What a filter is matched against.
    pub fn name(&self) -> String {
        format!("{}/{}", self.workload, self.cell)
    }

    /// The place of the baseline among the entrants.
    pub fn baseline_place(&self) -> usize {
        let place = self.entrants.iter().position(|entrant| entrant.name == self.baseline);
        place.expect("the baseline takes part")
    }
}
