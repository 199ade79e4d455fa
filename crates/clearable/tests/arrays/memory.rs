//! Bytes and pages, counted.

use clearable::{BitSet, ClearableArray, ClearableSlice};
use replay::HeapUse;

#[test]
fn the_heap_keeps_its_bound() {
    fn check<T: Copy>(value: T) {
        assert!(size_of::<ClearableArray<T>>() <= 512 && size_of::<ClearableSlice<T>>() <= 512);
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
}

#[test]
fn nothing_allocates_after_new() {
    let (mut sets, heap) = HeapUse::of(|| [(); 48].map(|()| BitSet::new(1 << 20)));
    assert!(heap.held <= (6 << 20) + 48 * (16 + 512));
    let mut array = ClearableArray::new(1 << 22, 0_u32);
    let ((), heap) = HeapUse::of(|| {
        for set in &mut sets {
            set.extend((0..1 << 20).step_by(9_001));
            set.clear();
        }
        (0..1 << 22).step_by(1_001).for_each(|index| array[index] = 1);
        array.reset(5..3_000_000);
        assert_eq!(array.changed().count(), 1_194);
        array.fill(2);
    });
    assert_eq!(heap.requests, 0);
}

/// The pages that this thread touches for the first time in `call`.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn page_faults<T>(call: impl FnOnce() -> T) -> (T, usize) {
    let count = || {
        let stat = std::fs::read_to_string("/proc/thread-self/stat").unwrap();
        stat.rsplit_once(')')
            .unwrap()
            .1
            .split_whitespace()
            .nth(7)
            .unwrap()
            .parse::<usize>()
            .unwrap()
    };
    let before = count();
    (call(), count() - before)
}

#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
#[test]
fn untouched_pages_stay_untouched() {
    let (mut array, faults) = page_faults(|| ClearableArray::new(1 << 30, 0xDEAD_BEEF_u32));
    assert!(faults < 100, "new touched {faults} pages");
    for len in [1 << 30, 1 << 24, 1 << 10] {
        let ((), faults) = page_faults(|| {
            array.resize(len);
            array.clear();
            (0..10).for_each(|step| array[step * (len / 10)] = 1);
            assert_eq!(array.clone().changed().count(), 10);
            array.reset(1..);
        });
        assert!(faults < 200, "ten writes, a clone and a clear touched {faults} pages at {len}");
    }
}

#[test]
fn only_fresh_lines_make_a_tree_busy() {
    for (writes, stride, initialized) in [(1_000, 0, 8), (90, 8, 90 * 8), (110, 8, 4_096)] {
        let mut array = ClearableArray::new(1 << 16, 0_u64);
        (0..writes).for_each(|write| array[5_000 + write * stride] += 1);
        assert_eq!(array.clone().touched().count(), initialized);
    }
}
