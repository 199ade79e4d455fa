//! Reading and writing many neighbouring blocks at once.

use core::ops::Range;

use wordram::blocks::{BlockStore, Stretch};
use wordram::plumbing::write_copy;

use super::{BlockPool, Tag};
use crate::memory::Source;

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// The slot of the first of `blocks`, if it has one, and the length of its run. A run is blocks
    /// in consecutive slots, or blocks that are all absent.
    #[inline]
    fn run_of(&self, blocks: Range<usize>) -> (Option<usize>, usize) {
        let (first, tags) = (self.slot_of(blocks.start), &self.table.tags()[blocks]);
        let slots = tags.iter().map(|&tag| self.table.position_named(tag));
        let count = match first {
            Some(first) => {
                slots.zip(first..self.table.count).take_while(|(slot, next)| slot == next).count()
            }
            None => slots.take_while(|&slot| slot >= self.table.count).count(),
        };
        (first, count)
    }

    #[inline]
    pub(super) fn long_stretch(&self, entries: Range<usize>) -> Stretch<'_, T> {
        let (index, end) = (entries.start, entries.end.min(self.len));
        if index >= end || self.table.count == 0 || self.contiguous().is_some() {
            return self.stretch(index);
        }
        let first = index / Self::BLOCK_LEN;
        let (slot, blocks) = self.run_of(first..end.div_ceil(Self::BLOCK_LEN));
        let count = self.len.min((first + blocks) * Self::BLOCK_LEN) - index;
        match slot {
            Some(slot) => {
                Stretch::Present(&self.used()[self.positions(slot, index).start..][..count])
            }
            None => Stretch::Absent(count),
        }
    }

    #[inline]
    pub(super) fn write_blocks(&mut self, start: usize, mut entries: &[T]) {
        let first = start / Self::BLOCK_LEN;
        let mut blocks = first..self.blocks().min(first + entries.len() / Self::BLOCK_LEN);
        while !blocks.is_empty() {
            let (slot, count) = self.run_of(blocks.clone());
            let (run, rest) = entries.split_at(count * Self::BLOCK_LEN);
            match slot {
                Some(slot) => {
                    self.used_mut()[slot * Self::BLOCK_LEN..][..run.len()].copy_from_slice(run)
                }
                None => self.append(blocks.start..blocks.start + count, run),
            }
            blocks.start += count;
            entries = rest;
        }
    }

    /// Gives the next slots to the absent `blocks`, with those `entries`.
    #[inline]
    fn append(&mut self, blocks: Range<usize>, entries: &[T]) {
        let slots = self.table.count..self.table.count + blocks.len();
        write_copy(
            &mut self.slots[slots.start * Self::BLOCK_LEN..slots.end * Self::BLOCK_LEN],
            entries,
        );
        self.table.append(blocks);
    }
}
