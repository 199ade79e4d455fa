//! Iteration over all entries.

use core::iter::FusedIterator;
use core::ops::Range;
use core::{fmt, mem, slice};

use lazyblocks::blocks::{BlockStore, End, Stretch};
use lazyblocks::plumbing::rarely;

use super::Array;
use super::stretches::{LOOKAHEAD, fold_from};

impl<T: Copy, S: BlockStore<T>> Array<T, S> {
    /// Every entry, in order, at one access for each cache line or fewer.
    ///
    /// `fold`, `sum` and `for_each` work on whole slices of entries, also after `rev`, so the
    /// compiler can vectorize them. It cannot vectorize a `for` loop or a `collect`; `to_vec` is the
    /// quick way to a `Vec`. `nth`, `nth_back`, `last` and `count` cost at most one access.
    ///
    /// ```
    /// assert_eq!(clearable::ClearableArray::new(100, 2).iter().sum::<i32>(), 200);
    /// ```
    #[inline]
    pub fn iter(&self) -> Entries<'_, T, S> {
        Entries::new(self, 0..self.len())
    }

    /// Every entry, in order, for writing. It starts with [`make_contiguous`](Self::make_contiguous).
    /// To change only what was written, [`update_touched`](Self::update_touched) is quicker.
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

/// What an iterator has left of a stretch. At least one of the two parts is empty.
struct Piece<'a, T> {
    present: slice::Iter<'a, T>,
    absent: usize,
}

impl<'a, T> Piece<'a, T> {
    #[inline]
    fn new(stretch: Stretch<'a, T>) -> Self {
        match stretch {
            Stretch::Present(entries) => Self { present: entries.iter(), absent: 0 },
            Stretch::Absent(absent) => Self { present: [].iter(), absent },
        }
    }

    #[inline]
    fn len(&self) -> usize {
        self.present.len() + self.absent
    }
}

impl<T> Clone for Piece<'_, T> {
    fn clone(&self) -> Self {
        Self { present: self.present.clone(), absent: self.absent }
    }
}

impl<T> Default for Piece<'_, T> {
    #[inline]
    fn default() -> Self {
        Self::new(Stretch::Absent(0))
    }
}

/// The iterator that [`Array::iter`] returns.
pub struct Entries<'a, T, S> {
    array: &'a Array<T, S>,
    front: Piece<'a, T>,
    /// The indices between `front` and `back`.
    middle: Range<usize>,
    back: Piece<'a, T>,
    /// The length that `back` started with.
    back_len: usize,
}

impl<'a, T: Copy, S: BlockStore<T>> Entries<'a, T, S> {
    #[inline]
    fn new(array: &'a Array<T, S>, middle: Range<usize>) -> Self {
        Self { array, front: Piece::default(), middle, back: Piece::default(), back_len: 0 }
    }

    /// The indices of the entries that remain.
    #[inline]
    fn indices(&self) -> Range<usize> {
        self.middle.start - self.front.len()..self.middle.end + self.back.len()
    }

    /// Renews `front`, which is used up. It stays empty only if no entries remain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance_front(&mut self) {
        if self.middle.is_empty() {
            self.middle.end += self.back.len();
            self.front = mem::take(&mut self.back);
        } else {
            self.front = Piece::new(Self::look_ahead(self.array, self.middle.clone()));
        }
        self.middle.start += self.front.len();
    }

    /// Renews `back`, which is used up. It stays empty only if no entries remain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance_back(&mut self) {
        if self.middle.is_empty() {
            self.middle.start -= self.front.len();
            self.back = mem::take(&mut self.front);
        } else {
            self.back = Piece::new(self.array.last_stretch(self.middle.clone(), self.back_len));
        }
        self.back_len = self.back.len();
        self.middle.end -= self.back_len;
    }

    /// It is out of line, and has no `self`, so that the iterator can stay in registers.
    #[inline(never)]
    fn look_ahead(array: &'a Array<T, S>, range: Range<usize>) -> Stretch<'a, T> {
        let len = range.len().min(S::BLOCK_LEN.saturating_mul(LOOKAHEAD));
        array.first_stretch(range.start..range.start + len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold_from<B>(self, end: End, init: B, mut fold: impl FnMut(B, &'a T) -> B) -> B {
        let fill = &self.array.fill;
        self.array.fold_stretches(
            self.indices(),
            end,
            init,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |folded, stretch| match stretch {
                Stretch::Present(run) => fold_from(run.iter(), end, folded, &mut fold),
                Stretch::Absent(count) => (0..count).fold(folded, |it, _| fold(it, fill)),
            },
        )
    }
}

impl<'a, T: Copy, S: BlockStore<T>> Iterator for Entries<'a, T, S> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        if self.front.absent == 0 {
            if let Some(entry) = self.front.present.next() {
                return Some(entry);
            }
            rarely();
            self.advance_front();
            if self.front.absent == 0 {
                return self.front.present.next();
            }
        }
        self.front.absent -= 1;
        Some(&self.array.fill)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices().size_hint()
    }

    fn nth(&mut self, skipped: usize) -> Option<&'a T> {
        *self = Self::new(self.array, self.indices());
        self.array.get(self.middle.nth(skipped)?)
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<&'a T> {
        self.nth_back(0)
    }

    #[inline]
    fn fold<B, F: FnMut(B, &'a T) -> B>(self, init: B, fold: F) -> B {
        self.fold_from(End::Front, init, fold)
    }
}

impl<T: Copy, S: BlockStore<T>> DoubleEndedIterator for Entries<'_, T, S> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        if self.back.absent == 0 {
            if let Some(entry) = self.back.present.next_back() {
                return Some(entry);
            }
            rarely();
            self.advance_back();
            if self.back.absent == 0 {
                return self.back.present.next_back();
            }
        }
        self.back.absent -= 1;
        Some(&self.array.fill)
    }

    fn nth_back(&mut self, skipped: usize) -> Option<Self::Item> {
        *self = Self::new(self.array, self.indices());
        self.array.get(self.middle.nth_back(skipped)?)
    }

    #[inline]
    fn rfold<B, F: FnMut(B, Self::Item) -> B>(self, init: B, fold: F) -> B {
        self.fold_from(End::Back, init, fold)
    }
}

impl<T: Copy, S: BlockStore<T>> ExactSizeIterator for Entries<'_, T, S> {}
impl<T: Copy, S: BlockStore<T>> FusedIterator for Entries<'_, T, S> {}

impl<T, S> Clone for Entries<'_, T, S> {
    fn clone(&self) -> Self {
        let (front, back) = (self.front.clone(), self.back.clone());
        Self { front, middle: self.middle.clone(), back, ..*self }
    }
}

impl<T, S> fmt::Debug for Entries<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").finish_non_exhaustive()
    }
}

/// The entries of an [`Array`], by value. A step is one access, but `fold`, `sum` and `for_each`
/// work on whole slices, as those of [`Array::iter`] do.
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        Some(self.array[self.indices.next()?])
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

    #[inline]
    fn fold<B, F: FnMut(B, T) -> B>(self, init: B, fold: F) -> B {
        Entries::new(&self.array, self.indices).copied().fold(init, fold)
    }
}

impl<T: Copy, S: BlockStore<T>> DoubleEndedIterator for IntoEntries<T, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_back(&mut self) -> Option<T> {
        Some(self.array[self.indices.next_back()?])
    }

    #[inline]
    fn rfold<B, F: FnMut(B, T) -> B>(self, init: B, fold: F) -> B {
        Entries::new(&self.array, self.indices).copied().rfold(init, fold)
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
