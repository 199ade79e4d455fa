//! What only scratch arrays do: passing memory on.

use std::cell::RefCell;
use std::panic::UnwindSafe;
use std::sync::mpsc;
use std::thread;

use clearable::SparseMap;
use clearable::iter::ChangedEntries;
use clearable::scratch::{Array, Map, Set, release, retained_bytes};
use folklore::pool::Runs;
use testkit::{HeapUse, assert_send_sync, page_faults, panic_message};

use testkit::oracles::arrays::subject::{Entry, OverAligned, Padded};

/// Makes an array, checks that it is blank, and leaves a mark at both ends.
fn used<T: Entry>(len: usize) -> Array<T> {
    let mut array = Array::new(len, T::of(1));
    assert!(array.len() == len && array.get(len).is_none() && array.touched().next().is_none());
    for index in [0, len - 1] {
        assert_eq!(array.replace(index, T::of(2)).number(), 1);
    }
    assert!(std::ptr::from_ref(&array[0]).is_aligned());
    array
}

#[test]
fn a_warm_thread_allocates_nothing() {
    let local = 7;
    let calls = || {
        drop(used::<u8>(1 << 22));
        drop((used::<Padded>(100), used::<u64>(1 << 20), Set::new(1 << 26), used::<&u8>(9)));
        drop(used::<OverAligned>(3_000));
        assert_eq!(*Array::new(50, &local)[49], 7);
        assert_eq!(Array::new(usize::MAX, ()).len(), usize::MAX);
        assert!(Map::new(1 << 20).insert(7, &local).is_none());
        let mut grown = Set::default();
        assert!((0..1 << 20).step_by(999).all(|member| grown.grow_and_insert(member)));
    };
    (0..3).for_each(|_| calls());
    for _ in 0..3 {
        assert_eq!(HeapUse::of(calls).1.requests, 0);
    }
}

#[test]
fn new_and_drop_touch_no_pages() {
    let make = || (10..=28).rev().for_each(|log2| drop(Array::new(1 << log2, 0_u32)));
    make();
    // Counting may touch a page or two of its own.
    assert!(page_faults(make).1.is_none_or(|pages| pages < 4));
}

#[test]
fn a_thread_counts_what_it_keeps() {
    release();
    let (sizes, heap) = HeapUse::of(|| {
        let arrays: [_; 40] = std::array::from_fn(|turn| used::<u64>(1_000 * (turn * 7 % 40 + 1)));
        assert_eq!(retained_bytes(), 0);
        arrays.map(|array| array.allocation_size())
    });
    assert_eq!([retained_bytes(), heap.held as usize], [sizes.iter().sum::<usize>(); 2]);
    assert_eq!((HeapUse::of(release).1.held, retained_bytes()), (-heap.held, 0));
}

#[test]
fn lengths_that_creep_upward_seldom_allocate() {
    release();
    let ((), heap) = HeapUse::of(|| (1..=2_000).for_each(|step| drop(used::<u64>(50 * step))));
    assert!(heap.requests < 150 && retained_bytes() < 100_000 * 9 * 3);
}

#[test]
fn recursion_and_a_panic_give_the_memory_back() {
    fn descend(depth: usize) {
        let mut mine = used::<u64>(1_000);
        mine[500] = depth as u64;
        assert!(depth < 50, "deep enough");
        descend(depth + 1);
    }
    assert!(panic_message(|| descend(0)).is_some());
    let (arrays, heap) = HeapUse::of(|| [(); 50].map(|()| used::<u64>(1_000)));
    assert!(heap.requests == 0 && arrays.iter().all(|array| array[500].number() == 1));
}

#[test]
fn memory_stays_with_the_thread_that_drops_it() {
    drop(Set::default());
    release();
    let array = thread::spawn(|| used::<u64>(1_000)).join().unwrap();
    let size = array.allocation_size();
    drop(array);
    assert_eq!(retained_bytes(), size);
}

#[test]
fn a_thread_that_is_ending_can_make_and_drop_arrays() {
    struct Last(Option<Array<u64>>, mpsc::Sender<usize>);

    impl Drop for Last {
        fn drop(&mut self) {
            drop((self.0.take(), used::<u8>(500)));
            release();
            self.1.send(retained_bytes()).unwrap();
        }
    }

    thread_local! {
        static EARLY: RefCell<Option<Last>> = const { RefCell::new(None) };
        static LATE: RefCell<Option<Last>> = const { RefCell::new(None) };
    }
    let (sender, receiver) = mpsc::channel();
    // One of the two is dropped before the shelves, and the other after them.
    let work = move || {
        EARLY.set(Some(Last(None, sender.clone())));
        EARLY.with_borrow_mut(|last| last.as_mut().unwrap().0 = Some(used(1_000)));
        LATE.set(Some(Last(Some(used(1_000)), sender)));
    };
    thread::spawn(work).join().unwrap();
    assert!(receiver.iter().eq([0, 0]));
}

#[test]
fn shrinking_frees_the_memory_of_a_larger_array() {
    release();
    drop(used::<u64>(128));
    let mut array = used::<u64>(100);
    array.shrink_to_fit();
    assert!(array.allocation_size() < 1_500 && retained_bytes() == 0 && array[99].number() == 2);
}

#[test]
fn a_refusal_is_the_siblings() {
    for len in [usize::MAX, usize::MAX / 8, usize::MAX / 1_024] {
        let ours = testkit::refusing_above(1 << 20, || Array::try_new(len, 0_u64).map(drop));
        let theirs =
            testkit::refusing_above(1 << 20, || clearable::SparseArray::try_new(len, 0_u64));
        assert_eq!(ours, theirs.map(drop));
    }
    assert_eq!(
        Set::try_new(usize::MAX).map(drop),
        clearable::SparseBitSet::try_new(usize::MAX).map(drop)
    );
}

const _: () = {
    assert_send_sync::<Array<u8>>();
    assert_send_sync::<Set>();
    assert_send_sync::<Map<u8>>();

    fn _name_the_iterator(array: &Array<u32>) -> ChangedEntries<'_, u32, Runs<'_, u32, u32>> {
        array.changed()
    }

    fn _unwind<T: Copy + UnwindSafe>(scratch: Map<T>, kept: SparseMap<T>) -> impl UnwindSafe {
        (scratch, kept)
    }

    fn _shorten<'a>(array: Array<&'static u8>) -> Array<&'a u8> {
        array
    }
};
