//! Where a map keeps its values and tables.

use core::fmt;
#[cfg(feature = "alloc")]
use core::mem::MaybeUninit;

use wordram::Word;

use crate::Error;

pub(crate) mod sealed {
    use core::mem::MaybeUninit;

    /// Values and tables that keep their lengths and contents between calls.
    pub trait Parts<T> {
        type Cell: Cell<T>;
        type Link: wordram::Word;

        fn values(&self) -> &[Self::Cell];
        fn values_mut(&mut self) -> &mut [Self::Cell];
        /// Both tables, interleaved: word 2i is the code of index i, word 2c + 1 the owner of code c.
        fn links(&self) -> &[Self::Link];
        fn links_mut(&mut self) -> &mut [Self::Link];
        fn values_mut_and_links(&mut self) -> (&mut [Self::Cell], &[Self::Link]);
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

/// Memory from the allocator: zeroed tables, and values that are untouched until they are written.
#[cfg(feature = "alloc")]
pub struct Owned<T> {
    values: alloc::boxed::Box<[MaybeUninit<T>]>,
    links: alloc::boxed::Box<[NativeWord]>,
}

#[cfg(all(feature = "alloc", target_pointer_width = "64"))]
type NativeWord = u64;
#[cfg(all(feature = "alloc", not(target_pointer_width = "64")))]
type NativeWord = u32;

#[cfg(feature = "alloc")]
impl<T> Owned<T> {
    pub(crate) fn new(len: usize) -> Result<Self, Error> {
        use bytemuck::allocation::try_zeroed_slice_box;

        let refused = |()| Error::Allocation { len, entry_size: size_of::<T>() };
        let links = try_zeroed_slice_box(len.saturating_mul(2)).map_err(refused)?;
        Ok(Self { values: crate::map::uninitialized(len).map_err(refused)?, links })
    }

    pub(crate) fn allocation_size(&self) -> usize {
        size_of_val(&*self.values) + size_of_val(&*self.links)
    }
}

macro_rules! parts {
    ([$($generics:tt)*] $memory:ty, $cell:ty, $link:ty) => {
        impl<$($generics)*> sealed::Parts<T> for $memory {
            type Cell = $cell;
            type Link = $link;

            fn values(&self) -> &[$cell] {
                &self.values
            }
            fn values_mut(&mut self) -> &mut [$cell] {
                &mut self.values
            }
            fn links(&self) -> &[$link] {
                &self.links
            }
            fn links_mut(&mut self) -> &mut [$link] {
                &mut self.links
            }
            fn values_mut_and_links(&mut self) -> (&mut [$cell], &[$link]) {
                (&mut self.values, &self.links)
            }
        }

        impl<$($generics)*> fmt::Debug for $memory {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct("Memory").field("len", &self.values.len()).finish_non_exhaustive()
            }
        }
    };
}

parts!([T, W: Word] Borrowed<'_, T, W>, T, W);
#[cfg(feature = "alloc")]
parts!([T] Owned<T>, MaybeUninit<T>, NativeWord);
