//! Reading and writing.

use core::hint::{assert_unchecked, select_unpredictable};
use core::ops::Range;
use core::ptr;

use lazyblocks::blocks::{BlockStore, End, Opened, Reach, Stretch};
use lazyblocks::memory::prefetch;
use lazyblocks::plumbing::{out_of_bounds, rarely, write_copy};

use super::{BlockPool, Tag, block_len};
use crate::key_table::KeyTable;
use crate::memory::Source;
use crate::pool::iter::{Runs, Sorted};

/// A write never reaches beyond its own block. `prefetch` loads the block's tag.
impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockStore<T> for BlockPool<T, G, S> {
    const BLOCK_LEN: usize = block_len::<T>();

    type Runs<'a>
        = Runs<'a, T, G>
    where
        T: 'a,
        S: 'a;
    type Sorted<'a>
        = Sorted<'a, T, G>
    where
        T: 'a,
        S: 'a;

    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        let position = self.claimed_position(index)?;
        let offset = position.wrapping_mul(Self::BLOCK_LEN).wrapping_add(index % Self::BLOCK_LEN);
        let entry = self.cells.as_ptr().cast::<T>().wrapping_add(offset);
        let (present, absent) = (position < self.table.count, ptr::from_ref(absent));
        // An entry that is a block by itself is a large record, which callers usually branch on. A
        // branch here lets the load of the record start early.
        let chosen = match Self::BLOCK_LEN {
            1 if present => entry,
            1 => {
                // Without the hint, the compiler turns this branch into a selection too.
                rarely();
                absent
            }
            _ => select_unpredictable(present, entry, absent),
        };
        // Unless the compiler is told this, a caller's test for `None` turns the selection into a
        // branch.
        // SAFETY: both are addresses of values.
        unsafe { assert_unchecked(!chosen.is_null()) };
        // SAFETY: `entry` is chosen only if its position is in use, and so initialized.
        Some(unsafe { &*chosen })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, index: usize, fill: &T, _: Reach) -> Option<Opened<'_, T>> {
        let mut position = self.claimed_position(index)?;
        let fresh = position >= self.table.count;
        if fresh {
            // SAFETY: the index is in bounds, and its block is absent.
            position = unsafe { self.push(index / Self::BLOCK_LEN, fill) };
        }
        let offset = position * Self::BLOCK_LEN + index % Self::BLOCK_LEN;
        // SAFETY: the position is in use.
        let entry = unsafe { self.used_mut().get_unchecked_mut(offset) };
        Some(Opened { entry, fresh })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn stretch(&self, index: usize) -> Stretch<'_, T> {
        let Some(position) = self.claimed_position(index) else { out_of_bounds(index, self.len) };
        if let Some(cells) = self.view().cells_at(position) {
            let is_whole = index / Self::BLOCK_LEN < self.len / Self::BLOCK_LEN;
            if is_whole && self.view().contiguous().is_none() {
                return Stretch::Present(&cells[index % Self::BLOCK_LEN..]);
            }
            Stretch::Present(&self.used()[self.stretch_at(position, index)])
        } else if self.table.count == 0 {
            Stretch::Absent(self.len - index)
        } else {
            Stretch::Absent(self.view().offsets(0, index).len())
        }
    }

    #[inline]
    fn stretch_mut(&mut self, index: usize) -> Option<&mut [T]> {
        let position =
            self.claimed_position(index).filter(|&position| position < self.table.count)?;
        let offsets = self.stretch_at(position, index);
        Some(&mut self.used_mut()[offsets])
    }

    #[inline]
    fn runs(&self) -> Runs<'_, T, G> {
        Runs::new(self.view())
    }

    #[inline]
    fn upcoming(runs: &Runs<'_, T, G>) -> Option<usize> {
        runs.upcoming()
    }

    #[inline]
    fn sorted(&self, entries: Range<usize>) -> Sorted<'_, T, G> {
        let end = entries.end.min(self.len);
        let blocks = entries.start / Self::BLOCK_LEN..end.div_ceil(Self::BLOCK_LEN);
        Sorted::new(self.view(), if entries.start < end { blocks } else { 0..0 })
    }

    fn outermost_mut(&mut self, end: End) -> Option<(usize, &mut [T])> {
        let position = self.outermost_position(end)?;
        let start = self.owner(position) * Self::BLOCK_LEN;
        let offsets = self.view().offsets(position, start);
        Some((start, &mut self.used_mut()[offsets]))
    }

    fn remove(&mut self, entries: Range<usize>) {
        let end =
            if entries.end < self.len { entries.end / Self::BLOCK_LEN } else { self.blocks() };
        self.remove_blocks(entries.start.div_ceil(Self::BLOCK_LEN)..end);
    }

    #[inline]
    fn clear(&mut self) {
        self.table.clear();
        self.ascending = 0;
        self.heaped = 0;
    }

    fn make_contiguous(&mut self, fill: &T) -> &mut [T] {
        if self.view().contiguous().is_none() {
            self.put_in_order(fill);
        }
        let len = self.len;
        &mut self.used_mut()[..len]
    }

    #[inline]
    fn prefetch(&self, index: usize) {
        prefetch(self.table.tags.as_ptr().wrapping_add(index / Self::BLOCK_LEN));
    }

    #[inline]
    fn copy_store(&mut self, source: &Self, fill: &T) {
        self.clear();
        if self.len != source.len {
            return self.copy_present(source, fill);
        }
        // Each block gets the position that it has in `source`.
        let (used, blocks) = (source.used(), self.blocks());
        write_copy(&mut self.cells[..used.len()], used);
        self.table.copy_keys(&source.table, blocks);
        self.ascending = source.ascending;
        self.heaped = source.heaped;
    }

    fn fill_blocks(&mut self, entries: Range<usize>, value: &T) {
        self.fill_blocks(entries, value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_blocks(&mut self, start: usize, entries: &[T]) {
        self.write_blocks(start, entries);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn long_stretch(&self, entries: Range<usize>) -> Stretch<'_, T> {
        self.long_stretch(entries)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update_runs(&mut self, update: impl FnMut(usize, &mut [T])) {
        self.update_runs(update);
    }

    fn disjoint_mut<const N: usize>(&mut self, indices: [usize; N]) -> Option<[&mut T; N]> {
        let mut offsets = [0; N];
        for (offset, index) in offsets.iter_mut().zip(indices) {
            let position =
                self.claimed_position(index).filter(|&position| position < self.table.count)?;
            *offset = self.view().offsets(position, index).start;
        }
        self.used_mut().get_disjoint_mut(offsets).ok()
    }

    fn prepare_searches(&mut self) {
        self.sort();
    }
}

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// The position that the tag of the entry at `index` names; `None` if the index is out of bounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn claimed_position(&self, index: usize) -> Option<usize> {
        if index >= self.len {
            return None;
        }
        // SAFETY: an entry that is in bounds has a block, and so a tag.
        let tag = unsafe { *self.table.tags().get_unchecked(index / Self::BLOCK_LEN) };
        Some(self.table.position_named(tag))
    }

    /// Where the present entries from `index` on lie, whose block is at `position`.
    #[inline]
    fn stretch_at(&self, position: usize, index: usize) -> Range<usize> {
        if self.view().contiguous().is_some() {
            index..self.len
        } else {
            self.view().offsets(position, index)
        }
    }
}
