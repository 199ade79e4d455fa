//! A map with a fill value is an array.

use core::hash::{Hash, Hasher};
use core::ops::{Index, IndexMut, Range};
use core::{fmt, mem, slice};

use lazyblocks::plumbing::{out_of_bounds, swap_entries};
use wordram::Word;

#[cfg(feature = "alloc")]
use crate::Owned;
use crate::jumping::jumping;
use crate::{Borrowed, Error, Memory, SparseMap, Written};

/// An array whose entries read a fill value until they are written.
///
/// Reading, writing, `clear` and `fill` are O(1) in the worst case and never allocate. Indexing out
/// of bounds panics. Equality, hashing and printing depend only on the entries. Equality costs O(1)
/// for each written entry, and the other two cost O(len).
///
/// The entries lie in the order of their first writes. So `iter`, equality and hashing look each one up,
/// and are much slower than on a `Vec`. [`written`](Self::written) is the quick way to pass over them.
///
/// ```
/// let (mut values, mut tables) = ([9_i32; 100], [0xABCD_u16; 200]);
/// let mut array = folklore::FolkloreArray::over(&mut values, &mut tables, -1);
/// array[5] = 50;
/// assert_eq!((array[5], array[6], array.get(100)), (50, -1, None));
/// ```
pub struct FolkloreArray<
    T,
    #[cfg(feature = "alloc")] M = Owned<T>,
    #[cfg(not(feature = "alloc"))] M,
> {
    map: SparseMap<T, M>,
    fill: T,
}

#[cfg(feature = "alloc")]
impl<T: Copy> FolkloreArray<T> {
    /// `len` entries that read `value`, at the cost of three allocations, one of them zeroed.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    ///
    /// ```
    /// assert!(folklore::FolkloreArray::new(2, 'a').iter().eq(&['a', 'a']));
    /// ```
    #[track_caller]
    pub fn new(len: usize, value: T) -> Self {
        Self { map: SparseMap::new(len), fill: value }
    }

    /// `len` entries that read `value`, at the cost of three allocations, one of them zeroed.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    ///
    /// ```
    /// assert!(folklore::FolkloreArray::try_new(usize::MAX, 0_u8).is_err());
    /// ```
    pub fn try_new(len: usize, value: T) -> Result<Self, Error> {
        Ok(Self { map: SparseMap::try_new(len)?, fill: value })
    }

    /// The bytes of heap that the array holds: a `T` and two table words for each entry. Those have
    /// 32 bits in an array of up to 2^31 entries. Aligning the allocations takes a few more bytes.
    pub fn allocation_size(&self) -> usize {
        self.map.allocation_size()
    }

    /// Gives back the pages that earlier rounds made resident, by moving the written entries to new
    /// memory. It costs what `clone` does, and does nothing if that memory cannot be allocated.
    ///
    /// ```
    /// let mut array = folklore::FolkloreArray::new(1 << 20, 0);
    /// array[9] = 1;
    /// array.shrink_to_fit();
    /// assert!(array.written().eq([(9, &1)]));
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.map.shrink_to_fit();
    }

    /// Every entry counts as written.
    pub(crate) fn try_from_entries(entries: &[T], fill: T) -> Result<Self, Error> {
        Ok(Self { map: SparseMap::try_from_values(entries)?, fill })
    }
}

impl<'a, T: Copy, W: Word> FolkloreArray<T, Borrowed<'a, T, W>> {
    /// An array as long as `values`, whose entries all read `value`. O(1). Both slices may hold
    /// anything. They are only storage, so an entry does not lie at its index in `values`.
    ///
    /// # Panics
    /// Where [`try_over`](Self::try_over) fails.
    #[track_caller]
    pub fn over(values: &'a mut [T], tables: &'a mut [W], value: T) -> Self {
        Self { map: SparseMap::over(values, tables), fill: value }
    }

    /// As [`over`](Self::over).
    ///
    /// # Errors
    /// If `tables` has fewer than two words for each value, or a `W` cannot hold every index.
    pub fn try_over(values: &'a mut [T], tables: &'a mut [W], value: T) -> Result<Self, Error> {
        Ok(Self { map: SparseMap::try_over(values, tables)?, fill: value })
    }
}

impl<T: Copy, M: Memory<T>> FolkloreArray<T, M> {
    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.map.universe()
    }

    /// Whether the array has no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What unwritten entries read.
    pub fn fill_value(&self) -> &T {
        &self.fill
    }

    /// The entry at `index`; `None` if it is out of bounds.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        if index >= self.len() {
            return None;
        }
        Some(self.map.get(index).unwrap_or(&self.fill))
    }

    /// The entry at `index`, which counts as written from now on; `None` if it is out of bounds.
    ///
    /// ```
    /// let mut array = folklore::FolkloreArray::new(4, 1);
    /// *array.get_mut(2).unwrap() += 1;
    /// assert_eq!(array[2], 2);
    /// ```
    #[inline]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        if index >= self.len() {
            return None;
        }
        Some(&mut self[index])
    }

    /// Writes `value` at `index` and returns what was there.
    ///
    /// # Panics
    /// If `index` is out of bounds.
    ///
    /// ```
    /// assert_eq!(folklore::FolkloreArray::new(4, 1).replace(0, 2), 1);
    /// ```
    #[inline]
    #[track_caller]
    pub fn replace(&mut self, index: usize, value: T) -> T {
        mem::replace(&mut self[index], value)
    }

    /// Exchanges two entries.
    ///
    /// # Panics
    /// If either index is out of bounds. Nothing changes then.
    ///
    /// ```
    /// let mut array = folklore::FolkloreArray::new(2, 0);
    /// array[0] = 5;
    /// array.swap(0, 1);
    /// assert!(array.iter().eq(&[0, 5]));
    /// ```
    #[track_caller]
    pub fn swap(&mut self, first: usize, second: usize) {
        swap_entries(self, first, second);
    }

    /// Makes every entry read the fill value again.
    #[inline]
    pub fn clear(&mut self) {
        self.map.clear();
    }

    /// Makes every entry read `value`, the fill value from now on.
    ///
    /// ```
    /// let mut array = folklore::FolkloreArray::new(4, 1);
    /// array.fill(8);
    /// assert_eq!(array[3], 8);
    /// ```
    #[inline]
    pub fn fill(&mut self, value: T) {
        self.fill = value;
        self.clear();
    }

    /// Every entry, in order. O(1) for each.
    pub fn iter(&self) -> Iter<'_, T, M> {
        Iter { array: self, inner: 0..self.len() }
    }

    /// Exactly the entries written since the last clear, oldest first. O(1) for each.
    ///
    /// ```
    /// let mut array = folklore::FolkloreArray::new(100, 0);
    /// array[42] = 0;
    /// assert!(array.written().eq([(42, &0)]));
    /// ```
    pub fn written(&self) -> Written<'_, T, M> {
        self.map.iter()
    }
}

