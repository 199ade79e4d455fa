//! What every store of blocks offers, so that arrays and sets are written once over all of them.
//!
//! A *block* is a short run of entries, about a cache line long. It is *present*, and then holds a
//! value in every entry, or *absent*, and then holds nothing. `lightpath::Blocks` and
//! `folklore::BlockPool` are the two stores; their docs have the costs and examples.

use core::ops::ControlFlow::{self, Continue};
use core::ops::Range;

use crate::memory::prefetch;
use crate::plumbing::{assign, out_of_bounds};

/// Consecutive present entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block<'a, T> {
    /// The index of its first entry.
    pub start: usize,
    /// Its entries.
    pub entries: &'a [T],
}

/// Consecutive entries that are all present or all absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stretch<'a, T> {
    /// These entries are present.
    Present(&'a [T]),
    /// This many entries are absent.
    Absent(usize),
}

/// What [`BlockStore::open`] returns.
#[derive(Debug, PartialEq, Eq)]
pub struct Opened<'a, T> {
    /// The entry.
    pub entry: &'a mut T,
    /// Whether its block was just filled. The entry need not be read then, which would wait for
    /// the stores of the fill.
    pub fresh: bool,
}

/// Which blocks a write may make present.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Only its own.
    Block,
    /// Also up to 64 KiB of its neighbours, where that makes later accesses faster.
    Neighbours,
}

/// An end of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Where the least indices are.
    Front,
    /// Where the greatest are.
    Back,
}

impl End {
    /// The item at this end of `items`.
    ///
    /// ```
    /// assert_eq!(lazyblocks::blocks::End::Back.next(&mut (0..5)), Some(4));
    /// ```
    #[inline]
    pub fn next<I: DoubleEndedIterator>(self, items: &mut I) -> Option<I::Item> {
        match self {
            Self::Front => items.next(),
            Self::Back => items.next_back(),
        }
    }
}

/// A row of entries, cut into blocks that are present or absent, that empties in O(1).
///
/// Positions are those of entries, not of blocks. A wrong implementation gives wrong answers or a
/// panic, never undefined behaviour.
pub trait BlockStore<T: Copy> {
    /// The entries in a block. The last one may have fewer.
    const BLOCK_LEN: usize;

    /// The iterator that [`runs`](Self::runs) returns.
    type Runs<'a>: Iterator<Item = Block<'a, T>> + Clone
    where
        Self: 'a,
        T: 'a;

    /// The iterator that [`sorted`](Self::sorted) returns.
    type Sorted<'a>: DoubleEndedIterator<Item = Block<'a, T>> + Clone
    where
        Self: 'a,
        T: 'a;

    /// The number of entries, present or not.
    fn len(&self) -> usize;

    /// Whether there is no room for any entry.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entry at `index`, or `absent` if its block is; `None` if it is out of bounds.
    fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T>;

