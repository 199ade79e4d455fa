//! `BlockPool`. Only this module and its children change one or take its memory for initialized.
//!
//! The keys of the pool's table are the numbers of its blocks. Each position has a block of cells.
//!
//! Invariant: the table has a tag for each block, and the pool has cells for each block. Only blocks
//! that exist are present, and the positions in use are initialized. `check.rs` tests the structure.
#![allow(unsafe_code)]

mod block_store;
#[cfg(feature = "testing")]
pub(crate) mod check;
#[cfg(test)]
mod costs;
#[cfg(all(test, feature = "testing"))]
mod exhaustive;
mod heap;
mod lending;
mod order;
mod resize;
mod runs;
#[cfg(test)]
mod wrap;

use core::fmt;
use core::ops::Range;

use lazyblocks::blocks::BlockStore;
use lazyblocks::memory::{Buffer, fill};
use lazyblocks::plumbing::{assume_init, assume_init_mut, or_panic};

use super::view::View;
use super::{Tag, block_len};
use crate::Error;
use crate::key_table::KeyTable;
use crate::memory::{Cells, Direct, Held, Source};
use crate::tags::Tags;

/// A row of entries that is cut into blocks. Each block is *present* or *absent*, and the present
/// ones lie in a pool in the order of their first writes. The methods for reading and writing are
/// those of [`BlockStore`](crate::BlockStore).
///
/// Each block has a *tag*, which says how many first writes came before its own. The pool has a
/// *base*. A block is present if its tag is at least the base, and the difference between the two is
/// the *position* of its entries. So a clear only moves the base, every round reuses the front of
/// the pool, and the rest of the pool is never touched. Tags wrap around, but each first write also
/// resets one old tag, so no block comes back and no call has to visit all tags.
///
/// A block has as many entries as fill 64 bytes, rounded up to a power of two. An entry of 32 bytes
/// or more is a block by itself. The pool keeps two tag-sized numbers for each block. With k blocks
/// present, the worst cases are:
///
/// | operation | cost |
/// | --- | --- |
/// | `entry_or`, `open`, `stretch`, `clear` | O(1), with no allocation |
/// | `runs` | O(k) |
/// | `sorted` | O(k log k); see [`Sorted`](super::Sorted) |
/// | `outermost_mut` | O(log k) for each block that turned present since the last such call |
/// | `remove` | O(k), or O(log k) for each block in the range if those are fewer |
/// | `make_contiguous` | O(1) for each block after those that it put in order before, in place |
///
/// `G` is the type of the tags. `S` says where the memory comes from, and only scratch arrays change it.
///
/// ```
/// use folklore::{BlockPool, BlockStore, Reach};
///
/// let mut pool = BlockPool::<u64>::new(1 << 20);
/// *pool.open(20, &0, Reach::Block).unwrap().entry = 5; // entries 16..24 are present now
/// assert_eq!([20, 21, 24].map(|index| *pool.entry_or(index, &99).unwrap()), [5, 0, 99]);
/// assert!(pool.runs().map(|block| block.start).eq([16]));
/// pool.clear();
/// assert_eq!(pool.entry_or(20, &99), Some(&99));
/// ```
pub struct BlockPool<T, G = u32, S: Source<Tag = G> = Direct<G>> {
    table: Held<Tags<G>, S>,
    cells: Cells<T>,
    len: usize,
    /// The owners of this many first positions are known to ascend.
    ascending: usize,
    /// The owners of this many first positions are known to form a min-max heap.
    heaped: usize,
}

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// `len` absent entries. The tags are a zeroed allocation, and the rest is not touched.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(len: usize) -> Self {
        or_panic(Self::try_new(len))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If there are more blocks than the tags can number, or the size cannot be allocated.
    ///
    /// ```
    /// use folklore::{BlockPool, Error};
    /// let refusal = BlockPool::<u64, u8>::try_new(1_025).unwrap_err();
    /// assert_eq!(refusal, Error::TooManyBlocks { len: 1_025, most: 1_024 });
    /// ```
    #[inline]
    pub fn try_new(len: usize) -> Result<Self, Error> {
        if S::KEEPS_MEMORY { Self::borrow(len, |least| least) } else { Self::try_untouched(len) }
    }

    /// As [`try_new`](Self::try_new), but even a scratch pool gets new memory with no room to spare, which
    /// its thread does not keep afterwards. An array shrinks by moving to such a pool.
    ///
    /// # Errors
    /// As for [`try_new`](Self::try_new).
    ///
    /// ```
    /// let old = folklore::BlockPool::<u8>::new(1_000);
    /// let new = folklore::BlockPool::<u8>::try_untouched(10)?;
    /// assert!(new.allocation_size() < old.allocation_size());
    /// old.free();
    /// # Ok::<(), folklore::Error>(())
    /// ```
    #[inline]
    pub fn try_untouched(len: usize) -> Result<Self, Error> {
        let (blocks, entries) = Self::sizes(len)?;
        let refused = |_| Self::refusal(len);
        let cells = Buffer::try_new(entries).map_err(refused)?;
        let table = Tags::try_new(blocks).ok_or(Self::refusal(len))?;
        Ok(Self::assemble(len, table, cells, S::default()))
    }

    /// Drops the pool. Even a scratch pool gives its memory to the allocator.
    /// [`try_untouched`](Self::try_untouched) has an example.
    pub fn free(mut self) {
        self.table.forget_source();
    }

    /// The greatest length whose blocks the tags can number. O(1).
    ///
    /// ```
    /// assert_eq!(folklore::BlockPool::<u64, u8>::most_entries(), 1_024);
    /// ```
    #[inline]
    pub fn most_entries() -> usize {
        Tags::<G>::most_keys().saturating_mul(Self::BLOCK_LEN)
    }

    /// `len` absent entries. The table must be empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn assemble(len: usize, table: Tags<G>, cells: Buffer<T>, source: S) -> Self {
        assert!(
            cells.len() / Self::BLOCK_LEN <= table.capacity(),
            "too few tags for {len} entries"
        );
        // SAFETY: the two parts stay together.
        let (table, cells) = unsafe { Held::new(table, cells, source) };
        Self { table, cells, len, ascending: 0, heaped: 0 }
    }

    /// Lets `change` resize or replace the buffer of the cells.
    fn change_cells<R>(&mut self, change: impl FnOnce(&mut Buffer<T>) -> R) -> R {
        // SAFETY: `assemble` made the two together.
        unsafe { self.table.change_values(&mut self.cells, change) }
    }

    /// The bytes of heap that the pool holds, whether they are resident or not. O(1).
    ///
    /// ```
    /// assert!(folklore::BlockPool::<u8>::new(8_000).allocation_size() <= 9_000 + 512);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.table.allocation_size() + self.table.size_without_keys()
    }

    /// The blocks that `len` entries need, and the entries in them.
    #[inline]
    fn sizes(len: usize) -> Result<(usize, usize), Error> {
        let blocks = len.div_ceil(Self::BLOCK_LEN);
        let Some(entries) = blocks.checked_mul(Self::BLOCK_LEN) else {
            return Err(Self::refusal(len));
        };
        // No address space has that many bytes. Wider tags would not help, so this is not
        // `TooManyBlocks`.
        if len as u128 * size_of::<T>() as u128 >= 1 << 57 {
            return Err(Self::refusal(len));
        }
        if len > Self::most_entries() {
            return Err(Error::TooManyBlocks { len, most: Self::most_entries() });
        }
        Ok((blocks, entries))
    }

    fn refusal(len: usize) -> Error {
        Error::Allocation { len, entry_size: size_of::<T>() }
    }

    /// The number of blocks, present or not.
    #[inline]
    fn blocks(&self) -> usize {
        self.len.div_ceil(Self::BLOCK_LEN)
    }

    #[inline]
    fn owner(&self, position: usize) -> usize {
        self.table.key(position)
    }

    #[inline]
    fn position_of(&self, block: usize) -> Option<usize> {
        self.table.position_of(block)
    }

    /// The entries of the positions in use.
    #[inline]
    fn used(&self) -> &[T] {
        // SAFETY: the first `count` positions exist.
        let used = unsafe { self.cells.get_unchecked(..self.table.count * Self::BLOCK_LEN) };
        // SAFETY: they are initialized.
        unsafe { assume_init(used) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn used_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `count` positions exist.
        let used = unsafe { self.cells.get_unchecked_mut(..self.table.count * Self::BLOCK_LEN) };
        // SAFETY: they are initialized.
        unsafe { assume_init_mut(used) }
    }

    /// Where the entries of `position` lie.
    #[inline]
    fn entries_of(position: usize) -> Range<usize> {
        let start = position * Self::BLOCK_LEN;
        start..start + Self::BLOCK_LEN
    }

    #[inline]
    fn view(&self) -> View<'_, T, G> {
        View { table: &self.table, used: self.used(), len: self.len, ascending: self.ascending }
    }

    /// Gives the next position to `block`, with `value` in every entry.
    ///
    /// # Safety
    /// The block must exist and be absent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn push(&mut self, block: usize, value: &T) -> usize {
        let position = self.table.count;
        // SAFETY: the positions in use have distinct owners other than this block, so one is free.
        let entries = unsafe { self.cells.get_unchecked_mut(Self::entries_of(position)) };
        fill(entries, value);
        // SAFETY: the block is absent, and each block has a tag.
        unsafe { self.table.push(block) }
    }
}

/// Prints the present blocks, ascending.
impl<T: Copy + fmt::Debug, G: Tag, S: Source<Tag = G>> fmt::Debug for BlockPool<T, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let blocks = self.sorted(0..self.len);
        f.debug_map().entries(blocks.map(|block| (block.start, block.entries))).finish()
    }
}
