//! Changing the number of blocks.

use lazyblocks::blocks::BlockStore;
use lazyblocks::memory::{Buffer, fill};
use lazyblocks::plumbing::most_blocks_to_move;

use super::{BlockPool, Tag};
use crate::Error;
use crate::key_table::KeyTable;
use crate::memory::Source;
use crate::tags::Tags;

/// Writing this many new tags costs less than allocating a zeroed table does.
const FEW_TAGS: usize = 64;
/// Zeroing a new table may take time for its whole length. So a pool gets one only if it grows by
/// at least one part in this many.
const LEAST_SHARE: usize = 64;

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// Changes the number of entries to `len`.
    ///
    /// Present entries below both lengths keep their values. Every other entry is absent, or holds
    /// `value` if it shares a block with one of those. It costs three allocations or reallocations,
    /// and at most O(1) for each block that is added or dropped. A reallocation could touch
    /// unwritten memory. So growing copies the present blocks to new memory instead, if they are
    /// few or if `T` is aligned to more than 64 bytes.
    ///
    /// # Errors
    /// As for [`try_new`](Self::try_new). Nothing changes then.
    ///
    /// ```
    /// use folklore::{BlockPool, BlockStore, Reach};
    ///
    /// let mut pool = BlockPool::<u64>::new(10);
    /// pool.open(9, &1, Reach::Block);
    /// pool.try_resize(100_000, &2)?;
    /// assert_eq!([9, 10, 16].map(|index| pool.entry_or(index, &0)), [Some(&1), Some(&2), Some(&0)]);
    /// # Ok::<(), folklore::Error>(())
    /// ```
    pub fn try_resize(&mut self, len: usize, value: &T) -> Result<(), Error> {
        if S::KEEPS_MEMORY {
            return self.resize_or_move(len, value);
        }
        let (blocks, _) = Self::sizes(len)?;
        let old_blocks = self.blocks();
        if blocks > old_blocks && self.grow_buffers(blocks).is_none() {
            self.shrink_buffers(old_blocks);
            return Err(Self::refusal(len));
        }
        self.set_len(len, value);
        if blocks < old_blocks {
            self.shrink_buffers(blocks);
        }
        Ok(())
    }

    /// Changes the length to one that the buffers have room for.
    pub(super) fn set_len(&mut self, len: usize, value: &T) {
        let old_len = self.len;
        self.remove_blocks(len.div_ceil(Self::BLOCK_LEN)..self.blocks());
        self.len = len;
        // A last block that was short gains entries, which may hold values from before a shrink.
        if old_len < len
            && !old_len.is_multiple_of(Self::BLOCK_LEN)
            && let Some(position) = self.position_of(old_len / Self::BLOCK_LEN)
        {
            let gained = self.view().offsets(position, old_len);
            fill(&mut self.cells[gained], value);
        }
    }

    fn grow_buffers(&mut self, blocks: usize) -> Option<()> {
        let (old_blocks, count) = (self.blocks(), self.table.count);
        let is_sparse = count <= most_blocks_to_move(old_blocks, blocks);
        let (entries, used) = (blocks * Self::BLOCK_LEN, count * Self::BLOCK_LEN);
        self.change_cells(|cells| resize_used(cells, entries, used, is_sparse))?;

        let added = blocks - old_blocks;
        if added > count + FEW_TAGS && added >= old_blocks / LEAST_SHARE {
            // Zeroed tags may stay untouched pages.
            self.replace_tags(Tags::try_new(blocks)?);
            return Some(());
        }
        resize_used(&mut self.table.owners, blocks, count, is_sparse)?;
        self.table.tags.try_resize(blocks).ok()?;
        let absent = self.table.absent_tag();
        fill(&mut self.table.tags[old_blocks..], &absent);
        Some(())
    }

    /// No block from `blocks` on may be present.
    fn shrink_buffers(&mut self, blocks: usize) {
        let (entries, used) = (blocks * Self::BLOCK_LEN, self.table.count * Self::BLOCK_LEN);
        // A buffer that cannot shrink keeps the memory that it has.
        self.change_cells(|cells| {
            if cells.len() > entries && resize_used(cells, entries, used, false).is_none() {
                cells.set_len(entries);
            }
        });
        if self.table.owners.len() > blocks {
            _ = self.table.tags.try_resize(blocks);
            _ = self.table.owners.try_resize(blocks);
        }
    }

    /// Lists the present blocks in another table, which has a tag for each.
    fn replace_tags(&mut self, mut table: Tags<G>) {
        let count = self.table.count;
        table.renew_for(0..count);
        for position in 0..count {
            table.link(self.owner(position), position);
        }
        table.count = count;
        *self.table = table;
    }
}

/// Resizes a buffer and keeps its first `used` entries. If it `is_sparse`, nothing else is touched.
fn resize_used<U: Copy>(
    buffer: &mut Buffer<U>,
    len: usize,
    used: usize,
    is_sparse: bool,
) -> Option<()> {
    if !is_sparse && Buffer::<U>::RESIZES_LAZILY {
        return buffer.try_resize(len).ok();
    }
    let mut moved = Buffer::try_new(len).ok()?;
    moved[..used].copy_from_slice(&buffer[..used]);
    *buffer = moved;
    Some(())
}
