//! Reading and writing many neighbouring blocks at once.
//!
//! Blocks that were written in random order form runs of one block. That case has paths of its own,
//! on which the length is a constant.

use core::ops::Range;

use lazyblocks::blocks::{BlockStore, End, Stretch};
use lazyblocks::memory::fill;
use lazyblocks::plumbing::write_copy;

use super::{BlockPool, Tag};
use crate::key_table::{KeyTable, word};
use crate::memory::Source;
use crate::pool::view::{count_consecutive, count_leading};

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// How many blocks at the front of `blocks` are absent. The first must be.
    #[inline]
    fn count_absent(&self, blocks: Range<usize>) -> usize {
        // A comparison at the width of the tags takes fewer vectors.
        let (table, in_use) = (&*self.table, word::<G>(self.table.count));
        let is_absent = move |_, tag| word::<G>(table.position_named(tag)) >= in_use;
        let tags = &table.tags()[blocks];
        match tags.get(1) {
            Some(&second) if is_absent(1, second) => count_leading(tags, is_absent),
            _ => 1,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn long_stretch(&self, entries: Range<usize>) -> Stretch<'_, T> {
        let (index, block) = (entries.start, entries.start / Self::BLOCK_LEN);
        if block < self.len / Self::BLOCK_LEN
            && let [tag, next, ..] = self.table.tags()[block..]
            && next != tag.wrapping_add(G::ONE)
            && let Some(cells) = self.view().cells_at(self.table.position_named(tag))
        {
            if !self.view().is_small() {
                // The caller's pass may go either way.
                self.view().prefetch_beyond(block, End::Front);
                self.view().prefetch_beyond(block, End::Back);
            }
            return Stretch::Present(&cells[index % Self::BLOCK_LEN..]);
        }
        self.search_stretch(entries)
    }

    /// The longest stretch within the blocks of `entries`.
    #[inline]
    fn search_stretch(&self, entries: Range<usize>) -> Stretch<'_, T> {
        let (index, end) = (entries.start, entries.end.min(self.len));
        if index >= end || self.table.count == 0 || self.view().contiguous().is_some() {
            return self.stretch(index);
        }
        let blocks = index / Self::BLOCK_LEN..end.div_ceil(Self::BLOCK_LEN);
        let first = blocks.start;
        let entries_in = |blocks: usize| self.len.min((first + blocks) * Self::BLOCK_LEN) - index;
        let Some(position) = self.position_of(first) else {
            return Stretch::Absent(entries_in(self.count_absent(blocks)));
        };
        // An absent block's tag may happen to name the first free position.
        let run = count_consecutive(&self.table.tags()[blocks]).min(self.table.count - position);
        let offset = position * Self::BLOCK_LEN + index % Self::BLOCK_LEN;
        Stretch::Present(&self.used()[offset..offset + entries_in(run)])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn update_runs(&mut self, mut update: impl FnMut(usize, &mut [T])) {
        let (mut position, count, len) = (0, self.table.count, self.len);
        while position < count {
            let start = self.owner(position) * Self::BLOCK_LEN;
            let blocks = count_consecutive(&self.table.owners()[position..]);
            let cells = &mut self.used_mut()[position * Self::BLOCK_LEN..];
            if blocks == 1 && len - start >= Self::BLOCK_LEN {
                update(start, &mut cells[..Self::BLOCK_LEN]);
            } else {
                update(start, &mut cells[..(blocks * Self::BLOCK_LEN).min(len - start)]);
            }
            position += blocks;
        }
    }

    #[inline]
    pub(super) fn fill_blocks(&mut self, entries: Range<usize>, value: &T) {
        for block in self.whole_blocks_of(entries) {
            match self.position_of(block) {
                Some(position) => _ = fill(&mut self.cells[Self::entries_of(position)], value),
                // SAFETY: the block is in bounds and absent.
                None => _ = unsafe { self.push(block, value) },
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write_blocks(&mut self, start: usize, entries: &[T]) {
        let block = start / Self::BLOCK_LEN;
        let is_one_block =
            entries.len() == Self::BLOCK_LEN && start.is_multiple_of(Self::BLOCK_LEN);
        let is_in_bounds = block < self.len / Self::BLOCK_LEN;
        if !(is_one_block && is_in_bounds) {
            return self.write_run(start, entries);
        }
        // SAFETY: a block that is in bounds has a tag.
        let present = unsafe { self.table.find(block) };
        let position = present.unwrap_or(self.table.count);
        // SAFETY: the position is in use, or else it is the next one. While a block is absent, the
        // positions in use are fewer than the blocks, so the next one exists.
        let cells = unsafe { self.cells.get_unchecked_mut(Self::entries_of(position)) };
        write_copy(cells, entries);
        if present.is_none() {
            // SAFETY: the block exists and is absent, and the next position is initialized.
            unsafe { self.table.push(block) };
        }
    }

    #[inline(never)]
    fn write_run(&mut self, start: usize, mut entries: &[T]) {
        let mut blocks = self.whole_blocks_of(start..start.saturating_add(entries.len()));
        while !blocks.is_empty() {
            // Present blocks are copied one by one, which is quick wherever they lie.
            let (table, cells) = (&*self.table, &mut self.cells[..]);
            for &tag in &table.tags()[blocks.clone()] {
                let position = table.position_named(tag);
                if position >= table.count {
                    break;
                }
                let (block, rest) = entries.split_at(Self::BLOCK_LEN);
                write_copy(&mut cells[Self::entries_of(position)], block);
                blocks.start += 1;
                entries = rest;
            }
            if blocks.is_empty() {
                return;
            }
            // Absent blocks get the next positions, so a row of them takes one copy.
            let absent = blocks.start..blocks.start + self.count_absent(blocks.clone());
            let (run, rest) = entries.split_at(absent.len() * Self::BLOCK_LEN);
            let free = &mut self.cells[self.table.count * Self::BLOCK_LEN..];
            write_copy(&mut free[..run.len()], run);
            blocks.start = absent.end;
            entries = rest;
            self.table.append(absent);
        }
    }

    /// The numbers of the blocks of `entries`. It panics unless they are whole and in bounds.
    #[inline]
    fn whole_blocks_of(&self, entries: Range<usize>) -> Range<usize> {
        let is_whole = entries.start.is_multiple_of(Self::BLOCK_LEN)
            && entries.end.is_multiple_of(Self::BLOCK_LEN);
        let is_valid = entries.is_empty() || is_whole && entries.end <= self.len;
        assert!(is_valid, "the entries are not whole blocks in bounds");
        entries.start / Self::BLOCK_LEN..entries.end / Self::BLOCK_LEN
    }
}
