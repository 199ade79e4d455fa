//! `accumulate` against the plain loop that defines it.

use arbitrary::Arbitrary;
use folklore::testing::{Loop, next_loop};
use folklore::{Map, Memory};
use serde::{Deserialize, Serialize};

use super::{Model, insert, position};
use crate::{expect, panic_message, reach};

/// The rare states of this operation, one for each loop.
pub const LOOPS: [&str; 2] = ["the branching loop", "the branchless loop"];

const START: u64 = 0x5EED;

/// A few calls with random pairs.
#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Calls {
    seed: u8,
    /// The number of pairs in each call.
    pairs: [u8; 3],
    /// The keys lie in a range of one more than this, so it sets the share of new keys.
    spread: u8,
    clears_first: bool,
    /// Whether the iterator tells its length.
    is_sized: bool,
    /// It happens at the pair with that number, in each call.
    mishap: Option<(Mishap, u8)>,
}

#[derive(Arbitrary, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Mishap {
    BadKey,
    CombinePanics,
    IteratorPanics,
}

/// The order of the items changes the result.
fn mix(value: &mut u64, item: usize) {
    *value = value.wrapping_mul(31).wrapping_add(item as u64);
}

impl Calls {
    pub(super) fn make<M: Memory<u64>, S>(&self, map: &mut Map<u64, M, S>, model: &mut Model) {
        if self.clears_first {
            map.clear();
            model.clear();
        }
        let mut rng = fastrand::Rng::with_seed(self.seed.into());
        let first = usize::from(self.seed);
        for pairs in self.pairs {
            let mut key = || (first + usize::from(rng.u8(..=self.spread))) % map.universe();
            let keys = Vec::from_iter((0..pairs).map(|_| key()));
            self.call(map, &keys);
            self.follow(model, &keys);
        }
    }

    fn mishap_at(&self, step: usize) -> Option<Mishap> {
        let (mishap, at) = self.mishap.filter(|_| !cfg!(memory_sanitizer))?;
        (usize::from(at) == step).then_some(mishap)
    }

    fn call<M: Memory<u64>, S>(&self, map: &mut Map<u64, M, S>, keys: &[usize]) {
        let chosen = next_loop(map).filter(|_| !self.is_sized && !keys.is_empty());
        for (state, kind) in LOOPS.into_iter().zip([Loop::Branching, Loop::Branchless]) {
            reach(state, chosen == Some(kind));
        }
        let universe = map.universe();
        let mut pairs = keys.iter().enumerate().map(|(step, &key)| match self.mishap_at(step) {
            Some(Mishap::BadKey) => (universe + key % 2, step),
            Some(Mishap::IteratorPanics) => panic!("the iterator"),
            _ => (key, step),
        });
        let combine = |value: &mut u64, step| {
            mix(value, step);
            assert!(self.mishap_at(step) != Some(Mishap::CombinePanics), "combine");
        };
        let message = panic_message(|| match self.is_sized {
            true => map.accumulate(pairs, START, combine),
            false => map.accumulate(unsized_and_unfused(&mut pairs), START, combine),
        });
        let mishap = (0..keys.len()).find_map(|step| self.mishap_at(step));
        let expected = mishap.map(|mishap| match mishap {
            Mishap::BadKey => "index out of bounds",
            Mishap::CombinePanics => "combine",
            Mishap::IteratorPanics => "the iterator",
        });
        expect!(message.as_deref().and_then(|message| message.split(':').next()), expected);
    }

    fn follow(&self, model: &mut Model, keys: &[usize]) {
        for (step, &key) in keys.iter().enumerate() {
            let mishap = self.mishap_at(step);
            if matches!(mishap, None | Some(Mishap::CombinePanics)) {
                let mut value = position(model, key).map_or(START, |at| model[at].1);
                mix(&mut value, step);
                insert(model, key, value);
            }
            if mishap.is_some() {
                return;
            }
        }
    }
}

/// It hides the length of `items`, and panics if it is asked for more after their end.
fn unsized_and_unfused<T>(items: &mut impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    let mut has_ended = false;
    std::iter::from_fn(move || {
        assert!(!has_ended, "a pair was asked for after the last");
        let item = items.next();
        has_ended = item.is_none();
        item
    })
}
