//! A `ClearableSlice` together with the memory that it borrows.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;
use std::slice;

use clearable::ClearableSlice;
use workloads::Scratch;

pub(super) struct Lent<T: 'static> {
    slice: ClearableSlice<'static, T>,
    _memory: Vec<MaybeUninit<T>>,
}

impl<T: Copy> Scratch<T> for Lent<T> {
    fn new(len: usize, fill: T) -> Self {
        let slack = 64 / size_of::<T>();
        let mut memory = Vec::<MaybeUninit<T>>::with_capacity(len + slack);
        let first = memory.as_mut_ptr();
        let skipped = first.align_offset(64).min(slack);
        // SAFETY: the range lies in the allocation, which stays put while the `Vec` moves and is
        // freed only together with the slice. No borrow of the slice leaves this file.
        let lent = unsafe { slice::from_raw_parts_mut(first.add(skipped), len) };
        Self { slice: ClearableSlice::new(lent, fill), _memory: memory }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        self.slice[index]
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        self.slice[index] = value;
    }

    #[inline]
    fn clear(&mut self) {
        self.slice.clear();
    }
}
