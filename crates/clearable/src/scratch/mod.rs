//! Arrays and sets for a function that keeps nothing between calls: make one with `new`, and drop it.
//! They need the feature `std`.
//!
//! `vec![x; n]` ruins a short search, and a hash map slows a long one. A scratch [`Array`] or
//! [`Set`] is made on the memory of one that its thread has dropped, whatever type that held. So
//! once a thread is *warm*, which is after it has had as many at once and as large, `new` and drop
//! are O(1): they allocate nothing and touch no entry.
//!
//! ```
//! use clearable::scratch;
//!
//! /// How many steps it takes from `start` until a node comes up again.
//! fn steps_to_a_repeat(next: &[usize], start: usize) -> usize {
//!     let mut seen = scratch::Set::new(next.len());
//!     let mut node = start;
//!     while seen.insert(node) {
//!         node = next[node];
//!     }
//!     seen.len()
//! }
//!
//! let next: Vec<usize> = (0..1_000_000).map(|node| node / 2).collect();
//! assert_eq!(steps_to_a_repeat(&next, 5), 4); // allocates
//! assert_eq!(steps_to_a_repeat(&next, 999_999), 21); // does not
//! ```
//!
//! # What a thread keeps
//!
//! - The memory of at most 16 arrays and sets, the largest that it has dropped. [`retained_bytes`]
//!   counts it, and [`release`] or the end of the thread frees it.
//! - Most of that is only reserved. What stays *resident*, in real memory, is the pages of tags that
//!   were ever written, at most 4 bytes for each block, and the blocks of the largest round.
//! - Old values stay in that memory until they are overwritten, though no array can read them. If
//!   they are secrets, overwrite them with [`update_touched`](crate::Array::update_touched) before
//!   the drop.
//! - A first, *cold* call costs what a new [`SparseArray`](crate::SparseArray) does.
//!
//! An array takes the smallest kept memory that is enough, which may be much more than it needs. So
//! for one that lives long, use a `SparseArray`. An array that is dropped on another thread leaves
//! its memory there. While a thread is ending, arrays use the allocator directly.

mod shelf;
pub(crate) mod store;

use self::store::ScratchPool;

/// An array to make for one call and drop. It has all the methods and traits of
/// [`SparseArray`](crate::SparseArray), at the same costs, but `new` and drop are O(1). It
/// needs the feature `std`.
///
/// ```
/// use clearable::scratch;
///
/// for call in 0..1_000 {
///     let mut distance = scratch::Array::new(1 << 24, u32::MAX); // only the first allocates
///     assert_eq!(distance[call], u32::MAX);
///     distance[call + 1] = 0;
/// }
/// ```
///
/// It is `Send` and `Sync` as a `Vec<T>` is, and no more:
///
/// ```compile_fail
/// let array = clearable::scratch::Array::new(1, std::ptr::null::<u8>());
/// std::thread::spawn(move || drop(array));
/// ```
///
/// `T` may borrow. The [module](self) says what memory a thread keeps. A `resize` beyond that
/// memory copies what was written, and is amortized.
pub type Array<T> = crate::Array<T, ScratchPool<T>>;

/// A set to make for one call and drop. It has all the methods and traits of
/// [`SparseBitSet`](crate::SparseBitSet), at the same costs, but `new` and drop are O(1). It
/// needs the feature `std`.
///
/// ```
/// use clearable::scratch;
///
/// for call in 0..1_000 {
///     let mut visited = scratch::Set::new(1 << 30); // only the first allocates
///     assert!(visited.insert(call) && visited.insert(call + 1));
/// }
/// ```
///
/// The [module](self) says what memory a thread keeps.
pub type Set = crate::Set<ScratchPool<u64>>;

/// The bytes of heap that this thread keeps for later arrays and sets, whether resident or not.
/// Those that are in use do not count. O(1).
///
/// ```
/// use clearable::scratch;
///
/// drop(scratch::Array::new(1_000, 0_u32));
/// assert!(scratch::retained_bytes() >= 4_000);
/// ```
pub fn retained_bytes() -> usize {
    shelf::with_shelves(|shelves| shelves.bytes()).unwrap_or(0)
}

/// Frees the memory that this thread keeps. Arrays and sets that are in use are not affected. O(1)
/// calls of the allocator.
///
/// ```
/// use clearable::scratch;
///
/// drop(scratch::Set::new(1 << 30));
/// scratch::release();
/// assert_eq!(scratch::retained_bytes(), 0);
/// ```
pub fn release() {
    shelf::with_shelves(|shelves| *shelves = shelf::Shelves::EMPTY);
}
