//! Faults that similar libraries have shipped.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;
use std::ops::Bound;

use clearable::parts::BlockStore;
use clearable::{Array, BitSet, ClearableArray, ClearableSlice, Error, SparseArray, SparseBitSet};
use testkit::{panic_message, refusing_above};

#[test]
fn no_counter_wraps() {
    fn check(array: &mut Array<u32, impl BlockStore<u32>>) {
        array[0] = 1;
        let last = array.len() - 1;
        for _ in 0..70_000 {
            array.clear();
            // A pool's tags advance only with writes.
            assert_eq!((array.replace(last, 2), array[0]), (9, 9));
        }
    }
    on_every_array!(1_000, 9, check);
    // Only tags as narrow as these wrap so soon.
    check(&mut Array::<u32, clearable::parts::BlockPool<u32, u8>>::new(1_000, 9));
    check(&mut Array::<u32, clearable::parts::BlockPool<u32, u16>>::new(1_000, 9));
    // This one has enough roots to need stamps.
    check(&mut ClearableArray::new(1 << 22, 9));
}

#[test]
fn a_clear_undoes_every_way_of_writing() {
    fn check<S: BlockStore<u32>>(array: &mut Array<u32, S>) {
        type Way<A> = fn(&mut A);
        let ways: [Way<Array<u32, S>>; 10] = [
            |array| array.fill_range(3..900, 0),
            |array| *array.get_disjoint_mut([9, 0]).unwrap()[1] = 0,
            |array| {
                array.get_mut(40);
                array.update_touched(|_, entry| *entry = 0);
            },
            |array| array[1] = 0,
            |array| *array.get_mut(1_002).unwrap() = 0,
            |array| _ = array.replace(500, 0),
            |array| array.make_contiguous().fill(0),
            |array| array.iter_mut().for_each(|entry| *entry = 0),
            // SAFETY: the array has 1,003 entries.
            |array| unsafe { *array.get_unchecked_mut(20) = *array.get_unchecked(21) - 1 },
            |array| {
                array[0] = 0;
                array.swap(0, 700);
            },
        ];
        for write in ways {
            write(array);
            assert!(array.changed().next().is_some());
            array.clear();
            assert_eq!(array.to_vec(), [u32::MAX; 1_003]);
        }
    }
    on_every_array!(1_003, u32::MAX, check);
}

#[test]
fn nothing_uninitialized_is_read_while_growing_from_empty() {
    on_owned_arrays!(|Owned| {
        let mut array = Owned::new(0, 7_u16);
        for len in (1..200).chain([16_383, 16_384, 16_385, 40_000]) {
            array.resize(len);
            assert_eq!(array.replace(len - 1, len as u16), 7);
        }
        assert_eq!(array.changed().count(), 202);
        assert!(
            array
                .iter()
                .enumerate()
                .all(|(index, &entry)| entry == 7 || usize::from(entry) == index + 1)
        );
    });
}

#[test]
fn an_earlier_slices_state_counts_for_nothing() {
    let mut memory = vec![MaybeUninit::new(u32::MAX); 20_000];
    for round in 0..3 {
        let mut slice = ClearableSlice::new(&mut memory, round);
        assert!(slice.iter().all(|&entry| entry == round));
        (0..20_000).step_by(37).for_each(|index| slice[index] = 1);
        #[expect(clippy::forget_non_drop, reason = "the slice must not come to rely on a drop")]
        std::mem::forget(slice);
    }
}

#[test]
fn the_last_white_leaf_turns_black_in_several_orders() {
    // An entry is a leaf, and holds what could be a history.
    fn check(array: &mut Array<[u64; 8], impl BlockStore<[u64; 8]>>) {
        let len = array.len();
        for (first, stride) in [(0, 1), (len - 1, len - 1), (1, 1), (7, 131)] {
            array.clear();
            let mut model = vec![[0; 8]; len];
            for index in (0..len).map(|step| (first + step * stride) % len) {
                array[index] = [!(1 << (index % 64)); 8];
                model[index] = [!(1 << (index % 64)); 8];
                assert!(array.iter().eq(&model));
            }
        }
    }
    on_every_array!(15, [0; 8], check);
    on_every_array!(514, [0; 8], check);
}

#[test]
fn sizes_on_a_boundary_keep_to_their_memory() {
    let (leaf, tree) = (64, 1 << 15);
    for len in [0, 8, leaf, tree, 64 * tree, 256 * tree]
        .into_iter()
        .flat_map(|len: usize| len.max(1) - 1..=len + 1)
    {
        let mut memory = vec![MaybeUninit::new(0xAA_u8); len + 2 * leaf];
        let mut slice = ClearableSlice::new(&mut memory[leaf..leaf + len], 0);
        let mut array = ClearableArray::new(len, 0);
        let (mut set, mut sparse_set) = (BitSet::new(8 * len), SparseBitSet::new(8 * len));
        let mut sparse = SparseArray::new(len, 0);
        for index in [0, len / 2, len.saturating_sub(1)].into_iter().filter(|&index| index < len) {
            slice[index] = 1;
            array[index] = 1;
            sparse[index] = 1;
            assert_eq!(set.insert(8 * index + 7), sparse_set.insert(8 * index + 7));
            assert!(slice[index] == 1 && array[index] == 1 && set.contains(8 * index + 7));
        }
        assert!(slice.get(len).is_none() && array.get(len).is_none() && !set.contains(8 * len));
        assert!(sparse == array && sparse_set.iter().eq(&set));
        let guards = memory[..leaf].iter().chain(&memory[leaf + len..]);
        // SAFETY: the guards were initialized and were never lent.
        assert!(guards.map(|guard| unsafe { guard.assume_init() }).eq([0xAA; 128]));
    }
}

