//! The kinds of memory that blocks can lie in.

use core::mem::MaybeUninit;

pub(super) mod sealed {
    use core::mem::MaybeUninit;

    /// Entries that keep their number and their bytes between calls.
    pub trait Entries<T> {
        fn entries(&self) -> &[MaybeUninit<T>];
        fn entries_mut(&mut self) -> &mut [MaybeUninit<T>];

        /// Keeps the bytes of the entries below both lengths. For owned memory, only growing can fail.
        /// Callers refuse other memory first, so neither default is reached.
        fn try_resize(&mut self, _len: usize) -> Result<(), crate::Error> {
            Err(crate::Error::Borrowed)
        }

        /// New, untouched memory of the same kind.
        fn try_another(&self, _len: usize) -> Result<Self, crate::Error>
        where
            Self: Sized,
        {
            Err(crate::Error::Borrowed)
        }
    }
}

/// Uninitialized memory: a `Buffer<T>`, an [`Inline`](super::Inline), or a `&mut` to an array or a
/// slice of `MaybeUninit<T>`. This trait is sealed.
///
/// An owned array of `MaybeUninit<T>` is not one of them. Moving it need not copy the padding of `T`,
/// and the engine keeps data there. Use `Inline`, or borrow the array.
///
/// ```compile_fail,E0277
/// let memory = [std::mem::MaybeUninit::<(bool, char)>::uninit(); 16];
/// lightpath::Blocks::<(bool, char), _>::new(memory);
/// ```
pub trait Memory<T>: sealed::Entries<T> {
    /// Whether it is a `Buffer`, and so can be resized. O(1).
    fn is_owned(&self) -> bool {
        false
    }
}

impl<T> Memory<T> for &mut [MaybeUninit<T>] {}
impl<T, const N: usize> Memory<T> for &mut [MaybeUninit<T>; N] {}

impl<T> sealed::Entries<T> for &mut [MaybeUninit<T>] {
    #[inline]
    fn entries(&self) -> &[MaybeUninit<T>] {
        self
    }

    #[inline]
    fn entries_mut(&mut self) -> &mut [MaybeUninit<T>] {
        self
    }
}

impl<T, const N: usize> sealed::Entries<T> for &mut [MaybeUninit<T>; N] {
    #[inline]
    fn entries(&self) -> &[MaybeUninit<T>] {
        *self
    }

    #[inline]
    fn entries_mut(&mut self) -> &mut [MaybeUninit<T>] {
        *self
    }
}
