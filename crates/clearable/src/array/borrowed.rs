//! The arrays in the caller's memory.

use core::mem::MaybeUninit;

use lightpath::blocks::{Memory, Roots};
use lightpath::{Blocks, Color};

use super::{Array, Clearable};

/// A clearable array in the caller's uninitialized memory, with no allocator and no side table.
///
/// It is one tree, so an access takes one step for each level: three up to 4 MiB of data, four up to
/// 128 MiB, five up to 4 GiB. The methods are those of [`Array`]. Any alignment that `T` allows
/// works; memory that starts on a cache line is fastest.
///
/// The first write to a cache line initializes it. When a fifth of a group of 64 lines is
/// initialized, the whole group is filled. A write may also move a few blocks, which for entries of
/// over 8 KiB can come to more than 64 KiB. For O(1) access with no allocator, see
/// [`from_parts`](Array::from_parts). For a `&mut [T]` of plain data, see [`over`](Array::over).
///
/// ```
/// use clearable::ClearableSlice;
/// use std::mem::MaybeUninit;
///
/// let mut memory = [MaybeUninit::uninit(); 1_000];
/// let mut counts = ClearableSlice::new(&mut memory, 0_u16);
/// counts[500] += 1;
/// assert_eq!((counts[499], counts[500]), (0, 1));
/// ```
///
/// A slice cannot be made to hold references that live too briefly for its memory:
///
/// ```compile_fail
/// use clearable::ClearableSlice;
/// fn shorten<'a, 'b>(long: ClearableSlice<'a, &'static u8>) -> ClearableSlice<'a, &'b u8> { long }
/// ```
pub type ClearableSlice<'a, T> = Array<T, Blocks<T, &'a mut [MaybeUninit<T>], Color>>;

impl<T: Copy, M: Memory<T>, R: Roots> Clearable<T, M, R> {
    /// An array in `memory` whose entries all read `value`, with the colors of its trees' roots in
    /// `roots`. It costs one `roots.clear()`, and the memory is not touched.
    ///
    /// With [`InlineRoots`](crate::parts::InlineRoots), which has an example, it is as fast as a
    /// `ClearableArray` and needs no allocator. When a borrow ends, treat the memory as uninitialized.
    ///
    /// The memory may also be an [`Inline`](crate::parts::Inline), which the array owns. The array can
    /// then be a field, be returned and be moved, though a move may copy all of it. In a debug build it
    /// passes through the stack several times, so borrow static memory where the stack is small.
    /// [`Memory`] lists the other kinds.
    ///
    /// # Panics
    /// If there are too few roots; [`trees_needed`](crate::parts::trees_needed) is enough.
    ///
    /// ```
    /// use clearable::Clearable;
    /// use clearable::parts::{Inline, InlineRoots, trees_needed};
    ///
    /// const LEN: usize = 10_000;
    /// const BYTES: usize = LEN * size_of::<u32>();
    /// type Table = Clearable<u32, Inline<u32, BYTES>, InlineRoots<{ trees_needed::<u32>(LEN) }>>;
    ///
    /// fn table() -> Table {
    ///     let mut table = Table::from_parts(Inline::new(), InlineRoots::new(), 0);
    ///     table[9_000] = 1;
    ///     table
    /// }
    /// assert!(table().changed().eq([(9_000, &1)]));
    /// ```
    #[track_caller]
    pub fn from_parts(memory: M, roots: R, value: T) -> Self {
        Self { store: Blocks::with_roots(memory, roots), fill: value }
    }
}

impl<'a, T: Copy> ClearableSlice<'a, T> {
    /// An array in `memory` whose entries all read `value`. O(1), and the memory is not touched.
    ///
    /// When the borrow ends, treat the memory as uninitialized, unless the last call was
    /// [`make_contiguous`](Self::make_contiguous).
    ///
    /// # Panics
    /// If the memory has more than 2^41 cache lines, which is 128 TiB.
    pub fn new(memory: &'a mut [MaybeUninit<T>], value: T) -> Self {
        Self { store: Blocks::new(memory), fill: value }
    }

    /// The bytes of heap that the slice holds: none.
    pub fn allocation_size(&self) -> usize {
        0
    }
}

impl<T: Copy + Default> Default for ClearableSlice<'_, T> {
    fn default() -> Self {
        Self::new(&mut [], T::default())
    }
}
