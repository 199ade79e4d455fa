//! The edges of the API, and random operations against the oracle.

use std::hash::{BuildHasher, RandomState};
use std::panic::{AssertUnwindSafe, catch_unwind};

use folklore::{Error, FolkloreArray, SparseMap};
use proptest::collection::vec;
use proptest::prelude::*;

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[test]
fn an_earlier_arrays_tables_count_for_nothing() {
    let (mut values, mut tables) = ([0_u32; 256], [0_u8; 512]);
    for round in 1..4 {
        let mut array = FolkloreArray::over(&mut values, &mut tables, round);
        assert!(array.iter().all(|&entry| entry == round));
        (0..256).for_each(|index| array[index * 7 % 256] = 99);
        assert!(array.written().map(|(index, _)| index).eq((0..256).map(|index| index * 7 % 256)));
    }
}

#[test]
fn tables_must_be_wide_enough() {
    let refused = FolkloreArray::try_over(&mut [(); 257], &mut [0_u8; 514], ()).unwrap_err();
    assert_eq!(refused, Error::TablesTooNarrow { len: 257, bits: 8 });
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
    let grow = |key| (map.resize(key + 1), map.insert(key, key)).0;
    let ((), heap) = testkit::HeapUse::of(|| (0..1 << 12).for_each(grow));
    assert_eq!(heap.requests, 3 * 13);
    let (size, copy) = (map.allocation_size(), map.clone());
    assert!(testkit::within_budget(size - 1, || map.try_resize(5_000)).0.is_err());
    assert!(map.universe() == 1 << 12 && map.iter().eq(&copy));
    // Twice the memory cannot be allocated, but what is needed can.
    assert!(testkit::within_budget(size * 3 / 2, || map.try_resize(5_000)).0.is_ok());
    assert!(map.universe() == 5_000 && map.iter().eq(&copy));
}

proptest! {
    #![proptest_config(testkit::seeded(300))]

    #[test]
    fn no_tables_forge_an_entry(mut tables in vec(0..20_u8, 32), writes in vec(0..16_usize, 0..24)) {
        let (mut values, mut model) = ([7; 16], [0; 16]);
        let mut array = FolkloreArray::over(&mut values, &mut tables, 0);
        for index in writes {
            array[index] += 1;
            model[index] += 1;
            prop_assert!(array.iter().eq(&model));
        }
    }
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
#[should_panic(expected = "the len is 0 but the index is 0")]
fn an_empty_array_has_no_entry() {
    FolkloreArray::<u8>::default()[0] = 1;
}

#[test]
fn the_past_is_invisible() {
    let (sparse, dense) = (FolkloreArray::new(3, 5), FolkloreArray::from_iter([5, 5, 5]));
    let hasher = RandomState::new();
    assert_eq!(sparse, dense);
    assert_eq!(hasher.hash_one(&sparse), hasher.hash_one(&dense));
    assert_eq!(format!("{sparse:?}"), "[5, 5, 5]");
    assert_eq!((sparse.clone().written().len(), dense.clone().written().len()), (0, 3));
}

#[test]
fn random_operations_match_a_map() {
    testkit::property("folklore", 600, &["every index written"], testkit::oracles::folklore::run);
}

#[cfg(feature = "serde")]
#[test]
fn the_serde_form_is_pinned() {
    let form = r#"{"fill":9,"entries":[9,1,9]}"#;
    let mut array: FolkloreArray<u8> = serde_json::from_str(form).unwrap();
    assert_eq!(serde_json::to_string(&array).unwrap(), form);
    array.clear();
    assert!(array.iter().eq(&[9; 3]));
}

const _: () = {
    testkit::assert_send_sync::<FolkloreArray<u8>>();
    testkit::assert_send_sync::<SparseMap<u8, folklore::Borrowed<u8, u16>>>();
    testkit::assert_send_sync::<folklore::Iter<u8, folklore::Owned<u8>>>();
    testkit::assert_send_sync::<folklore::Written<u8, folklore::Owned<u8>>>();
};

#[test]
fn iterators_jump_to_the_right_entries() {
    let mut array = FolkloreArray::new(10, 0);
    (array[9], array[2], array[6]) = (1, 2, 3);
    let found = [array.iter().nth(2), array.iter().nth_back(3), array.iter().last()];
    assert_eq!((found, array.iter().count()), ([Some(&2), Some(&3), Some(&1)], 10));
    assert_eq!((array.written().last(), array.written().count()), (Some((6, &3)), 3));
}

#[test]
fn unwritten_entries_compare_by_their_fill_values() {
    assert!(FolkloreArray::new(3, 1) == FolkloreArray::new(3, 1));
    assert!(FolkloreArray::new(3, 1) != FolkloreArray::new(3, 2));
}

#[test]
fn no_key_comes_back_when_the_tags_wrap() {
    use testkit::oracles::folklore::narrow::{NarrowMap, write_with_a_pool};

    let removals: [fn(&mut NarrowMap); 4] = [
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
                drop(map);
                write_with_a_pool(pool_writes);
                map = NarrowMap::new(128);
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

    /// The sizes reach each way of sorting: by comparing, by scanning, and by one to three bytes.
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
