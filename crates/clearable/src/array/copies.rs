//! Copying ranges into, out of and within an array, by runs of blocks.

use core::ops::{Range, RangeBounds};

use lazyblocks::blocks::{BlockStore, End, Reach, Stretch};
use lazyblocks::plumbing::{Cut, assign, resolve};

use super::Array;
use super::stretches::{len_of, take};

impl<T: Copy, S: BlockStore<T>> Array<T, S> {
    /// Copies `source` to the entries from `start` on.
    ///
    /// It costs the copy, and at most one access for each block. A block that it covers whole is
    /// not filled first, and no block outside the range is initialized.
    ///
    /// # Panics
    /// If the range ends past the array, as slicing would. Nothing changes then.
    ///
    /// ```
    /// let mut memory = clearable::SparseArray::new(1 << 24, 0_u8);
    /// memory.copy_from_slice(1_000, b"boot");
    /// assert_eq!((memory[1_003], memory[1_004]), (b't', 0));
    /// ```
    #[track_caller]
    pub fn copy_from_slice(&mut self, start: usize, source: &[T]) {
        let range = self.range_from(start, source.len());
        if size_of::<T>() == 0 {
            return;
        }
        let Cut { head, middle, tail } = Cut::new(range, S::BLOCK_LEN);
        let piece = |part: &Range<usize>| &source[part.start - start..part.end - start];
        // In this order, a pool gives the blocks consecutive positions.
        self.copy_into_block(head.start, piece(&head));
        if !middle.is_empty() {
            self.store.write_blocks(middle.start, piece(&middle));
        }
        self.copy_into_block(tail.start, piece(&tail));
    }

    /// Copies the entries from `start` on to `target`. It initializes nothing.
    ///
    /// It costs the copy, and at most one access for each block.
    ///
    /// # Panics
    /// If the range ends past the array, as slicing would. Nothing changes then.
    ///
    /// ```
    /// let (mut memory, mut word) = (clearable::SparseArray::new(1 << 24, 0_u8), [9; 4]);
    /// memory[1_001] = 7;
    /// memory.copy_to_slice(1_000, &mut word);
    /// assert_eq!(word, [0, 7, 0, 0]);
    /// ```
    #[track_caller]
    pub fn copy_to_slice(&self, start: usize, target: &mut [T]) {
        let range = self.range_from(start, target.len());
        if size_of::<T>() == 0 {
            return;
        }
        self.fold_stretches(
            range,
            End::Front,
            target,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |target, stretch| {
                let (piece, rest) = target.split_at_mut(len_of(stretch));
                match stretch {
                    Stretch::Present(run) => piece.copy_from_slice(run),
                    Stretch::Absent(_) => piece.iter_mut().for_each(|it| assign(it, &self.fill)),
                }
                rest
            },
        );
    }

    /// Copies the entries in `source` to those from `start` on. The two ranges may overlap.
    ///
    /// Each written block costs a few accesses, and may pass through 2 KiB of stack. Where the source
    /// is unwritten, the target is [`reset`](Self::reset), so it becomes unwritten too, except for
    /// blocks at its ends that are only partly covered.
    ///
    /// Entries are never compared, so a written block is copied whole, even where it holds the fill
    /// value. A shift that is not by whole blocks may therefore make a written run one block
    /// longer, which makes later shifts slower. To trim the run again, `reset` the part that you
    /// know to hold the fill value.
    ///
    /// # Panics
    /// If a slice's `copy_within` would panic. Nothing changes then.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::from(vec![1, 2, 3, 4]);
    /// array.copy_within(..3, 1);
    /// assert_eq!(array.to_vec(), [1, 1, 2, 3]);
    /// ```
    #[track_caller]
    pub fn copy_within(&mut self, source: impl RangeBounds<usize>, start: usize) {
        let bounds = (source.start_bound().cloned(), source.end_bound().cloned());
        // Entries of no size cost nothing, and give exactly the panics of std.
        [(); usize::MAX][..self.len()].copy_within(bounds, start);
        let source = resolve(bounds, self.len());
        if source.start == start || self.try_copy_in_stretch(source.clone(), start) {
            return;
        }
        let shift = Shift { from: source.start, to: start };
        // Each length is a multiple of the block's. The arms that do not apply are never called,
        // and so take no stack.
        match size_of::<T>() {
            0 => {}
            1..=4 => self.shift_in_pieces::<512>(source, shift),
            5..=32 => self.shift_in_pieces::<64>(source, shift),
            33..=256 => self.shift_in_pieces::<8>(source, shift),
            _ => self.shift_runs(source, shift, 1, |array, piece| {
                let indices = [piece.start, shift.of(piece.start)];
                array.store.open(indices[1], &array.fill, Reach::Block);
                let [from, to] = array.store.disjoint_mut(indices).expect("both are present");
                assign(to, from);
            }),
        }
    }

