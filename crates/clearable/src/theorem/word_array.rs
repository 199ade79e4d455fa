//! Theorem 1 with a handle.

use alloc::boxed::Box;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use super::forest::Forest;
use super::geometry::Geometry;
use super::stretches::Stretch;
use super::{Word, Written, dispatch};
use crate::error::{assert_index, or_panic};
use crate::word_backed::{
    CHUNK, Entries, Own, Shortcuts, Window, assert_fits, by_value, copy_bits,
};
use crate::{Backing, Error, theorem};

/// The array of [`theorem`], owning its memory and checking its indices. Entries start as zero.
///
/// An access is O(t) and `clear` is O(1), in the worst case. This is the exact construction; for
/// speed, use [`ClearableArray`](crate::ClearableArray).
///
/// The stored words and the flag are the whole state. To avoid decoding them on every access, this
/// struct also keeps the shape of the trees.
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
    t: usize,
    /// What `Forest::open` would give, while the flag is set.
    forest: Forest<W>,
    has_constant_shape: bool,
}

impl<W: Word> WordArray<W> {
    /// `n` zeros, with trade-off parameter `t`.
    ///
    /// Safe code may not read uninitialized words, so it costs one zeroed allocation. A large one
    /// arrives as untouched pages, and a small or recycled one is zeroed in linear time. The rest
    /// is O(1).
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
        let mut memory: Box<[W]> =
            bytemuck::try_zeroed_slice_box(words).map_err(|()| Error::allocation::<W>(n))?;
        let forest = Forest::new(Geometry::new(n, t)?);
        let has_constant_shape = dispatch::has_constant_shape(forest.geometry);
        Ok(Self { flag: forest.init(&mut *memory), memory, t, forest, has_constant_shape })
    }

    /// The number of entries. O(1).
    #[inline]
    pub fn len(&self) -> usize {
        self.forest.geometry.n
    }

    /// The trade-off parameter. O(1).
    pub fn t(&self) -> usize {
        self.t
    }

    /// The entry at `index`; `None` if it is out of bounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, index: usize) -> Option<W> {
        if index >= self.len() {
            return None;
        }
        Some(if !self.flag {
            // Once every word is written, the memory is a plain array.
            self.memory[index]
        } else if self.has_constant_shape {
            dispatch::read(&*self.memory, index)
        } else {
            dispatch::with_forest(&self.forest, &*self.memory, index, ())
        })
    }

    /// Sets the entry at `index`.
    ///
    /// # Panics
    /// If `index` is out of bounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: W) {
        assert_index(index, self.len());
        let memory = &mut *self.memory;
        if !self.flag {
            memory[index] = value;
        } else if self.has_constant_shape {
            self.flag = dispatch::write(memory, index, value);
        } else {
            self.flag = dispatch::with_forest(&self.forest, memory, index, value);
        }
    }

    /// Makes every entry zero again.
    #[inline]
    pub fn clear(&mut self) {
        self.flag = self.forest.init(&mut *self.memory);
    }

    /// A superset of the positions written since the last clear; see [`theorem::written`].
    ///
    /// ```
    /// let mut array = clearable::WordArray::<u32>::new(22_000, 2);
    /// array.set(5, 1);
    /// assert!(array.written().eq(0..22));
    /// ```
    pub fn written(&self) -> Written<'_, W> {
        theorem::written(&self.memory, self.flag, self.len())
    }

    /// The bits of state beyond n·w: the extra words and the flag, without this handle. O(1).
    pub fn redundancy_bits(&self) -> usize {
        (self.memory.len() - self.len()) * W::BITS as usize + 1
    }

    /// The bytes of heap that the array holds. O(1).
    pub fn allocation_size(&self) -> usize {
        size_of_val(&*self.memory)
    }

    /// Gives back the pages that earlier rounds made resident, as
    /// [`Array::shrink_to_fit`](crate::Array::shrink_to_fit) does.
    ///
    /// ```
    /// let mut array = clearable::WordArray::<u64>::new(1_000, 2);
    /// array.set(9, 5);
    /// array.shrink_to_fit();
    /// assert_eq!(array.get(9), Some(5));
    /// ```
    pub fn shrink_to_fit(&mut self) {
        if let Ok(mut fresh) = Self::try_new(self.len(), self.t) {
            fresh.clone_from(self);
            *self = fresh;
        }
    }

    #[inline]
    pub(crate) fn changed(&self) -> impl Iterator<Item = (usize, W)> {
        let pairs = self.runs().flat_map(|(start, words)| (start..start + words.len()).zip(words));
        pairs.map(|(index, &word)| (index, word)).filter(|&(_, word)| word != W::ZERO)
    }

    /// A stretch with the entry at `index`, which is in bounds.
    fn stretch(&self, index: usize) -> Stretch {
        if self.flag {
            self.forest.stretch(&self.memory, index)
        } else {
            Stretch { entries: 0..self.len(), address: Some(0) }
        }
    }

    /// The entries that may have been written, in runs, each with its first index.
    fn runs(&self) -> impl Iterator<Item = (usize, &[W])> {
        let plain = (!self.flag).then(|| self.stretch(0));
        let scattered = self.flag.then(|| self.forest.written_stretches(&self.memory));
        let stretches = plain.into_iter().chain(scattered.into_iter().flatten());
        stretches.filter_map(|it| Some((it.entries.start, &self.memory[it.addresses()?])))
    }

    /// Whether the entries from `start` on are these `words`.
    fn has_at(&self, mut start: usize, mut words: &[W]) -> bool {
        while !words.is_empty() {
            let Stretch { entries, address } = self.stretch(start);
            let (part, rest) = words.split_at(words.len().min(entries.end - start));
            let is_same = match address {
                Some(address) => self.memory[address + (start - entries.start)..].starts_with(part),
                None => part.iter().all(|&word| word == W::ZERO),
            };
            if !is_same {
                return false;
            }
            (start, words) = (start + part.len(), rest);
        }
        true
    }

    fn starts_as(&self, _: &Self) -> bool {
        true
    }

    fn equals_in_bulk(&self, other: &Self) -> Option<bool> {
        let mut compared = 0;
        let mut ours = self.runs().inspect(|(_, words)| compared += words.len());
        let is_within = ours.all(|(start, words)| other.has_at(start, words));
        drop(ours);
        let has_the_rest = || other.runs().all(|(start, words)| self.has_at(start, words));
        Some(is_within && (compared == self.len() || has_the_rest()))
    }

    fn hash_entries(&self, state: &mut impl Hasher) {
        let (mut window, mut buffer) = (Window::EMPTY, [0; CHUNK]);
        let (len, step) = (self.len() as u64 * u64::from(W::BITS), 64 * CHUNK);
        for start in (0..len).step_by(step) {
            let bits = start..len.min(start + step as u64);
            u64::hash_slice(copy_bits(&mut window, self, bits, &mut buffer), state);
        }
    }
}

