//! Every method behaves as a `Vec` does.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::rc::Rc;

use proptest::collection::vec;
use proptest::prelude::*;
use race::{Entrant, Outcome, Seed};
use workloads::Reusable;

use super::{ChainDict, arrays, sets};
use crate::task::Task;

#[derive(Clone, Copy, Debug)]
struct Write {
    index: usize,
    /// Values that are small indices imitate the links of the in-place methods.
    number: usize,
    is_replace: bool,
}

/// Rounds of writes, with a clear after each.
#[derive(Clone, Debug)]
struct Plan {
    len: usize,
    rounds: Vec<Vec<Write>>,
}

fn plan(lens: impl Strategy<Value = usize>, most_rounds: usize) -> impl Strategy<Value = Rc<Plan>> {
    lens.prop_flat_map(move |len| {
        let write = (0..len, 0..=len / 2, any::<bool>());
        let write =
            write.prop_map(|(index, number, is_replace)| Write { index, number, is_replace });
        let rounds = vec(vec(write, 0..=3 * len.min(3_000)), 3..=most_rounds);
        rounds.prop_map(move |rounds| Rc::new(Plan { len, rounds }))
    })
}

#[derive(Clone)]
struct Conformance<T> {
    plan: Rc<Plan>,
    fill: T,
    value: fn(usize) -> T,
}

impl<T: Copy + Debug + PartialEq + 'static> Task<T> for Conformance<T> {
    fn len(&self) -> usize {
        self.plan.len
    }

    fn fill(&self) -> T {
        self.fill
    }

    fn run<S: Reusable<T>>(&self, array: &mut S, _: Seed) -> Outcome {
        let name = std::any::type_name::<S>();
        for (round, writes) in self.plan.rounds.iter().enumerate() {
            let mut model = vec![self.fill; self.len()];
            for &Write { index, number, is_replace } in writes {
                let value = (self.value)(number);
                if is_replace {
                    assert_eq!(array.replace(index, value), model[index], "{name}");
                } else {
                    array.set(index, value);
                }
                model[index] = value;
            }
            assert!((0..self.len()).all(|index| array.get(index) == model[index]), "{name}");
            if round == 1 { array.age() } else { array.clear() }
        }
        Outcome::of(|| 0)
    }
}

fn check_every_method(plan: &Rc<Plan>) {
    let entrants: [Vec<Entrant>; 3] = [
        arrays(&Conformance { plan: plan.clone(), fill: 3, value: |number| number as u32 }),
        arrays(&Conformance { plan: plan.clone(), fill: 0, value: |number| number as u64 }),
        sets(&Conformance { plan: plan.clone(), fill: false, value: |number| number % 3 != 1 }),
    ];
    for entrant in entrants.iter().flatten() {
        let mut run = (entrant.prepare)();
        run(Seed(0));
    }
}

proptest! {
    #![proptest_config(testkit::seeded(48))]

    #[test]
    fn short_arrays_and_sets_conform(plan in plan(prop_oneof![1..=16_usize, 63..=65_usize], 40)) {
        check_every_method(&plan);
    }

    /// `None` pops a member.
    #[test]
    fn the_dictionary_on_chains_conforms(
        universe in prop::sample::select(&[128, 700, 5_000][..]),
        rounds in vec(vec(any::<Option<(u16, bool)>>(), 0..1_000), 1..4),
    ) {
        let (mut dict, mut model) = (ChainDict::new(universe), BTreeSet::new());
        for steps in rounds {
            for step in steps {
                let Some((number, is_low)) = step else {
                    prop_assert!(dict.pop().map_or(model.is_empty(), |member| model.remove(&member)));
                    continue;
                };
                // Low bits make words that imitate links.
                let member = (usize::from(number) % universe) & if is_low { !124 } else { !0 };
                dict.insert(member);
                model.insert(member);
            }
            dict.drain(|member| assert!(model.remove(&member)));
            prop_assert!(model.is_empty());
        }
    }
}

proptest! {
    #![proptest_config(testkit::seeded(1))]

    /// The tries have three and four levels here.
    #[test]
    fn long_arrays_and_sets_conform(plans in [plan(Just(4_097), 5), plan(Just(270_000), 3)]) {
        plans.iter().for_each(check_every_method);
    }
}
