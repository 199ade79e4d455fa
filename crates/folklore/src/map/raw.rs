//! The one place that takes a map's cells for initialized.
//!
//! Invariant: the cell at each position in use holds the value of the key at that position. Every
//! present key is below the universe, which is at most the memory's capacity.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::{ptr, slice};

use lazyblocks::memory::LINE;
use lazyblocks::plumbing::{assume_init, out_of_bounds};

use super::group;
use crate::Memory;
use crate::key_table::{KeyTable, Order};
#[cfg(feature = "alloc")]
use crate::tags::{Tags, Width};

pub(super) struct RawMap<T, M> {
    memory: M,
    universe: usize,
    values: PhantomData<T>,
}

/// A key that is present, and the proof that its position is in use.
pub(super) struct Occupied<'a, T, M> {
    map: &'a mut RawMap<T, M>,
    position: usize,
}

/// A key that is in the universe and absent.
pub(super) struct Vacant<'a, T, M> {
    map: &'a mut RawMap<T, M>,
    key: usize,
}

/// The pairs that a map had before it was cleared.
pub(super) struct Cleared<'a, T, K> {
    keys: &'a K,
    values: &'a [T],
}

impl<T: Copy, M: Memory<T>> RawMap<T, M> {
    #[inline]
    pub(super) fn new(memory: M) -> Self {
        Self { universe: memory.capacity(), memory, values: PhantomData }
    }

    #[inline]
    pub(super) fn universe(&self) -> usize {
        self.universe
    }

    #[inline]
    pub(super) fn keys(&self) -> &M::Keys {
        self.memory.keys()
    }

    /// The values, by position.
    #[inline]
    pub(super) fn values(&self) -> &[T] {
        // SAFETY: the cells at the positions in use are initialized.
        unsafe { slice::from_raw_parts(self.memory.cells().as_ptr(), self.keys().len()) }
    }

    #[inline]
    fn parts_mut(&mut self) -> (&mut M::Keys, &mut [T]) {
        let (cells, len) = (self.memory.cells().as_ptr(), self.keys().len());
        // SAFETY: as in `values`. The map is borrowed exclusively, and the table is not in the cells.
        (self.memory.keys_mut(), unsafe { slice::from_raw_parts_mut(cells, len) })
    }

    #[inline]
    pub(super) fn keys_and_values_mut(&mut self) -> (&M::Keys, &mut [T]) {
        let (keys, values) = self.parts_mut();
        (keys, values)
    }

    #[inline]
    pub(super) fn values_mut(&mut self) -> &mut [T] {
        let (_, values) = self.parts_mut();
        values
    }

    #[inline]
    fn cell(&self, position: usize) -> *mut T {
        self.memory.cells().as_ptr().wrapping_add(position)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn position_of(&self, key: usize) -> Option<usize> {
        // SAFETY: the table was made for the universe or more.
        if key < self.universe { unsafe { self.keys().find(key) } } else { None }
    }

    #[inline]
    pub(super) fn get(&self, key: usize) -> Option<&T> {
        let position = self.position_of(key)?;
        // SAFETY: the position is in use.
        Some(unsafe { &*self.cell(position) })
    }

    #[inline]
    pub(super) fn get_mut(&mut self, key: usize) -> Option<&mut T> {
        let position = self.position_of(key)?;
        Some(Occupied { map: self, position }.into_mut())
    }

    /// It panics if `key` is outside the universe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn entry(&mut self, key: usize) -> Result<Occupied<'_, T, M>, Vacant<'_, T, M>> {
        if key >= self.universe {
            out_of_bounds(key, self.universe)
        }
        match self.position_of(key) {
            Some(position) => Ok(Occupied { map: self, position }),
            None => Err(Vacant { map: self, key }),
        }
    }

