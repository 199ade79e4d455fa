//! Changing the length of owned blocks. The parent module's invariant must hold again at the end.

use core::mem::{self, MaybeUninit};

use super::{Blocks, Place};
use crate::blocks::memory::sealed::Entries;
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{Buffer, Roots};
use crate::{Color, Error, Flat, Shape};

impl<T: Copy, R: Roots<Shape = Flat>> Blocks<T, Buffer<T>, R> {
    /// Changes the number of entries to `len`, with the root colors in `roots` from now on.
    ///
    /// Present entries below both lengths keep their values. Every other entry is absent or holds
    /// `value`: up to one tree's absent blocks are filled. It costs one reallocation, one
    /// `roots.clear()` and O(1) for each tree in use.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated. The length and all present entries stay.
    ///
    /// # Panics
    /// If `roots` serves fewer trees than [`trees_for`](Self::trees_for) asks.
    #[track_caller]
    pub fn try_resize(&mut self, len: usize, value: T, mut roots: R) -> Result<(), Error> {
        Self::assert_capacity(&roots, len);
        let (old_len, old_whole) = (self.len(), self.whole);
        let whole = Self::whole_blocks(len) * Self::BLOCK_LEN;
        // The tree at the seam changes its shape, and only a tree without histories can.
        let seam = whole.min(old_whole);
        let Place { tree: seam_tree, leaf: seam_leaf } = Self::place(seam);
        let in_old_tree = Self::start(seam_tree, 0) < old_whole;
        let present = self.first_present(Self::start(seam_tree, 0)..old_len.min(len)).is_some();
        if in_old_tree && present {
            self.flood(seam_tree, &value);
        }
        let seam_block_present = present && (seam < old_whole || self.tail_present);

        roots.clear();
        for trees in (0..).map_while(|group| self.roots.used(group)) {
            for tree in trees.start..trees.end.min(seam_tree) {
                if self.roots.color(tree) != Color::White {
                    roots.set_color(tree, self.roots.color(tree));
                }
            }
        }
        self.memory.try_resize(len)?;
        let retired = mem::replace(&mut self.roots, roots);
        (self.whole, self.plan) = (whole, Flat::plan(Self::whole_blocks(len)));

        // The old short block grows, and may become a leaf.
        let seam_block = seam..len.min(seam.saturating_add(Self::BLOCK_LEN));
        if seam_block_present && size_of::<T>() > 0 && old_len < seam_block.end {
            self.memory.entries_mut()[old_len..seam_block.end].fill(MaybeUninit::new(value));
        }
        self.tail_present = seam_block_present && seam == whole && whole < len;
        let black_leaves = seam_leaf + usize::from(seam_block_present && seam < whole);
        if present && black_leaves > 0 {
            self.roots.set_color(seam_tree, Color::Black);
            self.edit(seam_tree, |tree| tree.whiten_range(black_leaves..tree.shape().leaves()));
        }
        // A destructor may panic, so it runs only now.
        drop(retired);
        Ok(())
    }
}
