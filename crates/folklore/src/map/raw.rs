//! The one place that takes a map's cells for initialized.
//!
//! Invariant: the cell at each position in use holds the value of the key at that position. Every
//! present key is below the universe, which is at most the memory's capacity.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::{ptr, slice};

use wordram::plumbing::out_of_bounds;

use crate::Memory;
use crate::jumping::{Listing, Mapped};
use crate::key_table::KeyTable;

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
    pub(super) fn values_mut(&mut self) -> &mut [T] {
        self.parts_mut().1
    }

    #[inline]
    fn cell(&self, position: usize) -> *mut T {
        self.memory.cells().as_ptr().wrapping_add(position)
    }

    #[inline]
    pub(super) fn get(&self, key: usize) -> Option<&T> {
        let position = self.keys().find(key)?;
        // SAFETY: `find` returns a position in use.
        Some(unsafe { &*self.cell(position) })
    }

    #[inline]
    pub(super) fn get_mut(&mut self, key: usize) -> Option<&mut T> {
        let position = self.keys().find(key)?;
        Some(Occupied { map: self, position }.into_mut())
    }

    /// It panics if `key` is outside the universe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn entry(&mut self, key: usize) -> Result<Occupied<'_, T, M>, Vacant<'_, T, M>> {
        match self.keys().find(key) {
            Some(position) => Ok(Occupied { map: self, position }),
            None if key < self.universe => Err(Vacant { map: self, key }),
            None => out_of_bounds(key, self.universe),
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
        let (keys, values) = self.parts_mut();
        keys.sort(|first, second| {
            let [first, second] = values.get_disjoint_mut([first, second]).expect("they differ");
            // SAFETY: both are exclusive references. Unlike `mem::swap`, this needs no stack.
            unsafe { ptr::swap_nonoverlapping(first, second, 1) };
        });
    }

    pub(super) fn iter_mut(&mut self) -> impl Listing<Item = (usize, &mut T)> {
        let (keys, values) = self.parts_mut();
        let keys = &*keys;
        Mapped::new(values.iter_mut().enumerate(), |(at, value)| (keys.key(at), value))
    }

    /// Clears the map at once, and lists the pairs that it had.
    #[inline]
    pub(super) fn drain(&mut self) -> impl Listing<Item = (usize, T)> {
        let (keys, values) = self.parts_mut();
        keys.clear();
        let keys = &*keys;
        Mapped::new(values.iter().enumerate(), |(position, value)| {
            // SAFETY: the position was in use at the clear, and the table has been borrowed since.
            (unsafe { keys.key_at(position) }, *value)
        })
    }

    /// As `drain`, by ascending key. Only the keys move, and each then finds its value by its claim.
    #[inline]
    pub(super) fn drain_sorted(&mut self) -> impl Listing<Item = (usize, T)> {
        let (keys, values) = self.parts_mut();
        keys.sort_list();
        keys.clear();
        let (keys, values) = (&*keys, &*values);
        Mapped::new(0..values.len(), |position| {
            // SAFETY: the position was in use at the clear, and the table has been borrowed since.
            let key = unsafe { keys.key_at(position) };
            (key, values[keys.claim(key, values.len())])
        })
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy, M: Memory<T>> RawMap<T, M> {
    pub(super) fn memory(&self) -> &M {
        &self.memory
    }

    #[cfg(feature = "testing")]
    pub(super) fn keys_mut(&mut self) -> &mut M::Keys {
        self.memory.keys_mut()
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
        for (position, value) in source.values().iter().enumerate() {
            // The keys of a map are distinct and in its universe.
            Vacant { map: self, key: source.keys().key(position) }.insert(value);
        }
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
