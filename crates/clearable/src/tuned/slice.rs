//! The one-bit end of the trade-off.

use core::mem::MaybeUninit;

use lightpath::{Blocks, Color};

use super::Clearable;

/// A clearable array in the caller's uninitialized memory, with no allocator and no side table.
///
/// It is one tree, so an access takes one step for each level: three up to 4 MiB of data, four up to
/// 128 MiB, five up to 4 GiB. The accessors are those of [`Clearable`]. Any alignment that `T` allows
/// works; memory that starts on a cache line is fastest.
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
pub type ClearableSlice<'a, T> = Clearable<T, &'a mut [MaybeUninit<T>], Color>;

impl<'a, T: Copy> ClearableSlice<'a, T> {
    /// An array in `memory` whose entries all read `value`. O(1), and the memory is not touched.
    ///
    /// When the borrow ends, treat the memory as uninitialized, unless the last call was
    /// [`make_contiguous`](Clearable::make_contiguous).
    ///
    /// # Panics
    /// If the memory has more than 2^41 cache lines, which is 128 TiB.
    pub fn new(memory: &'a mut [MaybeUninit<T>], value: T) -> Self {
        Self { blocks: Blocks::new(memory), fill: value }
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