    /// The `len` indices from `start` on, or the panic of a slice.
    #[inline]
    #[track_caller]
    fn range_from(&self, start: usize, len: usize) -> Range<usize> {
        let units = &[(); usize::MAX][..self.len()];
        let checked = match start.checked_add(len) {
            Some(end) => &units[start..end],
            None => &units[start..][..len],
        };
        start..start + checked.len()
    }

    /// The entries from `start` on that get `source` lie in one block.
    #[inline]
    fn copy_into_block(&mut self, start: usize, source: &[T]) {
        if !source.is_empty() {
            self.store.open(start, &self.fill, Reach::Block);
            let block = self.store.stretch_mut(start).expect("an opened block is present");
            block[..source.len()].copy_from_slice(source);
        }
    }

    /// Does `copy_within` as a slice would, if one present stretch has both the source and the
    /// target. Returns whether it did.
    #[inline]
    fn try_copy_in_stretch(&mut self, source: Range<usize>, start: usize) -> bool {
        let low = source.start.min(start);
        let span = source.start.abs_diff(start) + source.len();
        let Some(run) = self.store.stretch_mut(low).filter(|run| run.len() >= span) else {
            return false;
        };
        run.copy_within(source.start - low..source.end - low, start - low);
        true
    }

    /// Opening a block can move another, so each piece of `LEN` entries goes by way of the stack.
    #[inline(never)]
    fn shift_in_pieces<const LEN: usize>(&mut self, source: Range<usize>, shift: Shift) {
        let mut held = [self.fill; LEN];
        self.shift_runs(source, shift, LEN, |array, piece| {
            if piece.len() == LEN && array.try_copy_in_stretch(piece.clone(), shift.of(piece.start))
            {
                return;
            }
            array.copy_to_slice(piece.start, &mut held[..piece.len()]);
            array.copy_from_slice(shift.of(piece.start), &held[..piece.len()]);
        });
    }

    /// Resets the target of what is absent in `left`, and calls `copy` on the rest, in pieces whose
    /// targets lie between two multiples of `piece_len`.
    fn shift_runs(
        &mut self,
        mut left: Range<usize>,
        shift: Shift,
        piece_len: usize,
        mut copy: impl FnMut(&mut Self, Range<usize>),
    ) {
        // From this end, no entry is overwritten before it is read.
        let end = if shift.to < shift.from { End::Front } else { End::Back };
        let mut may_be_absent = true;
        while !left.is_empty() {
            if may_be_absent {
                let absent = self.absent_at(end, &left);
                let gap = take(&mut left, end, absent);
                self.reset(shift.of(gap.start)..shift.of(gap.end));
            }

            let to_border = match end {
                End::Front => piece_len - shift.of(left.start) % piece_len,
                End::Back => shift.of(left.end).wrapping_sub(1) % piece_len + 1,
            };
            let present = self.present_at(end, take(&mut left.clone(), end, to_border));
            may_be_absent = present < to_border;
            if present > 0 {
                copy(self, take(&mut left, end, present));
            }
        }
    }

    /// How many entries in a row are absent at that `end` of `range`.
    fn absent_at(&self, end: End, range: &Range<usize>) -> usize {
        match (end.next(&mut self.store.sorted(range.clone())), end) {
            (None, _) => range.len(),
            (Some(block), End::Front) => block.start.saturating_sub(range.start),
            (Some(block), End::Back) => range.end.saturating_sub(block.start + block.entries.len()),
        }
    }

    /// How many entries in a row are present at that `end` of `range`, which is short.
    fn present_at(&self, end: End, range: Range<usize>) -> usize {
        let (mut left, mut run_start) = (range.clone(), range.start);
        while !left.is_empty() {
            match (self.store.long_stretch(left.clone()), end) {
                (Stretch::Present(run), _) => left.start += run.len().min(left.len()),
                (Stretch::Absent(_), End::Front) => return left.start - range.start,
                (Stretch::Absent(count), End::Back) => {
                    left.start += count.min(left.len());
                    run_start = left.start;
                }
            }
        }
        range.end - run_start
    }
}

/// The first index of a copy's source, and of its target.
#[derive(Clone, Copy)]
struct Shift {
    from: usize,
    to: usize,
}

impl Shift {
    /// Where `index`, of the source, goes.
    fn of(self, index: usize) -> usize {
        index - self.from + self.to
    }
}
