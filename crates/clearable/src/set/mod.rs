//! Visited sets at one bit a member. Their logic is `wordram::bits`.

mod algebra;
mod growth;
mod listing;
mod traits;

pub use algebra::Combination;
use folklore::BlockPool;
pub use listing::{Drain, IntoMembers, Members};
use wordram::bits::Subset;

use crate::owned_store::{LightPaths, OwnedStore};

/// A subset of `0..universe` that empties in O(1), at one bit for each possible member and next to
/// nothing more. It is a [`ClearableArray`](crate::ClearableArray) of words, with the methods of [`Set`].
///
/// A *search* costs O(1) for every 2^18 numbers that it passes.
///
/// ```
/// let mut visited = clearable::BitSet::new(1 << 30);
/// assert!(visited.insert(123_456_789));
/// assert!(!visited.insert(123_456_789));
/// visited.clear();
/// assert!(!visited.contains(123_456_789));
/// ```
pub type BitSet = Set<LightPaths<u64>>;

/// The fastest visited set: a [`SparseArray`](crate::SparseArray) of words, with the methods of
/// [`Set`] and the serde form of [`BitSet`]. It reserves 9/8 bits for each possible member, of which
/// only 1/16 bit and the lines of the largest round become resident. The universe is at most 2^40.
///
/// With k lines written, a *search* costs O(k), or O(1) for each line that it passes if that is
/// less. `iter`, `range` and the listing of a union and its kin cost O(k log k) in all, and may
/// allocate 4k bytes to sort the lines.
///
/// ```
/// let mut visited = clearable::SparseBitSet::new(1 << 30);
/// assert!(visited.insert(123_456_789));
/// assert!(!visited.insert(123_456_789));
/// visited.clear();
/// assert!(!visited.contains(123_456_789));
/// ```
pub type SparseBitSet = Set<BlockPool<u64>>;

/// What [`BitSet`] and [`SparseBitSet`] share: all their methods and traits. `S` is the store that
/// tells them apart.
///
/// `insert`, `remove`, `toggle`, `contains` and `clear` are O(1) in the worst case and never allocate.
/// Bits are initialized in *lines* of 512, and a line stays *written* until the next clear. Methods
/// that go by order make *searches* for the next written line; the two aliases give their costs.
/// For a set that is searched all the time, `choicedict` is faster.
///
/// Sets with the same members are equal, whatever their universes, and sets are ordered as their
/// ascending lists of members are.
pub struct Set<S>(pub(crate) Subset<S, false>);

impl<S: OwnedStore<Entry = u64>> Set<S> {
    /// The number of possible members. O(1).
    #[inline]
    pub fn universe(&self) -> usize {
        self.0.universe()
    }

    /// The number of members. O(1).
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no member. O(1).
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `member`, which may be any number, is in the set.
    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.0.contains(member)
    }

    /// Adds `member`, and says whether it is new.
    ///
    /// # Panics
    /// If `member` is outside the universe, as every number is for the default set. To enlarge the
    /// universe, use [`grow`](Self::grow) or [`grow_and_insert`](Self::grow_and_insert).
    #[inline(always)]
    #[track_caller]
    pub fn insert(&mut self, member: usize) -> bool {
        self.0.insert(member)
    }

    /// Removes `member`, which may be any number, and says whether it was there.
    ///
    /// ```
    /// let mut set = clearable::BitSet::from_iter([3]);
    /// assert!(set.remove(3) && !set.remove(3) && !set.remove(1_000));
    /// ```
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        self.0.remove(member)
    }

    /// Adds `member` or removes it, and says whether it is in the set afterwards.
    ///
    /// # Panics
    /// If `member` is outside the universe.
    ///
    /// ```
    /// let mut set = clearable::SparseBitSet::new(10);
    /// assert!(set.toggle(3) && !set.toggle(3));
    /// ```
    #[inline]
    #[track_caller]
    pub fn toggle(&mut self, member: usize) -> bool {
        self.0.toggle(member)
    }

    /// Removes every member.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Hints that `member`, which may be any number, is tested soon. O(1).
    #[inline]
    pub fn prefetch(&self, member: usize) {
        self.0.store().prefetch(member / 64);
    }

    /// The bytes of heap that the set holds, whether resident or not. O(1).
    pub fn allocation_size(&self) -> usize {
        self.0.store().allocation_size()
    }
}
