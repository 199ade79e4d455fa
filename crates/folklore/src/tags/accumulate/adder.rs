//! A map's table and cells in local variables, so that a loop can keep them in registers.

use core::hint::select_unpredictable;
use core::mem::MaybeUninit;

use lazyblocks::memory::fill;
use lazyblocks::plumbing::{assume_init_mut, out_of_bounds};

use crate::key_table::word;
use crate::tags::{Tags, Width, distance};

/// Invariant: the three slices are as long as the universe, and `count` takes the place of the table's
/// own. A drop writes it back, also after a panic.
pub(super) struct Adder<'a, G, V> {
    tags: &'a mut [G],
    owners: &'a mut [MaybeUninit<G>],
    cells: &'a mut [MaybeUninit<V>],
    base: G,
    count: usize,
    count_in_table: &'a mut usize,
}

impl<'a, G: Width, V: Copy> Adder<'a, G, V> {
    /// # Safety
    /// As for `Tags::accumulate`. The resets must have been done for each key that the adder inserts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn new(table: &'a mut Tags<G>, cells: &'a mut [MaybeUninit<V>]) -> Self {
        // SAFETY: there is a tag for each cell.
        let tags = unsafe { table.tags.get_unchecked_mut(..cells.len()) };
        // SAFETY: there is an owner for each tag.
        let owners = unsafe { table.owners.get_unchecked_mut(..cells.len()) };
        // SAFETY: all tags are initialized.
        let tags = unsafe { assume_init_mut(tags) };
        let (base, count) = (table.base, table.count);
        Self { tags, owners, cells, base, count, count_in_table: &mut table.count }
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// The position that `key` claims. It panics if the key is outside the universe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn claim(&self, key: usize) -> usize {
        let Some(&tag) = self.tags.get(key) else { out_of_bounds(key, self.tags.len()) };
        distance(self.base, tag)
    }

    /// Calls `change` on the value of `key`, which is first inserted with `start` if it is absent. Says
    /// whether it was.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn add(&mut self, key: usize, start: &V, change: impl FnOnce(&mut V)) -> bool {
        let claimed = self.claim(key);
        if claimed < self.count {
            // SAFETY: the position is in use.
            change(unsafe { self.value(claimed) });
            return false;
        }
        let position = self.count;
        // SAFETY: a key of the universe is absent, so a position is free.
        unsafe { self.link(key, position) };
        // SAFETY: that position has a cell.
        let value = unsafe { self.cells.get_unchecked_mut(position) }.write(*start);
        self.count += 1;
        change(value);
        true
    }

    /// Writes `start` to that many `free` cells. It panics if there are fewer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prepare(&mut self, free: usize, start: &V) {
        fill(&mut self.cells[self.count..][..free], start);
    }

    /// The value of `key`, and whether the key was absent. An absent key is inserted with the value that the
    /// first free cell holds.
    ///
    /// # Safety
    /// That cell must exist and have been prepared.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) unsafe fn value_without_branch(&mut self, key: usize) -> (&mut V, bool) {
        let claimed = self.claim(key);
        let is_new = claimed >= self.count;
        let position = select_unpredictable(is_new, self.count, claimed);
        // SAFETY: the caller says that a position is free.
        unsafe { self.link(key, position) };
        self.count += usize::from(is_new);
        // SAFETY: the position is in use, and if it is new, its cell was prepared.
        (unsafe { self.value(position) }, is_new)
    }

    /// Has `key` claim the `position`, and lists it at the first free one. That counts only if the caller
    /// then raises the count.
    ///
    /// # Safety
    /// A position must be free.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn link(&mut self, key: usize, position: usize) {
        self.tags[key] = self.base.wrapping_add(word(position));
        // SAFETY: a free position has an owner.
        unsafe { self.owners.get_unchecked_mut(self.count) }.write(word(key));
    }

    /// # Safety
    /// The position must be in use.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn value(&mut self, position: usize) -> &mut V {
        // SAFETY: a position in use has a cell.
        let cell = unsafe { self.cells.get_unchecked_mut(position) };
        // SAFETY: that cell is initialized.
        unsafe { cell.assume_init_mut() }
    }
}

impl<G, V> Drop for Adder<'_, G, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        *self.count_in_table = self.count;
    }
}
