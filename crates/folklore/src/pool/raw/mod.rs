//! `BlockPool`. Only this module and its children change one or take its memory for initialized.
//!
//! Invariant: all tags are initialized, and so are the first `count` owners and slots. There are as
//! many tags, owners and slots as blocks. The tag of the owner of slot s is `base + s`. Soundness
//! does not rest on any other tag: a wrong one would still name an initialized slot.
#![allow(unsafe_code)]

mod layout;
mod store;
#[cfg(test)]
mod wrap;

use core::mem::MaybeUninit;
use core::ops::Range;
use core::{fmt, ptr};

use wordram::blocks::{Block, BlockStore};
use wordram::memory::{Buffer, fill};

use super::{Tag, block_len};
use crate::{Error, or_panic};

/// Entries in blocks, each *present* or *absent*, that lie in a pool in the order of their first
/// writes. Its accessors are those of [`BlockStore`](crate::BlockStore).
///
/// Each block has a *tag*, which says how many first writes came before its own. The pool has a
/// *base*: a block is present if its tag is from the base on, and the difference is its slot. So a
/// clear only moves the base, every round reuses the front of the pool, and the rest of the pool
/// never becomes resident. Tags wrap around, but first writes renew the old ones in rotation, one
/// at a time, so none comes back and nothing ever sweeps.
///
/// A block is the least power of two of entries that takes 64 bytes, or one entry of 32 bytes or
/// more. It costs two tags. With k blocks present, the worst cases are:
///
/// | operation | cost |
/// | --- | --- |
/// | `entry_or`, `open`, `stretch`, `clear` | O(1), with no allocation |
/// | `runs` | O(k) |
/// | `sorted` | O(k log k); see [`Sorted`](super::Sorted) |
/// | `remove` | O(k), or O(1) for each block in the range if that is less |
/// | `make_contiguous` | O(len), in place |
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
pub struct BlockPool<T, G = u32> {
    tags: Buffer<G>,
    /// For each slot, the number of its block. Reads do not need it.
    owners: Buffer<G>,
    slots: Buffer<T>,
    len: usize,
    base: G,
    count: usize,
    /// Whether every block is known to be present in the slot of its own number.
    in_order: bool,
}

impl<T: Copy, G: Tag> BlockPool<T, G> {
    /// Half the tags. An absent block's tag is less than this far behind the base when it is
    /// renewed, and is renewed again within this many first writes.
    const MOST_BLOCKS: usize = 1 << (G::BITS - 1);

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
    pub fn try_new(len: usize) -> Result<Self, Error> {
        let (blocks, entries) = Self::sizes(len)?;
        let refused = |_| Self::refusal(len);
        Ok(Self {
            slots: Buffer::try_new(entries).map_err(refused)?,
            owners: Buffer::try_new(blocks).map_err(refused)?,
            tags: Buffer::try_zeroed(blocks).map_err(refused)?,
            len,
            // Zero tags count as just renewed, so a new pool starts past their turn.
            base: tag(blocks),
            count: 0,
            in_order: false,
        })
    }

