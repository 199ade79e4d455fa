//! Costs that would surprise, counted.

use std::cell::Cell;

use clearable::parts::{BlockStore, OwnedStore};
use clearable::{Array, FnArray};

thread_local! {
    static STEPS: Cell<usize> = const { Cell::new(0) };
}

fn steps<T>(call: impl FnOnce() -> T) -> (T, usize) {
    STEPS.set(0);
    (call(), STEPS.get())
}

/// An entry whose comparisons are steps.
#[derive(Clone, Copy)]
struct Counted(u64);

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        STEPS.set(STEPS.get() + 1);
        self.0 == other.0
    }
}

#[test]
fn equality_follows_what_was_written() {
    fn check(array: &mut Array<Counted, impl BlockStore<Counted>>) {
        on_owned_arrays!(|Owned| {
            let mut other = Owned::new(array.len(), Counted(0));
            array[70_000] = Counted(1);
            other[70_000] = Counted(1);
            other[5] = Counted(0);
            let (equal, comparisons) = steps(|| *array == other);
            assert!(equal && comparisons < 50, "{comparisons} comparisons");
            other[5] = Counted(2);
            assert!(*array != other);
        });
    }
    on_every_array!(1 << 20, Counted(0), check);
}

#[test]
fn a_shift_lengthens_a_written_run_by_one_block_and_a_reset_trims_it() {
    const BLOCK: usize = 16;
    fn check(array: &mut Array<u32, impl BlockStore<u32>>) {
        let (len, written) = (array.len(), 5_000);
        array[written] = 1;
        for shifts in [2, 4, 6] {
            array.copy_within(..len - 1, 1);
            array.copy_within(1.., 0);
            assert_eq!(array.touched().count(), (1 + shifts) * BLOCK);
        }
        array.reset(..written);
        array.reset(written + 1..);
        assert!(array.touched().count() == BLOCK && array.changed().eq([(written, &1)]));
    }
    on_every_array!(1 << 14, 0, check);
}

#[test]
fn neighbours_that_were_written_in_order_come_in_few_runs() {
    fn check(array: &mut Array<u64, impl BlockStore<u64>>) {
        array.fill_range(80..2_480, 1);
        let runs = array.store().runs().count();
        assert!(runs <= 8, "300 blocks come in {runs} runs");
    }
    on_every_array!(1 << 14, 0, check);
}

/// An iterator that walked would not end.
#[test]
fn iterators_jump() {
    fn check<I: DoubleEndedIterator>(entries: impl Fn() -> I) {
        assert_eq!(entries().count(), usize::MAX);
        assert!(entries().last().is_some() && entries().nth(usize::MAX - 1).is_some());
        assert!(entries().rev().nth(usize::MAX - 1).is_some());
    }
    on_owned_arrays!(|Owned| {
        let array = Owned::new(usize::MAX, ());
        check(|| array.iter());
        check(|| array.clone().into_iter());
    });

    let function = FnArray::new(1 << 20, |index| {
        STEPS.set(STEPS.get() + 1);
        index as u64
    });
    let (found, calls) = steps(|| {
        [function.iter().rev().nth(5), function.iter().nth(900_000), function.iter().last()]
    });
    assert_eq!((found, calls), ([(1 << 20) - 6, 900_000, (1 << 20) - 1].map(Some), 3));
    assert_eq!(steps(|| function.iter().count()), (1 << 20, 0));
}

#[test]
fn large_entries_stay_off_the_stack() {
    const SIZE: usize = 256 << 10;
    static FILL: [u8; SIZE] = [1; SIZE];
    fn check<S: OwnedStore<Entry = [u8; SIZE]> + Send + 'static>(
        new: fn(usize, [u8; SIZE]) -> Array<[u8; SIZE], S>,
    ) {
        // The handle holds the fill value, so making one needs an ordinary stack.
        let mut array = Box::new(new(6, FILL));
        let mut copy = array.clone();
        let work = move || {
            array[0][9] = 2;
            array[4][9] = 3;
            array.reset(3..5);
            array.resize(9);
            array.grow(10);
            array.resize(6);
            array.shrink_to_fit();
            copy.clone_from(&array);
            assert!(copy == array && copy.changed().count() == 1);
            assert_eq!(copy.make_contiguous()[0][9], 2);
        };
        let cramped = std::thread::Builder::new().stack_size(SIZE / 2);
        cramped.spawn(work).unwrap().join().unwrap();
    }
    on_owned_arrays!(|Owned| { check(Owned::new) });
}
