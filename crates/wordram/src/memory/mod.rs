//! Memory that may never be written, and the cache lines that it is cut into.

#[cfg(feature = "alloc")]
mod buffer;
mod raw;

#[cfg(feature = "alloc")]
pub use buffer::Buffer;
pub use raw::{fill, prefetch};

/// The bytes of a cache line.
pub const LINE: usize = 64;

/// The least power of two of entries that fills a line; `usize::MAX` for entries without a size.
///
/// ```
/// use wordram::memory::line_len;
/// assert_eq!([line_len::<u32>(), line_len::<[u8; 20]>(), line_len::<[u8; 99]>()], [16, 4, 1]);
/// ```
pub const fn line_len<T>() -> usize {
    match size_of::<T>() {
        0 => usize::MAX,
        size => LINE.div_ceil(size).next_power_of_two(),
    }
}

/// The length to which something of length `len` grows if it needs `least`: at least double, so that
/// growing is amortized O(1). `None` if it need not grow.
///
/// ```
/// assert_eq!([10, 11, 50].map(|least| wordram::memory::grown(10, least)), [None, Some(20), Some(50)]);
/// ```
#[inline]
pub fn grown(len: usize, least: usize) -> Option<usize> {
    (least > len).then(|| least.max(len.saturating_mul(2)))
}