    /// The bytes of heap that the pool holds, whether they are resident or not. O(1).
    ///
    /// ```
    /// assert!(folklore::BlockPool::<u8>::new(8_000).allocation_size() <= 9_000 + 512);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.tags.allocation_size() + self.owners.allocation_size() + self.slots.allocation_size()
    }

    /// The blocks that `len` entries need, and the entries in them.
    fn sizes(len: usize) -> Result<(usize, usize), Error> {
        let blocks = len.div_ceil(Self::BLOCK_LEN);
        // No address space has that many bytes, so the tags are not what is wrong.
        let absurd = len as u128 * size_of::<T>() as u128 >= 1 << 57;
        match blocks.checked_mul(Self::BLOCK_LEN).filter(|_| !absurd) {
            None => Err(Self::refusal(len)),
            Some(_) if blocks > Self::MOST_BLOCKS => {
                Err(Error::TooManyBlocks { len, most: Self::MOST_BLOCKS * Self::BLOCK_LEN })
            }
            Some(entries) => Ok((blocks, entries)),
        }
    }

    fn refusal(len: usize) -> Error {
        Error::Allocation { len, entry_size: size_of::<T>() }
    }

    #[inline(always)]
    fn tags(&self) -> &[G] {
        // SAFETY: all tags are initialized.
        unsafe { assume_init(&self.tags) }
    }

    /// The numbers of the present blocks, by slot.
    #[inline]
    pub(super) fn owners(&self) -> &[G] {
        // SAFETY: the first `count` owners are initialized.
        unsafe { assume_init(&self.owners[..self.count]) }
    }

    /// The slot that `tag` names. It is in use only if it is below `count`.
    #[inline(always)]
    fn slot_named(&self, tag: G) -> usize {
        tag.wrapping_sub(self.base).low_u64() as usize
    }

    #[inline(always)]
    pub(super) fn slot_of(&self, block: usize) -> Option<usize> {
        Some(self.slot_named(self.tags()[block])).filter(|&slot| slot < self.count)
    }

    /// The entries of the slots in use.
    #[inline(always)]
    fn used(&self) -> &[T] {
        // SAFETY: the first `count` slots exist and are initialized.
        unsafe { assume_init(self.slots.get_unchecked(..self.count * Self::BLOCK_LEN)) }
    }

    #[inline(always)]
    fn used_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `used`.
        unsafe {
            let used = self.slots.get_unchecked_mut(..self.count * Self::BLOCK_LEN);
            &mut *(ptr::from_mut(used) as *mut [T])
        }
    }

    /// Where the entries from `index` to the end of its block lie, if that is in `slot`.
    #[inline(always)]
    fn positions(&self, slot: usize, index: usize) -> Range<usize> {
        let offset = index % Self::BLOCK_LEN;
        let first = slot * Self::BLOCK_LEN + offset;
        first..first + (Self::BLOCK_LEN - offset).min(self.len - index)
    }

    #[inline(always)]
    pub(super) fn block_in(&self, slot: usize, block: usize) -> Block<'_, T> {
        let start = block * Self::BLOCK_LEN;
        Block { start, entries: &self.used()[self.positions(slot, start)] }
    }

    /// All entries, if they are known to lie in order.
    #[inline]
    pub(super) fn contiguous(&self) -> Option<&[T]> {
        self.in_order.then(|| &self.used()[..self.len])
    }

    /// Gives the next slot to `block`, with `value` in every entry.
    ///
    /// # Safety
    /// The block must exist and be absent.
    #[inline(always)]
    unsafe fn push(&mut self, block: usize, value: &T) -> usize {
        let (slot, start) = (self.count, self.count * Self::BLOCK_LEN);
        let issued = self.base.wrapping_add(tag(slot));
        // SAFETY: the slots in use have distinct owners other than this block, so one is free.
        unsafe {
            fill(self.slots.get_unchecked_mut(start..start + Self::BLOCK_LEN), value);
            self.owners.get_unchecked_mut(slot).write(tag(block));
            self.tags.get_unchecked_mut(block).write(issued);
        }
        self.count = slot + 1;

        // Each block's turn for renewal comes twice while the tags go round once.
        let due = issued.low_u64() as usize % Self::MOST_BLOCKS;
        if let Some(old) = self.tags.get_mut(due) {
            // SAFETY: all tags are initialized.
            renew(unsafe { old.assume_init_mut() }, self.base, slot + 1);
        }
        slot
    }

    fn link(&mut self, block: usize, slot: usize) {
        self.owners[slot].write(tag(block));
        self.tags[block].write(self.base.wrapping_add(tag(slot)));
    }
}

/// Gives an absent block the youngest tag that is absent.
#[cold]
#[inline(always)]
fn renew<G: Tag>(tag: &mut G, base: G, count: usize) {
    if tag.wrapping_sub(base).low_u64() >= count as u64 {
        *tag = base.wrapping_sub(G::ONE);
    }
}

#[inline(always)]
fn tag<G: Tag>(number: usize) -> G {
    G::truncate(number as u64)
}

/// # Safety
/// Every entry must be initialized.
#[inline(always)]
unsafe fn assume_init<T>(entries: &[MaybeUninit<T>]) -> &[T] {
    // SAFETY: a `MaybeUninit<T>` has the layout of a `T`.
    unsafe { &*(ptr::from_ref(entries) as *const [T]) }
}

/// Prints the present blocks, ascending.
impl<T: Copy + fmt::Debug, G: Tag> fmt::Debug for BlockPool<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let blocks = self.sorted(0..self.len);
        f.debug_map().entries(blocks.map(|block| (block.start, block.entries))).finish()
    }
}
