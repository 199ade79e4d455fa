//! The laws of set algebra hold of every set, whatever the universes of the operands.

use std::collections::BTreeSet;

use choicedict::ChoiceDict;
use proptest::collection::vec;
use proptest::prelude::*;

/// Runs of members that begin near the edges of lines, so that operands share some lines.
fn members() -> impl Strategy<Value = BTreeSet<usize>> {
    let line = prop_oneof![0..6_usize, 0..600_usize];
    let run = (line, 0..8_usize, prop_oneof![1..4_usize, 1..700_usize], 1..4_usize);
    let run = run.prop_map(|(line, early, len, step)| {
        let start = (512 * line).saturating_sub(early);
        (start..start + len).step_by(step)
    });
    vec(run, 0..6).prop_map(|runs| runs.into_iter().flatten().collect())
}

macro_rules! check {
    ($set:ty, $operands:expr) => {
        let [a, b, c] = &$operands.each_ref().map(|it| <$set>::from_iter(it.iter().copied()));
        prop_assert!((a | b).iter().eq(&$operands[0] | &$operands[1]));
        prop_assert!((a & b).iter().eq(&$operands[0] & &$operands[1]));
        prop_assert_eq!(a & &(b | c), &(a & b) | &(a & c));
        prop_assert_eq!(a - &(b | c), &(a - b) & &(a - c));
        prop_assert_eq!(a ^ b, &(a | b) - &(b & a));
        prop_assert_eq!(&(&(a ^ b) ^ b), a);
        prop_assert_eq!(a.union(b).count() + a.intersection(b).count(), a.len() + b.len());
        prop_assert_eq!(a.is_subset(b), (a - b).is_empty());
        prop_assert!((a & b).is_subset(b) && (a - b).is_disjoint(b));
    };
}

proptest! {
    #![proptest_config(replay::seeded(48))]

    #[test]
    fn sets_form_a_boolean_algebra(operands in [members(), members(), members()]) {
        on_every_set!(|Set| {
            check!(Set, operands);
        });
        check!(ChoiceDict, operands);
    }
}
