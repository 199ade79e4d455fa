//! Reading and writing many neighbouring blocks at once.

use core::ops::Range;

use lazyblocks::blocks::{BlockStore, Stretch};
use lazyblocks::plumbing::write_copy;

use super::{BlockPool, Tag};
use crate::memory::Source;

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// The position of the first of `blocks`, if it has one, and the length of its run. A run is blocks
    /// at consecutive positions, or blocks that are all absent.
    #[inline]
    fn run_of(&self, blocks: Range<usize>) -> (Option<usize>, usize) {
        let (first, tags) = (self.position_of(blocks.start), &self.table.tags()[blocks]);
        let positions = tags.iter().map(|&tag| self.table.position_named(tag));
        let count = match first {
            Some(first) => positions
                .zip(first..self.table.count)
                .take_while(|(position, next)| position == next)
                .count(),
            None => positions.take_while(|&position| position >= self.table.count).count(),
        };
        (first, count)
    }

    #[inline]
    pub(super) fn long_stretch(&self, entries: Range<usize>) -> Stretch<'_, T> {
        let (index, end) = (entries.start, entries.end.min(self.len));
        if index >= end || self.table.count == 0 || self.view().contiguous().is_some() {
            return self.stretch(index);
        }
        let first = index / Self::BLOCK_LEN;
        let (position, blocks) = self.run_of(first..end.div_ceil(Self::BLOCK_LEN));
        let count = self.len.min((first + blocks) * Self::BLOCK_LEN) - index;
        match position {
            Some(position) => Stretch::Present(
                &self.used()[self.view().offsets(position, index).start..][..count],
            ),
            None => Stretch::Absent(count),
        }
    }

    #[inline]
    pub(super) fn write_blocks(&mut self, start: usize, mut entries: &[T]) {
        let first = start / Self::BLOCK_LEN;
        let mut blocks = first..self.blocks().min(first + entries.len() / Self::BLOCK_LEN);
        while !blocks.is_empty() {
            let (position, count) = self.run_of(blocks.clone());
            let (run, rest) = entries.split_at(count * Self::BLOCK_LEN);
            match position {
                Some(position) => {
                    self.used_mut()[position * Self::BLOCK_LEN..][..run.len()].copy_from_slice(run)
                }
                None => self.append(blocks.start..blocks.start + count, run),
            }
            blocks.start += count;
            entries = rest;
        }
    }

    /// Gives the next positions to the absent `blocks`, with those `entries`.
    #[inline]
    fn append(&mut self, blocks: Range<usize>, entries: &[T]) {
        let positions = self.table.count..self.table.count + blocks.len();
        write_copy(
            &mut self.cells[positions.start * Self::BLOCK_LEN..positions.end * Self::BLOCK_LEN],
            entries,
        );
        self.table.append(blocks);
    }
}
