//! Changing the length of owned blocks. The parent module's invariant must hold again at the end.

use core::mem::MaybeUninit;
use core::ptr;

use wordram::blocks::Reach;
use wordram::memory::LINE;

use super::Blocks;
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{Memory, Roots};
use crate::{Color, Error};

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// Changes the number of entries to `len`, and keeps the table of roots.
    ///
    /// Present entries below both lengths keep their values. Every other entry is absent, or holds
    /// `value` if it shares a block with one of those. It costs one reallocation, O(t), and O(1) for
    /// each tree that is dropped.
    ///
    /// # Errors
    /// If the memory is borrowed, or the size overflows or cannot be allocated. Nothing changes then.
    ///
    /// # Panics
    /// If the roots serve fewer trees than [`trees_for`](Self::trees_for) asks.
    ///
    /// ```
    /// # use lightpath::{Blocks, blocks::Buffer};
    /// let mut blocks = Blocks::new(Buffer::try_new(10)?);
    /// blocks.entry_or_fill(9, &1_u64);
    /// blocks.try_resize_in_place(100_000, &2)?;
    /// assert_eq!([9, 10, 16].map(|index| blocks.entry_or(index, &0)), [Some(&1), Some(&2), Some(&0)]);
    /// # Ok::<(), lightpath::Error>(())
    /// ```
    #[track_caller]
    pub fn try_resize_in_place(&mut self, len: usize, value: &T) -> Result<(), Error> {
        if !self.memory.is_owned() {
            return Err(Error::Borrowed);
        }
        Self::assert_capacity(&self.roots, len);
        let old_len = self.len();

        // A block that is short before or after is set aside. Blocks that can be are under two lines.
        let kept = old_len.min(len);
        let seam = kept - kept % Self::BLOCK_LEN;
        let mut aside = [MaybeUninit::<u8>::uninit(); 2 * LINE];
        let aside = &mut aside[..(kept - seam) * size_of::<T>()];
        let seam_present = self.block(seam).filter(|_| seam < kept).is_some_and(|block| {
            // SAFETY: the block has `kept - seam` entries or more. The copy is untyped.
            unsafe { ptr::copy(block.entries.as_ptr().cast(), aside.as_mut_ptr(), aside.len()) };
            true
        });

        // The trees change while the memory has the greater length. Shrinking it cannot fail.
        if len > old_len {
            self.memory.try_resize(len)?;
        }
        self.reshape(Self::whole_blocks(old_len), Self::whole_blocks(len));
        if len < old_len {
            self.memory.try_resize(len)?;
        }

        if seam_present {
            self.open_entry(seam, value, Reach::Block);
            let block = self.present_mut(seam).expect("an opened block is present");
            // SAFETY: the block has `kept - seam` entries or more, and these are the bytes of `T`s.
            unsafe { ptr::copy(aside.as_ptr(), block.as_mut_ptr().cast(), aside.len()) };
        }
        Ok(())
    }

    /// Goes from `old` to `new` whole blocks, and makes the short one absent.
    fn reshape(&mut self, old: usize, new: usize) {
        let span_log2 = Self::span_log2();
        let plan = R::Shape::plan(new);
        let [old_trees, trees] = [old, new].map(|leaves| leaves.div_ceil(1 << span_log2));
        if let Some(last) = old_trees.min(trees).checked_sub(1) {
            self.edit(last, |tree| tree.reshape(R::Shape::tree(&plan, last, span_log2)));
        }
        for dropped in trees..old_trees {
            if self.roots.color(dropped) != Color::White {
                self.roots.set_color(dropped, Color::White);
            }
        }
        (self.whole, self.plan, self.tail_present) = (new * Self::BLOCK_LEN, plan, false);
        self.forget_outermost();
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy, R: Roots<Shape = crate::Flat>> Blocks<T, crate::blocks::Buffer<T>, R> {
    /// Changes the number of entries to `len`, with the root colors in `roots` from now on.
    ///
    /// Present entries below both lengths keep their values. Every other entry is absent or holds
    /// `value`. It costs one reallocation, one `roots.clear()` and O(1) for each tree in use. If `T`
    /// is aligned to more than 64 bytes, the present blocks are copied.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated. The length and all present entries stay.
    ///
    /// # Panics
    /// If `roots` serves fewer trees than [`trees_for`](Self::trees_for) asks.
    #[track_caller]
    pub fn try_resize(&mut self, len: usize, value: T, roots: R) -> Result<(), Error> {
        self.try_resize_with_roots(len, &value, roots)
    }

    /// As [`try_resize`](Self::try_resize), for a `value` that is too large to pass on the stack.
    ///
    /// # Errors
    /// As there.
    #[track_caller]
    pub fn try_resize_with_roots(&mut self, len: usize, value: &T, roots: R) -> Result<(), Error> {
        use wordram::blocks::BlockStore;

        Self::assert_capacity(&roots, len);
        if !wordram::memory::Buffer::<T>::RESIZES_LAZILY {
            let mut moved = Self::with_roots(crate::blocks::Buffer::try_new(len)?, roots);
            moved.copy_present(self, value);
            *self = moved;
        } else if len <= self.len() {
            self.try_resize_in_place(len, value)?;
            self.exchange_roots(roots);
        } else {
            let old = self.exchange_roots(roots);
            self.try_resize_in_place(len, value).inspect_err(|_| self.roots = old)?;
        }
        Ok(())
    }

    /// Copies the colors to `roots`, which serve every tree, and returns the old table.
    fn exchange_roots(&mut self, mut roots: R) -> R {
        roots.clear();
        let count = Self::trees_for(self.len());
        for trees in (0..).map_while(|group| self.roots.used(group)) {
            for tree in trees.start..trees.end.min(count) {
                if self.roots.color(tree) != Color::White {
                    roots.set_color(tree, self.roots.color(tree));
                }
            }
        }
        core::mem::replace(&mut self.roots, roots)
    }
}
