//! The one place that takes a value cell for initialized.
//!
//! Invariant: the first `len` cells hold values. No table has a say in that.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::{ptr, slice};

use crate::Memory;

/// Cells that are not touched, however they are aligned.
#[cfg(feature = "alloc")]
pub(crate) fn uninitialized<T>(
    len: usize,
) -> Result<alloc::boxed::Box<[core::mem::MaybeUninit<T>]>, ()> {
    let mut cells = alloc::vec::Vec::new();
    cells.try_reserve_exact(len).map_err(drop)?;
    // SAFETY: there is room for `len` cells, which may hold any bytes.
    unsafe { cells.set_len(len) };
    Ok(cells.into_boxed_slice())
}

/// The memory of a map, with its values as in a `Vec` that cannot grow.
pub(super) struct Dense<T, M> {
    memory: M,
    len: usize,
    values: PhantomData<T>,
}

impl<T: Copy, M: Memory<T>> Dense<T, M> {
    pub(super) fn new(memory: M) -> Self {
        Self { memory, len: 0, values: PhantomData }
    }

    #[inline]
    pub(super) fn memory(&self) -> &M {
        &self.memory
    }

    #[inline]
    pub(super) fn values(&self) -> &[T] {
        // SAFETY: by the invariant. A cell is a `T` or a `MaybeUninit<T>`, which have one layout.
        unsafe { slice::from_raw_parts(self.memory.values().as_ptr().cast(), self.len) }
    }

    #[inline]
    pub(super) fn parts_mut(&mut self) -> (&mut [T], &mut M::Links) {
        let (cells, links) = self.memory.parts_mut();
        // SAFETY: as in `values`, and the cells are borrowed exclusively.
        (unsafe { slice::from_raw_parts_mut(cells.as_mut_ptr().cast(), self.len) }, links)
    }

    /// Appends copies of the `values`, which never pass through the stack. They must fit.
    #[inline]
    pub(super) fn extend(&mut self, values: &[T]) {
        let end = self.len + values.len();
        let cells = &mut self.memory.parts_mut().0[self.len..end];
        // SAFETY: there is a cell for each value. They are exclusive, and have the layout of `T`.
        unsafe {
            ptr::copy_nonoverlapping(values.as_ptr(), cells.as_mut_ptr().cast(), cells.len())
        };
        self.len = end;
    }

    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }
}