    /// As [`entry_or`](Self::entry_or), for indexing.
    ///
    /// # Panics
    /// If `index` is out of bounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index_or<'a>(&'a self, index: usize, absent: &'a T) -> &'a T {
        let Some(entry) = self.entry_or(index, absent) else { out_of_bounds(index, self.len()) };
        entry
    }

    /// The entry at `index`; `None` if it is out of bounds. If its block is absent, it is made
    /// present first, with `fill` in every entry.
    fn open(&mut self, index: usize, fill: &T, reach: Reach) -> Option<Opened<'_, T>>;

    /// Entries from `index` on that are all present or all absent: at least the rest of the block.
    ///
    /// # Panics
    /// If `index` is out of bounds.
    fn stretch(&self, index: usize) -> Stretch<'_, T>;

    /// The entries of a present [`stretch`](Self::stretch), for writing; `None` if the entry at
    /// `index` is absent or out of bounds.
    fn stretch_mut(&mut self, index: usize) -> Option<&mut [T]>;

    /// Every present entry once, in runs of one block or more, in any order. The cost follows what
    /// is present, not the length.
    fn runs(&self) -> Self::Runs<'_>;

    /// The start of a run that `runs` will give some steps from now, if that is known at no cost.
    /// It is only a hint for prefetching, worth giving if the runs are scattered.
    #[inline]
    fn upcoming(_runs: &Self::Runs<'_>) -> Option<usize> {
        None
    }

    /// The present blocks that meet `entries`, one by one, ascending.
    fn sorted(&self, entries: Range<usize>) -> Self::Sorted<'_>;

    /// The start and the entries of the present block nearest to that `end`.
    fn outermost_mut(&mut self, end: End) -> Option<(usize, &mut [T])> {
        let block = end.next(&mut self.sorted(0..self.len()))?;
        let (start, len) = (block.start, block.entries.len());
        Some((start, &mut self.stretch_mut(start)?[..len]))
    }

    /// Makes absent the blocks that lie wholly in `entries`.
    fn remove(&mut self, entries: Range<usize>);

    /// Makes every block absent.
    fn clear(&mut self);

    /// Makes every block present, with `fill` in the absent ones, and returns all entries in order.
    fn make_contiguous(&mut self, fill: &T) -> &mut [T];

    /// Hints that the entry at `index`, which may be any number, is needed soon.
    fn prefetch(&self, index: usize);

    /// Copies in the present entries of `source` that are in bounds here. Other entries of the
    /// blocks that turn present get `fill`. The cost follows what is present in `source`.
    fn copy_present(&mut self, source: &impl BlockStore<T>, fill: &T) {
        for Block { mut start, mut entries } in source.runs() {
            while !entries.is_empty() && self.open(start, fill, Reach::Block).is_some() {
                let target = self.stretch_mut(start).expect("an opened block is present");
                let count = target.len().min(entries.len());
                target[..count].copy_from_slice(&entries[..count]);
                start += count;
                entries = &entries[count..];
            }
        }
    }

    // The hidden methods serve the arrays and sets of this workspace. They may change in any release.

    /// Makes present the whole blocks `entries`, which are in bounds, with `value` in every entry.
    #[doc(hidden)]
    fn fill_blocks(&mut self, entries: Range<usize>, value: &T) {
        for start in entries.step_by(Self::BLOCK_LEN) {
            let opened = self.open(start, value, Reach::Block).expect("the block is in bounds");
            if !opened.fresh {
                let block = self.stretch_mut(start).expect("an opened block is present");
                block[..Self::BLOCK_LEN].iter_mut().for_each(|entry| assign(entry, value));
            }
        }
    }

    /// Makes present the whole blocks from `start` on, which are in bounds, with those `entries`.
    /// Our stores fill none of them first.
    #[doc(hidden)]
    fn write_blocks(&mut self, start: usize, entries: &[T]) {
        for (number, source) in entries.chunks_exact(Self::BLOCK_LEN).enumerate() {
            let start = start + number * Self::BLOCK_LEN;
            self.open(start, &source[0], Reach::Block);
            let block = self.stretch_mut(start).expect("an opened block is present");
            block[..Self::BLOCK_LEN].copy_from_slice(source);
        }
    }

    /// The [`stretch`](Self::stretch) from the first of `entries`, for a pass over them all. It may
    /// take O(1) more for each of their blocks that it adds, and may reach beyond them.
    #[doc(hidden)]
    #[inline]
    fn long_stretch(&self, entries: Range<usize>) -> Stretch<'_, T> {
        self.stretch(entries.start)
    }

    /// Calls `update` on the start and the entries of what [`runs`](Self::runs) lists.
    #[doc(hidden)]
    fn update_runs(&mut self, mut update: impl FnMut(usize, &mut [T]))
    where
        Self: Sized,
    {
        let mut from = 0;
        loop {
            let Some(block) = self.sorted(from..self.len()).next() else { return };
            let start = block.start;
            let run = self.stretch_mut(start).expect("a listed block is present");
            from = start + run.len();
            update(start, run);
        }
    }

    /// The entries at those `indices`. `None` unless they are distinct and present, or if the store
    /// cannot lend several at once.
    #[doc(hidden)]
    fn disjoint_mut<const N: usize>(&mut self, _indices: [usize; N]) -> Option<[&mut T; N]> {
        None
    }

    /// Announces a pass that calls [`sorted`](Self::sorted) anew for each block. A store whose
    /// searches are slow can put its blocks in order first.
    #[doc(hidden)]
    fn prepare_searches(&mut self) {}
}

/// Calls `visit` on the present entries of `walked`, piece by piece, each with the same entries of
/// `probed`, or with `None` where those are absent or out of bounds. One `stretch` for each piece,
/// and one `entry_or` for each run that is [`upcoming`](BlockStore::upcoming).
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn overlay<T: Copy, W: BlockStore<T>>(
    walked: &W,
    probed: &impl BlockStore<T>,
    mut visit: impl FnMut(&[T], Option<&[T]>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut runs = walked.runs();
    while let Some(Block { mut start, mut entries }) = runs.next() {
        warm_up(probed, W::upcoming(&runs), &entries[0]);
        while !entries.is_empty() {
            let beneath = if start < probed.len() {
                probed.stretch(start)
            } else {
                Stretch::Absent(entries.len())
            };
            let (count, other) = match beneath {
                Stretch::Present(entries) => (entries.len(), Some(entries)),
                Stretch::Absent(count) => (count, None),
            };
            let (piece, rest) = entries.split_at(count.min(entries.len()));
            visit(piece, other.map(|entries| &entries[..piece.len()]))?;
            start += piece.len();
            entries = rest;
        }
    }
    Continue(())
}

/// Starts loading the entry of `store` at `index`, if there is one. `any` stands in for absent ones.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn warm_up<T: Copy>(store: &impl BlockStore<T>, index: Option<usize>, any: &T) {
    if let Some(index) = index
        && let Some(entry) = store.entry_or(index, any)
    {
        prefetch(entry);
    }
}
