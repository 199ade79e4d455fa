//! The table of keys of a map on the heap.
//!
//! It has rising tags, unless the keys are too many for them. Then it falls back on the textbook's
//! method with 64-bit words. That rare case lies behind a pointer that does not change, so the compiler
//! can move the test for it out of a caller's loop.

use alloc::boxed::Box;

use bytemuck::allocation::try_zeroed_slice_box;
use lazyblocks::plumbing::rarely;

use super::try_box;
use super::two_tables::TwoTables;
use crate::key_table::{KeyTable, Order};
use crate::tags::{Tags, Width};

type Wide = TwoTables<Box<[u64]>>;

/// If there is a wide table, then `tags` is a table for no keys.
#[derive(Debug)]
pub struct HeapKeys<G> {
    tags: Tags<G>,
    wide: Option<Box<Wide>>,
}

/// Evaluates `$call` on the table that is in use.
macro_rules! either {
    ($wide:expr, $tags:expr, |$table:ident| $call:expr) => {
        match ($wide, $tags) {
            (None, $table) => $call,
            (Some($table), _) => {
                rarely();
                $call
            }
        }
    };
}

impl<G: Width> HeapKeys<G> {
    #[inline]
    pub(super) fn tagged(tags: Tags<G>) -> Self {
        Self { tags, wide: None }
    }

    pub(super) fn try_wide(keys: usize) -> Option<Self> {
        let table = || try_zeroed_slice_box(keys).ok();
        let wide = try_box(TwoTables::new(table()?, table()?))?;
        Some(Self { tags: Tags::default(), wide: Some(wide) })
    }

    #[inline]
    pub(crate) fn tags_mut(&mut self) -> Option<&mut Tags<G>> {
        if self.wide.is_none() { Some(&mut self.tags) } else { None }
    }

    pub(super) fn allocation_size(&self) -> usize {
        let wide_size = |wide: &Wide| size_of::<Wide>() + 2 * size_of::<u64>() * wide.capacity();
        self.tags.allocation_size() + self.wide.as_deref().map_or(0, wide_size)
    }
}

impl<G> AsMut<Tags<G>> for HeapKeys<G> {
    #[inline]
    fn as_mut(&mut self) -> &mut Tags<G> {
        &mut self.tags
    }
}

// The methods on the count ask both tables. A choice between two counts would become a choice between
// their addresses, and a local map whose address is taken cannot stay in registers.
//
// SAFETY: only one table has keys, and it keeps the same contract.
unsafe impl<G: Width> KeyTable for HeapKeys<G> {
    #[inline]
    fn len(&self) -> usize {
        self.tags.len() + self.wide.as_ref().map_or(0, |wide| wide.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn find(&self, key: usize) -> Option<usize> {
        // SAFETY: the caller meets the same contract.
        either!(&self.wide, &self.tags, |table| unsafe { table.find(key) })
    }

    #[inline]
    fn claim_before_clearing(&self, keys: usize, key: usize) -> usize {
        either!(&self.wide, &self.tags, |table| table.claim_before_clearing(keys, key))
    }

    #[inline]
    unsafe fn key_at(&self, position: usize) -> usize {
        // SAFETY: the caller meets the same contract.
        either!(&self.wide, &self.tags, |table| unsafe { table.key_at(position) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn push(&mut self, key: usize) -> usize {
        // SAFETY: the caller meets the same contract.
        either!(&mut self.wide, &mut self.tags, |table| unsafe { table.push(key) })
    }

    unsafe fn copy_from(&mut self, source: &Self, universe: usize) {
        match (&self.wide, &source.wide) {
            (None, None) => self.tags.copy_keys(&source.tags, universe),
            // SAFETY: the caller meets the same contract.
            _ => unsafe { self.push_all(source) },
        }
    }

    #[inline]
    fn link(&mut self, key: usize, position: usize) {
        either!(&mut self.wide, &mut self.tags, |table| table.link(key, position));
    }

    #[inline]
    fn set_claim(&mut self, key: usize, position: usize) {
        either!(&mut self.wide, &mut self.tags, |table| table.set_claim(key, position));
    }

    #[inline]
    fn sort_list(&mut self) -> Order {
        either!(&mut self.wide, &mut self.tags, |table| table.sort_list())
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        self.tags.truncate(len);
        if let Some(wide) = &mut self.wide {
            wide.truncate(len);
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.tags.clear();
        if let Some(wide) = &mut self.wide {
            wide.clear();
        }
    }
}
