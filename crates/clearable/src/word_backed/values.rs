//! What follows from `len`, `get` and `set` for arrays whose entries have no address.

use core::fmt;
use core::ops::Range;

/// The entries of a [`WordArray`](crate::WordArray), [`PackedArray`](crate::PackedArray) or
/// [`FnArray`](crate::FnArray), in order, at one access each.
pub struct Values<'a, A> {
    pub(crate) array: &'a A,
    pub(crate) indices: Range<usize>,
}

impl<A> Clone for Values<'_, A> {
    fn clone(&self) -> Self {
        Self { array: self.array, indices: self.indices.clone() }
    }
}

impl<A> fmt::Debug for Values<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").field("indices", &self.indices).finish_non_exhaustive()
    }
}

/// The array must also have `starts_as(other)`, which says that unwritten entries of the two are
/// known to be equal, and `changed()`, which lists all the others.
macro_rules! by_value {
    ([$($generics:tt)*] $array:ty, $entry:ty) => {
        impl<$($generics)*> $array {
            /// Whether there are no entries. O(1).
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// Every entry, in order, at one access each.
            pub fn iter(&self) -> $crate::iter::Values<'_, Self> {
                $crate::iter::Values { array: self, indices: 0..self.len() }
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

            #[inline]
            fn next(&mut self) -> Option<$entry> {
                self.array.get(self.indices.next()?)
            }

            fn nth(&mut self, skipped: usize) -> Option<$entry> {
                self.array.get(self.indices.nth(skipped)?)
            }

            fn count(self) -> usize {
                self.len()
            }

            fn last(mut self) -> Option<$entry> {
                self.next_back()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.indices.size_hint()
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $crate::iter::Values<'_, $array> {
            fn next_back(&mut self) -> Option<$entry> {
                self.array.get(self.indices.next_back()?)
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
                    && match self.starts_as(other) {
                        true => within(self, other) && within(other, self),
                        false => self.iter().eq(other),
                    }
            }
        }

        impl<$($generics)*> Eq for $array {}

        impl<$($generics)*> core::hash::Hash for $array {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                self.iter().for_each(|entry| entry.hash(state));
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
