//! Counting the bits.

use wordram::LargeWord;

use super::Word;
use super::forest::Forest;
use super::geometry::Geometry;
use crate::Error;

/// The words of memory that [`init`](super::init) needs: `n`, or a few more with many roots. O(1).
///
/// # Errors
/// If `t` is zero, `n` is 2^w or more, or the count overflows.
///
/// ```
/// use clearable::theorem::words_needed;
/// assert_eq!(words_needed::<u64>(1_000_000, 1), Ok(1_000_000));
/// assert_eq!(words_needed::<u64>(2_000_000, 1), Ok(2_000_021));
/// ```
pub fn words_needed<W: Word>(n: usize, t: usize) -> Result<usize, Error> {
    Forest::new(Geometry::<W>::new(n, t)?).words()
}

/// The bits that an array takes beyond n·w, the flag included. O(1).
///
/// # Errors
/// If `t` is zero or `n` is 2^w or more.
///
/// ```
/// assert_eq!(clearable::theorem::redundancy_bits::<u64>(2_000_000, 1), Ok(21 * 64 + 1));
/// ```
pub fn redundancy_bits<W: Word>(n: usize, t: usize) -> Result<u64, Error> {
    Ok(Forest::new(Geometry::<W>::new(n, t)?).start as u64 * u64::from(W::BITS) + 1)
}

/// The theorem's bound ⌈n·(t/2w)^t⌉, exactly, with a `t` above w taken as w. O(t).
///
/// For every n from 1 on, [`redundancy_bits`] is at most this.
///
/// # Errors
/// If `t` is zero or `n` is 2^w or more.
///
/// ```
/// assert_eq!(clearable::theorem::redundancy_bound::<u64>(2_000_000, 1), Ok(15_625));
/// ```
pub fn redundancy_bound<W: Word>(n: usize, t: usize) -> Result<u64, Error> {
    // n·t^t is less than 2^64 · 64^64 = 2^448.
    type Exact = LargeWord<u64, 8>;

    let t = Geometry::<W>::new(n, t)?.t();
    let numerator = (0..t).fold(Exact::from(n as u64), |product, _| product * u64::from(t).into());
    let denominator_log2 = t * (2 * W::BITS).ilog2();
    Ok(((numerator + Exact::low_mask(denominator_log2)) >> denominator_log2).words()[0])
}

/// The least t, and so the fastest array, whose [`redundancy_bits`] are at most `budget`. O(t).
///
/// # Errors
/// If `budget` is zero or `n` is 2^w or more.
///
/// ```
/// use clearable::theorem::least_t;
/// assert_eq!(least_t::<u64>(1 << 30, 1), Ok(3));
/// assert_eq!(least_t::<u64>(1 << 30, 1 << 20), Ok(1));
/// ```
pub fn least_t<W: Word>(n: usize, budget: u64) -> Result<usize, Error> {
    for t in 1..=W::BITS as usize {
        if redundancy_bits::<W>(n, t)? <= budget {
            return Ok(t);
        }
    }
    // At t = w a single bit is enough.
    Err(Error::ZeroBudget)
}
