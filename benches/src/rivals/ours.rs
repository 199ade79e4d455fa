//! This workspace's types.

use clearable::theorem::least_t;
use clearable::{BitSet, ClearableArray, SparseArray, SparseBitSet, WordArray, scratch};
use folklore::FolkloreArray;
use workloads::Reusable;

use super::Entry;

pub(crate) struct Ours<A>(A);

macro_rules! indexed {
    ($($array:ty),*) => {$(
        impl<T: Copy> Reusable<T> for Ours<$array> {
            fn new(len: usize, fill: T) -> Self {
                Self(<$array>::new(len, fill))
            }

            #[inline(always)]
            fn get(&self, index: usize) -> T {
                self.0[index]
            }

            #[inline(always)]
            fn set(&mut self, index: usize, value: T) {
                self.0[index] = value;
            }

            #[inline]
            fn clear(&mut self) {
                self.0.clear();
            }
        }
    )*};
}

indexed!(scratch::Array<T>, SparseArray<T>, ClearableArray<T>, FolkloreArray<T>);

/// A `WordArray` with one extra bit, or else with t = 1. It holds each entry XOR the fill value.
pub(crate) struct Words<W: Entry, const ONE_BIT: bool> {
    words: WordArray<W>,
    fill: W,
}

impl<W: Entry, const ONE_BIT: bool> Reusable<W> for Words<W, ONE_BIT> {
    fn new(len: usize, fill: W) -> Self {
        let t = if ONE_BIT { least_t::<W>(len, 1).expect("the words can be numbered") } else { 1 };
        Self { words: WordArray::new(len, t), fill }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> W {
        self.words.get(index).expect("the index is in bounds") ^ self.fill
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: W) {
        self.words.set(index, value ^ self.fill);
    }

    #[inline]
    fn clear(&mut self) {
        self.words.clear();
    }
}

macro_rules! sets {
    ($($set:ty),*) => {$(
        impl Reusable<bool> for Ours<$set> {
            fn new(len: usize, _: bool) -> Self {
                Self(<$set>::new(len))
            }

            #[inline(always)]
            fn get(&self, index: usize) -> bool {
                self.0.contains(index)
            }

            fn set(&mut self, index: usize, value: bool) {
                self.replace(index, value);
            }

            #[inline(always)]
            fn replace(&mut self, index: usize, value: bool) -> bool {
                if value { !self.0.insert(index) } else { self.0.remove(index) }
            }

            #[inline]
            fn clear(&mut self) {
                self.0.clear();
            }
        }
    )*};
}

sets!(scratch::Set, SparseBitSet, BitSet);
