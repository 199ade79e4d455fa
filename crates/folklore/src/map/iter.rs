//! Listing a map.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::SparseMap;
use crate::{Code, Memory};

/// The written indices with their values, in the order of their first writes.
pub struct Written<'a, T, M> {
    pub(super) map: &'a SparseMap<T, M>,
    pub(super) codes: Range<usize>,
}

impl<'a, T: Copy, M: Memory<T>> Written<'a, T, M> {
    #[inline]
    fn pair(&self, code: usize) -> Option<(usize, &'a T)> {
        Some((self.map.raw.key_of(Code(code)), self.map.raw.values().get(code)?))
    }
}

impl<'a, T: Copy, M: Memory<T>> Iterator for Written<'a, T, M> {
    type Item = (usize, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let code = self.codes.next()?;
        self.pair(code)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        let code = self.codes.nth(skipped)?;
        self.pair(code)
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<Self::Item> {
        self.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.codes.size_hint()
    }
}

impl<T: Copy, M: Memory<T>> DoubleEndedIterator for Written<'_, T, M> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let code = self.codes.next_back()?;
        self.pair(code)
    }
}

impl<T: Copy, M: Memory<T>> ExactSizeIterator for Written<'_, T, M> {}
impl<T: Copy, M: Memory<T>> FusedIterator for Written<'_, T, M> {}

impl<T, M> Clone for Written<'_, T, M> {
    fn clone(&self) -> Self {
        Self { map: self.map, codes: self.codes.clone() }
    }
}

impl<T, M> fmt::Debug for Written<'_, T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Written").field("codes", &self.codes).finish_non_exhaustive()
    }
}
