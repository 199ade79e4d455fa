//! Dropping operations and simplifying arguments, while the same failure remains.

use std::time::{Duration, Instant};

use serde_json::Value;

use super::report::Finding;
use super::run::Run;
use crate::checker::script::Draft;

/// After this long, the best script so far is the result.
pub const TIME_LIMIT: Duration = Duration::from_secs(60);

/// How far the shrinking has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// Those of the best script so far.
    pub operations: usize,
    /// Until the [`TIME_LIMIT`].
    pub time_left: Duration,
}

/// The simplest script found that fails as `finding` does. It asks `goes_on` before each `run`.
pub fn shrink(
    finding: Finding,
    mut run: impl FnMut(&Draft) -> Run,
    mut goes_on: impl FnMut(Progress) -> bool,
) -> Finding {
    let deadline = Instant::now() + TIME_LIMIT;
    let mut shrinker = Shrinker { best: finding, run: &mut run, goes_on: &mut goes_on, deadline };
    loop {
        let before = shrinker.best.script.clone();
        // Plain positions keep their meaning when a resize is dropped.
        shrinker.accepts(shrinker.best.plain.clone());
        shrinker.drop_operations();
        shrinker.simplify_arguments();
        shrinker.drop_optional_setup();
        if shrinker.best.script == before {
            return shrinker.best;
        }
    }
}

struct Shrinker<'a> {
    best: Finding,
    run: &'a mut dyn FnMut(&Draft) -> Run,
    goes_on: &'a mut dyn FnMut(Progress) -> bool,
    deadline: Instant,
}

impl Shrinker<'_> {
    /// Makes `candidate` the best if it fails in the same way.
    fn accepts(&mut self, candidate: Draft) -> bool {
        let time_left = self.deadline.saturating_duration_since(Instant::now());
        let progress = Progress { operations: self.best.plain.operations.len(), time_left };
        if candidate == self.best.script || time_left.is_zero() || !(self.goes_on)(progress) {
            return false;
        }
        let run = (self.run)(&candidate);
        match Finding::new(candidate, run) {
            Some(finding) if finding.failure.kind == self.best.failure.kind => self.best = finding,
            _ => return false,
        }
        true
    }

    fn accepts_changed(&mut self, change: impl FnOnce(&mut Draft)) -> bool {
        let mut candidate = self.best.script.clone();
        change(&mut candidate);
        self.accepts(candidate)
    }

    fn len(&self) -> usize {
        self.best.script.operations.len()
    }

    /// Drops halves, then quarters and so on, and at last pairs that undo each other.
    fn drop_operations(&mut self) {
        const FEW: usize = 16;
        let mut width = self.len().next_power_of_two();
        while width > 0 {
            let mut start = 0;
            while start < self.len() {
                let end = self.len().min(start + width);
                let drop_run = |script: &mut Draft| {
                    script.operations.drain(start..end);
                };
                if !self.accepts_changed(drop_run) {
                    start = end;
                }
            }
            width /= 2;
        }
        let len = if self.len() <= FEW { self.len() } else { 0 };
        for (first, second) in (0..len).flat_map(|second| (0..second).map(move |it| (it, second))) {
            let drop_both = |script: &mut Draft| {
                script.operations.remove(second);
                script.operations.remove(first);
            };
            if self.accepts_changed(drop_both) {
                return;
            }
        }
    }

    fn simplify_arguments(&mut self) {
        for place in 0..self.best.script.arguments().len() {
            if *self.best.script.arguments()[place] == true {
                self.accepts_changed(|script| *script.arguments()[place] = false.into());
            }
            // A position that several operations share must change in all of them.
            let value = self.best.script.arguments()[place].clone();
            let mut equal = Vec::new();
            for (other, argument) in self.best.script.arguments().into_iter().enumerate() {
                equal.extend((other >= place && *argument == value).then_some(other));
            }
            if equal.len() > 1 {
                self.lower(&equal);
            }
            self.lower(&[place]);
        }
    }

    /// Lowers the number that the arguments in those `places` share, if it is one.
    fn lower(&mut self, places: &[usize]) {
        let Some(mut number) = self.best.script.arguments()[places[0]].as_u64() else { return };
        let mut accepts = |lower: u64| {
            self.accepts_changed(|script| {
                places.iter().for_each(|&place| *script.arguments()[place] = lower.into());
            })
        };
        // Many arguments are taken modulo a small number.
        let remainders = [4, 8, 16, 32, 64].map(|modulus| number % modulus);
        if let Some(small) = (0..4).chain(remainders).find(|&it| it < number && accepts(it)) {
            number = small;
        }
        let mut step = number / 2;
        while step > 0 {
            if accepts(number - step) {
                number -= step;
            }
            step /= 2;
        }
    }

    /// Makes each optional part of the setup, such as garbage, `None`.
    fn drop_optional_setup(&mut self) {
        let fields = self.best.script.setup.as_object().cloned().unwrap_or_default();
        for name in fields.keys() {
            self.accepts_changed(|script| script.setup[name] = Value::Null);
        }
    }
}
