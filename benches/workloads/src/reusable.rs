//! What a workload needs of an array, and the two ways that most programs provide it.

/// An array that can be reset to its fill value.
pub trait Reusable<T: Copy> {
    /// `len` entries that read `fill`.
    fn new(len: usize, fill: T) -> Self;

    /// The entry at `index`.
    fn get(&self, index: usize) -> T;

    /// Writes the entry at `index`.
    fn set(&mut self, index: usize, value: T);

    /// Makes every entry read the fill value.
    fn clear(&mut self);

    /// Writes the entry at `index` and returns what was there.
    #[inline(always)]
    fn replace(&mut self, index: usize, value: T) -> T {
        let old = self.get(index);
        self.set(index, value);
        old
    }

    /// Clears, and moves any generation counter to its last value.
    fn age(&mut self) {
        self.clear();
    }
}

/// A `Vec` that is reset with `fill`.
#[derive(Debug)]
pub struct Fill<T> {
    entries: Vec<T>,
    fill: T,
}

impl<T: Copy> Reusable<T> for Fill<T> {
    fn new(len: usize, fill: T) -> Self {
        Self { entries: vec![fill; len], fill }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        self.entries[index]
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        self.entries[index] = value;
    }

    #[inline]
    fn clear(&mut self) {
        self.entries.fill(self.fill);
    }
}

/// Beside each value, the `u32` generation in which it was written.
#[derive(Debug)]
pub struct Stamps<T> {
    /// Tuples of zeros, unlike structs, are allocated without being written.
    entries: Vec<(u32, T)>,
    generation: u32,
    fill: T,
}

impl<T: Copy + Default> Reusable<T> for Stamps<T> {
    #[inline]
    fn new(len: usize, fill: T) -> Self {
        Self { entries: vec![(0, T::default()); len], generation: 1, fill }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        let (stamp, value) = self.entries[index];
        if stamp == self.generation { value } else { self.fill }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        self.entries[index] = (self.generation, value);
    }

    #[inline]
    fn clear(&mut self) {
        self.generation = self.generation.checked_add(1).unwrap_or_else(|| {
            self.entries.fill((0, T::default()));
            1
        });
    }

    fn age(&mut self) {
        self.clear();
        self.generation = u32::MAX;
    }
}
