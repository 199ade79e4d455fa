//! How blocks are divided among trees, and where the trees' root colors live.
#![allow(unsafe_code)]

use core::ops::Range;

use lazyblocks::blocks::End;
use lazyblocks::memory::line_len;

use super::{FLOOD_BYTES, Root};
use crate::{Color, Compact, Flat};

pub(super) mod sealed {
    /// A division of leaves among trees of equal span.
    pub trait Divide: crate::Shape {
        /// What a forest remembers about its size.
        type Plan: Copy + Send + Sync;
        /// The logarithm of the leaves in a complete tree.
        const SPAN_LOG2: u32;
        /// Whether each root is a parent of leaves.
        const FLAT: bool;

        fn plan(leaves: usize) -> Self::Plan;
        /// The shape of the tree with that number.
        fn tree(plan: &Self::Plan, tree: usize, span_log2: u32) -> Self;
    }
}

/// A shape that blocks can use: one [`Compact`] tree for all, or a [`Flat`] tree for every 512.
/// This trait is sealed.
pub trait Forest: sealed::Divide {}

impl<S: sealed::Divide> Forest for S {}

impl sealed::Divide for Compact {
    type Plan = Self;
    const SPAN_LOG2: u32 = usize::BITS - 1;
    const FLAT: bool = false;

    fn plan(leaves: usize) -> Self {
        Self::new(leaves)
    }

    #[inline]
    fn tree(plan: &Self, _: usize, _: u32) -> Self {
        *plan
    }
}

impl sealed::Divide for Flat {
    type Plan = usize;
    const SPAN_LOG2: u32 = Self::LEAVES.ilog2();
    const FLAT: bool = true;

    fn plan(leaves: usize) -> usize {
        leaves
    }

    #[inline]
    fn tree(leaves: &usize, tree: usize, span_log2: u32) -> Self {
        Self::new((leaves - (tree << span_log2)).min(1 << span_log2))
    }
}

/// Whether moving two blocks, as a write may do to keep a history, would touch too many bytes. Each
/// such entry is a [`Flat`] tree of its own, which has no history, so that it never moves.
pub(super) const fn is_large<T>() -> bool {
    size_of::<T>() as u64 > FLOOD_BYTES / 2
}

/// The [`Flat`] trees that `len` entries of type `T` need, for a table whose size is a constant.
/// That is at most one for every 32 KiB, rounded up. O(1).
///
/// ```
/// const TREES: usize = lightpath::blocks::trees_needed::<u32>(100_000);
/// assert_eq!(TREES, 13);
/// ```
pub const fn trees_needed<T>(len: usize) -> usize {
    match size_of::<T>() {
        0 => 0,
        _ if is_large::<T>() => len,
        _ => (len / line_len::<T>()).div_ceil(Flat::LEAVES),
    }
}

// `cargo xtask targets` evaluates this with a 16-bit `usize` too.
const _: () = assert!(trees_needed::<u16>(1_000) == 1);

/// The root colors of the trees of a [`Blocks`](super::Blocks). A [`Color`] serves for one tree.
///
/// # Safety
/// A root that is not white vouches for initialized memory. So for every tree below
/// [`capacity`](Self::capacity), a color that `color` or `root` gives must be what `set_color` last stored
/// for it, or white if `clear` came later. For such trees no method but `used` may panic, and
/// `capacity` must not change. After [`count_fresh`](Self::count_fresh) a root must still be gray.
/// [`nearest_used`](Self::nearest_used) must agree with `color`.
///
/// Only calls on this very value through `&mut self` may change its colors. So it must not share
/// them with another table, or with anything else that can write, such as through a `Cell`: a
/// `Blocks` relies on being the only one to call `set_color` and `clear`.
///
/// ```
/// use lightpath::blocks::{Blocks, Roots};
/// use lightpath::{Color, Flat};
/// use std::{mem::MaybeUninit, ops::Range};
///
/// struct Four([Color; 4]);
///
/// // SAFETY: an array gives back what was stored in it.
/// unsafe impl Roots for Four {
///     type Shape = Flat;
///     fn capacity(&self) -> usize { 4 }
///     fn color(&self, tree: usize) -> Color { self.0[tree] }
///     fn set_color(&mut self, tree: usize, color: Color) { self.0[tree] = color }
///     fn clear(&mut self) { self.0 = [Color::White; 4] }
///     fn used(&self, group: usize) -> Option<Range<usize>> { (group == 0).then_some(0..4) }
/// }
///
/// let mut memory = [MaybeUninit::uninit(); 16_000];
/// let mut blocks = Blocks::with_roots(&mut memory[..], Four([Color::White; 4]));
/// assert_eq!(blocks.entry_or_fill(15_000, &7_u64), Some(&mut 7));
/// ```
pub unsafe trait Roots {
    /// The shape of the trees.
    type Shape: Forest;

    /// How many trees the table can serve.
    fn capacity(&self) -> usize;

    /// The color of a tree's root.
    fn color(&self, tree: usize) -> Color;

    /// The color of a tree's root, with what [`count_fresh`](Self::count_fresh) stored since.
    ///
    /// # Safety
    /// `tree` must be below the [`capacity`](Self::capacity).
    #[inline]
    unsafe fn root(&self, tree: usize) -> Root {
        self.color(tree).into()
    }

    /// Stores a gray root's new count of fresh blocks. The default drops it, and then no
    /// [`Flat`] tree is flooded on that account.
    ///
    /// # Safety
    /// `tree` must be below the [`capacity`](Self::capacity), and both it and `root` must be gray.
    #[inline]
    unsafe fn count_fresh(&mut self, _tree: usize, _root: Root) {}

    /// Stores the color of a tree's root.
    fn set_color(&mut self, tree: usize, color: Color);

    /// Makes every root white.
    fn clear(&mut self);

    /// For `group` = 0, 1, … until `None`: disjoint ranges of trees that cover all that are not white.
    fn used(&self, group: usize) -> Option<Range<usize>>;

    /// The first or the last of `trees` whose root is not white. They must be below the capacity.
    ///
    /// The default looks at each root in turn. A table that can skip many white roots at once may
    /// override it, and must then give the same answers.
    #[inline]
    fn nearest_used(&self, mut trees: Range<usize>, end: End) -> Option<usize> {
        let is_used = |&tree: &usize| self.color(tree) != Color::White;
        match end {
            End::Front => trees.find(is_used),
            End::Back => trees.rfind(is_used),
        }
    }
}

// SAFETY: a variable gives back what was stored in it.
unsafe impl Roots for Color {
    type Shape = Compact;

    fn capacity(&self) -> usize {
        1
    }

    #[inline]
    fn color(&self, _: usize) -> Color {
        *self
    }

    #[inline]
    fn set_color(&mut self, _: usize, color: Color) {
        *self = color;
    }

    #[inline]
    fn clear(&mut self) {
        *self = Self::White;
    }

    fn used(&self, group: usize) -> Option<Range<usize>> {
        if group == 0 { Some(0..1) } else { None }
    }
}
