//! Ways to list the members.

use core::iter::FusedIterator;
use core::ops::RangeBounds;

use lazyblocks::bits::{Counted, Members, Sweep};
use lazyblocks::blocks::End;
use lightpath::Color;
use lightpath::blocks::{Memory, Present};

use crate::ChoiceDict;

pub(crate) type Lines<'a, M> = Present<'a, u64, M, Color>;

/// The iterator that [`ChoiceDict::range`] returns.
pub type Range<'a, M> = Members<Lines<'a, M>>;

impl<M: Memory<u64>> ChoiceDict<M> {
    /// The members, ascending, or from either end. One step is O(t). The tree is walked depth-first,
    /// so the whole is O(1) for each member and each gray node.
    ///
    /// ```
    /// assert!(choicedict::ChoiceDict::from_iter([9, 4]).iter().eq([4, 9]));
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, M> {
        Iter(self.0.iter())
    }

    /// As [`iter`](Self::iter), for the members in `bounds`, which may be any.
    ///
    /// ```
    /// assert!(choicedict::ChoiceDict::from_iter([1, 4, 9]).range(2..).rev().eq([9, 4]));
    /// ```
    #[inline]
    pub fn range(&self, bounds: impl RangeBounds<usize>) -> Range<'_, M> {
        self.0.range(bounds)
    }

    /// A cursor before the least member. O(1).
    pub fn cursor(&self) -> Cursor {
        Cursor::default()
    }

    /// Removes and lists the members, ascending or from either end, in O(t) for each block and O(1)
    /// for each member. Dropping the iterator empties the set. If it is leaked instead, the set keeps the
    /// members of the blocks that were not reached.
    ///
    /// [`iter`](Self::iter) followed by [`clear`](Self::clear) is faster.
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::from_iter([9, 4]);
    /// assert_eq!(set.drain().next(), Some(4));
    /// assert!(set.is_empty());
    /// ```
    pub fn drain(&mut self) -> Drain<'_, M> {
        Drain { sweep: self.0.sweep(), left: self.len(), dict: self }
    }
}

/// An ascending walk that borrows nothing, so the set may change between its steps.
///
/// A member that is present throughout the walk is listed exactly once. Nothing is listed twice, or
/// while it is absent. A member added ahead of the cursor is listed, and one added behind is not.
///
/// ```
/// let mut set = choicedict::ChoiceDict::new(100);
/// set.insert(1);
/// let mut cursor = set.cursor();
/// while let Some(member) = cursor.next(&set) {
///     set.extend(Some(3 * member).filter(|&triple| triple < 100));
/// }
/// assert!(set.iter().eq([1, 3, 9, 27, 81]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cursor {
    from: usize,
}

impl Cursor {
    /// The least member of `dict` above the last one listed. O(t).
    pub fn next(&mut self, dict: &ChoiceDict<impl Memory<u64>>) -> Option<usize> {
        let member = dict.0.nearest(self.from, End::Front)?;
        self.from = member + 1;
        Some(member)
    }
}

/// The iterator that [`ChoiceDict::iter`] returns.
#[derive(Debug)]
pub struct Iter<'a, M>(Counted<Lines<'a, M>>);

impl<M: Memory<u64>> Iterator for Iter<'_, M> {
    type Item = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<usize> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    fn nth(&mut self, skipped: usize) -> Option<usize> {
        self.0.nth(skipped)
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<usize> {
        self.next_back()
    }
}

impl<M: Memory<u64>> DoubleEndedIterator for Iter<'_, M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_back(&mut self) -> Option<usize> {
        self.0.next_back()
    }

    fn nth_back(&mut self, skipped: usize) -> Option<usize> {
        self.0.nth_back(skipped)
    }
}

impl<M: Memory<u64>> ExactSizeIterator for Iter<'_, M> {}
impl<M: Memory<u64>> FusedIterator for Iter<'_, M> {}

impl<M> Clone for Iter<'_, M> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// The iterator that [`ChoiceDict::drain`] returns.
#[derive(Debug)]
pub struct Drain<'a, M: Memory<u64>> {
    dict: &'a mut ChoiceDict<M>,
    sweep: Sweep,
    left: usize,
}

impl<M: Memory<u64>> Drop for Drain<'_, M> {
    fn drop(&mut self) {
        self.dict.clear();
    }
}

/// The members of a [`ChoiceDict`], ascending or from either end, in O(t) for each block and O(1) for
/// each member.
#[derive(Debug)]
pub struct IntoIter<M: Memory<u64>> {
    dict: ChoiceDict<M>,
    sweep: Sweep,
    left: usize,
}

macro_rules! sweeping {
    ($($iterator:ty: $step:expr),*) => {$(
        impl<M: Memory<u64>> Iterator for $iterator {
            type Item = usize;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next(&mut self) -> Option<usize> {
                self.left = self.left.checked_sub(1)?;
                $step(&mut self.sweep, &mut self.dict.0, End::Front)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.left, Some(self.left))
            }

            fn count(self) -> usize {
                self.left
            }

            fn last(mut self) -> Option<usize> {
                self.next_back()
            }
        }

        impl<M: Memory<u64>> DoubleEndedIterator for $iterator {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next_back(&mut self) -> Option<usize> {
                self.left = self.left.checked_sub(1)?;
                $step(&mut self.sweep, &mut self.dict.0, End::Back)
            }
        }

        impl<M: Memory<u64>> ExactSizeIterator for $iterator {}
        impl<M: Memory<u64>> FusedIterator for $iterator {}
    )*};
}

sweeping!(Drain<'_, M>: Sweep::drain, IntoIter<M>: Sweep::advance);

impl<M: Memory<u64>> IntoIterator for ChoiceDict<M> {
    type Item = usize;
    type IntoIter = IntoIter<M>;

    fn into_iter(mut self) -> IntoIter<M> {
        IntoIter { sweep: self.0.sweep(), left: self.len(), dict: self }
    }
}

impl<'a, M: Memory<u64>> IntoIterator for &'a ChoiceDict<M> {
    type Item = usize;
    type IntoIter = Iter<'a, M>;

    fn into_iter(self) -> Iter<'a, M> {
        self.iter()
    }
}
