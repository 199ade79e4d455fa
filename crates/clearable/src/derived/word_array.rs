//! Theorem 1 with a handle.

use alloc::boxed::Box;

use super::Backing;
use super::backing::assert_fits;
use super::values::by_value;
use crate::Error;
use crate::error::{assert_index, or_panic};
use crate::theorem::{self, Word, Written};

/// The array of [`theorem`], owning its memory and checking its indices. Entries start as zero.
///
/// An access is O(t) and `clear` is O(1), in the worst case. This is the exact construction; for
/// speed, use [`ClearableArray`](crate::ClearableArray).
///
/// ```
/// let mut array = clearable::WordArray::<u64>::new(1_000_000, 20);
/// array.set(999, 5);
/// assert_eq!((array.get(999), array.get(0)), (Some(5), Some(0)));
/// assert_eq!(array.redundancy_bits(), 1);
/// array.clear();
/// assert_eq!(array.get(999), Some(0));
/// ```
pub struct WordArray<W> {
    memory: Box<[W]>,
    flag: bool,
    n: usize,
    t: usize,
}

impl<W: Word> WordArray<W> {
    /// `n` zeros, with trade-off parameter `t`.
    ///
    /// Safe code may not inspect uninitialized words, so it costs one zeroed allocation: untouched
    /// pages if it is large, linear time if it is small or recycled. The rest is O(1).
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(n: usize, t: usize) -> Self {
        or_panic(Self::try_new(n, t))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If `t` is zero, `n` is 2^w or more, or the memory cannot be allocated.
    ///
    /// ```
    /// assert!(clearable::WordArray::<u8>::try_new(256, 1).is_err());
    /// ```
    pub fn try_new(n: usize, t: usize) -> Result<Self, Error> {
        let words = theorem::words_needed::<W>(n, t)?;
        let mut memory =
            bytemuck::try_zeroed_slice_box(words).map_err(|()| Error::allocation::<W>(n))?;
        let flag = theorem::init(&mut memory, n, t)?;
        Ok(Self { memory, flag, n, t })
    }

    /// The number of entries. O(1).
    pub fn len(&self) -> usize {
        self.n
    }

    /// The trade-off parameter. O(1).
    pub fn t(&self) -> usize {
        self.t
    }

    /// The entry at `index`; `None` if it is out of bounds.
    pub fn get(&self, index: usize) -> Option<W> {
        (index < self.n).then(|| theorem::read(&self.memory, self.flag, index))
    }

    /// Sets the entry at `index`.
    ///
    /// # Panics
    /// If `index` is out of bounds.
    #[track_caller]
    pub fn set(&mut self, index: usize, value: W) {
        assert_index(index, self.n);
        theorem::write(&mut self.memory, &mut self.flag, index, value);
    }

    /// Makes every entry zero again.
    pub fn clear(&mut self) {
        self.flag = or_panic(theorem::init(&mut self.memory, self.n, self.t));
    }

    /// A superset of the positions written since the last clear; see [`theorem::written`].
    ///
    /// ```
    /// let mut array = clearable::WordArray::<u32>::new(22_000, 2);
    /// array.set(5, 1);
    /// assert!(array.written().eq(0..22));
    /// ```
    pub fn written(&self) -> Written<'_, W> {
        theorem::written(&self.memory, self.flag, self.n)
    }

    /// The bits of state beyond n·w: the extra words and the flag, without this handle. O(1).
    pub fn redundancy_bits(&self) -> usize {
        (self.memory.len() - self.n) * W::BITS as usize + 1
    }

    /// The bytes of heap that the array holds. O(1).
    pub fn allocation_size(&self) -> usize {
        size_of_val(&*self.memory)
    }
}

by_value!([W: Word] WordArray<W>, W);

/// Copies only what was written, so a sparse array stays sparse.
impl<W: Word> Clone for WordArray<W> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.n, self.t);
        self.written().for_each(|index| copy.set(index, self.at(index)));
        copy
    }
}

impl<W: Word> Default for WordArray<W> {
    fn default() -> Self {
        Self::new(0, 1)
    }
}

impl<W: Word> Backing for WordArray<W> {
    fn word_count(&self) -> usize {
        self.n
    }

    fn word_bits(&self) -> u32 {
        W::BITS
    }

    fn load(&self, index: usize) -> u64 {
        self.at(index).low_u64()
    }

    fn store(&mut self, index: usize, word: u64) {
        assert_fits(word, W::BITS);
        self.set(index, W::truncate(word));
    }

    fn zero(&mut self) {
        self.clear();
    }
}
