//! Iterators that skip any number of items in O(1), which those from `Iterator::map` cannot.

/// Implements the iterator traits and `Debug` for a type that has an iterator in its field `inner`, and
/// that makes an item from each of that iterator's. The type's parameters include `T` and `M`.
macro_rules! jumping {
    ([$($generics:tt)*] $name:ident<$($arguments:tt),*>, $item:ty, |$this:ident, $inner:pat_param| $make:expr) => {
        impl<$($generics)*> Iterator for $name<$($arguments),*>
        where
            T: Copy,
            M: crate::Memory<T>,
        {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                let $inner = self.inner.next()?;
                let $this = self;
                Some($make)
            }

            #[inline]
            fn nth(&mut self, skipped: usize) -> Option<$item> {
                let $inner = self.inner.nth(skipped)?;
                let $this = self;
                Some($make)
            }

            fn count(self) -> usize {
                self.len()
            }

            fn last(mut self) -> Option<$item> {
                self.next_back()
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $name<$($arguments),*>
        where
            T: Copy,
            M: crate::Memory<T>,
        {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.nth_back(0)
            }

            #[inline]
            fn nth_back(&mut self, skipped: usize) -> Option<$item> {
                let $inner = self.inner.nth_back(skipped)?;
                let $this = self;
                Some($make)
            }
        }

        impl<$($generics)*> ExactSizeIterator for $name<$($arguments),*>
        where
            T: Copy,
            M: crate::Memory<T>,
        {}
        impl<$($generics)*> core::iter::FusedIterator for $name<$($arguments),*>
        where
            T: Copy,
            M: crate::Memory<T>,
        {}

        impl<$($generics)*> core::fmt::Debug for $name<$($arguments),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).field("left", &self.inner.len()).finish_non_exhaustive()
            }
        }
    };
}

pub(crate) use jumping;
