//! What listing needs of a pool. It does not name the pool's source, so neither do the iterators.

use core::ops::Range;

use lazyblocks::blocks::{Block, End};
use lazyblocks::memory::prefetch;

use super::{Tag, block_len};
use crate::key_table::word;
use crate::tags::Tags;

/// How many blocks ahead to prefetch: about as many cache misses as a core can have under way.
pub(super) const LOOKAHEAD: usize = 16;
/// So many tags or owners are tested with no branch between them, which lets the compiler use vectors.
const CHUNK: usize = 16;

pub(super) struct View<'a, T, G> {
    pub(super) table: &'a Tags<G>,
    /// The entries of the positions in use.
    pub(super) used: &'a [T],
    pub(super) len: usize,
    /// The owners of this many first positions are known to ascend.
    pub(super) ascending: usize,
}

impl<'a, T, G: Tag> View<'a, T, G> {
    /// Whether the owners of all positions in use are known to ascend.
    #[inline]
    pub(super) fn is_sorted(self) -> bool {
        self.ascending == self.table.count
    }

    /// All entries, if every block is known to be present at the position of its own number.
    #[inline]
    pub(super) fn contiguous(self) -> Option<&'a [T]> {
        if self.ascending * block_len::<T>() < self.len {
            return None;
        }
        Some(&self.used[..self.len])
    }

    /// Whether all entries would fit in the cache, so that prefetching does not pay.
    #[inline]
    pub(super) fn is_small(self) -> bool {
        const CACHED_BYTES: u64 = 256 << 10;
        self.len as u64 * size_of::<T>() as u64 <= CACHED_BYTES
    }

    /// Starts loading the block that a pass from that `end` meets some steps after `block`.
    /// Neighbouring blocks lie far apart in the pool, so the processor cannot foresee them.
    #[inline]
    pub(super) fn prefetch_beyond(self, block: usize, end: End) {
        let later = match end {
            End::Front => block.wrapping_add(LOOKAHEAD),
            End::Back => block.wrapping_sub(LOOKAHEAD),
        };
        if let Some(position) = self.table.position_of(later) {
            prefetch(self.used.as_ptr().wrapping_add(position * block_len::<T>()));
        }
    }

    /// The offsets in the pool of the entries from `index` to the end of its block, which is at
    /// `position`.
    #[inline]
    pub(super) fn offsets(self, position: usize, index: usize) -> Range<usize> {
        let skipped = index % block_len::<T>();
        let first = position * block_len::<T>() + skipped;
        first..first + (block_len::<T>() - skipped).min(self.len - index)
    }

    /// All the cells of `position`; `None` if it is not in use.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn cells_at(self, position: usize) -> Option<&'a [T]> {
        let start = position.checked_mul(block_len::<T>())?;
        self.used.get(start..start.checked_add(block_len::<T>())?)
    }

    #[inline]
    pub(super) fn block_at(self, position: usize, block: usize) -> Block<'a, T> {
        let start = block * block_len::<T>();
        Block { start, entries: &self.used[self.offsets(position, start)] }
    }
}

/// How many `numbers` at the front count up in steps of one. There must be at least one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn count_consecutive<G: Tag>(numbers: &[G]) -> usize {
    let first = numbers[0];
    let follows = move |offset, number| number == first.wrapping_add(word(offset));
    match numbers.get(1) {
        Some(&second) if follows(1, second) => count_leading(numbers, follows),
        _ => 1,
    }
}

/// How many `numbers` at the front pass the `test`, which gets each with its offset.
#[inline]
pub(super) fn count_leading<G: Tag>(numbers: &[G], test: impl Fn(usize, G) -> bool) -> usize {
    let mut count = if numbers.len() < CHUNK { 0 } else { count_in_chunks(numbers, &test) };
    while count < numbers.len() && test(count, numbers[count]) {
        count += 1;
    }
    count
}

/// As `count_leading`, rounded down to whole chunks.
#[inline(never)]
fn count_in_chunks<G: Tag>(numbers: &[G], test: &impl Fn(usize, G) -> bool) -> usize {
    let mut count = 0;
    for chunk in numbers.as_chunks::<CHUNK>().0 {
        let passes = (0..CHUNK).fold(true, |all, offset| all & test(count + offset, chunk[offset]));
        if !passes {
            break;
        }
        count += CHUNK;
    }
    count
}

impl<T, G> Clone for View<'_, T, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, G> Copy for View<'_, T, G> {}
