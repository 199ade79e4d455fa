//! The one place that takes a value cell for initialized.
//!
//! Invariant: a key that has a code had its cell written since the last `clear`. The owners of
//! the codes below `count` are written here alone, so garbage in the tables cannot forge one.
#![allow(unsafe_code)]

use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::{hint, ptr};

use wordram::Word;
use wordram::plumbing::out_of_bounds;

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

/// The cells of a map, borrowed exclusively, to be lent one by one.
struct Lender<'a, T> {
    first: *mut T,
    values: PhantomData<&'a mut T>,
}

// SAFETY: it stands for a `&mut [T]`.
unsafe impl<T: Send> Send for Lender<'_, T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Sync> Sync for Lender<'_, T> {}

impl<'a, T> Lender<'a, T> {
    /// # Safety
    /// The key must be present, and not lent before.
    #[inline]
    unsafe fn lend(&self, key: usize) -> &'a mut T {
        // SAFETY: the cell of a present key is in bounds and holds a `T`, and nothing else has it.
        unsafe { &mut *self.first.wrapping_add(key) }
    }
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
    #[cfg(feature = "alloc")]
    pub(super) fn in_order(&self) -> Option<&[T]> {
        let cells = self.memory.values();
        if !self.in_order {
            return None;
        }
        // SAFETY: every key is present, so every cell holds a `T`, and has its layout.
        Some(unsafe { core::slice::from_raw_parts(cells.as_ptr().cast(), cells.len()) })
    }

    /// The key that has `code`, which is below the count.
    #[inline]
    pub(super) fn key_of(&self, code: Code) -> usize {
        if self.in_order { code.0 } else { self.owner(code) }
    }

    #[inline]
    pub(super) fn contains(&self, key: usize) -> bool {
        if key < self.certain {
            return true;
        }
        let (universe, pairs) = (self.memory.values().len(), self.pairs().len());
        // SAFETY: the memory has two words for each key, and no key has two codes.
        unsafe { hint::assert_unchecked(universe <= pairs && self.count <= pairs) };
        key < universe && self.code(key).is_some()
    }

    #[inline]
    pub(super) fn get(&self, key: usize) -> Option<&T> {
        if !self.contains(key) {
            return None;
        }
        let cell = self.memory.values().as_ptr().wrapping_add(key);
        // SAFETY: a key that is present is in bounds and its cell holds a `T`. A cell is a `T` or
        // a `MaybeUninit<T>`, which have one layout.
        Some(unsafe { &*cell.cast() })
    }

    #[inline]
    pub(super) fn get_mut(&mut self, key: usize) -> Option<&mut T> {
        if !self.contains(key) {
            return None;
        }
        // SAFETY: the key is present.
        Some(unsafe { self.value_mut(key) })
    }

    #[inline]
    #[track_caller]
    pub(super) fn get_or_insert_with(&mut self, key: usize, value: impl FnOnce() -> T) -> &mut T {
        if !self.contains(key) {
            self.check_bounds(key);
            // The value comes first, so a panic in the closure leaves the key absent.
            self.insert_absent(key, &value());
        }
        // SAFETY: the key is present now.
        unsafe { self.value_mut(key) }
    }

    /// The `value` never passes through the stack.
    #[inline]
    #[track_caller]
    pub(super) fn get_or_insert_copy(&mut self, key: usize, value: &T) -> &mut T {
        if !self.contains(key) {
            self.check_bounds(key);
            self.insert_absent(key, value);
        }
        // SAFETY: the key is present now.
        unsafe { self.value_mut(key) }
    }

    /// Gives the code of `key` to the last key. Only arrays are ever `in_order`, and never remove.
    pub(super) fn swap_remove(&mut self, key: usize) {
        debug_assert!(!self.in_order);
        if let Some(code) = self.code(key) {
            let last = Code(self.count - 1);
            self.link(self.owner(last), code);
            (self.count, self.certain) = (last.0, 0);
        }
    }

    /// The present keys, by code, each with its value.
    pub(super) fn iter_mut(
        &mut self,
    ) -> impl DoubleEndedIterator<Item = (usize, &mut T)> + ExactSizeIterator + FusedIterator {
        let (count, in_order) = (self.count, self.in_order);
        let (cells, links) = self.memory.values_mut_and_links();
        let values = Lender { first: cells.as_mut_ptr().cast(), values: PhantomData };
        (0..count).map(move |code| {
            let key = if in_order { code } else { links[2 * code + 1].low_u64() as usize };
            // SAFETY: the key is present. Each code comes up once, and no key has two.
            (key, unsafe { values.lend(key) })
        })
    }

    #[inline]
    #[track_caller]
    fn check_bounds(&self, key: usize) {
        let universe = self.memory.values().len();
        if key >= universe {
            out_of_bounds(key, universe)
        }
    }

    #[inline]
    fn insert_absent(&mut self, key: usize, value: &T) {
        let universe = self.memory.values().len();
        let cell = ptr::from_mut(&mut self.memory.values_mut()[key]).cast::<T>();
        // SAFETY: the cell is exclusive, and has the layout of a `T`.
        unsafe { cell.copy_from_nonoverlapping(value, 1) };
        self.assign(key);
        self.certain = if self.count == universe { universe } else { 0 };
    }

    /// # Safety
    /// The key must be present.
    #[inline]
    unsafe fn value_mut(&mut self, key: usize) -> &mut T {
        let cell = self.memory.values_mut().as_mut_ptr().wrapping_add(key);
        // SAFETY: as in `get`, and `self` is borrowed exclusively.
        unsafe { &mut *cell.cast() }
    }
}

impl<T, M: Memory<T>> RawMap<T, M> {
    /// Pair i has the code that key i claims, and the owner of code i.
    #[inline]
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
