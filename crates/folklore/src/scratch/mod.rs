//! Tables for a call that makes one, uses it and drops it on one thread. They need the feature `std`.
//!
//! A scratch [`Map`] can reuse the memory of a table of about the same size that its thread has dropped,
//! whatever type that held.
//! The scratch arrays and sets of `clearable` share this memory, and this page holds for them too.
//!
//! A `new` that finds such memory is *warm*: it allocates nothing and touches no entry. A *cold*
//! one costs what a new [`SparseMap`](crate::SparseMap) does. Work that repeats on one thread is
//! usually warm after a few passes.
//!
//! ```
//! fn count_distinct(ids: &[usize]) -> usize {
//!     let mut seen = folklore::scratch::Map::new(1 << 24);
//!     seen.extend(ids.iter().map(|&id| (id, ())));
//!     seen.len()
//! }
//! assert_eq!(count_distinct(&[7, 9, 7]), 2); // allocates
//! assert_eq!(count_distinct(&[9]), 1); // does not
//! ```
//!
//! # When to use something else
//!
//! - **Many tables are in flight,** as in an async server. Each holds memory for all its possible keys, and
//!   a task that moves between threads may allocate anew. Use a hash map, or a pool of `SparseMap`s.
//! - **One thread makes the tables and another drops them.** The first thread then stays cold.
//! - **A call has a deadline.** A `new` or a drop may free stale memory, which takes as long as
//!   dropping a `Vec` of that size. Keep a `SparseMap` or a `SparseArray` instead.
//! - **The values are secret.** Memory is not erased when it is kept or freed.
//!
//! # What a thread keeps
//!
//! - A thread keeps the memory of the tables that it drops, once it has made a table itself. With
//!   tables of many sizes, that can be far more than it needs at once. [`retained_bytes`] counts it.
//! - A buffer is freed soon after the thread has made, or dropped, 4,096 more tables without it. A
//!   `resize` that moves a table counts as both. An idle thread keeps what it has, until it calls
//!   [`release`] or ends.
//! - [`set_limit`] caps the idle memory of each thread. It does not cap the tables in use.
//! - If an allocation fails, the thread frees what it keeps and tries again.
//! - A new table can hold twice the memory that it needs, and one that has grown can hold more. If it will
//!   live long, call `shrink_to_fit`, which moves it to memory that the thread will not keep.
//! - A thread that makes its first table in the destructor of a pthread key does not free that memory.
//!   A `cdylib` that has made a table cannot be unloaded while that thread lives.

mod loan;
mod shelf;
mod stack;

use core::sync::atomic::{AtomicUsize, Ordering};

use self::loan::{Loan, with_shelf};

/// A map to make for one call and drop. It has the methods and traits of a
/// [`SparseMap`](crate::SparseMap) on the heap, which are listed under [`Map`](crate::Map). A warm `new`
/// allocates nothing. It needs the feature `std`.
///
/// ```
/// for call in 0..1_000 {
///     let mut scores = folklore::scratch::Map::new(1 << 24); // only the first allocates
///     *scores.entry(call).or_insert(0.0) += 0.5;
///     assert!(scores.into_iter().eq([(call, 0.5)]));
/// }
/// ```
///
/// A map keeps its memory when it shrinks. A map with more than 2^31 keys allocates its tables each
/// time, and does not try again if that fails.
pub type Map<V> = crate::Map<V, crate::Owned<V, Loan>, Loan>;

/// The store of the scratch arrays and sets of `clearable`. It is a [`BlockPool`](crate::BlockPool) on the
/// memory that its thread keeps.
///
/// ```
/// drop(folklore::scratch::Pool::<u8>::new(1_000));
/// assert!(folklore::scratch::retained_bytes() >= 1_000);
/// ```
pub type Pool<T> = crate::BlockPool<T, u32, Loan>;

/// The bytes of heap that this thread keeps for later tables, whether resident or not. Tables that
/// are in use do not count. O(1).
///
/// ```
/// use folklore::scratch;
///
/// drop(scratch::Map::<u32>::new(1_000));
/// assert!(scratch::retained_bytes() >= 4_000);
/// ```
pub fn retained_bytes() -> usize {
    with_shelf(|shelf| shelf.bytes).unwrap_or(0)
}

/// Frees the memory that this thread keeps, one buffer at a time. Tables that are in use are not affected.
///
/// ```
/// use folklore::scratch;
///
/// drop(scratch::Map::<u32>::new(1 << 20));
/// scratch::release();
/// assert_eq!(scratch::retained_bytes(), 0);
/// ```
pub fn release() {
    with_shelf(|shelf| shelf.trim(0));
}

static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Caps the [`retained_bytes`] of each thread of the process. O(1).
///
/// A thread obeys it from its next drop of a table. The oldest memory goes first, and a table that is
/// larger than the limit is not kept. The limit does not cap the tables that are in use, or what the
/// allocator keeps of freed memory.
///
/// ```
/// use folklore::scratch;
///
/// scratch::set_limit(1 << 20);
/// drop(scratch::Map::<u32>::new(1 << 24));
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