    /// As `entry(key).or_insert(*value)`, but the value never passes through the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn get_or_insert_copy(&mut self, key: usize, value: &T) -> &mut T {
        match self.entry(key) {
            Ok(occupied) => occupied.into_mut(),
            Err(vacant) => vacant.insert(value),
        }
    }

    /// Moves the pair at one position to a lower one. The key that was there goes to the higher
    /// position without its value, so the caller must remove it.
    #[inline]
    fn move_down(&mut self, from: usize, to: usize) {
        if from != to {
            let (keys, values) = self.parts_mut();
            values.copy_within(from..=from, to);
            keys.swap(from, to);
        }
    }

    /// Removes the pair at `position`, and moves the last one there.
    #[inline]
    pub(super) fn swap_remove(&mut self, position: usize) -> T {
        let (value, last) = (self.values()[position], self.keys().len() - 1);
        self.move_down(last, position);
        self.memory.keys_mut().truncate(last);
        value
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.memory.keys_mut().clear();
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(usize, &mut T) -> bool) {
        let mut sweep = Sweep { map: self, next: 0, kept: 0 };
        while sweep.next < sweep.map.keys().len() {
            let key = sweep.map.keys().key(sweep.next);
            let is_kept = keep(key, &mut sweep.map.values_mut()[sweep.next]);
            sweep.advance(is_kept);
        }
    }

    pub(super) fn sort_keys(&mut self) {
        let has_room = self.keys().len() <= self.memory.capacity() / 2;
        if has_room && size_of::<T>() <= LINE {
            return self.sort_through_free_cells();
        }
        let universe = self.universe;
        let (keys, values) = self.parts_mut();
        if group::is_worth_it::<T>(keys) {
            group::by_high_bits(keys, values, universe);
        }
        keys.sort(|first, second| {
            let [first, second] = values.get_disjoint_mut([first, second]).expect("they differ");
            // SAFETY: both are exclusive references. Unlike `mem::swap`, this needs no stack.
            unsafe { ptr::swap_nonoverlapping(first, second, 1) };
        });
    }

    /// Copies the values to free cells in their new order, and back. No load waits for another, and the
    /// table is read in ascending order, so this is faster than sorting in place.
    fn sort_through_free_cells(&mut self) {
        let len = self.keys().len();
        assert!(len <= self.memory.capacity() / 2);
        // SAFETY: these cells exist and are not in use, and only whole values are written to them.
        let free = unsafe { slice::from_raw_parts_mut(self.cell(len).cast(), len) };
        let (keys, values) = self.parts_mut();
        if keys.sort_list() == Order::Ascending {
            return;
        }
        for (position, cell) in free.iter_mut().enumerate() {
            let key = keys.key(position);
            *cell = MaybeUninit::new(values[keys.claim(key)]);
            keys.set_claim(key, position);
        }
        // SAFETY: the loop has written each of them.
        values.copy_from_slice(unsafe { assume_init(free) });
    }

    /// Clears the map at once, and lends the pairs that it had.
    #[inline]
    pub(super) fn drain(&mut self) -> Cleared<'_, T, M::Keys> {
        let (keys, values) = self.parts_mut();
        keys.clear();
        Cleared { keys, values }
    }

    /// As `drain`, but the keys are sorted first. The values stay in the order that the keys had.
    #[inline]
    pub(super) fn drain_sorted(&mut self) -> (Cleared<'_, T, M::Keys>, Order) {
        let order = self.memory.keys_mut().sort_list();
        (self.drain(), order)
    }
}

