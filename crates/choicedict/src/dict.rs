//! The dictionary and its operations on single members.

use core::mem::MaybeUninit;

use lazyblocks::bits::Subset;
use lazyblocks::blocks::End;
use lazyblocks::plumbing::or_panic;
use lightpath::Blocks;
#[cfg(feature = "alloc")]
use lightpath::blocks::Buffer;
use lightpath::blocks::Memory;

use crate::Error;

/// An ordered subset of `0..universe`, at a bit for each number, that finds a member without
/// scanning and empties in O(1). It suits frontiers and work lists.
///
/// Costs are worst cases, and t is the tree's height: 3 up to a universe of 2^25, 4 up to 2^30, and
/// O(log n) in general. A *block* is 512 numbers among which there is a member. Sets with the same
/// members are equal, whatever their universes.
///
/// On the heap it reserves its bits, and fewer than 64 bytes more beyond their last word. It allocates
/// only when it is made, in `shrink_to_fit`, and when its universe changes.
///
/// ```
/// let mut set = choicedict::ChoiceDict::new(1_000);
/// assert!(set.insert(7) && !set.insert(7) && set.contains(7));
/// assert_eq!((set.len(), set.choice()), (1, Some(7)));
/// assert!(set.remove(7) && set.is_empty());
/// ```
pub struct ChoiceDict<#[cfg(feature = "alloc")] M = Buffer<u64>, #[cfg(not(feature = "alloc"))] M>(
    pub(crate) Subset<Blocks<u64, M>, true>,
);

/// The words of memory that [`ChoiceDict::over`] needs. O(1).
///
/// ```
/// assert_eq!(choicedict::words_needed(65), 2);
/// ```
pub const fn words_needed(universe: usize) -> usize {
    universe.div_ceil(64)
}

impl<'a> ChoiceDict<&'a mut [MaybeUninit<u64>]> {
    /// The empty set in the first [`words_needed`] words of `memory`, which are not touched yet. O(1).
    ///
    /// # Panics
    /// Where [`try_over`](Self::try_over) fails.
    ///
    /// ```
    /// use choicedict::{ChoiceDict, words_needed};
    ///
    /// let mut memory = [std::mem::MaybeUninit::uninit(); words_needed(10_000)];
    /// assert_eq!(ChoiceDict::over(&mut memory, 10_000).choice(), None);
    /// ```
    #[track_caller]
    pub fn over(memory: &'a mut [MaybeUninit<u64>], universe: usize) -> Self {
        or_panic(Self::try_over(memory, universe))
    }

    /// As [`over`](Self::over).
    ///
    /// # Errors
    /// If `memory` is too short.
    pub fn try_over(memory: &'a mut [MaybeUninit<u64>], universe: usize) -> Result<Self, Error> {
        let (needed, given) = (words_needed(universe), memory.len());
        let memory = memory.get_mut(..needed).ok_or(Error::MemoryTooShort { needed, given })?;
        Ok(Self(Subset::new(Blocks::new(memory), universe)))
    }
}

impl<M: Memory<u64>> ChoiceDict<M> {
    /// The number of possible members. O(1).
    pub fn universe(&self) -> usize {
        self.0.universe()
    }

    /// The number of members. O(1).
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no member. O(1).
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `member`, which may be any number, is in the set. O(t).
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.0.contains(member)
    }

    /// Adds `member`, and says whether it is new. O(t).
    ///
    /// # Panics
    /// If `member` is outside the universe, as every number is for the default set. An owned set
    /// can be enlarged with `grow` or `grow_and_insert`.
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, member: usize) -> bool {
        // The lines of a descent are known beforehand, so their cache misses can overlap.
        self.0.store().prefetch(member / 64);
        self.0.insert(member)
    }

    /// Removes `member`, which may be any number, and says whether it was there. O(t).
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        self.0.remove(member)
    }

    /// Adds `member` or removes it, and says whether it is in the set afterwards. O(t).
    ///
    /// # Panics
    /// If `member` is outside the universe.
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::new(10);
    /// assert!(set.toggle(3) && !set.toggle(3));
    /// ```
    #[track_caller]
    pub fn toggle(&mut self, member: usize) -> bool {
        self.0.toggle(member)
    }

    /// Removes every member. O(1).
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Some member, if there is one. O(t).
    pub fn choice(&self) -> Option<usize> {
        self.first()
    }

    /// Removes and returns the member that [`choice`](Self::choice) names. O(t).
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::from_iter([4]);
    /// assert_eq!((set.pop(), set.pop()), (Some(4), None));
    /// ```
    #[inline]
    pub fn pop(&mut self) -> Option<usize> {
        self.pop_first()
    }

    /// The least member. O(t).
    ///
    /// ```
    /// assert_eq!(choicedict::ChoiceDict::from_iter([9, 4]).first(), Some(4));
    /// ```
    #[inline]
    pub fn first(&self) -> Option<usize> {
        self.0.nearest(0, End::Front)
    }

    /// The greatest member. O(t).
    ///
    /// ```
    /// assert_eq!(choicedict::ChoiceDict::from_iter([9, 4]).last(), Some(9));
    /// ```
    #[inline]
    pub fn last(&self) -> Option<usize> {
        self.0.nearest(usize::MAX, End::Back)
    }

    /// Removes and returns the least member. O(t), and O(1) while it stays in one block.
    ///
    /// ```
    /// assert_eq!(choicedict::ChoiceDict::from_iter([9, 4]).pop_first(), Some(4));
    /// ```
    #[inline]
    pub fn pop_first(&mut self) -> Option<usize> {
        self.0.pop(End::Front)
    }

    /// Removes and returns the greatest member. O(t), and O(1) while it stays in one block.
    ///
    /// ```
    /// assert_eq!(choicedict::ChoiceDict::from_iter([9, 4]).pop_last(), Some(9));
    /// ```
    #[inline]
    pub fn pop_last(&mut self) -> Option<usize> {
        self.0.pop(End::Back)
    }

    /// The least member above `number`, which may be any number. O(t).
    ///
    /// ```
    /// let set = choicedict::ChoiceDict::from_iter([4, 9]);
    /// assert_eq!([3, 4, 9].map(|number| set.successor(number)), [Some(4), Some(9), None]);
    /// ```
    #[inline]
    pub fn successor(&self, number: usize) -> Option<usize> {
        self.0.nearest(number.checked_add(1)?, End::Front)
    }

    /// The greatest member below `number`, which may be any number. O(t).
    ///
    /// ```
    /// let set = choicedict::ChoiceDict::from_iter([4, 9]);
    /// assert_eq!([4, 5, 99].map(|number| set.predecessor(number)), [None, Some(4), Some(9)]);
    /// ```
    #[inline]
    pub fn predecessor(&self, number: usize) -> Option<usize> {
        self.0.nearest(number.checked_sub(1)?, End::Back)
    }

    /// Keeps only the members that `keep` accepts, asking in ascending order. O(t) for each block, and
    /// O(1) for each member.
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::from_iter(0..6);
    /// set.retain(|member| member % 2 == 0);
    /// assert!(set.iter().eq([0, 2, 4]));
    /// ```
    pub fn retain(&mut self, keep: impl FnMut(usize) -> bool) {
        self.0.retain(keep);
    }

    /// For owned memory only.
    pub(crate) fn resize_words(&mut self, universe: usize) -> Result<(), Error> {
        let resized = self.0.try_resize(universe, |words, len| words.try_resize_in_place(len, &0));
        resized.map_err(|_| Error::Allocation { universe })
    }
}
