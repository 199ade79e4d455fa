//! Arrays, sets and maps for a function that keeps nothing between calls: make one with `new`, and
//! drop it. They need the feature `std`.
//!
//! `vec![x; n]` is slow for a short search, and a hash map is slow for a long one. A scratch [`Array`],
//! [`Set`] or [`Map`] reuses the memory of one that its thread has dropped, whatever type that held.
//! Such a call is *warm*: `new` takes O(1), allocates nothing and touches no entry. A *cold* call finds
//! no kept memory, and costs what a new [`SparseArray`](crate::SparseArray) does. A drop is O(1) and
//! allocates nothing. What this page says about arrays also holds for sets and maps.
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
//! # When a thread is warm
//!
//! Any work that repeats stops allocating after a few passes, whatever the sizes, the resizes and the
//! number of its arrays. There are two exceptions: the [`limit`] is too low for the work, or a pass
//! makes or moves more than 4,096 arrays, so that memory is freed before its turn comes again.
//!
//! An async handler may hold an array over an `await`. Each handler in flight then has memory of its
//! own, which stays on the thread that drops the array. If tasks move between threads, expect a few
//! percent of them to allocate.
//!
//! # What a thread keeps
//!
//! - **Each thread keeps its own memory.** [`retained_bytes`] counts it, [`release`] frees it, and so
//!   does the end of the thread.
//! - **Unused memory is given back.** A buffer is freed soon after its thread has made 4,096 arrays
//!   without it. An idle thread keeps what it has.
//! - **It is bounded.** A thread with up to k arrays at once holds at most about 2(log₂ k + 2) times
//!   the most memory that they needed at once, and typically under twice that much. It also keeps up
//!   to 16 buffers of each power of two that other threads made, but only if it has made an array
//!   itself. For a hard cap, call [`set_limit`] once in `main`.
//! - **If an allocation fails**, the thread frees what it keeps and tries again.
//! - **A new array holds up to twice what it needs**, and three times after a `resize`. If it will live
//!   long, call [`shrink_to_fit`](crate::Array::shrink_to_fit), or make it a `SparseArray`.
//! - **Nothing is erased.** No array can read the old values in kept or freed memory, but a core dump
//!   can, and overwriting entries misses the copies that a clear or a move left. Keep secrets elsewhere.
//! - A thread that makes its first array in the destructor of a pthread key never frees that memory. A
//!   `cdylib` that has made an array cannot be unloaded while that thread lives.

mod loan;
pub(crate) mod pool;
mod shelf;

use core::sync::atomic::{AtomicUsize, Ordering};

use self::loan::{Loan, with_shelf};
use self::pool::ScratchPool;

/// An array to make for one call and drop. It has all the methods and traits of
/// [`SparseArray`](crate::SparseArray), at the same costs, but a warm `new` and a drop are
/// O(1). It needs the feature `std`.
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
/// `T` may borrow, but this type has a destructor, so what `T` borrows must outlive the array. The
/// [module](self) says what memory a thread keeps. A `resize` copies the written entries if it
/// outgrows the array's memory or needs under a third of it. That cost is amortized O(1) for each
/// entry added or dropped.
pub type Array<T> = crate::Array<T, ScratchPool<T>>;

/// A set to make for one call and drop. It has all the methods and traits of
/// [`SparseBitSet`](crate::SparseBitSet), at the same costs, but a warm `new` and a drop are
/// O(1). It needs the feature `std`.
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

/// A map to make for one call and drop. It has all the methods and traits of a
/// [`SparseMap`](crate::SparseMap) on the heap, which are listed under [`Map`](crate::Map). They have
/// the same costs, but a warm `new` and a drop are O(1). It needs the feature `std`.
///
/// ```
/// for call in 0..1_000 {
///     let mut scores = clearable::scratch::Map::new(1 << 24); // only the first allocates
///     *scores.entry(call).or_insert(0.0) += 0.5;
///     assert!(scores.into_iter().eq([(call, 0.5)]));
/// }
/// ```
///
/// A map keeps its memory when it shrinks. A map with more than 2^31 keys allocates its tags each time.
pub type Map<V> = folklore::Map<V, folklore::Owned<V, Loan>, Loan>;

/// The bytes of heap that this thread keeps for later arrays, whether resident or not.
/// Those that are in use do not count. O(1).
///
/// ```
/// use clearable::scratch;
///
/// drop(scratch::Array::new(1_000, 0_u32));
/// assert!(scratch::retained_bytes() >= 4_000);
/// ```
pub fn retained_bytes() -> usize {
    with_shelf(|shelf| shelf.bytes).unwrap_or(0)
}

/// Frees the memory that this thread keeps. Arrays that are in use are not affected. It takes O(1)
/// for each kept buffer.
///
/// ```
/// use clearable::scratch;
///
/// drop(scratch::Set::new(1 << 30));
/// scratch::release();
/// assert_eq!(scratch::retained_bytes(), 0);
/// ```
pub fn release() {
    with_shelf(|shelf| shelf.trim(0));
}

static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Caps the [`retained_bytes`] of every thread of the process. O(1).
///
/// Each thread obeys it from its next drop of an array. The oldest memory goes first, and an
/// array that is larger than the limit is never kept. The limit changes no result, and it does not cap
/// the arrays that are in use.
///
/// ```
/// use clearable::scratch;
///
/// scratch::set_limit(1 << 20);
/// drop(scratch::Array::new(1 << 24, 0_u32));
/// assert!(scratch::retained_bytes() <= scratch::limit());
/// ```
pub fn set_limit(bytes: usize) {
    LIMIT.store(bytes, Ordering::Relaxed);
}

/// What [`set_limit`] last set, which has an example; `usize::MAX` at first. O(1).
#[inline]
pub fn limit() -> usize {
    LIMIT.load(Ordering::Relaxed)
}
