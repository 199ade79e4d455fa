//! Walking over the present blocks.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use wordram::{Ones, ones, ones_from};

use super::{Blocks, Memory, Roots};

/// What [`Blocks::stretch`] returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stretch<'a, T> {
    /// These entries are present.
    Present(&'a [T]),
    /// This many entries are absent.
    Absent(usize),
}

/// A present block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block<'a, T> {
    /// The index of its first entry.
    pub start: usize,
    /// Its entries.
    pub entries: &'a [T],
}

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The block with the entry at `index`; `None` if it is absent or out of bounds. O(t).
    ///
    /// ```
    /// let mut memory = [std::mem::MaybeUninit::<u64>::uninit(); 11];
    /// let mut blocks = lightpath::Blocks::new(&mut memory[..]);
    /// blocks.entry_or_fill(9, &4);
    /// assert_eq!(blocks.block(10).map(|block| block.entries), Some(&[4; 3][..]));
    /// ```
    #[inline]
    pub fn block(&self, index: usize) -> Option<Block<'_, T>> {
        let start = index - index % Self::BLOCK_LEN;
        match (index < self.len()).then(|| self.stretch(start))? {
            Stretch::Present(run) => {
                Some(Block { start, entries: &run[..run.len().min(Self::BLOCK_LEN)] })
            }
            Stretch::Absent(_) => None,
        }
    }

    /// The present blocks, ascending. O(t) for each, and O(1) for each tree.
    pub fn present(&self) -> Present<'_, T, M, R> {
        self.present_from(0)
    }

    /// As [`present`](Self::present), from the block with the entry at `index` on.
    pub fn present_from(&self, index: usize) -> Present<'_, T, M, R> {
        Present { blocks: self, entries: index..self.len(), group: None }
    }

    /// The present blocks in any order. O(t) for each, and O(1) for each tree that
    /// [`Roots::used`] lists.
    pub fn present_unordered(&self) -> Present<'_, T, M, R> {
        Present { blocks: self, entries: self.tail(), group: Some(0) }
    }
}

impl<M: Memory<u64>, R: Roots> Blocks<u64, M, R> {
    /// Takes the entries for a string of bits, absent blocks for zeros, and lists the set bits from
    /// `from` on, ascending. It costs what [`present`](Self::present) costs.
    ///
    /// ```
    /// let mut memory = [std::mem::MaybeUninit::uninit(); 100];
    /// let mut blocks = lightpath::Blocks::new(&mut memory[..]);
    /// *blocks.entry_or_fill(10, &0).unwrap() = 0b110;
    /// assert!(blocks.members_from(0).eq([641, 642]));
    /// ```
    #[inline]
    pub fn members_from(&self, from: usize) -> Members<'_, M, R> {
        let mut blocks = self.present_from(from / 64);
        let first = blocks.next().unwrap_or(Block { start: 0, entries: &[] });
        let base = 64 * first.start;
        Members { blocks, ones: ones_from(first.entries, from.saturating_sub(base)), base }
    }
}

impl<T: Copy + fmt::Debug, M: Memory<T>, R: Roots> fmt::Debug for Blocks<T, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.present().map(|block| (block.start, block.entries))).finish()
    }
}

/// The iterator that [`Blocks::present`] and its kin return.
pub struct Present<'a, T, M, R: Roots> {
    blocks: &'a Blocks<T, M, R>,
    /// What remains of the range being searched.
    entries: Range<usize>,
    /// The group of trees to search next, if the order is free.
    group: Option<usize>,
}

impl<'a, T: Copy, M: Memory<T>, R: Roots> Iterator for Present<'a, T, M, R> {
    type Item = Block<'a, T>;

    fn next(&mut self) -> Option<Block<'a, T>> {
        loop {
            if !self.entries.is_empty()
                && let Some(start) = self.blocks.first_present(self.entries.clone())
            {
                let block = self.blocks.block(start)?;
                self.entries.start = start + block.entries.len();
                return Some(block);
            }
            self.entries = 0..0;
            let group = self.group.take()?;
            self.entries = self.blocks.entries_of(self.blocks.roots().used(group)?);
            self.group = Some(group + 1);
        }
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> FusedIterator for Present<'_, T, M, R> {}

impl<T, M, R: Roots> Clone for Present<'_, T, M, R> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), ..*self }
    }
}

impl<T, M, R: Roots> fmt::Debug for Present<'_, T, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Present").finish_non_exhaustive()
    }
}

/// The iterator that [`Blocks::members_from`] returns.
pub struct Members<'a, M, R: Roots> {
    blocks: Present<'a, u64, M, R>,
    ones: Ones<'a, u64>,
    /// The position of the current block's first bit.
    base: usize,
}

impl<M: Memory<u64>, R: Roots> Iterator for Members<'_, M, R> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        loop {
            if let Some(bit) = self.ones.next() {
                return Some(self.base + bit);
            }
            let block = self.blocks.next()?;
            (self.base, self.ones) = (64 * block.start, ones(block.entries));
        }
    }
}

impl<M: Memory<u64>, R: Roots> FusedIterator for Members<'_, M, R> {}

impl<M, R: Roots> Clone for Members<'_, M, R> {
    fn clone(&self) -> Self {
        Self { blocks: self.blocks.clone(), ones: self.ones.clone(), base: self.base }
    }
}

impl<M, R: Roots> fmt::Debug for Members<'_, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Members").finish_non_exhaustive()
    }
}
