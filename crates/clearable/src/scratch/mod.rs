//! Arrays and sets for a function that keeps nothing between calls: make one with `new`, and drop it.
//! They need the feature `std`.
//!
//! `vec![x; n]` ruins a short search, and a hash map slows a long one. A scratch [`Array`] or
//! [`Set`] is made on the memory of one that its thread has dropped, whatever type that held. The
//! call is then *warm*: `new` and drop are O(1), allocate nothing and touch no entry. A *cold* call
//! finds no such memory, and costs what a new [`SparseArray`](crate::SparseArray) does.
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
//! An array *needs* what a `SparseArray` of its length holds, and gets kept memory of one to three
//! times that. So a small call after a large one allocates once, and a mix of sizes takes a few passes
//! to turn warm. What became of earlier arrays does not matter, but memory that leaves with an array
//! must be allocated again.
//!
//! A mix that repeats stays cold only if it overflows what a thread keeps: the memory of 16 arrays,
//! three times the thread's peak, or the [`limit`]. Without a limit, that takes many arrays at once at
//! each of several sizes that are over a factor of three apart, such as nine large ones and nine tiny
//! ones in turn. A mix of up to eight arrays in all turns warm, whatever their sizes.
//!
//! # In a server
//!
//! - **Each thread keeps memory of its own**, that of at most 16 arrays and sets, so a pool of 64
//!   threads keeps 64 times what one does. [`retained_bytes`] counts it, and [`release`] frees it.
//!   To make room, what was used longest ago goes.
//! - **It is bounded.** An array holds at most 3 times its need. A thread keeps at most 3 times its
//!   *peak*, the most that its arrays ever needed at once, and 8 KiB. So between any two calls both
//!   come to at most 6 times the peak, and 8 KiB. If an allocation fails, the thread frees what it
//!   keeps and tries again; only an array that shrinks and still cannot move holds more.
//! - **Both bounds hold for threads that pass arrays around.** An array then counts toward the peak
//!   of the thread that has it, and of the one that made it or last resized it. Its memory stays where
//!   it is dropped. A thread keeps no more of others' arrays than it has had at once of its own, and
//!   at least one.
//! - **To cap it**, call [`set_limit`] once in `main`.
//! - **An array that will live long** may hold three times what it needs. Call
//!   [`shrink_to_fit`](crate::Array::shrink_to_fit) on it, or make it a `SparseArray`.
//! - **No array here erases.** Old values stay in kept or freed memory, where no array can read them
//!   but a core dump can. Overwriting entries does not reach the copies that a clear, a reset or a
//!   move left behind. So keep secrets elsewhere.
//! - **The end of a thread** frees what it keeps, unless its first scratch array is made in the
//!   destructor of a pthread key. A `cdylib` that has made one cannot be unloaded while that thread
//!   lives.

mod memory;
mod peak;
pub(crate) mod pool;
mod shelf;

use core::sync::atomic::{AtomicUsize, Ordering};

use self::pool::ScratchPool;
use self::shelf::with_shelf;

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
/// [module](self) says what memory a thread keeps. A `resize` beyond the array's memory, or to under
/// a third of it, may copy what was written, and is amortized.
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
    with_shelf(|shelf| shelf.bytes()).unwrap_or(0)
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
    with_shelf(|shelf| {
        shelf.free_all();
        shelf.peak.forget();
    });
}

static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Caps the [`retained_bytes`] of every thread of the process. O(1).
///
/// Each thread obeys it from its next drop of an array or a set. The largest memory goes first, so
/// small calls stay warm after one outlier. With 0 nothing is kept. It changes no result, and does
/// not cap the arrays that are in use.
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
