//! The containers behave as std's do.

use std::hash::{BuildHasher, RandomState};
use std::mem::MaybeUninit;

use clearable::parts::{Blocks, Buffer, RootTable};
use clearable::{BitSet, ClearableArray, ClearableSlice, iter};
use testkit::assert_send_sync;

#[test]
fn the_past_is_invisible() {
    let mut sparse = ClearableArray::new(300, 5_u8);
    sparse[70] = 6;
    let dense: ClearableArray<u8> = sparse.iter().copied().collect();
    let mut memory = [MaybeUninit::uninit(); 300];
    let mut slice = ClearableSlice::new(&mut memory, 6);
    (0..300).filter(|&index| index != 70).for_each(|index| slice[index] = 5);
    assert!(sparse == dense && dense == slice && sparse != ClearableArray::new(300, 5));
    let hasher = RandomState::new();
    assert_eq!([hasher.hash_one(&dense), hasher.hash_one(&slice)], [hasher.hash_one(&sparse); 2]);
    let pooled = clearable::SparseArray::from_entries(&dense.to_vec(), 9);
    assert!(pooled == sparse && hasher.hash_one(&pooled) == hasher.hash_one(&sparse));
    assert_eq!(format!("{slice:?}"), format!("{:?}", Vec::from(dense)));

    let mut set = BitSet::new(1 << 20);
    set.extend([3, 900_000]);
    set.remove(900_000);
    assert!(
        set == BitSet::from_iter([3])
            && set != BitSet::from_iter([4])
            && BitSet::default().is_empty()
    );
    assert_eq!(hasher.hash_one(&set), hasher.hash_one(BitSet::from_iter([3])));
    assert_eq!((format!("{set:?}"), set.iter().len()), ("{3}".to_owned(), 1));
}

#[test]
fn iterators_agree_with_a_slices_from_both_ends() {
    let mut array = ClearableArray::new(70, 0_u64);
    [0, 9, 10, 41, 69].into_iter().for_each(|index| array[index] = index as u64 + 1);
    let entries = array.to_vec();
    for plan in 0..3_usize.pow(7) {
        let (mut ours, mut theirs) = (array.iter(), entries.iter());
        for step in 0..7 {
            match plan / 3_usize.pow(step) % 3 {
                0 => assert_eq!(ours.next(), theirs.next()),
                1 => assert_eq!(ours.nth(8), theirs.nth(8)),
                _ => assert_eq!(ours.nth_back(18), theirs.nth_back(18)),
            }
            assert_eq!(
                (ours.len(), ours.clone().sum::<u64>()),
                (theirs.len(), theirs.clone().sum())
            );
        }
    }
    assert!(array.into_iter().rev().eq(entries.into_iter().rev()));
}

const _: () = {
    assert_send_sync::<ClearableArray<u8>>();
    assert_send_sync::<ClearableSlice<u8>>();
    assert_send_sync::<BitSet>();
    assert_send_sync::<clearable::SparseArray<u8>>();
    assert_send_sync::<clearable::SparseBitSet>();
    assert_send_sync::<clearable::parts::InlineRoots<1>>();
    assert_send_sync::<clearable::Error>();
    assert_send_sync::<iter::AllMembers<lightpath::blocks::Present<u64, Buffer<u64>, RootTable>>>();
    assert_send_sync::<iter::Entries<u8, Blocks<u8, Buffer<u8>, RootTable>>>();
    assert_send_sync::<iter::IntoEntries<u8, Blocks<u8, Buffer<u8>, RootTable>>>();
    assert_send_sync::<iter::ChangedEntries<u8, lightpath::blocks::Runs<u8, Buffer<u8>, RootTable>>>(
    );

    // The array is covariant, as a `Vec` is.
    fn _shorten<'a>(array: ClearableArray<&'static u8>) -> ClearableArray<&'a u8> {
        array
    }
};

#[test]
fn the_usual_traits_see_the_entries() {
    on_owned_arrays!(|Owned| {
        let (mut array, hasher) = (Owned::new(3, 1_u8), RandomState::new());
        let before = hasher.hash_one(&array);
        for entry in &mut array {
            *entry += 1;
        }
        assert!(array.to_vec() == [2; 3] && hasher.hash_one(&array) != before);
        assert!(!array.is_empty() && Owned::<u8>::default().is_empty());
    });
}