#[test]
fn bad_indices_and_ranges_panic_as_a_vecs_do() {
    fn check(array: &mut Array<u8, impl BlockStore<u8>>) {
        let mut vec = vec![0; 100];
        array[5] = 1;
        assert_eq!(panic_message(|| array[100]), panic_message(|| vec[100]));
        assert_eq!(panic_message(|| array[usize::MAX] = 1), panic_message(|| vec[usize::MAX] = 1));
        assert_eq!(panic_message(|| array.swap(5, 100)), panic_message(|| vec.swap(5, 100)));
        for range in [
            (Bound::Included(7), Bound::Excluded(3)),
            (Bound::Included(101), Bound::Unbounded),
            (Bound::Unbounded, Bound::Included(100)),
            (Bound::Unbounded, Bound::Included(usize::MAX)),
            (Bound::Excluded(usize::MAX), Bound::Unbounded),
        ] {
            assert_eq!(
                panic_message(|| array.reset(range)).unwrap(),
                panic_message(|| vec[range].fill(0)).unwrap()
            );
            assert_eq!(
                panic_message(|| array.fill_range(range, 9)),
                panic_message(|| array.reset(range))
            );
        }
        array.reset((Bound::Excluded(5), Bound::Unbounded));
        assert!(array.changed().eq([(5, &1)]));
    }
    on_every_array!(100, 0, check);
}

#[test]
fn a_size_that_cannot_be_had_loses_nothing() {
    on_owned_arrays!(|Owned| {
        let mut array = Owned::new(10_000, 0_u64);
        array[9_999] = 1;
        for len in [usize::MAX, usize::MAX / 8, usize::MAX / 16 - 8, 1 << 24] {
            let refusal = Err(Error::Allocation { len, entry_bits: 64 });
            // Small tables are granted and the entries are not, or nothing is.
            for most in [1 << 24, 0] {
                let outcomes = refusing_above(most, || {
                    [
                        Owned::try_new(len, 0_u64).map(drop),
                        array.try_resize(len),
                        array.try_grow(len),
                    ]
                });
                assert_eq!(outcomes, [refusal; 3]);
                assert!(array.len() == 10_000 && array.changed().eq([(9_999, &1)]));
            }
        }
    });
}

#[cfg(target_pointer_width = "64")]
#[test]
fn more_blocks_than_tags_is_an_error() {
    let refusal = SparseArray::try_new((1 << 37) + 1, 0_u8).unwrap_err();
    assert_eq!(refusal, Error::TooManyBlocks { len: (1 << 37) + 1, most: 1 << 37 });
}

#[test]
fn no_length_makes_a_try_call_panic() {
    on_owned_arrays!(|Owned| {
        let mut array = Owned::new(1, [0_u8; 32_769]);
        for len in [usize::MAX, usize::MAX - 62, usize::MAX / 2 + 1, usize::MAX / 3 + 1] {
            assert!(array.try_resize(len).is_err() && array.try_grow(len).is_err());
            assert!(Owned::try_new(len, [0_u8; 32_769]).is_err() && array.len() == 1);
        }
    });
}

#[test]
fn entries_of_no_size_may_be_countless() {
    on_owned_arrays!(|Owned| {
        let mut array = Owned::new(usize::MAX, ());
        array[usize::MAX - 1] = ();
        array.reset(1..);
        array.fill_range(.., ());
        array.get_disjoint_mut([0, usize::MAX - 1]).unwrap();
        assert_eq!(
            (
                array.clone().make_contiguous().len(),
                array.changed().count(),
                array.allocation_size() < 512
            ),
            (usize::MAX, 0, true)
        );
        array.resize(3);
        assert_eq!(array.iter().count(), 3);
    });
}

#[test]
fn touched_lists_what_changed_cannot_see() {
    fn check(array: &mut Array<(f32, u8), impl BlockStore<(f32, u8)>>) {
        array[3] = (1.0, 0);
        array[50] = (f32::NAN, 1);
        assert!(array.changed().map(|(index, _)| index).eq([3]));
        assert!(array.touched().any(|(index, entry)| (index, entry.1) == (50, 1)));
        array.fill((0.0, 0));
        array[7].0 = -0.0;
        assert_eq!(array.changed().count(), 0);
        assert!(array.touched().any(|(index, entry)| index == 7 && entry.0.is_sign_negative()));
    }
    on_every_array!(100, (f32::NAN, 0), check);
}

#[test]
fn an_array_outlives_a_panic_in_a_callers_closure() {
    on_owned_arrays!(|Owned| {
        let mut array = Owned::new(5_000, &1_u8);
        array[0] = &2;
        let panic = panic_message(|| {
            array.iter_mut().enumerate().for_each(|(index, _)| assert!(index < 9))
        });
        assert!(panic.is_some());
        array.reset(64..);
        assert_eq!(array.iter().map(|&&entry| usize::from(entry)).sum::<usize>(), 5_001);
    });
}

#[test]
fn doubling_stops_at_the_most_blocks() {
    // These tags serve up to 128 blocks, as the real ones serve 2^31.
    type Narrow = clearable::parts::BlockPool<u64, u8>;
    let mut array = clearable::Array::<u64, Narrow>::new(65 * 8, 0);
    array.grow(65 * 8 + 1);
    assert_eq!(array.len(), 128 * 8);
    assert!(array.try_grow(128 * 8 + 1).is_err());

    let mut set = clearable::Set::<Narrow>::new(65 * 512);
    assert!(set.grow_and_insert(65 * 512));
    assert_eq!(set.universe(), 128 * 512);
}
