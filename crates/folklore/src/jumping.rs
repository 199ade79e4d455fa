//! Iterators that skip any number of items in O(1), which those from `Iterator::map` cannot.

use core::iter::FusedIterator;

/// Implements the iterator traits for a type that has an iterator in its field `inner`, and that makes
/// an item from each of that iterator's.
macro_rules! jumping {
    ([$($generics:tt)*] $type:ty, $item:ty, |$this:ident, $inner:ident| $make:expr) => {
        impl<$($generics)*> Iterator for $type {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                let ($inner, $this) = (self.inner.next()?, self);
                Some($make)
            }

            #[inline]
            fn nth(&mut self, skipped: usize) -> Option<$item> {
                let ($inner, $this) = (self.inner.nth(skipped)?, self);
                Some($make)
            }

            fn count(self) -> usize {
                self.len()
            }

            fn last(mut self) -> Option<$item> {
                self.next_back()
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $type {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.nth_back(0)
            }

            #[inline]
            fn nth_back(&mut self, skipped: usize) -> Option<$item> {
                let ($inner, $this) = (self.inner.nth_back(skipped)?, self);
                Some($make)
            }
        }

        impl<$($generics)*> ExactSizeIterator for $type {}
        impl<$($generics)*> core::iter::FusedIterator for $type {}
    };
}

pub(crate) use jumping;

/// An iterator that knows its length and can be read from both ends.
pub(crate) trait Listing: DoubleEndedIterator + ExactSizeIterator + FusedIterator {}

impl<I: DoubleEndedIterator + ExactSizeIterator + FusedIterator> Listing for I {}

/// As `inner.map(make)`, but `make` is not called for the items that are skipped.
#[derive(Clone)]
pub(crate) struct Mapped<I, F> {
    inner: I,
    make: F,
}

impl<I: Iterator, U, F: Fn(I::Item) -> U> Mapped<I, F> {
    #[inline]
    pub(crate) fn new(inner: I, make: F) -> Self {
        Self { inner, make }
    }
}

jumping!([I: Listing, U, F: Fn(I::Item) -> U] Mapped<I, F>, U, |this, item| (this.make)(item));
