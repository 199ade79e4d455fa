//! Accessors whose caller vouches for the index.
#![allow(unsafe_code)]

use lazyblocks::blocks::BlockStore;

use super::Array;

impl<T: Copy, S: BlockStore<T>> Array<T, S> {
    /// [`get`](Self::get) without the bounds check. One access.
    ///
    /// The gain is small. On light paths the same comparison also detects the short last block, so
    /// it is still made.
    ///
    /// # Safety
    /// `index` must be less than [`len`](Self::len).
    ///
    /// ```
    /// let array = clearable::ClearableArray::new(4, 1);
    /// // SAFETY: 3 is less than 4.
    /// assert_eq!(unsafe { *array.get_unchecked(3) }, 1);
    /// ```
    #[inline]
    pub unsafe fn get_unchecked(&self, index: usize) -> &T {
        // SAFETY: the caller keeps the index in bounds, where `get` has an entry.
        unsafe { self.get(index).unwrap_unchecked() }
    }

    /// [`get_mut`](Self::get_mut) without the bounds check. One access.
    ///
    /// # Safety
    /// `index` must be less than [`len`](Self::len).
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(4, 1);
    /// // SAFETY: 3 is less than 4.
    /// unsafe { *array.get_unchecked_mut(3) = 2 };
    /// assert_eq!(array[3], 2);
    /// ```
    #[inline]
    pub unsafe fn get_unchecked_mut(&mut self, index: usize) -> &mut T {
        // SAFETY: the caller keeps the index in bounds, where `get_mut` has an entry.
        unsafe { self.get_mut(index).unwrap_unchecked() }
    }
}
