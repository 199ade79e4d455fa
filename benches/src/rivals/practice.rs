//! Arrays from practice. `Vec::fill` and the stamps are in `workloads`.

use epoch_reset_array::EpochResetArray;
use hashbrown::HashMap;
use workloads::Reusable;

/// A new `Vec` for each round. With a fill value of zero the allocator may hand out fresh pages.
pub(super) struct Fresh<T> {
    entries: Vec<T>,
    fill: T,
}

impl<T: Copy> Reusable<T> for Fresh<T> {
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

    fn clear(&mut self) {
        let len = std::mem::take(&mut self.entries).len();
        self.entries = vec![self.fill; len];
    }
}

/// A list of the entries that left the fill value, which `clear` walks.
pub(super) struct Touched<T> {
    entries: Vec<T>,
    touched: Vec<u32>,
    fill: T,
}

impl<T: Copy + PartialEq> Reusable<T> for Touched<T> {
    fn new(len: usize, fill: T) -> Self {
        Self { entries: vec![fill; len], touched: Vec::new(), fill }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        self.entries[index]
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        if std::mem::replace(&mut self.entries[index], value) == self.fill {
            self.touched.push(index as u32);
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.touched.drain(..).for_each(|index| self.entries[index as usize] = self.fill);
    }
}

/// A hash map that keeps its capacity.
pub(crate) struct Hashed<T> {
    written: HashMap<u32, T>,
    fill: T,
}

impl<T: Copy> Reusable<T> for Hashed<T> {
    fn new(_: usize, fill: T) -> Self {
        Self { written: HashMap::new(), fill }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        *self.written.get(&(index as u32)).unwrap_or(&self.fill)
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        self.written.insert(index as u32, value);
    }

    #[inline]
    fn clear(&mut self) {
        self.written.clear();
    }
}

pub(super) struct Epoch<T>(EpochResetArray<usize, T, u32>);

impl<T: Copy> Reusable<T> for Epoch<T> {
    fn new(len: usize, fill: T) -> Self {
        Self(EpochResetArray::new(fill, len))
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        *self.0.get(index)
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        self.0.set(index, value);
    }

    #[inline]
    fn clear(&mut self) {
        self.0.reset();
    }
}
