//! Several entries at once.

use std::hash::{Hash, Hasher};
use std::slice::GetDisjointMutError::{IndexOutOfBounds, OverlappingIndices};

use clearable::parts::{BlockPool, BlockStore, Blocks, Inline, InlineRoots};
use clearable::{Array, Clearable, ClearableSlice};
use testkit::{folded, panic_message};

use testkit::oracles::arrays::subject::{Entry, Padded};

#[test]
fn disjoint_entries_may_be_historians_and_proxies() {
    // A block is eight entries. The first of a tree or a subtree keeps a history, and the last is
    // its proxy until it is opened.
    fn check(array: &mut Array<u64, impl BlockStore<u64>>) {
        let blocks = [0, 1, 62, 63, 64, 127, 510, 511, 512, 599];
        for plan in 0..1_000 {
            let indices = [plan / 100, plan / 10 % 10, plan % 10].map(|digit| 8 * blocks[digit]);
            let indices = [indices[0], indices[1] + 1, indices[2] + 2];
            array.clear();
            for (entry, value) in array.get_disjoint_mut(indices).unwrap().into_iter().zip(1..) {
                assert_eq!(std::mem::replace(entry, value), 9);
            }
            assert_eq!(
                (indices.map(|index| array[index]), array.changed().count()),
                ([1, 2, 3], 3)
            );
        }
        array.clear();
        assert_eq!(array.get_disjoint_mut([3, 4_800]), Err(IndexOutOfBounds));
        assert_eq!(array.get_disjoint_mut([3, 70, 3]), Err(OverlappingIndices));
        assert_eq!(array.touched().count(), 0);
    }
    on_every_array!(4_800, 9, check);
}

#[test]
fn a_panic_in_an_update_keeps_what_was_written() {
    fn check(array: &mut Array<u64, impl BlockStore<u64>>) {
        array[0] = 1;
        array[900] = 1;
        let update = |index, entry: &mut u64| {
            assert!(index != 900);
            *entry *= 2;
        };
        assert!(panic_message(|| array.update_touched(update)).is_some());
        assert_eq!((array[0], array[900], array.changed().count()), (2, 1, 2));
    }
    on_every_array!(1_000, 0, check);
}

#[test]
fn a_copy_initializes_only_what_it_must() {
    fn check(array: &mut Array<u64, impl BlockStore<u64>>) {
        let mut out = vec![0; 50_000];
        array.copy_to_slice(3, &mut out);
        assert!(array.touched().count() == 0 && out == [9; 50_000]);
        // The blocks of 803..8_797 are 100 to 1_099.
        array.copy_from_slice(803, &out[..7_994]);
        assert_eq!(array.touched().count(), 8_000);
        array.copy_within(20_000..27_994, 803);
        assert_eq!(array.touched().count(), 16);
        // Overlapping either way, an entry takes two blocks along at most.
        for start in [1, 30_003, 29_999] {
            array.clear();
            array[40_000] = 1;
            array.copy_within(30_000..50_000, start);
            assert!(array[start + 10_000] == 1 && array.touched().count() <= 24);
        }
    }
    on_every_array!(60_000, 9, check);
}

#[test]
fn a_store_refuses_to_write_blocks_that_are_not_whole_or_in_bounds() {
    fn check(mut store: impl BlockStore<u64>) {
        for range in [1..9, 8..12, 4..16, 96..104, 88..104, 800..808] {
            let entries = vec![1; range.len()];
            let write = panic_message(|| store.write_blocks(range.start, &entries));
            let fill = panic_message(|| store.fill_blocks(range, &1));
            assert_eq!(write.as_deref(), Some("the entries are not whole blocks in bounds"));
            assert_eq!(fill, write);
        }
        assert!(panic_message(|| store.write_blocks(usize::MAX - 7, &[1; 8])).is_some());
        assert_eq!(store.runs().count(), 0);
    }
    check(BlockPool::<u64>::new(100));
    check(Blocks::new(&mut *Box::new_uninit_slice(100)));
}

#[test]
fn entries_by_value_come_in_order_from_both_ends() {
    on_owned_arrays!(|Owned| {
        let (mut array, mut plain) = (Owned::new(1_003, 9), vec![9; 1_003]);
        for index in (0..1_003).map(|step| step * 37 % 1_003).filter(|index| index / 100 != 4) {
            array[index] = index;
            plain[index] = index;
        }
        let trimmed = || {
            let mut entries = array.clone().into_iter();
            assert_eq!((entries.nth(2), entries.next_back()), (Some(2), Some(1_002)));
            entries
        };
        assert_eq!(folded(trimmed()), plain[3..1_002]);
        assert!(folded(trimmed().rev()).iter().eq(plain[3..1_002].iter().rev()));
    });
}

