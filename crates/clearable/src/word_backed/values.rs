//! What follows from `len`, `get` and `set` for arrays whose entries have no address.

use core::fmt;
use core::ops::Range;

use lazyblocks::blocks::End;
use lazyblocks::plumbing::rarely;

use super::window::{Window, move_to};
use super::{Backing, Shortcuts};

/// How an array's entries follow from the bits of its backing.
pub(crate) trait Entries {
    type Entry;
    type Backing: Backing;

    fn words(&self) -> &Self::Backing;

    /// The bits of an entry.
    fn entry_bits(&self) -> u32;

    /// Its bytes, if it is a machine word of a size that the compiler knows.
    fn entry_bytes(&self) -> Option<usize>;

    /// The entry at `index`, for which the backing has these `bits`.
    fn decode(&self, index: usize, bits: u64) -> Self::Entry;

    /// The first bit of the entry at `index`.
    #[inline]
    fn offset_of(&self, index: usize) -> u64 {
        (index as u64).wrapping_mul(self.entry_bits().into())
    }
}

/// The entries of a [`WordArray`](crate::WordArray), [`PackedArray`](crate::PackedArray) or
/// [`FnArray`](crate::FnArray), in order.
///
/// On this crate's backings it reads whole runs of words in place. Elsewhere each entry costs one
/// access, and so do `nth`, `nth_back` and `last`. For a `WordArray` or an `FnArray`, the compiler can
/// vectorize `fold`, `sum` and `for_each`, but not a `for` loop or a `collect`.
pub struct Values<'a, A> {
    pub(crate) array: &'a A,
    pub(crate) indices: Range<usize>,
    /// The words that were last lent to the front, and to the back.
    front: Window<'a>,
    back: Window<'a>,
}

impl<'a, A> Values<'a, A> {
    #[inline]
    pub(crate) fn new(array: &'a A, indices: Range<usize>) -> Self {
        Self { array, indices, front: Window::EMPTY, back: Window::EMPTY }
    }

    /// Takes the entry at that `end`. One that no window shows comes from `get`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step(
        &mut self,
        end: End,
        get: impl FnOnce(&A, usize) -> A::Entry,
    ) -> Option<A::Entry>
    where
        A: Entries,
    {
        let (array, index) = (self.array, end.next(&mut self.indices)?);
        if array.entry_bytes().is_some() && A::Backing::shortcuts().has_quick_loads() {
            return Some(get(array, index));
        }
        let offset = array.offset_of(index);
        let look = |window: Window| match array.entry_bytes() {
            Some(size) => window.word(offset, size),
            None => window.field(offset, array.entry_bits()),
        };
        if let Some(bits) = look(if end == End::Front { self.front } else { self.back }) {
            return Some(array.decode(index, bits));
        }
        rarely();
        Some(match look(self.window_at(index, end)) {
            Some(bits) => array.decode(index, bits),
            None => get(array, index),
        })
    }

    /// Moves the window of that `end` to the entry at `index`, and returns it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn window_at(&mut self, index: usize, end: End) -> Window<'a>
    where
        A: Entries,
    {
        let array = self.array;
        let window = if end == End::Front { &mut self.front } else { &mut self.back };
        move_to(
            window,
            array.words(),
            array.offset_of(index),
            end,
            array.offset_of(self.indices.end),
        );
        *window
    }

    /// Folds from that `end`. Machine words come as whole slices, which the compiler can vectorize.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fold_from<T>(
        mut self,
        end: End,
        get: impl Fn(&A, usize) -> A::Entry,
        mut folded: T,
        mut fold: impl FnMut(T, A::Entry) -> T,
    ) -> T
    where
        A: Entries,
    {
        let array = self.array;
        while let Some(entry) = self.step(end, &get) {
            folded = fold(folded, entry);
            let Some(size) = array.entry_bytes() else { continue };
            let Some(index) = end.next(&mut self.indices.clone()) else { break };
            let (run, words) = self.window_at(index, end).words(self.indices.clone(), size);
            if end == End::Front && run.start == self.indices.start {
                let entries = run.clone().zip(words).map(|(index, bits)| array.decode(index, bits));
                folded = entries.fold(folded, &mut fold);
                self.indices.start = run.end;
            } else if end == End::Back && run.end == self.indices.end {
                // A reversed `zip` is not vectorized.
                let mut index = run.end;
                for bits in words.rev() {
                    index -= 1;
                    folded = fold(folded, array.decode(index, bits));
                }
                self.indices.end = run.start;
            }
        }
        folded
    }
}