impl<T: Copy, M: Memory<T>> Index<usize> for FolkloreArray<T, M> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        let Some(entry) = self.get(index) else { out_of_bounds(index, self.len()) };
        entry
    }
}

impl<T: Copy, M: Memory<T>> IndexMut<usize> for FolkloreArray<T, M> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, index: usize) -> &mut T {
        self.map.get_or_insert_copy(index, &self.fill)
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy> Clone for FolkloreArray<T> {
    fn clone(&self) -> Self {
        Self { map: self.map.clone(), fill: self.fill }
    }

    /// It allocates only if `source` does not fit in this array's memory.
    fn clone_from(&mut self, source: &Self) {
        self.map.clone_from(&source.map);
        lazyblocks::plumbing::assign(&mut self.fill, &source.fill);
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy + Default> Default for FolkloreArray<T> {
    fn default() -> Self {
        Self::new(0, T::default())
    }
}

/// Every entry counts as written, and the fill value is `T::default()`.
#[cfg(feature = "alloc")]
impl<T: Copy + Default> From<alloc::vec::Vec<T>> for FolkloreArray<T> {
    fn from(entries: alloc::vec::Vec<T>) -> Self {
        lazyblocks::plumbing::or_panic(Self::try_from_entries(&entries, T::default()))
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy + Default> FromIterator<T> for FolkloreArray<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        alloc::vec::Vec::from_iter(entries).into()
    }
}

impl<T: Copy + PartialEq, M: Memory<T>> PartialEq for FolkloreArray<T, M> {
    fn eq(&self, other: &Self) -> bool {
        if self.len() != other.len() {
            return false;
        }
        let mut written_in_both = 0;
        for (index, entry) in self.written() {
            let theirs = other.map.get(index);
            if entry != theirs.unwrap_or(&other.fill) {
                return false;
            }
            written_in_both += usize::from(theirs.is_some());
        }
        let only_theirs = other.map.len() - written_in_both;
        let theirs = other.written().filter(|&(index, _)| !self.map.contains_key(index));
        if !theirs.take(only_theirs).all(|(_, entry)| self.fill == *entry) {
            return false;
        }
        let written_in_neither = self.len() - self.map.len() - only_theirs;
        written_in_neither == 0 || self.fill == other.fill
    }
}

impl<T: Copy + Eq, M: Memory<T>> Eq for FolkloreArray<T, M> {}

impl<T: Copy + Hash, M: Memory<T>> Hash for FolkloreArray<T, M> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.in_slices(|entries| T::hash_slice(entries, state));
    }
}

impl<T: Copy + fmt::Debug, M: Memory<T>> fmt::Debug for FolkloreArray<T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        self.in_slices(|entries| _ = list.entries(entries));
        list.finish()
    }
}

impl<T: Copy, M: Memory<T>> FolkloreArray<T, M> {
    /// Gives all entries to `visit`, in order. The lengths of the slices depend only on that of the array.
    fn in_slices(&self, mut visit: impl FnMut(&[T])) {
        if const { size_of::<T>() <= size_of::<u64>() } {
            self.in_copied_slices(visit);
        } else {
            self.iter().for_each(|entry| visit(slice::from_ref(entry)));
        }
    }

    /// The cache misses of a slice overlap, and a hasher takes many numbers faster than each alone.
    fn in_copied_slices(&self, mut visit: impl FnMut(&[T])) {
        const SLICE_LEN: usize = 64;
        let mut buffer = [self.fill; SLICE_LEN];
        for start in (0..self.len()).step_by(SLICE_LEN) {
            let copies = &mut buffer[..SLICE_LEN.min(self.len() - start)];
            for (copy, index) in copies.iter_mut().zip(start..self.len()) {
                *copy = self[index];
            }
            visit(copies);
        }
    }
}

impl<'a, T: Copy, M: Memory<T>> IntoIterator for &'a FolkloreArray<T, M> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T, M>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The iterator that [`FolkloreArray::iter`] returns.
pub struct Iter<'a, T, M> {
    array: &'a FolkloreArray<T, M>,
    inner: Range<usize>,
}

jumping!(['a, T, M] Iter<'a, T, M>, &'a T, |this, index| &this.array[index]);

impl<T, M> Clone for Iter<'_, T, M> {
    fn clone(&self) -> Self {
        Self { array: self.array, inner: self.inner.clone() }
    }
}
