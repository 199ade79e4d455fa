//! Where a map keeps its values and tables.

use core::fmt;
#[cfg(feature = "alloc")]
use {alloc::boxed::Box, core::mem::MaybeUninit};

use wordram::Word;

use self::sealed::Links;
use crate::Error;

pub(crate) mod sealed {
    use core::mem::MaybeUninit;

    /// Values and tables that keep their lengths and contents between calls.
    pub trait Parts<T> {
        type Cell: Cell<T>;
        type Links: Links + ?Sized;

        fn values(&self) -> &[Self::Cell];
        /// Two for each value: first the table of codes, then that of their owners.
        fn links(&self) -> &Self::Links;
        fn parts_mut(&mut self) -> (&mut [Self::Cell], &mut Self::Links);
    }

    /// The words of the tables.
    pub trait Links: Sync {
        fn load(&self, place: usize) -> usize;
        fn store(&mut self, place: usize, link: usize);
    }

    /// Room for one value, with the layout of `T`.
    pub trait Cell<T> {}

    impl<T> Cell<T> for T {}
    impl<T> Cell<T> for MaybeUninit<T> {}
}

/// The memory of a map or array: `Owned` or [`Borrowed`]. This trait is sealed.
pub trait Memory<T>: sealed::Parts<T> {}

impl<T, M: sealed::Parts<T>> Memory<T> for M {}

/// The caller's memory, with table words of type `W`.
pub struct Borrowed<'a, T, W> {
    values: &'a mut [T],
    links: &'a mut [W],
}

impl<'a, T, W: Word> Borrowed<'a, T, W> {
    pub(crate) fn new(values: &'a mut [T], links: &'a mut [W]) -> Result<Self, Error> {
        let len = values.len();
        if links.len() / 2 < len {
            return Err(Error::TablesTooShort { len, given: links.len() });
        }
        if len.saturating_sub(1) as u128 > W::MAX.into() {
            return Err(Error::TablesTooNarrow { len, bits: W::BITS });
        }
        Ok(Self { values, links })
    }
}

impl<W: Word> Links for [W] {
    #[inline]
    fn load(&self, place: usize) -> usize {
        self[place].low_u64() as usize
    }

    #[inline]
    fn store(&mut self, place: usize, link: usize) {
        self[place] = W::truncate(link as u64);
    }
}

/// Memory from the allocator: zeroed tables, and values that are untouched until they are written.
#[cfg(feature = "alloc")]
pub struct Owned<T> {
    values: Box<[MaybeUninit<T>]>,
    links: HeapLinks,
}

/// Words of 32 bits if those can hold every key, else of 64. The other table is empty, so the bounds
/// check that an access needs anyway also picks the table.
#[cfg(feature = "alloc")]
#[derive(Debug, Default)]
pub struct HeapLinks {
    narrow: Box<[u32]>,
    wide: Box<[u64]>,
}

#[cfg(feature = "alloc")]
impl Links for HeapLinks {
    #[inline]
    fn load(&self, place: usize) -> usize {
        if place < self.narrow.len() {
            return self.narrow.load(place);
        }
        wordram::rarely();
        self.wide.load(place)
    }

    #[inline]
    fn store(&mut self, place: usize, link: usize) {
        if place < self.narrow.len() {
            return self.narrow.store(place, link);
        }
        wordram::rarely();
        self.wide.store(place, link);
    }
}

#[cfg(feature = "alloc")]
impl<T> Owned<T> {
    pub(crate) fn new(len: usize) -> Result<Self, Error> {
        use bytemuck::allocation::try_zeroed_slice_box;

        let refused = |()| Error::Allocation { len, entry_size: size_of::<T>() };
        let (mut links, count) = (HeapLinks::default(), len.saturating_mul(2));
        if u32::try_from(len.saturating_sub(1)).is_ok() {
            links.narrow = try_zeroed_slice_box(count).map_err(refused)?;
        } else {
            links.wide = try_zeroed_slice_box(count).map_err(refused)?;
        }
        Ok(Self { values: crate::map::uninitialized(len).map_err(refused)?, links })
    }

    pub(crate) fn allocation_size(&self) -> usize {
        let HeapLinks { narrow, wide } = &self.links;
        size_of_val(&*self.values) + size_of_val(&**narrow) + size_of_val(&**wide)
    }
}

macro_rules! parts {
    ([$($generics:tt)*] $memory:ty, $cell:ty, $links:ty) => {
        impl<$($generics)*> sealed::Parts<T> for $memory {
            type Cell = $cell;
            type Links = $links;

            fn values(&self) -> &[$cell] {
                &self.values
            }
            fn links(&self) -> &$links {
                &self.links
            }
            fn parts_mut(&mut self) -> (&mut [$cell], &mut $links) {
                (&mut self.values, &mut self.links)
            }
        }

        impl<$($generics)*> fmt::Debug for $memory {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct("Memory").field("len", &self.values.len()).finish_non_exhaustive()
            }
        }
    };
}

parts!([T, W: Word] Borrowed<'_, T, W>, T, [W]);
#[cfg(feature = "alloc")]
parts!([T] Owned<T>, MaybeUninit<T>, HeapLinks);

/// No test can afford the memory of a map that needs them.
#[cfg(all(feature = "alloc", target_pointer_width = "64"))]
#[test]
fn wide_links_hold_large_keys() {
    let mut links = HeapLinks { wide: Box::new([0; 2]), ..HeapLinks::default() };
    links.store(1, 1 << 40);
    assert_eq!([links.load(0), links.load(1)], [0, 1 << 40]);
}
