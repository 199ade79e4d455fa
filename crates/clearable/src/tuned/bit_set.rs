//! A visited set at one bit a member.

use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use lightpath::blocks::{self, Buffer};

use super::{ClearableArray, RootTable};
use crate::Error;
use crate::error::{assert_index, or_panic};

/// A subset of `0..universe` that empties in O(1), at one bit for each possible member.
///
/// `insert`, `remove`, `contains` and `clear` are O(1) in the worst case and never allocate. Sets
/// with the same members are equal, whatever their universes.
///
/// ```
/// let mut visited = clearable::BitSet::new(1 << 30);
/// assert!(visited.insert(123_456_789));
/// assert!(!visited.insert(123_456_789));
/// visited.clear();
/// assert!(!visited.contains(123_456_789));
/// ```
#[derive(Clone, Default)]
pub struct BitSet {
    words: ClearableArray<u64>,
    universe: usize,
    len: usize,
}

impl BitSet {
    /// The empty set, at the cost of [`ClearableArray::new`].
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(universe: usize) -> Self {
        or_panic(Self::try_new(universe))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If the memory cannot be allocated.
    pub fn try_new(universe: usize) -> Result<Self, Error> {
        let words = ClearableArray::try_new(universe.div_ceil(64), 0)
            .map_err(|_| Error::Allocation { len: universe, entry_bits: 1 })?;
        Ok(Self { words, universe, len: 0 })
    }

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

    /// Whether `member`, which may be any number, is in the set.
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.words.get(member / 64).is_some_and(|word| word >> (member % 64) & 1 != 0)
    }

    /// Adds `member`, and says whether it is new.
    ///
    /// # Panics
    /// If `member` is outside the universe.
    #[inline(always)]
    #[track_caller]
    pub fn insert(&mut self, member: usize) -> bool {
        assert_index(member, self.universe);
        let (word, bit) = (&mut self.words[member / 64], 1 << (member % 64));
        let new = *word & bit == 0;
        *word |= bit;
        self.len += usize::from(new);
        new
    }

    /// Removes `member`, which may be any number, and says whether it was there.
    ///
    /// ```
    /// let mut set = clearable::BitSet::from_iter([3]);
    /// assert!(set.remove(3) && !set.remove(3) && !set.remove(1_000));
    /// ```
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        let present = self.contains(member);
        if present {
            self.words[member / 64] ^= 1 << (member % 64);
            self.len -= 1;
        }
        present
    }

    /// Removes every member.
    #[inline]
    pub fn clear(&mut self) {
        self.words.clear();
        self.len = 0;
    }

    /// The members, ascending. O(1) for each insertion since the last clear, and for every 2^18 of
    /// the universe.
    ///
    /// ```
    /// assert!(clearable::BitSet::from_iter([900, 4]).iter().eq([4, 900]));
    /// ```
    pub fn iter(&self) -> Members<'_> {
        Members { members: self.words.blocks.members_from(0), left: self.len }
    }

    /// Hints that `member`, which may be any number, is tested soon. O(1).
    #[inline]
    pub fn prefetch(&self, member: usize) {
        self.words.prefetch(member / 64);
    }

    /// The bytes of heap that the set holds. O(1).
    pub fn allocation_size(&self) -> usize {
        self.words.allocation_size()
    }

    #[cfg(feature = "serde")]
    pub(crate) fn words(&self) -> &ClearableArray<u64> {
        &self.words
    }
}

impl PartialEq for BitSet {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.iter().all(|member| other.contains(member))
    }
}

impl Eq for BitSet {}

impl Hash for BitSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        core::iter::once(self.len).chain(self).for_each(|number| state.write_usize(number));
    }
}

impl fmt::Debug for BitSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

/// Panics at the first member outside the universe.
impl Extend<usize> for BitSet {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

/// The universe is the least that holds the members.
impl FromIterator<usize> for BitSet {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let members = Vec::from_iter(members);
        let mut set = Self::new(members.iter().max().map_or(0, |max| max.saturating_add(1)));
        set.extend(members);
        set
    }
}

impl<'a> IntoIterator for &'a BitSet {
    type Item = usize;
    type IntoIter = Members<'a>;

    fn into_iter(self) -> Members<'a> {
        self.iter()
    }
}

/// The iterator that [`BitSet::iter`] returns.
#[derive(Clone, Debug)]
pub struct Members<'a> {
    members: blocks::Members<'a, Buffer<u64>, RootTable>,
    left: usize,
}

impl Iterator for Members<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.left = self.left.checked_sub(1)?;
        self.members.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl ExactSizeIterator for Members<'_> {}
impl FusedIterator for Members<'_> {}
