//! Making, resizing and copying a map on the heap.

use lazyblocks::plumbing::{grown_within, or_panic};

use super::Map;
use crate::memory::{Parts, Room, Source};
use crate::tags::{Tags, Width};
use crate::{Error, Owned};

impl<T: Copy, S: Source<Tag: Width>> Map<T, Owned<T, S>, S> {
    /// An empty map for the keys `0..universe`.
    ///
    /// A `SparseMap` makes three allocations: a zeroed one for the tags, and two that stay untouched
    /// until keys are inserted. A scratch map takes memory that its thread has kept, if it can.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    ///
    /// ```
    /// assert_eq!(folklore::SparseMap::<u8>::new(9).universe(), 9);
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn new(universe: usize) -> Self {
        or_panic(Self::try_new(universe))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_new(universe: usize) -> Result<Self, Error> {
        Ok(Self::in_memory(Owned::new(universe, S::lend)?))
    }

    /// The map that has each index of `values` as a key.
    pub(crate) fn try_from_values(values: &[T]) -> Result<Self, Error> {
        let mut map = Self::try_new(values.len())?;
        map.raw.insert_all(values);
        Ok(map)
    }

    /// The bytes of heap that the map holds. O(1).
    pub fn allocation_size(&self) -> usize {
        self.raw.memory().allocation_size()
    }

    /// Changes the universe. Keys past its end are removed, and the others keep their order.
    ///
    /// Shrinking costs O(len), and frees nothing. Growing beyond the map's memory costs as much as
    /// `clone`. It doubles that memory, so the cost is amortized O(1) for each new key. The doubling
    /// stops at 2^31 keys unless you ask for more.
    ///
    /// # Panics
    /// Where [`try_resize`](Self::try_resize) fails.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(8, 'a'), (2, 'b')]);
    /// map.resize(5);
    /// map.resize(100);
    /// map.insert(99, 'c');
    /// assert!(map.keys().eq([2, 99]));
    /// ```
    #[track_caller]
    pub fn resize(&mut self, universe: usize) {
        or_panic(self.try_resize(universe));
    }

    /// As [`resize`](Self::resize).
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated. Nothing changes then.
    ///
    /// ```
    /// assert!(folklore::SparseMap::<u8>::new(9).try_resize(usize::MAX).is_err());
    /// ```
    pub fn try_resize(&mut self, universe: usize) -> Result<(), Error> {
        // Past the most tags, the tables take twice the bytes for each key.
        let most_tags = Tags::<S::Tag>::most_keys();
        if let Some(roomy) = grown_within(self.raw.memory().capacity(), universe, most_tags) {
            let allocate = |capacity| Owned::new(capacity, S::lend);
            let memory = allocate(roomy).or_else(|_| allocate(universe))?;
            self.raw.move_to(memory);
        }
        self.raw.set_universe(universe);
        Ok(())
    }

    /// Moves to new memory with no room to spare, which also gives back the pages that earlier rounds
    /// made resident. It costs what `clone` does, and does nothing if that memory cannot be allocated.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::<u8>::new(1 << 20);
    /// map.resize(10);
    /// map.shrink_to_fit();
    /// assert_eq!(map.allocation_size(), folklore::SparseMap::<u8>::new(10).allocation_size());
    /// ```
    pub fn shrink_to_fit(&mut self) {
        if let Ok(memory) = Owned::new(self.universe(), Room::allocate) {
            self.raw.move_to(memory).free();
        }
    }
}

/// `clone` costs what `new` does, and O(1) for each key. With few keys in a large universe, `new` is most of
/// that, and `clone_from` is much faster.
impl<T: Copy, S: Source<Tag: Width>> Clone for Map<T, Owned<T, S>, S> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.universe());
        copy.clone_from(self);
        copy
    }

    /// It allocates only if the universe of `source` does not fit in this map's memory.
    fn clone_from(&mut self, source: &Self) {
        if self.raw.memory().capacity() < source.universe() {
            *self = Self::new(source.universe());
        }
        self.raw.copy_from(&source.raw);
    }
}

impl<T: Copy, S: Source<Tag: Width>> Default for Map<T, Owned<T, S>, S> {
    fn default() -> Self {
        Self::new(0)
    }
}
