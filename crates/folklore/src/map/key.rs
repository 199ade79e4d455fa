//! The integer types in which a slice of keys can come.

use self::sealed::Widen;

mod sealed {
    pub trait Widen: Copy {
        /// The key as a `usize`. One that does not fit becomes `usize::MAX`, which no universe has.
        fn widen(self) -> usize;
    }
}

/// The type of the keys in a slice for [`accumulate_at`](crate::Map::accumulate_at), which has an
/// example: `u8`, `u16`, `u32`, `u64` or `usize`. This trait is sealed.
pub trait Key: Widen {}

macro_rules! keys {
    ($($key:ty),*) => {$(
        impl Key for $key {}

        impl Widen for $key {
            #[inline]
            fn widen(self) -> usize {
                usize::try_from(self).unwrap_or(usize::MAX)
            }
        }
    )*};
}

keys!(u8, u16, u32, u64, usize);
