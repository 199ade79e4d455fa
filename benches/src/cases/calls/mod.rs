//! Each public call whose cost grows with the contents, beside the same call on a plain type.
//!
//! A family's file names its types, and gives each a row for each call. Rows with the same name form
//! a contest, and must give the same answer.

mod arrays;
mod maps;
mod packed;
mod sets;

use std::hint::black_box;
use std::rc::Rc;

use race::{Contest, Effort, Entrant, Outcome};

pub(crate) const WORKLOAD: &str = "calls";
const SMALL: usize = 1 << 12;
const LARGE: usize = 1 << 20;

/// What the name of a contest says.
pub(crate) struct Cell<'a> {
    pub(crate) family: &'a str,
    pub(crate) call: &'a str,
    pub(crate) is_dense: bool,
}

impl<'a> Cell<'a> {
    fn name(&self, len: usize) -> String {
        let density = if self.is_dense { "dense" } else { "sparse" };
        format!("{}; {}; {density}; n=2^{}", self.family, self.call, len.ilog2())
    }

    pub(crate) fn parse(name: &'a str) -> Self {
        let [family, call, density, _] = Vec::from_iter(name.split("; "))[..] else {
            panic!("{name} does not have four parts")
        };
        Self { family, call, is_dense: density == "dense" }
    }
}

/// What a structure holds when a call is timed.
#[derive(Clone, Copy, Debug)]
struct Contents {
    /// Its length, or its universe.
    len: usize,
    is_dense: bool,
}

impl Contents {
    /// The indices to write, each once and in an order that the `seed` picks. Dense contents have
    /// one in `dense_share` of all indices, and sparse ones have one in 1,024.
    fn indices(self, dense_share: usize, seed: u64) -> Vec<usize> {
        let mut indices = Vec::from_iter(0..self.len);
        fastrand::Rng::with_seed(seed).shuffle(&mut indices);
        indices.truncate(self.len / if self.is_dense { dense_share } else { 1_024 });
        indices
    }

    /// The calls that are timed together. A single small one would be lost in the clock's own time.
    fn batch(self) -> usize {
        if self.len == SMALL { 16 } else { 1 }
    }
}

/// The contests of one family of types, on one kind of contents.
struct Family {
    name: &'static str,
    /// The type that a user has now.
    plain: &'static str,
    contents: Contents,
    contests: Vec<Contest>,
}

impl Family {
    fn new(name: &'static str, plain: &'static str, contents: Contents) -> Self {
        Self { name, plain, contents, contests: Vec::new() }
    }

    /// Starts the rows of the type called `method`. They work on what `build` makes.
    fn rows<S>(
        &mut self,
        method: &'static str,
        build: impl Fn(Contents) -> S + 'static,
    ) -> Rows<'_, S> {
        Rows { family: self, method, build: Rc::new(build) }
    }

    fn enter(&mut self, call: &str, entrant: Entrant) {
        let Contents { len, is_dense } = self.contents;
        let cell = Cell { family: self.name, call, is_dense }.name(len);
        if let Some(contest) = self.contests.iter_mut().find(|contest| contest.cell == cell) {
            return contest.entrants.push(entrant);
        }
        self.contests.push(Contest {
            workload: WORKLOAD,
            cell,
            len,
            data_bytes: len,
            operations: self.contents.batch(),
            baseline: self.plain,
            entrants: vec![entrant],
        });
    }
}

/// The rows of one type, whose state is an `S`.
struct Rows<'a, S> {
    family: &'a mut Family,
    method: &'static str,
    build: Rc<dyn Fn(Contents) -> S>,
}

impl<S: 'static> Rows<'_, S> {
    /// Times a call that does the same work when it is repeated. `run` returns its answer.
    fn time(&mut self, call: &str, run: fn(&mut S) -> u64) {
        let batch = self.family.contents.batch();
        self.enter(call, move |state| {
            let answers = (0..batch).map(|_| run(black_box(&mut *state)));
            Outcome::of(|| answers.fold(0, u64::wrapping_add))
        });
    }

    /// Times a call that changes or consumes its operand, which `prepare` makes anew for each call.
    /// Making and dropping the operand are not timed, unless `run` takes it.
    fn time_on<X: 'static>(
        &mut self,
        call: &str,
        prepare: fn(&S) -> X,
        run: fn(&mut X, &S) -> u64,
    ) {
        let batch = self.family.contents.batch();
        self.enter(call, move |state| {
            let mut operands = Vec::from_iter((0..batch).map(|_| prepare(state)));
            let answers = operands.iter_mut().map(|operand| run(black_box(operand), state));
            Outcome::of(|| answers.fold(0, u64::wrapping_add))
        });
    }

    fn enter(&mut self, call: &str, run: impl Fn(&mut S) -> Outcome + 'static) {
        let (build, contents) = (self.build.clone(), self.family.contents);
        let run: Rc<dyn Fn(&mut S) -> Outcome> = Rc::new(run);
        let entrant = Entrant::new(self.method, move || build(contents), move |it, _| run(it));
        self.family.enter(call, entrant);
    }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let mut contests = Vec::new();
    for families in [sets::families, arrays::families, packed::families, maps::families] {
        for &len in effort.pick(&[SMALL][..], &[SMALL, LARGE]) {
            for is_dense in [true, false] {
                let families = families(Contents { len, is_dense });
                contests.extend(families.into_iter().flat_map(|family| family.contests));
            }
        }
    }
    contests
}

#[test]
fn each_call_gives_the_answer_of_its_plain_peer() {
    for contest in contests(Effort::Quick) {
        let answer = |entrant: &Entrant| (entrant.prepare)()(race::Seed(0)).answer;
        let answers = Vec::from_iter(contest.entrants.iter().map(answer));
        let expected = answers[contest.baseline_place()];
        assert!(answers.len() > 1, "{} has no rival", contest.cell);
        assert!(answers.iter().all(|&it| it == expected), "{}: {answers:?}", contest.cell);
    }
}
