//! The dictionary and its operations on single members.

use core::mem::MaybeUninit;

use lightpath::Blocks;
#[cfg(feature = "alloc")]
use lightpath::blocks::Buffer;
use lightpath::blocks::Memory;

use crate::{Error, or_panic};

/// A subset of `0..universe`.
///
/// Costs are worst cases, and t is the tree's height: 3 up to a universe of 2^25, 4 up to 2^30. Sets with the same
/// members are equal, whatever their universes.
///
/// ```
/// let mut set = choicedict::ChoiceDict::new(1_000);
/// assert!(set.insert(7) && !set.insert(7) && set.contains(7));
/// assert_eq!((set.len(), set.choice()), (1, Some(7)));
/// assert!(set.remove(7) && set.is_empty());
/// ```
pub struct ChoiceDict<#[cfg(feature = "alloc")] M = Buffer<u64>, #[cfg(not(feature = "alloc"))] M> {
    /// A block is present exactly if it has a member.
    pub(crate) words: Blocks<u64, M>,
    pub(crate) universe: usize,
    pub(crate) len: usize,
}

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
        Ok(Self { words: Blocks::new(memory), universe, len: 0 })
    }
}

impl<M: Memory<u64>> ChoiceDict<M> {
    /// The number of possible members. O(1).
    pub fn universe(&self) -> usize {
        self.universe
    }

    /// The number of members. O(1).
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no member. O(1).
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether `member`, which may be any number, is in the set. O(t).
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.words.entry_or(member / 64, &0).is_some_and(|word| word & bit(member) != 0)
    }

    /// Adds `member`, and says whether it is new. O(t).
    ///
    /// # Panics
    /// If `member` is outside the universe.
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, member: usize) -> bool {
        let universe = self.universe;
        assert!(
            member < universe,
            "index out of bounds: the len is {universe} but the index is {member}"
        );
        // The lines of a descent are known beforehand, so their cache misses can overlap.
        self.words.prefetch(member / 64);
        let word = self.word_mut(member);
        let new = *word & bit(member) == 0;
        *word |= bit(member);
        self.len += usize::from(new);
        new
    }

    /// Removes `member`, which may be any number, and says whether it was there. O(t).
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        let present = self.contains(member);
        if present {
            self.remove_present(member);
        }
        present
    }

    /// Removes every member. O(1).
    pub fn clear(&mut self) {
        self.words.clear();
        self.len = 0;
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
    pub fn pop(&mut self) -> Option<usize> {
        self.pop_first()
    }

    /// The least member. O(t).
    ///
    /// ```
    /// assert_eq!(choicedict::ChoiceDict::from_iter([9, 4]).first(), Some(4));
    /// ```
    pub fn first(&self) -> Option<usize> {
        self.at_least(0)
    }

    /// Removes and returns the least member. O(t).
    ///
    /// ```
    /// assert_eq!(choicedict::ChoiceDict::from_iter([9, 4]).pop_first(), Some(4));
    /// ```
    pub fn pop_first(&mut self) -> Option<usize> {
        self.first().inspect(|&member| self.remove_present(member))
    }

    /// The least member above `number`, which may be any number. O(t).
    ///
    /// ```
    /// let set = choicedict::ChoiceDict::from_iter([4, 9]);
    /// assert_eq!([3, 4, 9].map(|number| set.successor(number)), [Some(4), Some(9), None]);
    /// ```
    pub fn successor(&self, number: usize) -> Option<usize> {
        self.at_least(number.checked_add(1)?)
    }

    /// Keeps only the members that `keep` accepts, asking in ascending order. O(t) for each.
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::from_iter(0..6);
    /// set.retain(|member| member % 2 == 0);
    /// assert!(set.iter().eq([0, 2, 4]));
    /// ```
    pub fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        let mut cursor = self.cursor();
        while let Some(member) = cursor.next(self) {
            if !keep(member) {
                self.remove_present(member);
            }
        }
    }

    /// It looks into two blocks at most, since no present block is empty.
    pub(crate) fn at_least(&self, number: usize) -> Option<usize> {
        self.words.members_from(number).next()
    }

    #[inline]
    fn word_mut(&mut self, member: usize) -> &mut u64 {
        self.words.entry_or_fill(member / 64, &0).expect("the words cover the universe")
    }

    #[inline]
    fn remove_present(&mut self, member: usize) {
        self.len -= 1;
        let word = self.word_mut(member);
        *word ^= bit(member);
        if *word == 0
            && let Some(block) = self.words.block(member / 64)
            && block.entries.iter().all(|&word| word == 0)
        {
            self.words.remove(block.start..block.start + block.entries.len());
        }
    }
}

#[inline]
fn bit(member: usize) -> u64 {
    1 << (member % 64)
}
