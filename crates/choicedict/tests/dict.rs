//! The edges of the API, and random operations against the oracle.

use std::hash::{BuildHasher, RandomState};
use std::mem::MaybeUninit;

use choicedict::{Buffer, ChoiceDict, Error};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use testkit::{HeapUse, assert_send_sync, panic_message, refusing_above};

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[test]
fn random_operations_match_a_btree_set() {
    testkit::property(
        "choicedict",
        150,
        &["every line has a member"],
        testkit::oracles::choicedict::run,
    );
}

#[test]
fn sizes_on_a_boundary_take_n_bits_and_one_allocation() {
    let sizes = [64, 512, 1 << 18, 1 << 24, 1 << 29, 1 << 33]
        .into_iter()
        .filter_map(|size: u64| size.try_into().ok());
    for universe in sizes.flat_map(|size: usize| size - 1..=size + 1) {
        let (dict, heap) = HeapUse::of(|| {
            let mut dict = ChoiceDict::new(universe);
            dict.extend([universe - 1, 0, universe / 2]);
            assert_eq!((dict.pop(), dict.successor(universe / 2)), (Some(0), Some(universe - 1)));
            assert_eq!((dict.successor(universe - 1), dict.successor(usize::MAX)), (None, None));
            dict.clear();
            dict
        });
        assert_eq!((heap.requests, heap.held as usize), (1, dict.allocation_size()));
        assert!(dict.allocation_size() < universe.div_ceil(8) + 64);
    }
}

#[test]
fn the_heights_are_those_of_the_readme() {
    use lightpath::{Compact, Shape};

    let height = |universe: usize| Compact::new(universe / 512).height();
    assert_eq!([1 << 20, 1 << 25, 1 << 30].map(height), [2, 3, 4]);
}

#[test]
fn working_on_a_set_allocates_nothing() {
    let mut dict = ChoiceDict::new(1 << 20);
    let other = ChoiceDict::from_iter((0..1 << 20).step_by(777));
    let ((), heap) = HeapUse::of(|| {
        dict.insert_range(5..50_000);
        dict.union_with(&other);
        dict.retain(|member| member % 2 == 0);
        dict.symmetric_difference_with(&other);
        dict.difference_with(&other);
        dict.remove_range(..40_000);
        assert_eq!(dict.union(&other).count(), dict.len() + other.len());
        dict.intersect_with(&other);
        assert_eq!(dict.drain().count(), 0);
    });
    assert_eq!(heap.requests, 0);
}

proptest! {
    #![proptest_config(testkit::seeded(64))]

    #[test]
    fn searches_ignore_garbage_and_an_earlier_dictionary(
        garbage: u64,
        rounds in vec(btree_set(0..300_000_usize, 0..40), 1..4),
        probes in vec(0..300_000_usize, 8),
    ) {
        let mut memory = [MaybeUninit::new(garbage); 5_000];
        for members in &rounds {
            let mut dict = ChoiceDict::over(&mut memory, 300_000);
            prop_assert_eq!(dict.choice(), None);
            dict.extend(members.iter().rev());
            prop_assert_eq!(dict.choice(), members.first().copied());
            for &number in rounds.iter().flatten().chain(&probes) {
                prop_assert_eq!(dict.contains(number), members.contains(&number));
                prop_assert_eq!(dict.successor(number), members.range(number + 1..).next().copied());
                prop_assert_eq!(dict.predecessor(number), members.range(..number).next_back().copied());
            }
        }
    }
}

#[test]
fn an_empty_universe_works() {
    let mut dict = ChoiceDict::default();
    assert_eq!((dict.pop(), dict.remove(0), dict.iter().len()), (None, false, 0));
    assert_eq!(
        panic_message(|| dict.insert(0)).unwrap(),
        "index out of bounds: the len is 0 but the index is 0"
    );
}

#[test]
fn a_panic_or_a_forgotten_drain_leaves_a_valid_set() {
    let mut dict = ChoiceDict::from_iter([1, 600, 2_000, 3_000]);
    assert!(panic_message(|| dict.retain(|member| member > 1 && panic!("enough"))).is_some());
    let mut drain = dict.drain();
    assert_eq!((drain.next(), drain.len()), (Some(600), 2));
    std::mem::forget(drain);
    assert!(dict.iter().eq([2_000, 3_000]));
}

#[test]
fn a_cursor_sees_what_is_added_ahead_and_not_what_is_removed() {
    let mut dict = ChoiceDict::from_iter([5, 700, 9_000]);
    let mut cursor = dict.cursor();
    assert_eq!((cursor.next(&dict), dict.remove(700)), (Some(5), true));
    dict.extend([1, 6]);
    assert_eq!([(); 3].map(|()| cursor.next(&dict)), [Some(6), Some(9_000), None]);
    assert_eq!((dict.choice(), dict.clone().into_iter().next_back()), (Some(1), Some(9_000)));
}

