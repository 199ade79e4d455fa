//! Iteration over all entries.

use core::iter::FusedIterator;
use core::ops::Range;
use core::{fmt, slice};

use lazyblocks::blocks::{BlockStore, Stretch};

use super::Array;

impl<T: Copy, S: BlockStore<T>> Array<T, S> {
    /// Every entry, in order, at one access for each cache line or fewer.
    ///
    /// `fold`, `sum` and `for_each` work on whole slices of entries, so the compiler can vectorize
    /// them. It cannot vectorize a `for` loop. `nth`, `nth_back`, `last` and `count` cost at most
    /// one access.
    ///
    /// ```
    /// assert_eq!(clearable::ClearableArray::new(100, 2).iter().sum::<i32>(), 200);
    /// ```
    #[inline]
    pub fn iter(&self) -> Entries<'_, T, S> {
        Entries { array: self, present: [].iter(), absent: 0, rest: 0..self.len() }
    }

    /// Every entry, in order, for writing. It starts with [`make_contiguous`](Self::make_contiguous).
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(2, 1);
    /// array.iter_mut().for_each(|entry| *entry += 1);
    /// assert_eq!(array.to_vec(), [2, 2]);
    /// ```
    pub fn iter_mut(&mut self) -> slice::IterMut<'_, T> {
        self.make_contiguous().iter_mut()
    }
}

/// The iterator that [`Array::iter`] returns.
pub struct Entries<'a, T, S> {
    array: &'a Array<T, S>,
    /// What is left of the current stretch. At least one of these two is empty.
    present: slice::Iter<'a, T>,
    absent: usize,
    /// The indices after that stretch.
    rest: Range<usize>,
}

impl<'a, T: Copy, S: BlockStore<T>> Entries<'a, T, S> {
    /// The most blocks that one look ahead covers, which keeps a single step O(1).
    const LOOKAHEAD: usize = 256;

    /// Starts the next stretch, once the current one is used up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> Option<()> {
        let most = self.rest.len();
        if most == 0 {
            return None;
        }
        match Self::stretch(self.array, self.rest.start) {
            Stretch::Present(entries) => self.present = entries[..most.min(entries.len())].iter(),
            Stretch::Absent(count) => self.absent = most.min(count),
        }
        self.rest.start += self.present.len() + self.absent;
        Some(())
    }

    /// It is out of line, and has no `self`, so that the iterator can stay in registers.
    #[inline(never)]
    fn stretch(array: &'a Array<T, S>, index: usize) -> Stretch<'a, T> {
        array
            .store
            .long_stretch(index..index.saturating_add(S::BLOCK_LEN.saturating_mul(Self::LOOKAHEAD)))
    }

    #[inline]
    fn next_absent(&mut self) -> Option<&'a T> {
        self.absent = self.absent.checked_sub(1)?;
        Some(&self.array.fill)
    }
}

impl<'a, T: Copy, S: BlockStore<T>> Iterator for Entries<'a, T, S> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        if self.present.len() == 0 {
            if self.absent == 0 {
                self.advance()?;
            }
            if let Some(fill) = self.next_absent() {
                return Some(fill);
            }
        }
        self.present.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.present.len() + self.absent + self.rest.len();
        (len, Some(len))
    }

    fn nth(&mut self, skipped: usize) -> Option<&'a T> {
        let len = self.len();
        self.rest.start = self.rest.end - len + skipped.min(len);
        self.present = [].iter();
        self.absent = 0;
        self.array.get(self.rest.next()?)
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<&'a T> {
        self.next_back()
    }

    #[inline]
    fn fold<B, F: FnMut(B, &'a T) -> B>(mut self, mut folded: B, mut fold: F) -> B {
        loop {
            folded = self.present.fold(folded, &mut fold);
            folded = (0..self.absent).fold(folded, |folded, _| fold(folded, &self.array.fill));
            self.present = [].iter();
            self.absent = 0;
            if self.advance().is_none() {
                return folded;
            }
        }
    }
}

impl<T: Copy, S: BlockStore<T>> DoubleEndedIterator for Entries<'_, T, S> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        if let Some(index) = self.rest.next_back() {
            return self.array.get(index);
        }
        // Only the front's stretch is left.
        let entry = self.present.next_back().or_else(|| self.next_absent())?;
        // `nth` takes the end of `rest` for the end of the iteration.
        self.rest = self.rest.end - 1..self.rest.end - 1;
        Some(entry)
    }

    fn nth_back(&mut self, skipped: usize) -> Option<Self::Item> {
        let len = self.len();
        self.rest = self.rest.end - len..self.rest.end - skipped.min(len);
        self.present = [].iter();
        self.absent = 0;
        self.next_back()
    }
}

impl<T: Copy, S: BlockStore<T>> ExactSizeIterator for Entries<'_, T, S> {}
impl<T: Copy, S: BlockStore<T>> FusedIterator for Entries<'_, T, S> {}

impl<T, S> Clone for Entries<'_, T, S> {
    fn clone(&self) -> Self {
        Self { present: self.present.clone(), rest: self.rest.clone(), ..*self }
    }
}

impl<T, S> fmt::Debug for Entries<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").finish_non_exhaustive()
    }
}

/// The entries of an [`Array`], by value, at one access each.
pub struct IntoEntries<T, S> {
    array: Array<T, S>,
    indices: Range<usize>,
}

impl<T: Copy, S: BlockStore<T>> IntoIterator for Array<T, S> {
    type Item = T;
    type IntoIter = IntoEntries<T, S>;

    fn into_iter(self) -> Self::IntoIter {
        IntoEntries { indices: 0..self.len(), array: self }
    }
}

impl<T: Copy, S: BlockStore<T>> Iterator for IntoEntries<T, S> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.indices.next().map(|index| self.array[index])
    }

    fn nth(&mut self, skipped: usize) -> Option<T> {
        self.indices.nth(skipped).map(|index| self.array[index])
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<T> {
        self.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T: Copy, S: BlockStore<T>> DoubleEndedIterator for IntoEntries<T, S> {
    fn next_back(&mut self) -> Option<T> {
        self.indices.next_back().map(|index| self.array[index])
    }

    fn nth_back(&mut self, skipped: usize) -> Option<T> {
        self.indices.nth_back(skipped).map(|index| self.array[index])
    }
}

impl<T: Copy, S: BlockStore<T>> ExactSizeIterator for IntoEntries<T, S> {}
impl<T: Copy, S: BlockStore<T>> FusedIterator for IntoEntries<T, S> {}

impl<T, S> fmt::Debug for IntoEntries<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntoIter").field("indices", &self.indices).finish_non_exhaustive()
    }
}
