//! The table of keys of a map on the heap.
//!
//! It has rising tags, unless the keys are too many for them. Then it falls back on the textbook's
//! method with 64-bit words. That rare case shares the counter of the tags and calls no function,
//! so that the compiler can still hold the common case in registers through a caller's loop.

use alloc::boxed::Box;

use wordram::plumbing::rarely;

use crate::key_table::{KeyTable, number, word};
use crate::tags::{Tags, Width};
use crate::{Code, Tables, TablesMut};

/// Only one of the two tables has keys.
#[derive(Debug)]
pub struct HeapKeys<G> {
    pub(super) tags: Tags<G>,
    /// A code for each key, and then an owner for each code.
    pub(super) wide: Box<[u64]>,
}

impl<G: Width> HeapKeys<G> {
    #[inline]
    fn wide_keys(&self) -> usize {
        self.wide.len() / 2
    }

    #[inline]
    fn has_tags(&self) -> bool {
        self.wide.is_empty()
    }
}

impl<G: Width> Tables for HeapKeys<G> {
    #[inline]
    fn count(&self) -> usize {
        self.tags.count
    }

    #[inline]
    fn claimed_code(&self, key: usize) -> Code {
        Code(number(self.wide[key]))
    }

    #[inline]
    fn owner(&self, code: Code) -> usize {
        number(self.wide[self.wide_keys() + code.0])
    }
}

impl<G: Width> TablesMut for HeapKeys<G> {
    #[inline]
    fn set_count(&mut self, count: usize) {
        self.tags.count = count;
    }

    #[inline]
    fn link(&mut self, key: usize, code: Code) {
        self.wide[key] = word(code.0);
        self.wide[self.wide_keys() + code.0] = word(key);
    }
}

// SAFETY: both tables return only positions below the count, and of these methods only `push` raises it.
unsafe impl<G: Width> KeyTable for HeapKeys<G> {
    #[inline]
    fn len(&self) -> usize {
        self.count()
    }

    /// The bounds check that a lookup needs anyway also picks the table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, key: usize) -> Option<usize> {
        if key < self.tags.capacity() {
            return self.tags.find(key);
        }
        rarely();
        if key < self.wide_keys() { Some(self.code(key)?.0) } else { None }
    }

    #[inline]
    fn claim(&self, key: usize, cleared: usize) -> usize {
        if self.has_tags() { self.tags.claim(key, cleared) } else { self.claimed_code(key).0 }
    }

    #[inline]
    unsafe fn key_at(&self, position: usize) -> usize {
        if self.has_tags() {
            // SAFETY: the caller meets the same contract.
            return unsafe { self.tags.key_at(position) };
        }
        rarely();
        self.owner(Code(position))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn push(&mut self, key: usize) -> usize {
        if key < self.tags.capacity() {
            // SAFETY: the caller meets the same contract.
            return unsafe { self.tags.push(key) };
        }
        rarely();
        self.assign(key).0
    }

    #[inline]
    fn link(&mut self, key: usize, position: usize) {
        match self.has_tags() {
            true => self.tags.link(key, position),
            false => TablesMut::link(self, key, Code(position)),
        }
    }

    #[inline]
    fn sort_list(&mut self) {
        let (owners, count) = (self.wide_keys(), self.count());
        match self.has_tags() {
            true => self.tags.sort_list(),
            false => self.wide[owners..][..count].sort_unstable(),
        }
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        match self.has_tags() {
            true => self.tags.truncate(len),
            false => self.set_count(self.count().min(len)),
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.tags.clear();
    }
}