#[test]
fn growth_is_amortized_and_a_refusal_loses_nothing() {
    let mut dict = ChoiceDict::default();
    let ((), heap) =
        HeapUse::of(|| (0..100_000).for_each(|member| assert!(dict.grow_and_insert(member))));
    assert!(heap.requests < 20);
    let universe = 1 << 30;
    assert_eq!(
        refusing_above(1 << 20, || dict.try_grow(universe)),
        Err(Error::Allocation { universe })
    );
    assert!(dict.try_grow_and_insert(usize::MAX).is_err() && dict.iter().eq(0..100_000));
    let copy = dict.clone();
    assert_eq!(HeapUse::of(|| dict.clone_from(&copy)).1.requests, 0);
    refusing_above(0, || dict.resize(70));
    assert!(dict.into_iter().eq(0..70));
}

#[cfg(target_pointer_width = "32")]
#[test]
fn the_largest_universe_works() {
    let members = [0, usize::MAX - 512, usize::MAX - 1];
    let mut dict = ChoiceDict::from_iter(members);
    assert!(
        dict.iter().eq(members)
            && dict.union(&dict).eq(members)
            && dict.range(..).rev().count() == 3
    );
    assert_eq!(
        (dict.successor(usize::MAX - 2), dict.pop_last()),
        (Some(usize::MAX - 1), Some(usize::MAX - 1))
    );
}

#[cfg(feature = "petgraph")]
#[test]
fn it_is_a_visit_map() {
    use petgraph::visit::VisitMap;

    let (mut dict, node) = (ChoiceDict::new(9), petgraph::graph::NodeIndex::<u32>::new(7));
    assert!(dict.visit(node) && !dict.visit(node) && dict.is_visited(&node) && dict.contains(7));
    assert!(dict.unvisit(node) && !dict.unvisit(node) && !dict.is_visited(&node));
}

#[test]
fn the_past_is_invisible() {
    let mut dict = ChoiceDict::new(1 << 20);
    dict.extend(&[3, 70, 900_000]);
    dict.remove(900_000);
    let (same, hasher) = (ChoiceDict::from_iter([3, 70]), RandomState::new());
    assert!(dict.clone() == same && dict < ChoiceDict::from_iter([4]));
    assert_eq!(
        (hasher.hash_one(&dict), format!("{dict:?}")),
        (hasher.hash_one(&same), "{3, 70}".to_owned())
    );
}

#[cfg(feature = "serde")]
#[test]
fn the_serde_form_is_pinned_and_checked() {
    let form = r#"{"universe":70,"halves":[5,0,1,0]}"#;
    let dict: ChoiceDict = serde_json::from_str(form).unwrap();
    assert!(dict.iter().eq([0, 2, 64]) && serde_json::to_string(&dict).unwrap() == form);
    for (broken, cause) in [
        (r#"{"universe":4000000000,"words":[]}"#, "needs 62500000 words"),
        (r#"{"universe":3,"words":[8]}"#, "member 3"),
    ] {
        let (outcome, heap) = HeapUse::of(|| serde_json::from_str::<ChoiceDict>(broken));
        assert!(outcome.unwrap_err().to_string().contains(cause) && heap.largest < 1_000);
    }
}

const _: () = {
    assert_send_sync::<ChoiceDict>();
    assert_send_sync::<ChoiceDict<&mut [MaybeUninit<u64>]>>();
    assert_send_sync::<choicedict::Iter<Buffer<u64>>>();
    assert_send_sync::<choicedict::Drain<Buffer<u64>>>();
    assert_send_sync::<choicedict::IntoIter<Buffer<u64>>>();
    assert_send_sync::<choicedict::Combination<Buffer<u64>, Buffer<u64>>>();
    assert_send_sync::<choicedict::Cursor>();
};

#[test]
fn the_usual_traits_see_the_members() {
    let mut dict = ChoiceDict::from_iter([3]);
    let other = ChoiceDict::from_iter([4]);
    let hasher = RandomState::new();
    assert!(!dict.is_empty() && hasher.hash_one(&dict) != hasher.hash_one(&other));
    dict.grow(5);
    assert_eq!(dict.universe(), 8);
}

#[test]
fn borrowed_memory_does_not_grow_for_a_union() {
    let mut memory = [MaybeUninit::uninit(); 1];
    let mut dict = ChoiceDict::over(&mut memory, 10);
    let refusal = panic_message(|| dict.union_with(&ChoiceDict::from_iter([1, 99])));
    assert_eq!(refusal.unwrap(), "index out of bounds: the len is 10 but the index is 99");
    assert!(dict.is_empty());
}
