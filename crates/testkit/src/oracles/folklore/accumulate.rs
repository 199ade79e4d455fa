//! `accumulate` and `accumulate_at` against the plain loops that define them.
//!
//! The map and the model each get an iterator and a closure that share state. So a pair that is taken
//! early, late or twice changes the values.

use std::cell::Cell;

use arbitrary::Arbitrary;
use folklore::testing::starts_branchless;
use folklore::{Map, Memory};
use serde::{Deserialize, Serialize};

use super::{Model, position};
use crate::{expect, panic_message, reach};

/// The rare states of this operation, one for each loop.
pub const LOOPS: [&str; 2] = ["the branching loop", "the branchless loop"];

const START: u64 = 0x5EED;
/// A call that promises this many pairs is long by any threshold.
const LONG: usize = 64;

/// A few calls with random pairs.
#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Calls {
    seed: u8,
    /// The number of pairs in each call.
    pairs: [u8; 3],
    /// The keys lie in a range of one more than this, so it sets the share of new keys.
    spread: u8,
    clears_first: bool,
    method: Method,
    /// It happens at the pair with that number, in each call.
    mishap: Option<(Mishap, u8)>,
}

#[derive(Arbitrary, Clone, Copy, Debug, Serialize, Deserialize)]
enum Method {
    /// `accumulate`, with an iterator that tells its length.
    Sized,
    /// `accumulate`, with an iterator that always gives this hint, which may be false.
    Hinted(u8, Option<u8>),
    /// `accumulate_at`, with keys of 16 bits.
    AtNarrow,
    /// `accumulate_at`, with keys of 64 bits.
    AtWide,
}

#[derive(Arbitrary, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Mishap {
    BadKey,
    CombinePanics,
    IteratorPanics,
}

/// One call's iterator and closure.
struct Call<'a> {
    calls: &'a Calls,
    keys: &'a [u16],
    /// The pairs that were asked for.
    taken: Cell<usize>,
    /// The value that was last combined, which the next item depends on.
    last: Cell<u64>,
}

impl Calls {
    pub(super) fn make<M: Memory<u64>, S>(&self, map: &mut Map<u64, M, S>, model: &mut Model) {
        if self.clears_first {
            map.clear();
            model.clear();
        }
        let universe = map.universe();
        let mut rng = fastrand::Rng::with_seed(self.seed.into());
        let mut key = |step| {
            let key = (usize::from(self.seed) + usize::from(rng.u8(..=self.spread))) % universe;
            let is_bad = self.mishap_at(step) == Some(Mishap::BadKey);
            (if is_bad { universe + key % 2 } else { key }) as u16
        };
        for pairs in self.pairs {
            let keys = Vec::from_iter((0..pairs.into()).map(&mut key));
            let [ours, plain] = [(); 2].map(|()| Call::new(self, &keys));
            let panic = panic_message(|| ours.make(map));
            expect!(panic, panic_message(|| plain.follow(model, universe)));
            expect!((ours.taken.get(), ours.last.get()), (plain.taken.get(), plain.last.get()));
        }
    }

    fn mishap_at(&self, step: usize) -> Option<Mishap> {
        let (mishap, at) = self.mishap.filter(|_| !cfg!(memory_sanitizer))?;
        (usize::from(at) == step).then_some(mishap)
    }
}

impl<'a> Call<'a> {
    fn new(calls: &'a Calls, keys: &'a [u16]) -> Self {
        Self { calls, keys, taken: Cell::new(0), last: Cell::new(0) }
    }

    fn combine(&self, value: &mut u64, step: usize, item: u64) {
        *value = value.wrapping_mul(31).wrapping_add(item ^ step as u64);
        self.last.set(*value);
        assert!(self.calls.mishap_at(step) != Some(Mishap::CombinePanics), "combine");
    }

    fn make<S>(&self, map: &mut Map<u64, impl Memory<u64>, S>) {
        let is_long = self.keys.len() >= LONG && !matches!(self.calls.method, Method::Hinted(..));
        let is_branchless = starts_branchless(map).filter(|_| is_long);
        reach(LOOPS[0], is_branchless == Some(false));
        reach(LOOPS[1], is_branchless == Some(true));

        let by_row = |value: &mut u64, row| self.combine(value, row, self.last.get());
        match self.calls.method {
            Method::Sized | Method::Hinted(..) => {
                map.accumulate(self, START, |value, (step, item)| self.combine(value, step, item));
            }
            Method::AtNarrow => map.accumulate_at(self.keys, START, by_row),
            Method::AtWide => {
                let keys = Vec::from_iter(self.keys.iter().map(|&key| u64::from(key)));
                map.accumulate_at(&keys, START, by_row);
            }
        }
    }

    fn follow(&self, model: &mut Model, universe: usize) {
        let mut add = |key: usize, step, item| {
            let bounds = "index out of bounds";
            assert!(key < universe, "{bounds}: the len is {universe} but the index is {key}");
            let at = position(model, key).unwrap_or_else(|| {
                model.push((key, START));
                model.len() - 1
            });
            self.combine(&mut model[at].1, step, item);
        };
        match self.calls.method {
            Method::Sized | Method::Hinted(..) => {
                self.for_each(|(key, (step, item))| add(key, step, item));
            }
            Method::AtNarrow | Method::AtWide => {
                for (row, &key) in self.keys.iter().enumerate() {
                    add(key.into(), row, self.last.get());
                }
            }
        }
    }
}

impl Iterator for &Call<'_> {
    type Item = (usize, (usize, u64));

    fn next(&mut self) -> Option<Self::Item> {
        let step = self.taken.replace(self.taken.get() + 1);
        assert!(self.calls.mishap_at(step) != Some(Mishap::IteratorPanics), "the iterator");
        let &key = self.keys.get(step)?;
        Some((key.into(), (step, self.last.get())))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        if let Method::Hinted(least, most) = self.calls.method {
            return (least.into(), most.map(usize::from));
        }
        let left = self.keys.len() - self.taken.get();
        (left, Some(left))
    }
}
