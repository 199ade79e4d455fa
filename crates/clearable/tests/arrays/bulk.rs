//! Several entries at once.

use std::hash::{Hash, Hasher};
use std::slice::GetDisjointMutError::{IndexOutOfBounds, OverlappingIndices};

use clearable::Array;
use clearable::parts::BlockStore;
use replay::panic_message;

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
        (array[0], array[900]) = (1, 1);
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
