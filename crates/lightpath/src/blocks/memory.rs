//! The kinds of memory that blocks can lie in.

use core::mem::MaybeUninit;

pub(super) mod sealed {
    use core::mem::MaybeUninit;

    /// Entries that keep their number and their bytes between calls.
    pub trait Entries<T> {
        fn entries(&self) -> &[MaybeUninit<T>];
        fn entries_mut(&mut self) -> &mut [MaybeUninit<T>];
    }
}

/// Uninitialized memory: a `Buffer<T>` or a `&mut [MaybeUninit<T>]`. This trait is sealed.
pub trait Memory<T>: sealed::Entries<T> {}

impl<T, M: sealed::Entries<T>> Memory<T> for M {}

impl<T> sealed::Entries<T> for &mut [MaybeUninit<T>] {
    #[inline(always)]
    fn entries(&self) -> &[MaybeUninit<T>] {
        self
    }

    #[inline(always)]
    fn entries_mut(&mut self) -> &mut [MaybeUninit<T>] {
        self
    }
}
