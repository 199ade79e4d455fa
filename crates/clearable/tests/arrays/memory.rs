//! Bytes and pages, counted.

use clearable::parts::{BlockStore, Blocks, Buffer, InlineRoots, trees_needed};
use clearable::{Array, ClearableArray, ClearableSlice, SparseArray};
use testkit::{HeapUse, page_faults, release_free_pages};

#[derive(Clone, Copy)]
#[repr(align(4096))]
struct Page(#[allow(dead_code, reason = "it gives the type a size")] u8);

#[test]
fn the_heap_keeps_its_bound() {
    fn check<T: Copy>(value: T) {
        // The struct holds the fill value, and is aligned for it.
        let most = 512.max(2 * size_of::<T>());
        assert!(size_of::<ClearableArray<T>>() <= most && size_of::<ClearableSlice<T>>() <= most);
        for data in [0, 1, 64, 1 << 15, 1 << 23, (1 << 23) + (1 << 15), 1 << 28] {
            let len = data / size_of::<T>();
            let (mut array, heap) = HeapUse::of(|| ClearableArray::new(len, value));
            assert_eq!(heap.held as usize, array.allocation_size());
            assert!(array.allocation_size() <= data + data / 8192 + 512);
            array.resize(len / 2);
            assert!(array.allocation_size() <= data / 2 + data / 16_384 + 512);
        }
    }
    check(0_u8);
    check(0_u64);
    check([0_u8; 63]);
    check([0_u32; 50]);
    check(Page(0));
}

#[test]
fn inline_roots_take_9_bytes_each() {
    assert!(size_of::<InlineRoots<1>>() <= 9 + 32);
    assert!(size_of::<InlineRoots<1_001>>() <= 9 * 1_001 + 32);
}

#[test]
fn a_new_map_reserves_8_bytes_for_each_key() {
    for universe in [0, 1, 1_000, (1 << 20) + 1] {
        let (_map, heap) = HeapUse::of(|| clearable::SparseMap::<u32>::new(universe));
        assert!(heap.held as usize <= (4 + 8) * universe + 512);
    }
}

#[test]
fn nothing_allocates_after_new() {
    fn check(array: &mut Array<u32, impl BlockStore<u32>>) {
        let ((), heap) = HeapUse::of(|| {
            (0..1 << 22).step_by(1_001).for_each(|index| array[index] = 1);
            array.reset(5..3_000_000);
            assert_eq!(array.changed().count(), 1_194);
            array.make_contiguous();
            array.fill(2);
        });
        assert_eq!(heap.requests, 0);
    }
    on_every_array!(1 << 22, 0, check);
}

#[test]
fn a_sparse_arrays_heap_keeps_its_bound() {
    fn check<T: Copy>(value: T) {
        let size = size_of::<T>();
        let bound =
            |len: usize| len * size + if size < 32 { len * size / 8 } else { 8 * len } + 512;
        for len in [0, 1, 3, 65, 1_000, (1 << 20) + 1] {
            let (mut array, heap) = HeapUse::of(|| SparseArray::new(len, value));
            assert_eq!(heap.held as usize, array.allocation_size());
            assert!(array.allocation_size() <= bound(len));
            for len in [len + 1, len / 2] {
                array.resize(len);
                assert!(array.allocation_size() <= bound(len));
            }
        }
    }
    check(0_u8);
    check([0_u8; 3]);
    check([0_u8; 31]);
    check([0_u64; 4]);
    check([0_u32; 50]);
}

/// Asserts that `call` touches fewer than `most` fresh pages, where the system counts them.
#[track_caller]
pub fn within_pages<T>(most: usize, call: impl FnOnce() -> T) -> T {
    release_free_pages();
    let (outcome, pages) = page_faults(call);
    assert!(pages.is_none_or(|pages| pages < most), "{pages:?} pages were touched");
    outcome
}

/// The sizes are so large that the allocator maps every table afresh, and does not zero an old one.
#[cfg(target_pointer_width = "64")]
#[test]
fn untouched_pages_stay_untouched() {
    #[derive(Clone, Copy, PartialEq)]
    #[repr(align(64))]
    struct Line(u8);
    #[derive(Clone, Copy, PartialEq)]
    #[repr(align(128))]
    struct Wider(u8);

    fn check<T: Copy + PartialEq, S: clearable::parts::OwnedStore<Entry = T>>(
        new: fn(usize, T) -> Array<T, S>,
        [fill, value]: [T; 2],
    ) {
        let most = (1 << 32) / size_of::<T>();
        let mut array = within_pages(100, || new(most / 2, fill));
        for len in [most, most / 2, 1 << 10] {
            within_pages(300, || {
                array.resize(len);
                array.clear();
                (0..10).for_each(|step| array[step * (len / 10)] = value);
                assert_eq!(array.clone().changed().count(), 10);
            });
        }
    }
    on_owned_arrays!(|Owned| {
        check(Owned::new, [0xDEAD_BEEF_u32, 1]);
        check(Owned::new, [Line(0), Line(1)]);
        check(Owned::new, [Wider(0), Wider(1)]);
    });
}

#[test]
fn only_the_pages_of_the_tags_and_the_largest_round_become_resident() {
    let (len, writes) = (1 << 26, 1_000);
    let (mut array, mut rng) = (SparseArray::new(len, 0_u32), fastrand::Rng::with_seed(1));
    // A page of tags may fault twice: when it is read, and when it is written.
    within_pages(2 * (len / 16 * 4) / 4_096 + writes * 68 / 4_096 + 50, || {
        for _ in 0..200 {
            array.clear();
            (0..writes).for_each(|_| array[rng.usize(..len)] = 1);
        }
    });
}

#[test]
fn growing_touches_only_written_pages() {
    on_owned_arrays!(|Owned| {
        for len in [7 << 18, 7 << 20] {
            // After this, glibc serves such sizes from its heap, where a reallocation copies.
            drop(std::hint::black_box(vec![0_u8; 30 << 20]));
            let mut array = Owned::new(len, 0_u32);
            let neighbour = std::hint::black_box(Vec::<u8>::with_capacity(1 << 20));
            array[len / 2] = 1;
            // Zeroing recycled tags may touch them all.
            within_pages(2 * len / 4 / 4_096 + 50, || array.grow(len + 1));
            assert!(array.changed().eq([(len / 2, &1)]));
            drop(neighbour);
        }
    });
}

#[test]
fn a_small_step_touches_few_pages_at_any_length() {
    on_owned_arrays!(|Owned| {
        for len in [1 << 22, 1 << 28] {
            let mut array = Owned::new(len, 0_u32);
            array[5] = 1;
            array.resize(len + 1);
            let ((), heap) = within_pages(30, || HeapUse::of(|| array.resize(len + 2_000)));
            assert!(heap.requests <= 3 && array[5] == 1);
        }
    });
}

#[test]
fn only_fresh_lines_make_a_tree_busy() {
    for (writes, stride, initialized) in [(1_000, 0, 8), (70, 8, 70 * 8), (90, 8, 4_096)] {
        let mut array = ClearableArray::new(1 << 16, 0_u64);
        (0..writes).for_each(|write| array[5_000 + write * stride] += 1);
        assert_eq!(array.clone().touched().count(), initialized);
    }
}

#[test]
fn a_write_initializes_at_most_64_kib_beyond_its_block() {
    fn check<const SIZE: usize>(array: &mut Array<[u8; SIZE], impl BlockStore<[u8; SIZE]>>) {
        let mut initialized = 0;
        for index in [1; 101].into_iter().chain((0..array.len()).step_by(array.len() / 128)) {
            array[index][0] += 1;
            let before = std::mem::replace(&mut initialized, array.touched().count());
            assert!((initialized - before) * SIZE <= SIZE + (64 << 10));
        }
    }
    on_every_array!(1_100, [0; 63], check);
    on_every_array!(2_100, [0; 31], check);
    on_every_array!(8_200, [0; 9], check);
    on_every_array!(520, [0; 128], check);
    on_every_array!(520, [0; 129], check);
    on_every_array!(520, [0; 1_025], check);
    on_every_array!(260, [0; 65_536], check);
}

#[test]
fn a_copy_of_equal_length_allocates_nothing() {
    on_owned_arrays!(|Owned| {
        let (mut source, mut target) = (Owned::new(100_000, 1_u32), Owned::new(100_000, 2));
        source[5] = 3;
        target[99_000] = 4;
        assert_eq!(HeapUse::of(|| target.clone_from(&source)).1.requests, 0);
        assert!(target == source && target.fill_value() == &1);
    });
}

#[test]
fn growing_by_one_reallocates_seldom() {
    on_owned_arrays!(|Owned| {
        let mut array = Owned::new(0, 0_u32);
        let ((), heap) = HeapUse::of(|| {
            for index in 0..100_000 {
                array.grow(index + 1);
                array[index] = index as u32;
            }
        });
        // A scratch type also allocates the nodes in which the thread keeps its buffers.
        let per_growth =
            if std::any::type_name::<Owned<u32>>().contains("scratch") { 5 } else { 3 };
        assert!(heap.requests <= per_growth * 18 && array.len() < 200_000);
        assert!(array.iter().copied().take(100_000).eq(0..100_000));
    });
}

#[cfg(target_pointer_width = "64")]
#[test]
fn resizing_touches_no_pages_of_the_other_trees() {
    on_owned_arrays!(|Owned| {
        let mut array = Owned::new(1 << 28, 0_u32);
        (0..1 << 28).step_by(1 << 17).for_each(|index| array[index + 20] = 1);
        array.resize(array.len() + 1);
        within_pages(100, || (0..100).for_each(|_| array.resize(array.len() + 1)));
        assert_eq!(array.changed().count(), 1 << 11);
    });
}

#[test]
fn a_short_tree_is_filled_at_the_share_of_a_complete_one() {
    // The array's lines, and the most that may be written before all are initialized. Only
    // writes on the common path are counted, and those to every other line all take it.
    for (lines, calm) in [(512, 81), (256, 41), (40, 9), (24, 9)] {
        let mut array = ClearableArray::new(8 * lines, 0_u64);
        (1..=calm).for_each(|step| array[16 * step] = 1);
        assert_eq!(array.touched().count(), 8 * calm, "{lines} lines");
        array[16 * (calm + 1)] = 1;
        assert_eq!(array.touched().count(), 8 * lines, "{lines} lines");
        assert_eq!(array.changed().count(), calm + 1);
    }
}

#[test]
fn a_slice_fills_the_siblings_of_a_dozen_lines() {
    for (lines, initialized) in [(11, 11), (12, 64)] {
        let mut memory = Box::new_uninit_slice(1 << 16);
        let mut slice = ClearableSlice::new(&mut memory, 0_u64);
        (0..lines).for_each(|line| slice[4_104 + 8 * line] = 1);
        assert_eq!(slice.touched().count(), 8 * initialized);
    }
}

#[test]
fn entries_of_over_32_kib_never_move() {
    let mut array = ClearableArray::new(4, [0_u8; (32 << 10) + 1]);
    let place = array[0].as_mut_ptr().addr();
    (1..4).rev().for_each(|index| array[index][0] = 1);
    assert_eq!(array[0].as_ptr().addr(), place);
}

#[test]
fn small_steps_keep_the_table_of_roots() {
    let tree = 1 << 15;
    let mut array = ClearableArray::new(640 * tree, 0_u8);
    let ((), heap) = HeapUse::of(|| (641..741).for_each(|trees| array.resize(trees * tree)));
    assert!(heap.requests <= 100 + 3, "a reallocation each, and one new table");
}

#[test]
fn constant_tables_have_enough_roots() {
    fn check<T: Copy>() {
        for len in [0, 1, 511, 513, 70_000] {
            assert_eq!(
                trees_needed::<T>(len),
                Blocks::<T, Buffer<T>, InlineRoots<1>>::trees_for(len)
            );
        }
    }
    assert_eq!(trees_needed::<()>(usize::MAX), 0);
    check::<[u8; 3]>();
    check::<[u8; 32 << 10]>();
    check::<[u8; 40_000]>();
    assert_eq!([trees_needed::<[u8; 32 << 10]>(9), trees_needed::<[u8; 40_000]>(9)], [1, 9]);
}
