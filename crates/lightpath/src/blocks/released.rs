//! What only released programs use. Each item is a thin call to the rest, and stays in every
//! release, though it may be hidden.

use core::fmt;
use core::iter::FusedIterator;

use wordram::bits;

use super::{Blocks, Memory, Present, Roots};

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The released name of `make_contiguous`.
    #[doc(hidden)]
    pub fn fill_absent(&mut self, value: T) -> &mut [T] {
        self.make_contiguous(&value)
    }

    /// The released name of `sorted`.
    #[doc(hidden)]
    pub fn present_from(&self, index: usize) -> Present<'_, T, M, R> {
        self.sorted(index..self.len())
    }

    /// Fills the tree of the entry at `index` if [`Roots::color_unless_busy`] says so.
    #[inline]
    pub(super) fn fill_if_called_busy(&mut self, index: usize, value: &T) {
        if let Some(tree) = self.tree_called_busy(index) {
            self.fill_tree(tree, value);
        }
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy, R: Roots<Shape = crate::Flat>> Blocks<T, super::Buffer<T>, R> {
    /// The released name of `try_resize_with_roots`.
    #[doc(hidden)]
    #[track_caller]
    pub fn try_resize(&mut self, len: usize, value: T, roots: R) -> Result<(), crate::Error> {
        self.try_resize_with_roots(len, &value, roots)
    }
}

impl<M: Memory<u64>, R: Roots> Blocks<u64, M, R> {
    /// Takes the entries for a string of bits, absent blocks for zeros, and lists the set bits from
    /// `from` on, ascending. It costs what [`present`](Self::present) costs.
    ///
    /// Only positions below `usize::MAX` are listed.
    ///
    /// ```
    /// let mut memory = [std::mem::MaybeUninit::uninit(); 100];
    /// let mut blocks = lightpath::Blocks::new(&mut memory[..]);
    /// *blocks.entry_or_fill(10, &0).unwrap() = 0b110;
    /// assert!(blocks.members_from(0).eq([641, 642]));
    /// ```
    #[inline]
    pub fn members_from(&self, from: usize) -> Members<'_, M, R> {
        Members(bits::members(self, from..usize::MAX))
    }
}

/// The iterator that [`Blocks::members_from`] returns.
pub struct Members<'a, M, R: Roots>(bits::Members<Present<'a, u64, M, R>>);

impl<M: Memory<u64>, R: Roots> Iterator for Members<'_, M, R> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.0.next()
    }
}

impl<M: Memory<u64>, R: Roots> FusedIterator for Members<'_, M, R> {}

impl<M, R: Roots> Clone for Members<'_, M, R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<M, R: Roots> fmt::Debug for Members<'_, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
