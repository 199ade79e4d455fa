//! The one place that takes a value cell for initialized.
//!
//! Invariant: a key has a code exactly if its cell was written since the last `clear`. The owners of
//! the codes below `count` are written here alone, so garbage in the tables cannot forge one.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::{hint, ptr, slice};

use wordram::Word;
use wordram::blocks::out_of_bounds;

use crate::{Code, Memory, Tables, TablesMut};

pub(super) struct RawMap<T, M> {
    memory: M,
    count: usize,
    /// The universe once every key is present, else zero. Keys below it need no table.
    certain: usize,
    /// Whether every key is present and is its own code, whatever the tables hold.
    in_order: bool,
    values: PhantomData<T>,
}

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

impl<T: Copy, M: Memory<T>> RawMap<T, M> {
    pub(super) fn new(memory: M) -> Self {
        Self { memory, count: 0, certain: 0, in_order: false, values: PhantomData }
    }

    pub(super) fn memory(&self) -> &M {
        &self.memory
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        (self.count, self.certain, self.in_order) = (0, 0, false);
    }

    /// Gives every key its value, and touches no table.
    #[cfg(feature = "alloc")]
    pub(super) fn assign_all(&mut self, values: &[T]) {
        let cells = self.memory.values_mut();
        assert_eq!(cells.len(), values.len());
        // SAFETY: the lengths agree, the cells are exclusive, and they have the layout of `T`.
        unsafe {
            ptr::copy_nonoverlapping(values.as_ptr(), cells.as_mut_ptr().cast(), values.len())
        };
        (self.count, self.certain, self.in_order) = (values.len(), values.len(), true);
    }

    /// The values, if they were given all at once.
    pub(super) fn in_order(&self) -> Option<&[T]> {
        let cells = self.memory.values();
        // SAFETY: every key is present then; the rest is as in `get`.
        self.in_order.then(|| unsafe { slice::from_raw_parts(cells.as_ptr().cast(), cells.len()) })
    }

    #[inline(always)]
    fn contains(&self, key: usize) -> bool {
        key < self.certain || {
            let (universe, pairs) = (self.memory.values().len(), self.pairs().len());
            // SAFETY: the memory has two words for each key, and no key has two codes.
            unsafe { hint::assert_unchecked(universe <= pairs && self.count <= pairs) };
            key < universe && self.code(key).is_some()
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, key: usize) -> Option<&T> {
        // SAFETY: a key that is present is in bounds and its cell holds a `T`. A cell is a `T` or
        // a `MaybeUninit<T>`, which have one layout.
        self.contains(key)
            .then(|| unsafe { &*ptr::from_ref(self.memory.values().get_unchecked(key)).cast() })
    }

    #[inline(always)]
    #[track_caller]
    pub(super) fn get_or_insert_with(&mut self, key: usize, value: impl FnOnce() -> T) -> &mut T {
        // SAFETY: the cell is valid for a write, which this makes.
        unsafe { self.open(key, |cell| cell.write(value())) }
    }

    /// The `value` never passes through the stack.
    #[inline(always)]
    #[track_caller]
    pub(super) fn get_or_insert_copy(&mut self, key: usize, value: &T) -> &mut T {
        // SAFETY: the cell is exclusive and valid for a write, which this makes.
        unsafe { self.open(key, |cell| cell.copy_from_nonoverlapping(value, 1)) }
    }

    /// # Safety
    /// `initialize` must put a `T` in the cell, or panic.
    #[inline(always)]
    #[track_caller]
    unsafe fn open(&mut self, key: usize, initialize: impl FnOnce(*mut T)) -> &mut T {
        if !self.contains(key) {
            let universe = self.memory.values().len();
            let Some(cell) = self.memory.values_mut().get_mut(key) else {
                out_of_bounds(key, universe)
            };
            // The value comes first, so a panic in the closure leaves the key absent.
            initialize(ptr::from_mut(cell).cast());
            self.assign(key);
            self.certain = if self.count == universe { universe } else { 0 };
        }
        // SAFETY: the key is present now; the rest is as in `get`.
        unsafe { &mut *ptr::from_mut(self.memory.values_mut().get_unchecked_mut(key)).cast() }
    }
}

impl<T, M: Memory<T>> RawMap<T, M> {
    /// Pair i has the code that key i claims, and the owner of code i.
    #[inline(always)]
    fn pairs(&self) -> &[[M::Link; 2]] {
        self.memory.links().as_chunks().0
    }
}

impl<T, M: Memory<T>> Tables for RawMap<T, M> {
    #[inline]
    fn count(&self) -> usize {
        self.count
    }

    #[inline]
    fn claimed_code(&self, index: usize) -> Code {
        Code(self.pairs()[index][0].low_u64() as usize)
    }

    #[inline]
    fn owner(&self, code: Code) -> usize {
        self.pairs()[code.0][1].low_u64() as usize
    }
}

impl<T, M: Memory<T>> TablesMut for RawMap<T, M> {
    #[inline]
    fn set_count(&mut self, count: usize) {
        self.count = count;
    }

    #[inline]
    fn link(&mut self, index: usize, code: Code) {
        let links = self.memory.links_mut();
        links[2 * index] = Word::truncate(code.0 as u64);
        links[2 * code.0 + 1] = Word::truncate(index as u64);
    }
}
