//! An array that borrows its memory, together with that memory.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;
use std::slice;

use clearable::parts::InlineRoots;
use clearable::{Clearable, ClearableSlice};
use workloads::Reusable;

/// It has enough roots for 128 MiB.
pub(super) type Inline<T> = Clearable<T, &'static mut [MaybeUninit<T>], InlineRoots<4_096>>;

pub(super) struct WithMemory<T, A> {
    array: A,
    _memory: Vec<MaybeUninit<T>>,
}

impl<T, A> WithMemory<T, A> {
    /// `make` gets memory that starts on a cache line.
    fn lend(len: usize, make: impl FnOnce(&'static mut [MaybeUninit<T>]) -> A) -> Self
    where
        T: 'static,
    {
        let slack = 64 / size_of::<T>();
        let mut memory = Vec::<MaybeUninit<T>>::with_capacity(len + slack);
        let first = memory.as_mut_ptr();
        let first = first.wrapping_add(first.align_offset(64).min(slack));
        // SAFETY: the range lies in the allocation, which stays put while the `Vec` moves and is
        // freed only together with the array. No borrow of the array leaves this file.
        let lent = unsafe { slice::from_raw_parts_mut(first, len) };
        Self { array: make(lent), _memory: memory }
    }
}

macro_rules! borrowing {
    ($array:ty, $new:expr) => {
        impl<T: Copy + 'static> Reusable<T> for WithMemory<T, $array> {
            fn new(len: usize, fill: T) -> Self {
                Self::lend(len, |memory| $new(memory, fill))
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
    };
}

borrowing!(ClearableSlice<'static, T>, ClearableSlice::new);
borrowing!(Inline<T>, |memory, fill| Clearable::from_parts(memory, InlineRoots::new(), fill));
