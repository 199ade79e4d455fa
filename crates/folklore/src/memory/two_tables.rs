//! The textbook's table of keys. It may start with any garbage, so a lookup checks the owner of a code.

use core::hint::select_unpredictable;
use core::ops::{Deref, DerefMut};

use wordram::Word;

use crate::key_table::{KeyTable, Order, number, word};
use crate::{Code, Tables, TablesMut};

/// Two slices of table words. The [`Code`] of a key is its position in the map.
#[derive(Debug)]
pub struct TwoTables<B> {
    codes: B,
    owners: B,
    count: usize,
}

impl<W, B: Deref<Target = [W]>> TwoTables<B> {
    /// An empty table. Both slices have a word for each key.
    pub(super) fn new(codes: B, owners: B) -> Self {
        Self { codes, owners, count: 0 }
    }

    #[inline]
    pub(super) fn capacity(&self) -> usize {
        self.codes.len()
    }
}

impl<W: Word, B: DerefMut<Target = [W]>> Tables for TwoTables<B> {
    #[inline]
    fn count(&self) -> usize {
        self.count
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn claimed_code(&self, index: usize) -> Code {
        Code(number(self.codes[index]))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn owner(&self, code: Code) -> usize {
        number(self.owners[code.0])
    }

    /// The processor cannot predict whether a stale code is in use again, so this does not branch on
    /// it. An unused code is replaced by code 0. That is safe, because the owner of code 0 claims code
    /// 0, and so is a different key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn code(&self, index: usize) -> Option<Code> {
        let claimed = self.claimed_code(index);
        let code = select_unpredictable(claimed.0 < self.count, claimed, Code(0));
        if self.count > 0 && self.owner(code) == index { Some(code) } else { None }
    }
}

impl<W: Word, B: DerefMut<Target = [W]>> TablesMut for TwoTables<B> {
    #[inline]
    fn set_count(&mut self, count: usize) {
        self.count = count;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn link(&mut self, index: usize, code: Code) {
        self.codes[index] = word(code.0);
        self.owners[code.0] = word(index);
    }
}

// SAFETY: `code` returns only codes below the count, and of these methods only `push` raises that.
unsafe impl<W: Word, B: DerefMut<Target = [W]>> KeyTable for TwoTables<B> {
    #[inline]
    fn len(&self) -> usize {
        self.count
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn find(&self, key: usize) -> Option<usize> {
        Some(self.code(key)?.0)
    }

    #[inline]
    fn claim_before_clearing(&self, _: usize, key: usize) -> usize {
        number(self.codes[key])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn key_at(&self, position: usize) -> usize {
        self.owner(Code(position))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn push(&mut self, key: usize) -> usize {
        self.assign(key).0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn link(&mut self, key: usize, position: usize) {
        TablesMut::link(self, key, Code(position));
    }

    #[inline]
    fn set_claim(&mut self, key: usize, position: usize) {
        self.codes[key] = word(position);
    }

    fn sort_list(&mut self) -> Order {
        let keys = &mut self.owners[..self.count];
        let order = Order::straighten(keys);
        if order == Order::Mixed {
            keys.sort_unstable();
        }
        order
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        self.count = self.count.min(len);
    }

    #[inline]
    fn clear(&mut self) {
        self.count = 0;
    }
}
