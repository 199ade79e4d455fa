//! An array that borrows its memory, together with that memory.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;
use std::slice;

use clearable::Clearable;
use clearable::parts::{InlineRoots, Roots};
use workloads::Scratch;

/// Enough for 128 MiB.
pub(super) type Inline = InlineRoots<4_096>;

/// With a `Color` for `R`, it is a `ClearableSlice`.
pub(super) struct WithMemory<T: 'static, R: Roots> {
    array: Clearable<T, &'static mut [MaybeUninit<T>], R>,
    _memory: Vec<MaybeUninit<T>>,
}

impl<T: Copy, R: Roots + Default> Scratch<T> for WithMemory<T, R> {
    fn new(len: usize, fill: T) -> Self {
        let slack = 64 / size_of::<T>();
        let mut memory = Vec::<MaybeUninit<T>>::with_capacity(len + slack);
        let first = memory.as_mut_ptr();
        let skipped = first.align_offset(64).min(slack);
        // SAFETY: the range lies in the allocation, which stays put while the `Vec` moves and is
        // freed only together with the array. No borrow of the array leaves this file.
        let lent = unsafe { slice::from_raw_parts_mut(first.add(skipped), len) };
        Self { array: Clearable::from_parts(lent, R::default(), fill), _memory: memory }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        self.array[index]
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        self.array[index] = value;
    }

    #[inline]
    fn clear(&mut self) {
        self.array.clear();
    }
}
