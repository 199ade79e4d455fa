//! `FolkloreArray`: the edges of the API, and random operations against the oracle.

use std::hash::{BuildHasher, RandomState};

use folklore::{Error, FolkloreArray, SparseMap};
use proptest::collection::vec;
use proptest::prelude::*;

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
fn random_operations_match_a_naive_array() {
    let run = testkit::oracles::folklore_array::run;
    testkit::property("folklore_array", 300, &["every index written"], run);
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
    array[9] = 1;
    array[2] = 2;
    array[6] = 3;
    let found = [array.iter().nth(2), array.iter().nth_back(3), array.iter().last()];
    assert_eq!((found, array.iter().count()), ([Some(&2), Some(&3), Some(&1)], 10));
    assert_eq!((array.written().last(), array.written().count()), (Some((6, &3)), 3));
}

#[test]
fn unwritten_entries_compare_by_their_fill_values() {
    assert!(FolkloreArray::new(3, 1) == FolkloreArray::new(3, 1));
    assert!(FolkloreArray::new(3, 1) != FolkloreArray::new(3, 2));
}
