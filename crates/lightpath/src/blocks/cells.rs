//! A store whose cells are blocks of uninitialized entries.
//!
//! Its methods are sound only because the engine keeps its side of the storage contract, so the
//! type is private and is handed to nothing but a `Tree`.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut, Range};
use core::ptr;

use lazyblocks::memory::{LINE, fill, line_len};
use lazyblocks::plumbing::write_copy;

use crate::{CellId, Color, Store, StoreMut};

/// The memory of one tree. `E` is a shared or exclusive slice that starts with the tree's first block.
pub(super) struct Cells<E> {
    entries: E,
    root: Color,
}

impl<T, E: Deref<Target = [MaybeUninit<T>]>> Cells<E> {
    /// # Safety
    /// The store may serve only a `Tree` that has a whole block in `entries` for each leaf and
    /// histories of at most a line. Unless `root` is white, such a tree must have left it and the
    /// entries as they are.
    #[inline]
    pub(super) unsafe fn new(entries: E, root: Color) -> Self {
        Self { entries, root }
    }

    #[inline]
    fn start_of(&self, cell: CellId) -> usize {
        debug_assert!(cell.0 < self.entries.len() / line_len::<T>());
        cell.0 * line_len::<T>()
    }
}

impl<T: Copy> Cells<&mut [MaybeUninit<T>]> {
    /// Gives every entry of those cells the `value`.
    #[inline]
    pub(super) fn fill(&mut self, cells: Range<usize>, value: &T) {
        let entries = cells.start * line_len::<T>()..cells.end * line_len::<T>();
        fill(&mut self.entries[entries], value);
    }

    /// Gives those cells the first of `entries`.
    #[inline]
    pub(super) fn copy_from(&mut self, cells: Range<usize>, entries: &[T]) {
        let target = &mut self.entries[cells.start * line_len::<T>()..cells.end * line_len::<T>()];
        write_copy(target, &entries[..target.len()]);
    }

    /// `fill` for one cell, with no check of bounds.
    ///
    /// # Safety
    /// It must be a cell of the tree.
    #[inline]
    pub(super) unsafe fn fill_one(&mut self, cell: CellId, value: &T) {
        let start = self.start_of(cell);
        // SAFETY: the tree has a whole block for each cell.
        fill(unsafe { self.entries.get_unchecked_mut(start..start + line_len::<T>()) }, value);
    }
}

impl<T, E: Deref<Target = [MaybeUninit<T>]>> Store for Cells<E> {
    #[inline]
    fn root(&self) -> Color {
        self.root
    }

    #[inline]
    fn history_word(&self, cell: CellId, index: usize) -> u64 {
        debug_assert!(index < LINE / 8);
        let words = self.entries.as_ptr().wrapping_add(self.start_of(cell)).cast::<u64>();
        let word = words.wrapping_add(index);
        // SAFETY: the engine names a cell of this tree and a word of a history that it wrote there,
        // so the eight bytes are in bounds and initialized.
        unsafe { word.read_unaligned() }
    }
}

impl<T, E: DerefMut<Target = [MaybeUninit<T>]>> StoreMut for Cells<E> {
    #[inline]
    fn set_root(&mut self, color: Color) {
        self.root = color;
    }

    #[inline]
    fn set_history_word(&mut self, cell: CellId, index: usize, word: u64) {
        debug_assert!(index < LINE / 8);
        let start = self.start_of(cell);
        let words = self.entries.as_mut_ptr().wrapping_add(start).cast::<u64>();
        let target = words.wrapping_add(index);
        // SAFETY: the engine names a cell of this tree, which is at least a line long, and
        // `MaybeUninit` may hold any bytes.
        unsafe { target.write_unaligned(word) }
    }

    #[inline]
    fn move_value(&mut self, from: CellId, to: CellId) {
        let (from, to) = (self.start_of(from), self.start_of(to));
        let entries = self.entries.as_mut_ptr();
        let (from, to) = (entries.wrapping_add(from), entries.wrapping_add(to));
        // SAFETY: the engine names two different cells of this tree. The copy is untyped, so it keeps
        // padding and the provenance of pointers.
        unsafe { ptr::copy_nonoverlapping(from, to, line_len::<T>()) }
    }
}
