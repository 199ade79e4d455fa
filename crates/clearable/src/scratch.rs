//! Arrays, sets and maps for a call that makes one, uses it and drops it on one thread. They need the
//! feature `std`.
//!
//! `vec![x; n]` is slow for a short search, and a hash map is slow for a long one. A scratch [`Array`],
//! [`Set`] or [`Map`] can reuse the memory of one of about the same size that its thread has dropped, whatever
//! type that held. Such a `new` is *warm*: it allocates nothing and touches no entry.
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
//! [`folklore::scratch`] holds the memory. Its page says when to use something else, and what a thread keeps.

pub use folklore::scratch::{Map, limit, release, retained_bytes, set_limit};

use crate::parts::ScratchPool;

/// An array to make for one call and drop. It has the methods and traits of
/// [`SparseArray`](crate::SparseArray), but a warm `new` allocates nothing. It needs the feature `std`.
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
/// A `resize` copies the written entries if it outgrows the array's memory or needs under a third of
/// it. That cost is amortized O(1) for each entry added or dropped.
pub type Array<T> = crate::Array<T, ScratchPool<T>>;

/// A set to make for one call and drop. It has the methods and traits of
/// [`SparseBitSet`](crate::SparseBitSet), but a warm `new` allocates nothing. It needs the feature `std`.
///
/// ```
/// use clearable::scratch;
///
/// for call in 0..1_000 {
///     let mut visited = scratch::Set::new(1 << 30); // only the first allocates
///     assert!(visited.insert(call) && visited.insert(call + 1));
/// }
/// ```
pub type Set = crate::Set<ScratchPool<u64>>;
