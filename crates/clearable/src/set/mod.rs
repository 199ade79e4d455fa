//! Visited sets at one bit a member. Their logic is `lazyblocks::bits`.

// The reference lists the methods by the names of these files, so they sort as they should be read.
mod members;
mod operators;
mod order;
mod ranges;
mod relations;
mod sizing;
mod traits;

use folklore::BlockPool;
use lazyblocks::bits::Subset;
use lightpath::blocks::{Blocks, Buffer};
pub use order::{Drain, IntoMembers};
pub use relations::Combination;

use lightpath::blocks::RootTable;

/// A subset of `0..universe` that empties in O(1), at one bit for each possible member and next to
/// nothing more. It is a [`ClearableArray`](crate::ClearableArray) of words, with the methods of [`Set`].
///
/// Methods that go by order *search* for the next written line. A search costs O(1) for every 2^18
/// numbers that it passes, and it skips each range of 2^24 numbers in which nothing was written.
///
/// ```
/// let mut visited = clearable::BitSet::new(1 << 30);
/// assert!(visited.insert(123_456_789));
/// assert!(!visited.insert(123_456_789));
/// visited.clear();
/// assert!(!visited.contains(123_456_789));
/// ```
pub type BitSet = Set<Blocks<u64, Buffer<u64>, RootTable>>;

/// A visited set that keeps its written lines together: a [`SparseArray`](crate::SparseArray) of
/// words, with the methods of [`Set`] and the serde form of [`BitSet`]. It suits rounds that write
/// a small part of a large universe. It reserves 9/8 bits for each possible member, of which only
/// 1/16 bit and the lines of the largest round are ever touched. The universe is at most 2^40.
///
/// Its lines are stored in no order, so prefer [`BitSet`] if you need the members in order, or if you
/// copy and combine dense sets. With k lines written, a *search* for the next line costs O(k), or
/// O(1) for each line that it passes if that is less. A whole pass costs only O(k log k) and O(1) for
/// each member, because it can sort the lines. `drain`, `retain` and a loop of pops may sort them in
/// place. `iter`, `range` and the iterators over two sets may allocate 4k bytes to sort them. A loop
/// of `first` or `successor` is slower than such a pass, since each call searches anew.
///
/// ```
/// let mut visited = clearable::SparseBitSet::new(1 << 30);
/// assert!(visited.insert(123_456_789));
/// assert!(!visited.insert(123_456_789));
/// visited.clear();
/// assert!(!visited.contains(123_456_789));
/// ```
pub type SparseBitSet = Set<BlockPool<u64>>;

/// A subset of `0..universe` that empties in O(1). Its aliases pick the store `S`, and share all
/// methods and traits:
#[cfg_attr(feature = "std", doc = "[`scratch::Set`](crate::scratch::Set),")]
/// [`SparseBitSet`] and [`BitSet`].
///
/// ```
/// let mut visited = clearable::SparseBitSet::new(1_000);
/// assert!(visited.insert(7) && visited.contains(7));
/// visited.clear();
/// assert!(visited.is_empty());
/// ```
///
/// `insert`, `remove`, `toggle`, `contains` and `clear` are O(1) in the worst case and never
/// allocate. Bits are initialized in *lines* of 512, and a line stays *written* when `remove`
/// empties it. A clear makes every line unwritten again. The pops, `remove_range`, `shrink_to_fit`
/// and the set operations may do the same for lines that they empty. Methods that go by order make
/// *searches* for the next written line; each alias states the cost of a search. For a set that is
/// searched all the time, `choicedict` is faster.
///
/// Sets with the same members are equal, whatever their universes, and sets are ordered as their
/// ascending lists of members are.
pub struct Set<S>(pub(crate) Subset<S, false>);
