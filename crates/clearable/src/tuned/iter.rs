//! Iteration over all entries, and over the changed ones.

use core::iter::{FusedIterator, Zip};
use core::ops::{Range, RangeFrom};
use core::{fmt, slice};

use lightpath::blocks::{Memory, Present, Roots, Stretch};

use super::Clearable;

impl<T: Copy, M: Memory<T>, R: Roots> Clearable<T, M, R> {
    /// Every entry, in order, at one access for each cache line or fewer.
    ///
    /// `fold`, `sum` and `for_each` run over whole stretches and vectorize; a `for` loop does not.
    ///
    /// ```
    /// assert_eq!(clearable::ClearableArray::new(100, 2).iter().sum::<i32>(), 200);
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, T, M, R> {
        Iter { array: self, present: [].iter(), absent: 0, rest: 0..self.len() }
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

    /// The entries that differ from the fill value, each once, in any order. The cost follows what
    /// was written since the last clear, not the length.
    ///
    /// If the fill value is unequal to itself, as NaN is, so are the entries that count as unchanged.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(1 << 20, 0);
    /// (array[77], array[78]) = (5, 0);
    /// assert!(array.changed().eq([(77, &5)]));
    /// ```
    pub fn changed(&self) -> Changed<'_, T, M, R>
    where
        T: PartialEq,
    {
        Changed { blocks: self.blocks.present_unordered(), block: (0..).zip(&[]), fill: &self.fill }
    }
}

/// The iterator that [`Clearable::iter`] returns.
pub struct Iter<'a, T, M, R: Roots> {
    array: &'a Clearable<T, M, R>,
    /// What is left of the current stretch. At least one of these two is empty.
    present: slice::Iter<'a, T>,
    absent: usize,
    /// The indices after that stretch.
    rest: Range<usize>,
}

impl<'a, T: Copy, M: Memory<T>, R: Roots> Iter<'a, T, M, R> {
    /// Starts the next stretch, once the current one is used up.
    #[inline]
    fn advance(&mut self) -> Option<()> {
        let most = Some(self.rest.len()).filter(|&len| len > 0)?;
        match self.array.blocks.stretch(self.rest.start) {
            Stretch::Present(entries) => self.present = entries[..most.min(entries.len())].iter(),
            Stretch::Absent(count) => self.absent = most.min(count),
        }
        self.rest.start += self.present.len() + self.absent;
        Some(())
    }

    #[inline]
    fn next_absent(&mut self) -> Option<&'a T> {
        self.absent = self.absent.checked_sub(1)?;
        Some(&self.array.fill)
    }
}

impl<'a, T: Copy, M: Memory<T>, R: Roots> Iterator for Iter<'a, T, M, R> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        loop {
            if let Some(entry) = self.present.next().or_else(|| self.next_absent()) {
                return Some(entry);
            }
            self.advance()?;
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.present.len() + self.absent + self.rest.len();
        (len, Some(len))
    }

    fn nth(&mut self, skipped: usize) -> Option<&'a T> {
        let len = self.len();
        self.rest.start = self.rest.end - len + skipped.min(len);
        (self.present, self.absent) = ([].iter(), 0);
        self.next()
    }

    #[inline]
    fn fold<B, F: FnMut(B, &'a T) -> B>(mut self, mut folded: B, mut fold: F) -> B {
        loop {
            folded = self.present.fold(folded, &mut fold);
            folded = (0..self.absent).fold(folded, |folded, _| fold(folded, &self.array.fill));
            (self.present, self.absent) = ([].iter(), 0);
            if self.advance().is_none() {
                return folded;
            }
        }
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> DoubleEndedIterator for Iter<'_, T, M, R> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        match self.rest.next_back() {
            Some(index) => self.array.get(index),
            None => self.present.next_back().or_else(|| self.next_absent()).inspect(|_| {
                // `nth` takes the end of `rest` for the end of the iteration.
                self.rest = self.rest.end - 1..self.rest.end - 1;
            }),
        }
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> ExactSizeIterator for Iter<'_, T, M, R> {}
impl<T: Copy, M: Memory<T>, R: Roots> FusedIterator for Iter<'_, T, M, R> {}

impl<T, M, R: Roots> Clone for Iter<'_, T, M, R> {
    fn clone(&self) -> Self {
        Self { present: self.present.clone(), rest: self.rest.clone(), ..*self }
    }
}

impl<T, M, R: Roots> fmt::Debug for Iter<'_, T, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").finish_non_exhaustive()
    }
}

/// The entries of a [`Clearable`], by value, at one access each.
pub struct IntoIter<T, M, R: Roots> {
    array: Clearable<T, M, R>,
    indices: Range<usize>,
}

impl<T: Copy, M: Memory<T>, R: Roots> IntoIterator for Clearable<T, M, R> {
    type Item = T;
    type IntoIter = IntoIter<T, M, R>;

    fn into_iter(self) -> Self::IntoIter {
        IntoIter { indices: 0..self.len(), array: self }
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> Iterator for IntoIter<T, M, R> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.indices.next().map(|index| self.array[index])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> DoubleEndedIterator for IntoIter<T, M, R> {
    fn next_back(&mut self) -> Option<T> {
        self.indices.next_back().map(|index| self.array[index])
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> ExactSizeIterator for IntoIter<T, M, R> {}
impl<T: Copy, M: Memory<T>, R: Roots> FusedIterator for IntoIter<T, M, R> {}

impl<T, M, R: Roots> fmt::Debug for IntoIter<T, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntoIter").field("indices", &self.indices).finish_non_exhaustive()
    }
}

/// The iterator that [`Clearable::changed`] returns.
pub struct Changed<'a, T, M, R: Roots> {
    blocks: Present<'a, T, M, R>,
    block: Zip<RangeFrom<usize>, slice::Iter<'a, T>>,
    fill: &'a T,
}

impl<'a, T: Copy + PartialEq, M: Memory<T>, R: Roots> Iterator for Changed<'a, T, M, R> {
    type Item = (usize, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let is_nan = |value: &T| value.ne(value);
        let differs = |entry: &T| entry != self.fill && !(is_nan(self.fill) && is_nan(entry));
        loop {
            if let Some(found) = self.block.find(|(_, entry)| differs(entry)) {
                return Some(found);
            }
            let block = self.blocks.next().filter(|_| size_of::<T>() > 0)?;
            self.block = (block.start..).zip(block.entries);
        }
    }
}

impl<T: Copy + PartialEq, M: Memory<T>, R: Roots> FusedIterator for Changed<'_, T, M, R> {}

impl<T, M, R: Roots> Clone for Changed<'_, T, M, R> {
    fn clone(&self) -> Self {
        Self { blocks: self.blocks.clone(), block: self.block.clone(), fill: self.fill }
    }
}

impl<T, M, R: Roots> fmt::Debug for Changed<'_, T, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Changed").finish_non_exhaustive()
    }
}
