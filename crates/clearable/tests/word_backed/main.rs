//! `WordArray`, `PackedArray` and `FnArray`.

#[cfg(feature = "serde")]
mod serde_forms;

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicUsize, Ordering};

use clearable::theorem::{self, Written};
use clearable::{Backing, Error, FnArray, PackedArray, WordArray, iter};
use testkit::{HeapUse, assert_send_sync, panic_message};

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[test]
fn random_operations_match_a_map() {
    testkit::property(
        "word_backed",
        150,
        &["entries wider than words"],
        testkit::oracles::word_backed::run,
    );
}

#[test]
fn the_heap_is_the_data_and_the_redundancy() {
    for (len, width, t) in [(0, 1, 1), (1_001, 7, 1), (4_000_000, 3, 1), (4_000_000, 3, 22)] {
        let (array, heap) =
            HeapUse::of(|| PackedArray::<WordArray<u32>>::try_with_t(len, width, t).unwrap());
        let words = array.backing();
        let bound = theorem::redundancy_bound::<u32>(words.len(), t).unwrap().max(1) as usize;
        assert_eq!(8 * heap.held as usize + 1, 32 * words.len() + words.redundancy_bits());
        assert!(8 * words.allocation_size() < len * width as usize + bound + 31);
    }
}

#[test]
fn a_backing_holds_each_entry_xor_its_initial_value() {
    let (mut packed, mut function) = (PackedArray::new(2, 4), FnArray::new(2, |_| 0b0101));
    packed.fill(0b0101);
    packed.set(0, 0b0110);
    function.set(0, 0b0110);
    assert_eq!([packed.backing().load(0), function.backing().load(0)], [0b0011; 2]);
}

#[test]
fn zero_sizes() {
    assert!(PackedArray::default().is_empty() && WordArray::<u8>::default().is_empty());
    assert_eq!(FnArray::new(0, |_| unreachable!()).get(0), None);
    assert_eq!(WordArray::<u8>::try_new(5, 0), Err(Error::ZeroT));
    assert_eq!(PackedArray::try_new(5, 0), Err(Error::Width { width: 0 }));
    assert_eq!(PackedArray::try_new(5, 65), Err(Error::Width { width: 65 }));
    assert_eq!(
        PackedArray::try_new(usize::MAX, 64),
        Err(Error::Allocation { len: usize::MAX, entry_bits: 64 })
    );
}

#[test]
fn a_clear_resets_and_allocates_nothing() {
    let (mut words, mut packed) = (WordArray::<u32>::new(1_000, 2), PackedArray::new(1_000, 5));
    let mut function = FnArray::new(1_000, |_| 4);
    words.set(0, 1);
    packed.set(0, 1);
    function.set(0, 1);
    let ((), heap) = HeapUse::of(|| {
        for _ in 0..3 {
            words.clear();
            packed.clear();
            function.clear();
            assert_eq!((words.get(0), packed.get(0), function.get(0)), (Some(0), Some(0), Some(4)));
        }
    });
    assert_eq!(heap.requests, 0);
}

#[test]
fn a_panic_in_g_changes_nothing() {
    let mut array = FnArray::over(WordArray::<u8>::new(100, 1), |index| {
        if index == 7 { panic!("no value") } else { 100 * index as u64 }
    });
    assert!(panic_message(|| array.swap(1, 7)).is_some());
    assert_eq!(panic_message(|| array.set(3, 0)).unwrap(), "value 300 does not fit in 8 bits");
    assert_eq!((array.get(1), array.backing().iter().max()), (Some(100), Some(0)));
}

#[test]
fn a_wrong_backing_only_panics_or_misleads() {
    struct Liar(u32);
    impl Backing for Liar {
        fn word_count(&self) -> usize {
            usize::MAX
        }
        fn word_bits(&self) -> u32 {
            self.0
        }
        fn load(&self, _: usize) -> u64 {
            u64::MAX
        }
        fn store(&mut self, _: usize, _: u64) {}
        fn zero(&mut self) {}
    }
    assert!(panic_message(|| PackedArray::try_over(Liar(0), 10, 3).map(drop)).is_some());
    assert!(PackedArray::try_over(Liar(1_000), 100, 3).unwrap().iter().all(|entry| entry < 8));
}

#[test]
fn the_past_is_invisible_and_clones_stay_sparse() {
    let mut sparse = WordArray::<u16>::new(2_200, 1);
    let mut dense = WordArray::<u16>::new(2_200, 5);
    (0..2_200).for_each(|index| dense.set(index, u16::from(index == 30)));
    sparse.set(30, 1);
    let hasher = RandomState::new();
    assert!(sparse == dense && hasher.hash_one(&sparse) == hasher.hash_one(&dense));
    assert!(sparse.clone().written().eq(22..44) && sparse.clone() == sparse);
    let mut packed = PackedArray::new(3, 2);
    packed.fill(3);
    packed.set(1, 0);
    assert_eq!((format!("{packed:?}"), packed.iter().rev().len()), ("[3, 0, 3]".to_owned(), 3));
}

const _: () = {
    assert_send_sync::<WordArray<u8>>();
    assert_send_sync::<PackedArray>();
    assert_send_sync::<FnArray<fn(usize) -> u64>>();
    assert_send_sync::<iter::Values<PackedArray>>();
    assert_send_sync::<Written<u8>>();
    assert_send_sync::<theorem::SingleTree<u8>>();
};

#[test]
fn arrays_that_start_differently_are_unequal() {
    let (zeros, mut ones) = (PackedArray::new(100, 3), PackedArray::new(100, 3));
    ones.fill(1);
    assert!(zeros != ones);
    let shifted = |shift: u64| FnArray::new(100, move |index| index as u64 + shift);
    assert!(shifted(1) != shifted(2));
}

#[test]
fn equality_follows_what_was_written() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let mut array = FnArray::new(1 << 20, |_| {
        CALLS.fetch_add(1, Ordering::Relaxed);
        0
    });
    array.set(5, 9);
    assert!(array == array.clone() && CALLS.load(Ordering::Relaxed) < 10);
}

#[test]
fn a_copy_of_equal_size_allocates_nothing() {
    fn check<A: Clone + PartialEq>(mut target: A, change: fn(&mut A)) {
        let mut source = target.clone();
        change(&mut source);
        assert_eq!(HeapUse::of(|| target.clone_from(&source)).1.requests, 0);
        assert!(target == source);
    }
    check(WordArray::<u32>::new(1_000, 2), |array| array.set(5, 1));
    check(PackedArray::new(1_000, 2), |array| array.set(5, 1));
    check(FnArray::new(1_000, |_| 0), |array| array.set(5, 1));
    check(folklore::FolkloreArray::new(1_000, 0), |array| array[5] = 1);
}

#[test]
fn a_backing_that_lists_nothing_is_scanned() {
    struct Plain([u64; 4]);
    impl Backing for Plain {
        fn word_count(&self) -> usize {
            4
        }
        fn word_bits(&self) -> u32 {
            64
        }
        fn load(&self, index: usize) -> u64 {
            self.0[index]
        }
        fn store(&mut self, index: usize, word: u64) {
            self.0[index] = word;
        }
        fn zero(&mut self) {
            self.0 = [0; 4];
        }
    }
    assert!(Plain([0, 7, 0, 9]).nonzero_words().eq([(1, 7), (3, 9)]));
}

#[test]
fn there_is_no_word_past_the_end() {
    assert_eq!([3, 100].map(|len| WordArray::<u8>::new(len, 1).get(len)), [None; 2]);
}
