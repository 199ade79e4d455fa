//! The arrays that own their memory.

use folklore::BlockPool;
use lightpath::blocks::{Blocks, Buffer};
use wordram::plumbing::{assign, or_panic};

use super::Array;
use crate::Error;
use crate::owned_store::OwnedStore;
use crate::stamped_roots::RootTable;

/// An array that clears in O(1) with next to no extra memory: the paper's method at its fastest.
///
/// ```
/// let mut distance = clearable::ClearableArray::new(1_000_000, u32::MAX);
/// distance[17] = 4;
/// distance.clear();
/// assert_eq!(distance[17], u32::MAX);
/// ```
///
/// Reading, writing and clearing are O(1) in the worst case and never allocate. The heap beyond the
/// data is at most data/8192 + 512 bytes. The methods are those of [`Array`].
///
/// A first write initializes its cache line. Lines are grouped in trees of 32 KiB or more. Once
/// about eighty lines of a tree are initialized, so is the rest of it, and later accesses there
/// skip the lookup. No write touches more than 64 KiB beyond its own block.
pub type ClearableArray<T> = Array<T, Blocks<T, Buffer<T>, RootTable>>;

/// The fastest array that clears in O(1), to keep and reuse for rounds that write a small part of it.
///
/// ```
/// let mut distance = clearable::SparseArray::new(1_000_000, u32::MAX);
/// distance[17] = 4;
/// assert!(distance.changed().eq([(17, &4)]));
/// distance.clear();
/// assert_eq!(distance[17], u32::MAX);
/// ```
///
/// Its blocks lie in a pool in the order of their first writes. So every round reuses the same few
/// cache lines, and only the tags and the largest round are ever touched.
///
/// Reading, writing and clearing are O(1) in the worst case and never allocate. Nothing sweeps, and
/// no entry comes back when its counter wraps. The heap beyond the data is at most data/8 + 512
/// bytes, or 8 bytes an entry + 512 for entries of 32 bytes or more.
///
/// It has the methods of [`Array`], and the traits and the serde form of [`ClearableArray`]. With k
/// blocks written, these differ:
///
/// | | `SparseArray` | `ClearableArray` |
/// | --- | --- | --- |
/// | a block | 64 bytes or more; one entry from 32 bytes on | 64 bytes or more |
/// | the most blocks | 2^31 | no limit |
/// | `new` zeroes | 4 bytes a block | about a byte for every 32 KiB |
/// | `reset` | O(k), or O(1) a block of the range if less | O(1) for each written tree of the range |
/// | `resize` | O(1) a block added or dropped | the same, or O(1) a written tree dropped |
/// | `make_contiguous` | moves blocks: O(len), then O(1) until a block comes or goes | moves none; O(1) a tree once done |
/// | `iter` | an access for each block | one for each white or black tree |
/// | `prefetch` | loads the block's tag | loads the block and its tree's history |
pub type SparseArray<T> = Array<T, BlockPool<T>>;

// The store is `B` here since an alias's page sorts its blocks by their headings, and `new` is first.
impl<T: Copy, B: OwnedStore<Entry = T>> Array<T, B> {
    /// `len` entries that all read `value`.
    ///
    /// It touches none of the data. It costs an allocation for that, and a zeroed one for the roots
    /// or the tags, and the first write to each new page costs a fault. So a large array is worth
    /// keeping. A warm scratch array costs none of this.
    ///
    /// Untouched memory is not free everywhere. Linux by default refuses one request above its memory
    /// and swap, and with transparent huge pages one write can make 2 MiB resident. Windows commits
    /// all of it, and on wasm32 all of it is real.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(len: usize, value: T) -> Self {
        Self { store: or_panic(B::try_new(len)), fill: value }
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated, or a `SparseArray` would have too many blocks.
    ///
    /// ```
    /// assert!(clearable::ClearableArray::try_new(usize::MAX, 0_u32).is_err());
    /// ```
    pub fn try_new(len: usize, value: T) -> Result<Self, Error> {
        Ok(Self { store: B::try_new(len)?, fill: value })
    }
}

/// Copies only what was written, so a sparse array stays sparse.
impl<T: Copy, S: OwnedStore<Entry = T>> Clone for Array<T, S> {
    fn clone(&self) -> Self {
        let mut store = or_panic(S::try_new(self.len()));
        store.copy_present(&self.store, &self.fill);
        Self { store, fill: self.fill }
    }

    /// It allocates only if the lengths differ.
    fn clone_from(&mut self, source: &Self) {
        if self.len() != source.len() {
            self.store = or_panic(S::try_new(source.len()));
        }
        self.store.clear();
        self.store.copy_present(&source.store, &source.fill);
        assign(&mut self.fill, &source.fill);
    }
}

impl<T: Copy + Default, S: OwnedStore<Entry = T>> Default for Array<T, S> {
    fn default() -> Self {
        Self::new(0, T::default())
    }
}