impl<A> Clone for Values<'_, A> {
    fn clone(&self) -> Self {
        Self { indices: self.indices.clone(), ..*self }
    }
}

impl<A> fmt::Debug for Values<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").field("indices", &self.indices).finish_non_exhaustive()
    }
}

/// The array must implement [`Entries`], and have these methods:
///
/// - `starts_as(other)` says that the unwritten entries of the two are known to be equal.
/// - `changed()` lists all the other entries.
/// - `equals_in_bulk(other)` compares with an array of the same length, if there is a quick way.
/// - `hash_entries(state)` hashes the entries alone.
macro_rules! by_value {
    ([$($generics:tt)*] $array:ty, $entry:ty) => {
        impl<$($generics)*> $array {
            /// Whether there are no entries. O(1).
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// Every entry, in order, at one access each or fewer.
            #[inline]
            pub fn iter(&self) -> $crate::iter::Values<'_, Self> {
                $crate::iter::Values::new(self, 0..self.len())
            }

            /// Writes `value` at `index` and returns what was there. Two accesses.
            ///
            /// # Panics
            /// As [`set`](Self::set) does.
            #[track_caller]
            pub fn replace(&mut self, index: usize, value: $entry) -> $entry {
                let old = self.at(index);
                self.set(index, value);
                old
            }

            /// Exchanges two entries. Four accesses.
            ///
            /// # Panics
            /// If either index is out of bounds. Nothing changes then.
            #[track_caller]
            pub fn swap(&mut self, first: usize, second: usize) {
                let other = self.replace(second, self.at(first));
                self.set(first, other);
            }

            #[track_caller]
            fn at(&self, index: usize) -> $entry {
                let Some(entry) = self.get(index) else {
                    lazyblocks::plumbing::out_of_bounds(index, self.len())
                };
                entry
            }
        }

        impl<$($generics)*> Iterator for $crate::iter::Values<'_, $array> {
            type Item = $entry;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next(&mut self) -> Option<$entry> {
                self.step(lazyblocks::blocks::End::Front, <$array>::at)
            }

            #[inline]
            fn fold<T, F: FnMut(T, $entry) -> T>(self, init: T, fold: F) -> T {
                self.fold_from(lazyblocks::blocks::End::Front, <$array>::at, init, fold)
            }

            fn nth(&mut self, skipped: usize) -> Option<$entry> {
                self.array.get(self.indices.nth(skipped)?)
            }

            fn count(self) -> usize {
                self.len()
            }

            fn last(mut self) -> Option<$entry> {
                self.nth_back(0)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.indices.size_hint()
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $crate::iter::Values<'_, $array> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next_back(&mut self) -> Option<$entry> {
                self.step(lazyblocks::blocks::End::Back, <$array>::at)
            }

            #[inline]
            fn rfold<T, F: FnMut(T, $entry) -> T>(self, init: T, fold: F) -> T {
                self.fold_from(lazyblocks::blocks::End::Back, <$array>::at, init, fold)
            }

            fn nth_back(&mut self, skipped: usize) -> Option<$entry> {
                self.array.get(self.indices.nth_back(skipped)?)
            }
        }

        impl<$($generics)*> ExactSizeIterator for $crate::iter::Values<'_, $array> {}
        impl<$($generics)*> core::iter::FusedIterator for $crate::iter::Values<'_, $array> {}

        impl<'a, $($generics)*> IntoIterator for &'a $array {
            type Item = $entry;
            type IntoIter = $crate::iter::Values<'a, $array>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        /// If the two start alike, the cost follows what was written.
        impl<$($generics)*> PartialEq for $array {
            fn eq(&self, other: &Self) -> bool {
                let within = |ours: &Self, theirs: &Self| {
                    ours.changed().all(|(index, entry)| theirs.get(index) == Some(entry))
                };
                self.len() == other.len()
                    && self.equals_in_bulk(other).unwrap_or_else(|| match self.starts_as(other) {
                        true => within(self, other) && within(other, self),
                        false => self.iter().eq(other),
                    })
            }
        }

        impl<$($generics)*> Eq for $array {}

        impl<$($generics)*> core::hash::Hash for $array {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                self.hash_entries(state);
            }
        }

        impl<$($generics)*> core::fmt::Debug for $array {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_list().entries(self).finish()
            }
        }
    };
}

pub(crate) use by_value;