impl<'a, T, K: KeyTable> Cleared<'a, T, K> {
    #[inline]
    pub(super) fn values(&self) -> &'a [T] {
        self.values
    }

    #[inline]
    pub(super) fn key(&self, position: usize) -> usize {
        assert!(position < self.values.len());
        // SAFETY: the position was in use at the clear, and the table has been borrowed since.
        unsafe { self.keys.key_at(position) }
    }

    #[inline]
    pub(super) fn claim(&self, key: usize) -> usize {
        self.keys.claim_before_clearing(self.values.len(), key)
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy, M: Memory<T>> RawMap<T, M> {
    pub(super) fn memory(&self) -> &M {
        &self.memory
    }

    /// The table of tags, if the map has one.
    #[inline]
    pub(super) fn tags(&mut self) -> Option<&Tags<impl Width>> {
        self.memory.tags_mut().map(|tags| &*tags)
    }

    #[cfg(feature = "testing")]
    pub(super) fn memory_mut(&mut self) -> &mut M {
        &mut self.memory
    }

    /// As `Map::accumulate`, in the loops of the table of tags. It panics if the map has none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn accumulate_by_tags<X>(
        &mut self,
        pairs: impl Iterator<Item = (usize, X)>,
        start: T,
        combine: impl FnMut(&mut T, X),
    ) {
        // SAFETY: there is a cell for each key, and the map is borrowed exclusively.
        let cells = unsafe { slice::from_raw_parts_mut(self.cell(0).cast(), self.universe) };
        let tags = self.memory.tags_mut().expect("the map has tags");
        // SAFETY: these are the map's own table and cells.
        unsafe { tags.accumulate(cells, pairs, start, combine) }
    }

    /// Changes the universe to one that the memory has room for.
    pub(super) fn set_universe(&mut self, universe: usize) {
        assert!(universe <= self.memory.capacity());
        if universe < self.universe {
            self.retain(|key, _| key < universe);
        }
        self.universe = universe;
    }

    /// Takes the universe and the pairs of `source`. The memory must have room for them.
    pub(super) fn copy_from(&mut self, source: &Self) {
        self.clear();
        self.set_universe(source.universe);
        let values = source.values();
        // SAFETY: there is a cell for each key of the universe, and the two maps are distinct.
        unsafe { ptr::copy_nonoverlapping(values.as_ptr(), self.cell(0), values.len()) };
        // SAFETY: the table is empty, both maps have that universe, and the cells have the values.
        unsafe { self.memory.keys_mut().copy_from(source.keys(), source.universe) };
    }

    /// Gives each key of the universe the value at its index. The map must be empty.
    pub(super) fn insert_all(&mut self, values: &[T]) {
        assert!(self.keys().len() == 0 && values.len() == self.universe);
        let cells = self.cell(0);
        let Some(tags) = self.memory.tags_mut() else {
            return values
                .iter()
                .enumerate()
                .for_each(|(key, value)| _ = self.get_or_insert_copy(key, value));
        };
        // SAFETY: there is a cell for each key of the universe, and none is lent.
        unsafe { ptr::copy_nonoverlapping(values.as_ptr(), cells, values.len()) };
        tags.append(0..values.len());
    }

    /// Moves to other `memory`, which must have room for the universe, and returns the old memory.
    pub(super) fn move_to(&mut self, memory: M) -> M {
        let mut moved = Self::new(memory);
        moved.copy_from(self);
        core::mem::replace(self, moved).memory
    }
}

impl<'a, T: Copy, M: Memory<T>> Occupied<'a, T, M> {
    #[inline]
    pub(super) fn key(&self) -> usize {
        self.map.keys().key(self.position)
    }

    #[inline]
    pub(super) fn get(&self) -> &T {
        // SAFETY: the position is in use.
        unsafe { &*self.map.cell(self.position) }
    }

    #[inline]
    pub(super) fn get_mut(&mut self) -> &mut T {
        Occupied { map: self.map, position: self.position }.into_mut()
    }

    #[inline]
    pub(super) fn swap_remove(self) -> T {
        self.map.swap_remove(self.position)
    }

    #[inline]
    pub(super) fn into_mut(self) -> &'a mut T {
        // SAFETY: the position is in use, and the map is borrowed exclusively for `'a`.
        unsafe { &mut *self.map.cell(self.position) }
    }
}

impl<'a, T: Copy, M: Memory<T>> Vacant<'a, T, M> {
    #[inline]
    pub(super) fn key(&self) -> usize {
        self.key
    }

    /// Gives the key a copy of `value`, which never passes through the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn insert(self, value: &T) -> &'a mut T {
        // SAFETY: the key is absent and in the universe.
        let position = unsafe { self.map.memory.keys_mut().push(self.key) };
        let cell = self.map.cell(position);
        // SAFETY: a key of the universe was absent, so fewer cells were in use than there are.
        unsafe { ptr::copy_nonoverlapping(value, cell, 1) };
        // SAFETY: the cell is initialized, and the map is borrowed exclusively for `'a`.
        unsafe { &mut *cell }
    }
}

/// A `retain` under way. Dropping it keeps all that it has not passed, so a panic loses nothing.
struct Sweep<'a, T: Copy, M: Memory<T>> {
    map: &'a mut RawMap<T, M>,
    next: usize,
    kept: usize,
}

impl<T: Copy, M: Memory<T>> Sweep<'_, T, M> {
    #[inline]
    fn advance(&mut self, is_kept: bool) {
        if is_kept {
            self.map.move_down(self.next, self.kept);
            self.kept += 1;
        }
        self.next += 1;
    }
}

impl<T: Copy, M: Memory<T>> Drop for Sweep<'_, T, M> {
    fn drop(&mut self) {
        while self.next < self.map.keys().len() {
            self.advance(true);
        }
        self.map.memory.keys_mut().truncate(self.kept);
    }
}
