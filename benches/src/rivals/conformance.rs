//! Every method behaves as a `Vec` does.

use std::collections::BTreeSet;
use std::fmt::Debug;

use workloads::Reusable;

use super::{ChainDict, arrays, sets};
use crate::task::Task;
use race::{Entrant, Outcome, Seed};

#[derive(Clone)]
struct Conformance<T> {
    len: usize,
    fill: T,
    value: fn(usize) -> T,
}

impl<T: Copy + Debug + PartialEq + 'static> Task<T> for Conformance<T> {
    fn len(&self) -> usize {
        self.len
    }

    fn fill(&self) -> T {
        self.fill
    }

    fn run<S: Reusable<T>>(&self, array: &mut S, seed: Seed) -> Outcome {
        let (mut rng, name) = (fastrand::Rng::with_seed(seed.0), std::any::type_name::<S>());
        let mut model = vec![self.fill; self.len];
        for _ in 0..rng.usize(..=self.len.min(3_000) * 3) {
            // Values that are small indices imitate the links of the in-place methods.
            let (index, value) = (rng.usize(..self.len), (self.value)(rng.usize(..=self.len / 2)));
            if rng.bool() {
                array.set(index, value);
            } else {
                assert_eq!(array.replace(index, value), model[index], "{name}");
            }
            model[index] = value;
        }
        assert!((0..self.len).all(|index| array.get(index) == model[index]), "{name}");
        if seed.0 == 1 {
            array.age()
        } else {
            array.clear()
        }
        Outcome::of(|| 0)
    }
}

fn check(entrants: impl Fn(usize) -> Vec<Entrant>) {
    for (len, rounds) in [(1, 9), (2, 50), (7, 600), (16, 600), (65, 99), (4_097, 5), (270_000, 3)]
    {
        for entrant in entrants(len) {
            (0..rounds).map(Seed).map((entrant.prepare)()).for_each(drop);
        }
    }
}

#[test]
fn every_array_conforms() {
    check(|len| arrays(&Conformance { len, fill: 3, value: |number| number as u32 }));
    check(|len| arrays(&Conformance { len, fill: 0, value: |number| number as u64 }));
}

#[test]
fn every_set_conforms() {
    check(|len| sets(&Conformance { len, fill: false, value: |number| number % 3 != 1 }));
}

#[test]
fn the_dictionary_on_chains_conforms() {
    let mut rng = fastrand::Rng::with_seed(2017);
    for universe in [128, 700, 5_000] {
        let (mut dict, mut model) = (ChainDict::new(universe), BTreeSet::new());
        for step in 0..20_000 {
            // Low bits make words that imitate links.
            let member = rng.usize(..universe) & if rng.bool() { !124 } else { !0 };
            if step % 997 == 0 {
                dict.drain(|member| assert!(model.remove(&member)));
                assert!(model.is_empty());
            } else if rng.bool() {
                dict.insert(member);
                model.insert(member);
            } else {
                assert!(dict.pop().map_or(model.is_empty(), |member| model.remove(&member)));
            }
        }
    }
}
