//! What the crates of this workspace share among themselves: small helpers, and the names of a few
//! items that live beside what they serve.
//!
//! This module may change in any release. The same goes for every other hidden item.

use core::fmt::Display;
use core::ops::{Bound, IndexMut, Range, RangeBounds};
use core::{mem, slice};

pub use crate::memory::raw::{assume_init, assume_init_mut, write_copy};
#[cfg(feature = "plumbing-serde")]
pub use crate::{
    forms::entries::Entries,
    forms::plain_set::{PlainForm, read_plain_set, write_plain_set},
    forms::runs::{Run, gather, scatter, write_exact},
    forms::sparse_set::{nonzero_halves, read_sparse_set, write_sparse_set},
};

/// The value of a `try_` call, or a panic with its error's message.
#[inline]
#[track_caller]
pub fn or_panic<T>(result: Result<T, impl Display>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// Panics as a slice does that is indexed out of bounds.
#[cold]
#[inline(never)]
#[track_caller]
pub fn out_of_bounds(index: usize, len: usize) -> ! {
    panic!("index out of bounds: the len is {len} but the index is {index}")
}

/// Has the compiler lay out the branch with this call as one that is seldom taken. It stands in
/// for `core::hint::cold_path`, which our oldest supported Rust lacks.
#[cold]
#[inline(always)]
pub fn rarely() {}

/// The length to which something of length `len` grows if it needs `least`: at least double, so that
/// growing is amortized O(1). `None` if it need not grow.
#[inline]
pub fn grown(len: usize, least: usize) -> Option<usize> {
    if least <= len {
        return None;
    }
    Some(least.max(len.saturating_mul(2)))
}

/// As [`grown`], but the doubling stops at `limit` unless `least` is past it.
#[inline]
pub fn grown_within(len: usize, least: usize, limit: usize) -> Option<usize> {
    let doubled = grown(len, least)?;
    Some(if least <= limit { doubled.min(limit) } else { doubled })
}

/// The most present blocks that a growing store copies to new memory by itself.
///
/// A reallocation may copy every byte, and so make unwritten pages resident. Copying only what is
/// present avoids that. But a small step must stay cheap, and a store that is mostly present has
/// little to lose.
pub fn most_blocks_to_move(old_blocks: usize, new_blocks: usize) -> usize {
    const FOR_EACH_NEW_BLOCK: usize = 16;
    let added = new_blocks.saturating_sub(old_blocks);
    let affordable = added.saturating_add(1).saturating_mul(FOR_EACH_NEW_BLOCK);
    affordable.min(old_blocks / 2)
}

/// The indices in `bounds`, or the panic of a slice of that `len`.
#[track_caller]
pub fn resolve(bounds: impl RangeBounds<usize>, len: usize) -> Range<usize> {
    // Slicing entries of no size costs nothing, and gives exactly the panics of std.
    let units = &[(); usize::MAX][..len];
    let start = bounds.start_bound().cloned();
    let end = bounds.end_bound().cloned();
    let count = units[(start, end)].len();
    let start = len - units[(start, Bound::Unbounded)].len();
    start..start + count
}

/// A range, cut where blocks begin. Any part may be empty.
#[derive(Debug)]
pub struct Cut {
    /// Within one block.
    pub head: Range<usize>,
    /// Whole blocks.
    pub middle: Range<usize>,
    /// Within one block.
    pub tail: Range<usize>,
}

impl Cut {
    /// Cuts `range` at the multiples of `block_len`.
    #[inline]
    pub fn new(range: Range<usize>, block_len: usize) -> Self {
        let first_border = range.start.checked_next_multiple_of(block_len).unwrap_or(usize::MAX);
        let last_border = range.end - range.end % block_len;
        let start = first_border.min(range.end);
        let end = last_border.max(start);
        Self { head: range.start..start, middle: start..end, tail: end..range.end }
    }
}

/// Copies `value` to `target`. Unoptimized, an assignment would pass it through the stack.
#[inline]
pub fn assign<T: Copy>(target: &mut T, value: &T) {
    slice::from_mut(target).copy_from_slice(slice::from_ref(value));
}

/// Exchanges two entries of an array that lends one at a time. A bad index changes nothing.
#[inline]
#[track_caller]
pub fn swap_entries<T: Copy>(
    array: &mut impl IndexMut<usize, Output = T>,
    first: usize,
    second: usize,
) {
    let mut held = array[first];
    mem::swap(&mut held, &mut array[second]);
    mem::swap(&mut held, &mut array[first]);
}
