//! The stores that own their memory.

use folklore::BlockPool;
use folklore::pool::{Source, Tag};
use lazyblocks::blocks::BlockStore;
use lightpath::blocks::{Blocks, Buffer, RootTable};

use crate::Error;

pub(crate) mod sealed {
    use crate::Error;

    pub trait Allocate<T>: Sized {
        fn try_new(len: usize) -> Result<Self, Error>;
        /// New entries are absent or hold `fill`. Nothing changes on failure.
        fn try_resize(&mut self, len: usize, fill: &T) -> Result<(), Error>;
        fn allocation_size(&self) -> usize;

        /// The greatest length that the type allows.
        fn most_entries() -> usize {
            usize::MAX
        }

        /// As `try_new`, but on memory that no other store has used.
        fn try_untouched(len: usize) -> Result<Self, Error> {
            Self::try_new(len)
        }

        /// Gives the memory to the allocator, and to no other store.
        fn free(self) {}
    }
}

/// The store of a [`ClearableArray`](crate::ClearableArray), a [`SparseArray`](crate::SparseArray)
/// or a scratch array, for code that is generic over them. This trait is sealed.
///
/// ```
/// use clearable::parts::OwnedStore;
/// use clearable::{Array, SparseArray};
///
/// fn distances<S: OwnedStore<Entry = u32>>(nodes: usize) -> Array<u32, S> {
///     Array::<u32, S>::new(nodes, u32::MAX)
/// }
/// let array: SparseArray<u32> = distances(10);
/// assert_eq!(array[9], u32::MAX);
/// ```
pub trait OwnedStore: BlockStore<Self::Entry> + sealed::Allocate<Self::Entry> {
    /// The type of the entries.
    type Entry: Copy;
}

pub(crate) type LightPaths<T> = Blocks<T, Buffer<T>, RootTable>;

impl<T: Copy> OwnedStore for LightPaths<T> {
    type Entry = T;
}

impl<T: Copy> sealed::Allocate<T> for LightPaths<T> {
    fn try_new(len: usize) -> Result<Self, Error> {
        let refused = Error::allocation::<T>(len);
        let buffer = Buffer::try_new(len).map_err(|_| refused)?;
        let roots = RootTable::try_new(Self::trees_for(len)).map_err(|_| refused)?;
        Ok(Self::with_roots(buffer, roots))
    }

    fn try_resize(&mut self, len: usize, fill: &T) -> Result<(), Error> {
        let (trees, refused) = (Self::trees_for(len), Error::allocation::<T>(len));
        if self.roots().suits(trees) {
            return self.try_resize_in_place(len, fill).map_err(|_| refused);
        }
        // With room to spare, an array that grows in small steps seldom needs a new table.
        let roots = RootTable::try_new(trees.saturating_mul(2)).map_err(|_| refused)?;
        self.try_resize_with_roots(len, fill, roots).map_err(|_| refused)
    }

    fn allocation_size(&self) -> usize {
        self.memory().allocation_size() + self.roots().allocation_size()
    }
}

impl<T: Copy, G: Tag, S: Source<Tag = G>> OwnedStore for BlockPool<T, G, S> {
    type Entry = T;
}

impl<T: Copy, G: Tag, S: Source<Tag = G>> sealed::Allocate<T> for BlockPool<T, G, S> {
    #[inline]
    fn try_new(len: usize) -> Result<Self, Error> {
        Ok(Self::try_new(len)?)
    }

    fn try_resize(&mut self, len: usize, fill: &T) -> Result<(), Error> {
        Ok(self.try_resize(len, fill)?)
    }

    fn allocation_size(&self) -> usize {
        self.allocation_size()
    }

    fn most_entries() -> usize {
        Self::most_entries()
    }

    fn try_untouched(len: usize) -> Result<Self, Error> {
        Ok(Self::try_untouched(len)?)
    }

    fn free(self) {
        self.free();
    }
}
