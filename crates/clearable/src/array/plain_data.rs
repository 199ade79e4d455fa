//! Lending a slice of plain data to code that takes its memory for uninitialized.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;
use core::ptr;

use bytemuck::Pod;

use super::ClearableSlice;

impl<'a, T: Pod> ClearableSlice<'a, T> {
    /// An array in `memory`, whatever that holds, whose entries all read `value`. O(1), and the
    /// memory is not touched.
    ///
    /// It is for plain data from a `Vec`, an arena or a mapped file. When the borrow ends, the slice
    /// holds arbitrary values, unless the last call was [`make_contiguous`](Self::make_contiguous).
    ///
    /// # Panics
    /// If the memory has more than 2^41 cache lines, which is 128 TiB.
    ///
    /// ```
    /// let mut memory = vec![0xBAD_u32; 1_000];
    /// let mut counts = clearable::ClearableSlice::over(&mut memory, 0);
    /// counts[500] += 1;
    /// counts.make_contiguous();
    /// assert_eq!(memory[499..502], [0, 1, 0]);
    /// ```
    pub fn over(memory: &'a mut [T], value: T) -> Self {
        let memory = ptr::from_mut(memory) as *mut [MaybeUninit<T>];
        // SAFETY: the layouts agree, and the slice is valid `T`s at every moment. `Blocks` writes
        // only `T`s, words of histories, and copies of its own cells, and lends no `MaybeUninit`
        // for writing. A `Pod` has no padding, so all those bytes are initialized, and any are valid.
        Self::new(unsafe { &mut *memory }, value)
    }
}
