//! This workspace's types.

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
#[cfg(feature = "released")]
indexed!(
    released::scratch::Array<T>,
    released::SparseArray<T>,
    released::ClearableArray<T>,
    released_folklore::FolkloreArray<T>
);

/// A `WordArray` with that t. It holds each entry XOR the fill value.
pub(crate) struct Words<A, W, const T: usize> {
    words: A,
    fill: W,
}

macro_rules! words {
    ([$($generics:tt)*] $array:ty, $word:ty) => {
        impl<$($generics)* const T: usize> Reusable<$word> for Words<$array, $word, T> {
            fn new(len: usize, fill: $word) -> Self {
                Self { words: <$array>::new(len, T), fill }
            }

            #[inline(always)]
            fn get(&self, index: usize) -> $word {
                self.words.get(index).expect("the index is in bounds") ^ self.fill
            }

            #[inline(always)]
            fn set(&mut self, index: usize, value: $word) {
                self.words.set(index, value ^ self.fill);
            }

            #[inline]
            fn clear(&mut self) {
                self.words.clear();
            }
        }
    };
}

words!([W: Entry,] WordArray<W>, W);
#[cfg(feature = "released")]
words!([] released::WordArray<u32>, u32);
#[cfg(feature = "released")]
words!([] released::WordArray<u64>, u64);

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
#[cfg(feature = "released")]
sets!(released::scratch::Set, released::SparseBitSet, released::BitSet);
