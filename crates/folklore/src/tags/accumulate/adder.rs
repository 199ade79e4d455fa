//! A map's table and cells in local variables, so that a loop can keep them in registers.

use core::hint::select_unpredictable;
use core::mem::MaybeUninit;

use wordram::plumbing::{assume_init_mut, out_of_bounds};

use crate::key_table::word;
use crate::tags::{Tags, Width, distance};

/// Invariant: the three slices are as long as the universe, and `count` takes the place of the table's
/// own. A drop writes it back, also after a panic.
pub(super) struct Adder<'a, G, V> {
    pub(super) tags: &'a mut [G],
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
        unsafe { self.write(key, position, start) };
        self.count += 1;
        // SAFETY: the position is in use now.
        change(unsafe { self.value(position) });
        true
    }

    /// As `add`. A present key gets its own tag and value again.
    ///
    /// # Safety
    /// A position must be free.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) unsafe fn add_without_branch(&mut self, key: usize, start: &V) -> &mut V {
        let claimed = self.claim(key);
        let is_new = claimed >= self.count;
        let position = select_unpredictable(is_new, self.count, claimed);
        // SAFETY: the caller says that a position is free.
        unsafe { self.write(key, position, start) };
        self.count += usize::from(is_new);
        // SAFETY: the position is in use now.
        unsafe { self.value(position) }
    }

    /// Gives `key` the `position` and the `value`. The key is listed at the first free position, where
    /// it counts only if the caller then raises the count.
    ///
    /// # Safety
    /// A position must be free, and `position` must be that one or one in use.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn write(&mut self, key: usize, position: usize, value: &V) {
        self.tags[key] = self.base.wrapping_add(word(position));
        // SAFETY: a free position has an owner.
        unsafe { self.owners.get_unchecked_mut(self.count) }.write(word(key));
        // SAFETY: a position that is free or in use has a cell.
        unsafe { self.cells.get_unchecked_mut(self.count) }.write(*value);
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
