//! What every store of blocks offers, so that arrays and sets are written once over all of them.
//!
//! A *block* is a short run of entries, about a cache line long. It is *present*, and then holds a
//! value in every entry, or *absent*, and then holds nothing. `lightpath::Blocks` and
//! `folklore::BlockPool` are the two stores; their docs have the costs and examples.

use core::ops::ControlFlow::{self, Continue};
use core::ops::Range;

use crate::memory::prefetch;
use crate::plumbing::{Cut, assign, out_of_bounds};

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
///
/// The provided methods are built on the required ones, and mostly work a block at a time. A store
/// can override them to handle whole runs at once.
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
        let len = self.len();
        for run in source.runs() {
            let is_one_block = run.entries.len() == Self::BLOCK_LEN && size_of::<T>() > 0;
            let is_in_bounds = run.start / Self::BLOCK_LEN < len / Self::BLOCK_LEN;
            if is_one_block && is_in_bounds && run.start.is_multiple_of(Self::BLOCK_LEN) {
                self.write_blocks(run.start, &run.entries[..Self::BLOCK_LEN]);
            } else {
                copy_run(self, run.start, run.entries, fill);
            }
        }
    }

    /// Does [`clear`](Self::clear) and then [`copy_present`](Self::copy_present). Since `source` has
    /// the same type, a store can override this to copy its memory as it lies.
    #[inline]
    fn copy_store(&mut self, source: &Self, fill: &T)
    where
        Self: Sized,
    {
        self.clear();
        self.copy_present(source, fill);
    }

    /// Makes the blocks of `entries` present, with `value` in every entry. It costs at most two
    /// accesses for each block.
    ///
    /// # Panics
    /// It may panic unless `entries` is empty, or is in bounds and starts and ends at multiples of
    /// [`BLOCK_LEN`](Self::BLOCK_LEN). In that case `Blocks` and `BlockPool` always panic, before
    /// they change anything.
    fn fill_blocks(&mut self, entries: Range<usize>, value: &T) {
        for start in entries.step_by(Self::BLOCK_LEN) {
            let opened = self.open(start, value, Reach::Block).expect("the block is in bounds");
            if !opened.fresh {
                let block = self.stretch_mut(start).expect("an opened block is present");
                block[..Self::BLOCK_LEN].iter_mut().for_each(|entry| assign(entry, value));
            }
        }
    }

    /// Makes the blocks from `start` on present, and copies `entries` into them. It costs the copy,
    /// and at most two accesses for each block.
    ///
    /// # Panics
    /// As [`fill_blocks`](Self::fill_blocks) does, for the range that is written.
    fn write_blocks(&mut self, start: usize, entries: &[T]) {
        for (number, source) in entries.chunks_exact(Self::BLOCK_LEN).enumerate() {
            let start = start + number * Self::BLOCK_LEN;
            self.open(start, &source[0], Reach::Block);
            let block = self.stretch_mut(start).expect("an opened block is present");
            block[..Self::BLOCK_LEN].copy_from_slice(source);
        }
    }

    /// A [`stretch`](Self::stretch) from `entries.start`, for a pass over all of `entries`.
    ///
    /// The store may spend O(1) on each further block of `entries` to make the stretch longer. The
    /// stretch may end before `entries` does, or after.
    ///
    /// # Panics
    /// If `entries.start` is out of bounds.
    #[inline]
    fn long_stretch(&self, entries: Range<usize>) -> Stretch<'_, T> {
        self.stretch(entries.start)
    }

    /// Lends every present entry to `update` once, in runs of one block or more, in any order. The
    /// first argument is the index at which the run starts. The cost follows what is present.
    #[cfg_attr(not(debug_assertions), inline(always))]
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

    /// The entries at those `indices`, all for writing. One access for each, and O(N²).
    ///
    /// It returns `None` unless they are distinct and present. The default always returns `None`,
    /// since the required methods lend only one stretch at a time.
    fn disjoint_mut<const N: usize>(&mut self, _indices: [usize; N]) -> Option<[&mut T; N]> {
        None
    }

    /// Announces a pass that calls [`sorted`](Self::sorted) anew for each block. A store whose
    /// searches are slow can sort its blocks first. No entry changes, and the default does nothing.
    fn prepare_searches(&mut self) {}
}

/// Copies `entries` to `store` from `start` on, as far as they are in bounds. An absent block that
/// they cover only in part gets `fill` first.
#[inline(never)]
fn copy_run<T: Copy, S: BlockStore<T> + ?Sized>(
    store: &mut S,
    start: usize,
    entries: &[T],
    fill: &T,
) {
    let end = store.len().min(start + entries.len());
    if start >= end {
        return;
    }
    let Cut { head, middle, tail } = Cut::new(start..end, S::BLOCK_LEN);
    for part in [head, middle, tail].into_iter().filter(|part| !part.is_empty()) {
        let source = &entries[part.start - start..part.end - start];
        if source.len() >= S::BLOCK_LEN && size_of::<T>() > 0 {
            store.write_blocks(part.start, source);
        } else {
            store.open(part.start, fill, Reach::Block);
            let block = store.stretch_mut(part.start).expect("an opened block is present");
            block[..source.len()].copy_from_slice(source);
        }
    }
}

/// Calls `visit` on the present entries of `walked`, piece by piece, each with the same entries of
/// `probed`, or with `None` where those are absent or out of bounds. It costs about one access
/// for each present block, and one for each run that is [`upcoming`](BlockStore::upcoming).
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn overlay<T: Copy, W: BlockStore<T>>(
    walked: &W,
    probed: &impl BlockStore<T>,
    mut visit: impl FnMut(&[T], Option<&[T]>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut runs = walked.runs();
    loop {
        // With a constant length, the visit to a single block compiles to a few instructions.
        let Block { mut start, mut entries } = loop {
            let Some(run) = runs.next() else { return Continue(()) };
            warm_up(probed, W::upcoming(&runs), &run.entries[0]);
            if run.entries.len() != W::BLOCK_LEN || run.start >= probed.len() {
                break run;
            }
            let block = &run.entries[..W::BLOCK_LEN];
            match probed.stretch(run.start) {
                Stretch::Present(other) if other.len() >= W::BLOCK_LEN => {
                    visit(block, Some(&other[..W::BLOCK_LEN]))?;
                }
                Stretch::Absent(count) if count >= W::BLOCK_LEN => visit(block, None)?,
                _ => break run,
            }
        };
        while !entries.is_empty() {
            let beneath = if start < probed.len() {
                probed.long_stretch(start..start + entries.len())
            } else {
                Stretch::Absent(entries.len())
            };
            let (count, other) = match beneath {
                Stretch::Present(entries) => (entries.len(), Some(entries)),
                Stretch::Absent(count) => (count, None),
            };
            let count = count.min(entries.len());
            visit(&entries[..count], other.map(|other| &other[..count]))?;
            start += count;
            entries = &entries[count..];
        }
    }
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
