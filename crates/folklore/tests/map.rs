//! The map: the edges of the API, and random operations against the oracle.

use std::panic::{AssertUnwindSafe, catch_unwind};

use folklore::SparseMap;
use folklore::testing::NarrowMap;
use proptest::collection::vec;
use proptest::prelude::*;
use testkit::oracles::folklore::{LOOPS, run, write_with_a_pool};

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[test]
fn random_operations_match_a_list() {
    testkit::property("folklore", 600, &LOOPS, run);
}

#[test]
fn doubling_stops_at_the_most_tags() {
    // These tags serve up to 128 keys, as the real ones serve 2^31.
    let mut map = NarrowMap::<u8>::new(65);
    map.resize(66);
    assert_eq!(map.allocation_size(), NarrowMap::<u8>::new(128).allocation_size());
    map.resize(129);
    assert_eq!(map.allocation_size(), NarrowMap::<u8>::new(256).allocation_size());
}

#[test]
fn clone_from_reuses_the_room_of_a_larger_map() {
    let (mut map, mut source) = (SparseMap::new(1_000), SparseMap::new(999));
    map.insert(999, 'a');
    source.insert(5, 'b');
    let ((), heap) = testkit::HeapUse::of(|| map.clone_from(&source));
    assert_eq!((heap.requests, map.universe()), (0, 999));
    assert_eq!(map, source);
}

#[test]
fn a_panic_leaves_the_key_absent() {
    let mut map = SparseMap::<&u8>::new(4);
    let insert = AssertUnwindSafe(|| **map.get_or_insert_with(2, || panic!("no value")));
    assert!(catch_unwind(insert).is_err());
    assert_eq!((map.get(2), map.len()), (None, 0));
}

#[test]
fn growth_is_amortized_and_a_refusal_loses_nothing() {
    let mut map = SparseMap::new(0);
    let grow = |key| {
        map.resize(key + 1);
        map.insert(key, key);
    };
    let ((), heap) = testkit::HeapUse::of(|| (0..1 << 12).for_each(grow));
    assert_eq!(heap.requests, 3 * 13);
    let (size, copy) = (map.allocation_size(), map.clone());
    assert!(testkit::within_budget(size - 1, || map.try_resize(5_000)).0.is_err());
    assert!(map.universe() == 1 << 12 && map.iter().eq(&copy));
    // Twice the memory cannot be allocated, but what is needed can.
    assert!(testkit::within_budget(size * 3 / 2, || map.try_resize(5_000)).0.is_ok());
    assert!(map.universe() == 5_000 && map.iter().eq(&copy));
}

#[test]
fn a_missing_key_is_named() {
    let mut map = SparseMap::<u8>::new(4);
    assert_eq!(testkit::panic_message(|| map[3]).unwrap(), "no entry found for key 3");
    assert_eq!(testkit::panic_message(|| map[3] = 1).unwrap(), "no entry found for key 3");
    let outside = testkit::panic_message(|| vec![0; 4][map.universe()]);
    assert_eq!(testkit::panic_message(|| map[4]), outside);
    assert_eq!(testkit::panic_message(|| map.insert(4, 1)), outside);
    assert!(map.is_empty());
}

#[test]
fn no_key_comes_back_when_the_tags_wrap() {
    let removals: [fn(&mut NarrowMap<u64>); 4] = [
        |map| map.clear(),
        |map| _ = map.pop(),
        |map| _ = map.swap_remove(0),
        |map| map.retain(|key, _| key % 2 == 0),
    ];
    for remove in removals {
        for (inserted, pool_writes) in [(1, 0), (2, 0), (3, 1), (5, 255), (64, 7), (127, 300)] {
            let mut map = NarrowMap::new(128);
            map.extend((0..128).map(|key| (key, 1)));
            for _ in 0..1_500 / inserted {
                write_with_a_pool(&mut map, pool_writes);
                (0..inserted).for_each(|key| assert_eq!(map.insert(key, 2), None));
                remove(&mut map);
                assert_eq!((0..128).filter(|&key| map.contains_key(key)).count(), map.len());
            }
        }
    }
}

#[test]
fn a_map_may_outlive_what_its_values_borrow() {
    let mut map = SparseMap::new(1);
    let local = 7;
    assert_eq!(map.insert(0, &local), None);
}

proptest! {
    #![proptest_config(testkit::seeded(200))]

    /// The sizes reach each way of sorting: by comparing, by scanning, and by one to three bytes. The
    /// values move through free cells, or in place if the map is over half full.
    #[test]
    fn lists_of_any_length_and_density_are_sorted(log2 in 5..=18_u32, picks in vec(any::<usize>(), 0..400)) {
        let pairs = picks.iter().map(|pick| pick % (1 << log2)).map(|key| (key, !key));
        let (mut map, model) = (SparseMap::new(1 << log2), std::collections::BTreeMap::from_iter(pairs.clone()));
        map.extend(pairs);
        let mut sorted = map.clone();
        sorted.sort_keys();
        prop_assert!(model.iter().all(|(&key, &value)| sorted[key] == value));
        prop_assert!(sorted.into_iter().eq(model.clone()) && map.drain_sorted().eq(model));
    }
}

#[test]
fn a_map_that_is_over_half_full_is_sorted_in_place() {
    // From 2^17 keys on, the pairs are grouped first. The last groups are empty.
    for (universe, len) in [(1_000, 999), (200_000, (1 << 17) - 1), (200_000, 1 << 17)] {
        let mut keys = Vec::from_iter(0..universe);
        fastrand::Rng::with_seed(1).shuffle(&mut keys);
        keys.truncate(len);
        let mut map = SparseMap::new(universe);
        map.extend(keys.iter().map(|&key| (key, !key)));
        map.sort_keys();
        assert!(map.len() == len && map.keys().is_sorted());
        assert!(keys.iter().all(|&key| map[key] == !key));
    }
}

#[test]
fn no_key_comes_back_when_copies_wrap_the_tags() {
    // Only the second source has so many keys that all its tags are copied.
    for len in [5, 40] {
        let mut source = NarrowMap::new(64);
        source.extend((0..len).map(|key| (63 - key, key as u64)));
        let mut map = NarrowMap::new(128);
        map.extend((0..128).map(|key| (key, 1)));
        for _ in 0..120 {
            map.clone_from(&source);
            map.resize(128);
            assert!(map.iter().eq(&source) && (0..128).all(|key| map.get(key) == source.get(key)));
        }
    }
}

#[test]
fn keys_that_came_in_order_are_drained_from_both_ends() {
    for keys in [Vec::from_iter(0..300), Vec::from_iter((0..300).rev())] {
        let mut map = SparseMap::new(1_000);
        map.extend(keys.into_iter().map(|key| (3 * key, [key; 9])));
        let expected = (0..300).map(|key| (3 * key, [key; 9]));
        assert!(map.clone().drain_sorted().rev().eq(expected.clone().rev()));
        map.sort_keys();
        assert!(map.into_iter().eq(expected));
    }
}

const _: () = {
    type Heap = folklore::Owned<u8>;
    testkit::assert_send_sync::<folklore::Keys<u8, Heap>>();
    testkit::assert_send_sync::<folklore::IterMut<u8, Heap>>();
    testkit::assert_send_sync::<folklore::Drain<u8, Heap>>();
    testkit::assert_send_sync::<folklore::DrainSorted<u8, Heap>>();
};
