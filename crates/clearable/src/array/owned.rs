//! The arrays that own their memory.

use folklore::BlockPool;
use lazyblocks::plumbing::{assign, or_panic};
use lightpath::blocks::{Blocks, Buffer};

use super::Array;
use crate::Error;
use crate::owned_store::OwnedStore;
use lightpath::blocks::RootTable;

/// An array that clears in O(1) with next to no extra memory: the paper's method at its fastest.
///
/// ```
/// let mut distance = clearable::ClearableArray::new(1_000_000, u32::MAX);
/// distance[17] = 4;
/// distance.clear();
/// assert_eq!(distance[17], u32::MAX);
/// ```
///
/// Reading, writing and clearing are O(1) in the worst case and never allocate. The extra memory is
/// at most 1/8192 of the data, plus 512 bytes. The methods are those of [`Array`].
///
/// A first write initializes its cache line. Lines are grouped in trees of 32 KiB or more. When
/// about eighty lines of a tree are initialized, the whole tree is filled, and later accesses to it
/// skip the lookup. No write touches more than 64 KiB beyond its own block.
pub type ClearableArray<T> = Array<T, Blocks<T, Buffer<T>, RootTable>>;

/// An array that clears in O(1), to keep and reuse for rounds that write a small part of it.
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
/// cache lines, and only the tags and the largest round are ever touched. If most blocks were written
/// in random order, a pass over all entries has to jump about in the pool. Before many such passes,
/// call [`make_contiguous`](Array::make_contiguous) once.
///
/// Reading, writing and clearing are O(1) in the worst case and never allocate. No call visits the
/// whole array, and no old entry comes back when an internal counter wraps. The extra memory is at
/// most an eighth of the data, plus 512 bytes. For entries of 32 bytes or more, it is 8 bytes for
/// each entry, plus 512 bytes.
///
/// It has the methods of [`Array`], and the traits and the serde form of [`ClearableArray`]. The
/// table shows where the two differ, when k blocks are written:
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
    /// It allocates the data without touching it, and a much smaller zeroed table. Later, the first
    /// write to each new page costs a page fault. So a large array is worth keeping. A scratch
    /// array that reuses memory has none of these costs.
    ///
    /// Untouched memory is not free everywhere. By default, Linux refuses a single request that is
    /// larger than its memory and swap together, and with transparent huge pages one write can make
    /// 2 MiB resident. Windows commits all of it, and on wasm32 all of it is real.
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
        store.copy_store(&self.store, &self.fill);
        Self { store, fill: self.fill }
    }

    /// It allocates only if the lengths differ.
    fn clone_from(&mut self, source: &Self) {
        if self.len() != source.len() {
            self.store = or_panic(S::try_new(source.len()));
        }
        self.store.copy_store(&source.store, &source.fill);
        assign(&mut self.fill, &source.fill);
    }
}

impl<T: Copy + Default, S: OwnedStore<Entry = T>> Default for Array<T, S> {
    fn default() -> Self {
        Self::new(0, T::default())
    }
}
