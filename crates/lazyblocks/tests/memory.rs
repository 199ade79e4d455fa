//! A buffer keeps its entries and its alignment through resizes, also in memory that it adopted.
#![cfg(feature = "alloc")]
#![allow(unsafe_code)]

use std::fmt::Debug;

use lazyblocks::memory::Allocation;
use lazyblocks::memory::{Buffer, LINE};
use lazyblocks::plumbing::assume_init;

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(256))]
struct Aligned(u8);

/// `None` for no entries.
fn offset_in_line<T>(buffer: &Buffer<T>) -> Option<usize> {
    Some(buffer.first()?.as_ptr().addr() % LINE.max(align_of::<T>()))
}

fn survives_resizes<T: Copy + PartialEq + Debug>(mut buffer: Buffer<T>, entry: fn(u8) -> T) {
    for len in [9, 1, 300, 299, 5_000, 2, 0, 70] {
        let mut expected = Vec::from_iter((0..buffer.len()).map(|index| entry(index as u8)));
        for (place, &value) in buffer.iter_mut().zip(&expected) {
            place.write(value);
        }
        assert!(buffer.try_resize(usize::MAX).is_err() && buffer.len() == expected.len());

        buffer.try_resize(len).unwrap();
        expected.truncate(len);
        // SAFETY: these were written, and a resize keeps them.
        assert_eq!(unsafe { assume_init(&buffer[..expected.len()]) }, expected);
        assert_eq!((buffer.len(), offset_in_line(&buffer).unwrap_or(0)), (len, 0));
        let slack = buffer.allocation_size() - len * size_of::<T>();
        assert!(slack < LINE && buffer.capacity() >= len);
    }
}

fn survives_in_any_memory<T: Copy + PartialEq + Debug>(entry: fn(u8) -> T) {
    survives_resizes(Buffer::try_new(4).unwrap(), entry);
    // Memory that holds no entry at all, and memory with room to spare.
    for (len, bytes) in [(0, 1), (4, Buffer::<T>::bytes_to_adopt(6).unwrap())] {
        survives_resizes(Buffer::adopt(Allocation::try_new(bytes).unwrap(), len), entry);
    }
}

#[test]
fn a_resize_keeps_the_entries() {
    survives_in_any_memory(|byte| byte);
    survives_in_any_memory(|byte| [u64::from(byte); 3]);
    survives_in_any_memory(u128::from);
    survives_in_any_memory(Aligned);
}

#[test]
fn shrinking_succeeds_though_the_allocator_refuses() {
    let mut buffer = Buffer::<u32>::try_new(1_000).unwrap();
    let held = buffer.allocation_size();
    let resized = testkit::refusing_above(0, || [2_000, 10].map(|len| buffer.try_resize(len)));
    assert_eq!(resized.map(|outcome| outcome.is_ok()), [false, true]);
    assert_eq!((buffer.len(), buffer.allocation_size()), (10, held));
}

#[test]
#[should_panic = "the memory is too small for 100 entries"]
fn memory_that_is_too_small_is_not_adopted() {
    Buffer::<u64>::adopt(Allocation::try_new(799).unwrap(), 100);
}
