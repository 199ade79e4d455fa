//! This workspace's types.

use clearable::{BitSet, ClearableArray};
use folklore::FolkloreArray;
use workloads::Scratch;

pub(crate) struct Ours<A>(A);

macro_rules! indexed {
    ($($array:ident),*) => {$(
        impl<T: Copy> Scratch<T> for Ours<$array<T>> {
            fn new(len: usize, fill: T) -> Self {
                Self($array::new(len, fill))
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

indexed!(ClearableArray, FolkloreArray);

impl Scratch<bool> for Ours<BitSet> {
    fn new(len: usize, _: bool) -> Self {
        Self(BitSet::new(len))
    }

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