by_value!([W: Word] WordArray<W>, W);

impl<W: Word> Entries for WordArray<W> {
    type Entry = W;
    type Backing = Self;

    #[inline]
    fn words(&self) -> &Self {
        self
    }

    #[inline]
    fn entry_bits(&self) -> u32 {
        W::BITS
    }

    #[inline]
    fn entry_bytes(&self) -> Option<usize> {
        Some(size_of::<W>())
    }

    #[inline]
    fn decode(&self, _: usize, bits: u64) -> W {
        W::truncate(bits)
    }
}

/// Copies only what was written, so a sparse array stays sparse.
impl<W: Word> Clone for WordArray<W> {
    fn clone(&self) -> Self {
        if !self.flag {
            return Self { memory: self.memory.clone(), ..*self };
        }
        let mut copy = Self::new(self.len(), self.t);
        copy.clone_from(self);
        copy
    }

    /// It allocates only if n or t differ.
    fn clone_from(&mut self, source: &Self) {
        if (self.len(), self.t) != (source.len(), source.t) {
            *self = Self::new(source.len(), source.t);
        }
        self.flag = source.flag;
        if source.flag {
            source.forest.copy(&source.memory, &mut self.memory);
        } else {
            self.memory.copy_from_slice(&source.memory);
        }
    }
}

impl<W: Word> Default for WordArray<W> {
    fn default() -> Self {
        Self::new(0, 1)
    }
}

impl<W: Word> Backing for WordArray<W> {
    fn word_count(&self) -> usize {
        self.len()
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

    #[inline]
    fn nonzero_words(&self) -> impl Iterator<Item = (usize, u64)> {
        self.changed().map(|(index, word)| (index, word.low_u64()))
    }

    #[inline]
    fn shortcuts() -> impl Shortcuts<Self> {
        Own
    }
}

impl<W: Word> Shortcuts<WordArray<W>> for Own {
    #[inline(never)]
    fn window(self, array: &WordArray<W>, bits: Range<u64>) -> Window<'_> {
        let index = (bits.start / u64::from(W::BITS)) as usize;
        let stretch = array.stretch(index);
        match stretch.addresses() {
            Some(addresses) => Window::of(stretch.entries.start, &array.memory[addresses]),
            None => Window::of_zeros::<W>(index..stretch.entries.end),
        }
    }

    fn are_equal(self, ours: &WordArray<W>, theirs: &WordArray<W>) -> Option<bool> {
        ours.equals_in_bulk(theirs)
    }
}
