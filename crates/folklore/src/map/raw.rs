//! The folklore method on a map's memory. A value lies at the place of its key's code.

use core::hint::select_unpredictable;
use core::iter::FusedIterator;
use core::slice;

use wordram::plumbing::out_of_bounds;

use super::dense::Dense;
use crate::memory::sealed::Links;
use crate::{Code, Memory, Tables};

pub(super) struct RawMap<T, M> {
    dense: Dense<T, M>,
    /// At most the number of cells, and less after a `resize`.
    universe: usize,
    /// The keys below this are their own codes, and so are found without the tables.
    in_place: usize,
    /// Whether all keys are in place and were never entered in the tables. Only an array's map is
    /// ever so, and that removes no single key.
    is_unlinked: bool,
}

impl<T: Copy, M: Memory<T>> RawMap<T, M> {
    pub(super) fn new(memory: M) -> Self {
        let universe = memory.values().len();
        Self { dense: Dense::new(memory), universe, in_place: 0, is_unlinked: false }
    }

    #[inline]
    pub(super) fn universe(&self) -> usize {
        self.universe
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.dense.memory().values().len()
    }

    /// By code.
    #[inline]
    pub(super) fn values(&self) -> &[T] {
        self.dense.values()
    }

    #[inline]
    pub(super) fn values_mut(&mut self) -> &mut [T] {
        self.dense.parts_mut().0
    }

    /// The key that has `code`, which is below the count.
    #[inline]
    pub(super) fn key_of(&self, code: Code) -> usize {
        if self.is_unlinked { code.0 } else { self.owner(code) }
    }

    /// The code of `key`, which may be any number.
    #[inline]
    pub(super) fn find(&self, key: usize) -> Option<Code> {
        if key < self.in_place {
            return Some(Code(key));
        }
        if key < self.universe { self.code(key) } else { None }
    }

    /// The present keys, by code, each with its value.
    pub(super) fn iter_mut(
        &mut self,
    ) -> impl DoubleEndedIterator<Item = (usize, &mut T)> + ExactSizeIterator + FusedIterator {
        debug_assert!(!self.is_unlinked);
        let owners = self.capacity();
        let (values, links) = self.dense.parts_mut();
        let links = &*links;
        values.iter_mut().enumerate().map(move |(code, value)| (links.load(owners + code), value))
    }

    #[inline]
    #[track_caller]
    pub(super) fn check_bounds(&self, key: usize) {
        if key >= self.universe {
            out_of_bounds(key, self.universe)
        }
    }

    /// Gives the next code and the `value` to a `key` that is in the universe and absent.
    #[inline]
    pub(super) fn push(&mut self, key: usize, value: &T) -> Code {
        let code = Code(self.count());
        self.dense.extend(slice::from_ref(value));
        self.link(key, code);
        if key == self.in_place {
            wordram::rarely();
            self.in_place += usize::from(key == code.0);
        }
        code
    }

    #[inline]
    fn link(&mut self, key: usize, code: Code) {
        let owners = self.capacity();
        let links = self.dense.parts_mut().1;
        links.store(key, code.0);
        links.store(owners + code.0, key);
    }

    /// Moves the key and the value of one code to a lower one, whose key is thereby removed.
    #[inline]
    pub(super) fn move_down(&mut self, from: Code, to: Code) {
        debug_assert!(!self.is_unlinked);
        if from != to {
            self.values_mut().copy_within(from.0..=from.0, to.0);
            self.link(self.owner(from), to);
            self.in_place = self.in_place.min(to.0);
        }
    }

    /// Keeps the keys with the first `count` codes.
    #[inline]
    pub(super) fn truncate(&mut self, count: usize) {
        debug_assert!(!self.is_unlinked || count == 0);
        self.dense.truncate(count);
        (self.in_place, self.is_unlinked) = (self.in_place.min(count), false);
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(usize, &mut T) -> bool) {
        let mut sweep = Sweep { map: self, next: Code(0), kept: 0 };
        while sweep.next.0 < sweep.map.count() {
            let key = sweep.map.key_of(sweep.next);
            let is_kept = keep(key, &mut sweep.map.values_mut()[sweep.next.0]);
            sweep.advance(is_kept);
        }
    }
}

/// A `retain` under way. Dropping it keeps all that it has not passed, so a panic loses nothing.
struct Sweep<'a, T: Copy, M: Memory<T>> {
    map: &'a mut RawMap<T, M>,
    next: Code,
    kept: usize,
}

impl<T: Copy, M: Memory<T>> Sweep<'_, T, M> {
    #[inline]
    fn advance(&mut self, is_kept: bool) {
        if is_kept {
            self.map.move_down(self.next, Code(self.kept));
            self.kept += 1;
        }
        self.next.0 += 1;
    }
}

impl<T: Copy, M: Memory<T>> Drop for Sweep<'_, T, M> {
    fn drop(&mut self) {
        while self.next.0 < self.map.count() {
            self.advance(true);
        }
        self.map.truncate(self.kept);
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy> RawMap<T, crate::Owned<T>> {
    pub(super) fn allocation_size(&self) -> usize {
        self.dense.memory().allocation_size()
    }

    /// Gives every key its value, and touches no table.
    pub(super) fn assign_all(&mut self, values: &[T]) {
        assert_eq!(values.len(), self.universe);
        self.truncate(0);
        self.dense.extend(values);
        (self.in_place, self.is_unlinked) = (values.len(), true);
    }

    /// Takes the keys and values of `source`, whose universe is no larger.
    pub(super) fn copy_from(&mut self, source: &Self) {
        if source.is_unlinked {
            return self.assign_all(source.values());
        }
        self.truncate(0);
        self.dense.extend(source.values());
        for code in (0..source.count()).map(Code) {
            self.link(source.owner(code), code);
        }
        self.in_place = source.in_place;
    }

    /// Moves to new memory with room for that `capacity`, which is at least the universe.
    pub(super) fn reallocate(&mut self, capacity: usize) -> Result<(), crate::Error> {
        let mut moved = Self { universe: self.universe, ..Self::new(crate::Owned::new(capacity)?) };
        moved.copy_from(self);
        *self = moved;
        Ok(())
    }

    pub(super) fn try_resize(&mut self, universe: usize) -> Result<(), crate::Error> {
        if let Some(roomy) = wordram::plumbing::grown(self.capacity(), universe) {
            self.reallocate(roomy).or_else(|_| self.reallocate(universe))?;
        } else if universe < self.universe {
            self.retain(|key, _| key < universe);
        }
        self.universe = universe;
        Ok(())
    }
}

impl<T: Copy, M: Memory<T>> Tables for RawMap<T, M> {
    #[inline]
    fn count(&self) -> usize {
        self.values().len()
    }

    #[inline]
    fn claimed_code(&self, index: usize) -> Code {
        Code(self.dense.memory().links().load(index))
    }

    #[inline]
    fn owner(&self, code: Code) -> usize {
        self.dense.memory().links().load(self.capacity() + code.0)
    }

    /// Whether a stale code is in use again is a toss-up, so no branch asks. Code 0 stands in for one
    /// that is not: its owner claims code 0, and so is another key.
    #[inline]
    fn code(&self, index: usize) -> Option<Code> {
        let (claimed, count) = (self.claimed_code(index), self.count());
        let code = select_unpredictable(claimed.0 < count, claimed, Code(0));
        if count > 0 && self.owner(code) == index { Some(code) } else { None }
    }
}