#[test]
fn a_copy_past_the_end_panics_as_a_slice_does() {
    fn check(array: &mut Array<u64, impl BlockStore<u64>>) {
        let mut plain = [0; 100];
        let expected = panic_message(|| plain[std::hint::black_box(98..101)].len());
        assert_eq!(panic_message(|| array.copy_from_slice(98, &[1; 3])), expected);
        assert_eq!(panic_message(|| array.copy_to_slice(98, &mut [1; 3])), expected);
        assert!(panic_message(|| array.copy_from_slice(usize::MAX, &[1; 3])).is_some());
        assert!(panic_message(|| array.copy_from_slice(101, &[])).is_some());
        for (start, end, to) in
            [(0, 101, 0), (5, 3, 0), (0, 50, 51), (0, 0, 101), (0, 1, usize::MAX)]
        {
            let expected = panic_message(|| plain.copy_within(start..end, to)).unwrap();
            assert_eq!(panic_message(|| array.copy_within(start..end, to)).unwrap(), expected);
        }
        array.copy_from_slice(100, &[]);
        assert_eq!(array.touched().count(), 0);
    }
    on_every_array!(100, 9, check);
}

#[test]
fn copies_of_entries_without_a_size_take_no_time() {
    on_owned_arrays!(|Owned| {
        let mut array = Owned::new(usize::MAX, ());
        array.copy_from_slice(1, &[(); usize::MAX - 1]);
        array.copy_to_slice(0, &mut [(); usize::MAX]);
        array.copy_within(5.., 0);
        assert_eq!(array.changed_sorted().count(), 0);
    });
}

#[test]
fn an_array_that_owns_its_memory_works_wherever_it_is_moved() {
    #[repr(C, align(64))]
    struct Placed<const SKIP: usize, A>([u64; SKIP], A);

    type Owner<T> = Clearable<T, clearable::parts::Inline<T, 16_384>, InlineRoots<2>>;

    fn moved<const SKIP: usize, T: Entry>(array: Owner<T>) -> Owner<T> {
        let mut placed = std::hint::black_box(Box::new(Placed([0; SKIP], array)));
        assert!(
            placed.1.changed_sorted().map(|(index, _)| index).eq((0..SKIP).map(|step| 90 * step))
        );
        placed.1[90 * SKIP] = T::of(2);
        placed.1
    }
    fn check<T: Entry>() {
        let array = Owner::from_parts(Default::default(), InlineRoots::new(), T::of(1));
        let array = moved::<3, T>(moved::<2, T>(moved::<1, T>(moved::<0, T>(array))));
        let array = moved::<7, T>(moved::<6, T>(moved::<5, T>(moved::<4, T>(array))));
        assert_eq!(array.changed().count(), 8);
    }
    check::<u8>();
    check::<[u8; 3]>();
    check::<Padded>();
    check::<&u8>();
}

#[test]
fn lent_plain_data_is_usable_after_a_leak_and_after_a_panic() {
    let mut memory = vec![7_u32; 1_000];
    let mut array = ClearableSlice::over(&mut memory, 0);
    array[0] = 12_345;
    #[allow(clippy::forget_non_drop, reason = "it shows that nothing waits for a destructor")]
    std::mem::forget(array);
    assert_eq!(memory.iter().filter(|&&entry| entry == 12_345).count(), 1);
    let fail = || {
        let mut array = ClearableSlice::over(&mut memory, 5);
        array[500] = 6;
        array.update_touched(|_, _| panic!("halfway"));
    };
    assert!(panic_message(fail).is_some() && memory[500] == 6);
}

#[test]
fn small_entries_are_hashed_many_at_a_time() {
    struct Calls(usize);

    impl Hasher for Calls {
        fn write(&mut self, _: &[u8]) {
            self.0 += 1;
        }
        fn finish(&self) -> u64 {
            self.0 as u64
        }
    }

    for len in [1 << 10, 1 << 16] {
        let mut calls = Calls(0);
        clearable::SparseArray::new(len, 1_u32).hash(&mut calls);
        assert_eq!(calls.0, 1 + len / 128);
    }
}

#[test]
fn inline_memory_is_aligned_and_holds_whole_entries() {
    #[derive(Clone, Copy)]
    #[repr(align(256))]
    struct Aligned(#[allow(dead_code, reason = "it gives a size")] u8);

    let mut array =
        Clearable::from_parts(Inline::<_, 1_000>::new(), InlineRoots::<1>::new(), Aligned(0));
    assert!(array.len() == 3 && std::ptr::from_mut(&mut array[2]).is_aligned());
    let units = Clearable::from_parts(Inline::<_, 9>::new(), InlineRoots::<0>::new(), ());
    assert_eq!((units.len(), size_of::<Inline<u8, 128>>()), (9, 128));
}
