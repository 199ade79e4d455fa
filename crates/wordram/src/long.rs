//! Operations on a word that is longer than the machine's, wherever its parts lie.
//!
//! The parts are machine words, least significant first. [`LargeWord`](crate::LargeWord) keeps them
//! in an array; a caller may as well fetch each one when it is asked for. Every function takes O(1)
//! for each part that it looks at.
//!
//! ```
//! use wordram::long;
//!
//! let parts = [0_u8, 0b110, 0];
//! assert_eq!(long::lowest_bit(0..3, |index| parts[index]), Some(9));
//! assert_eq!(long::highest_bit(0..3, |index| parts[index]), Some(10));
//! assert_eq!(long::mask::<u8>(&(6..10), 1), 0b11);
//! ```

use core::ops::Range;

use crate::Word;

/// Part `index` of the long word whose set bits are `bits`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn mask<W: Word>(bits: &Range<usize>, index: usize) -> W {
    let width = W::BITS as usize;
    let first = width.saturating_mul(index);
    let below = |bit: usize| W::low_mask(bit.saturating_sub(first).min(width) as u32);
    below(bits.end) & !below(bits.start)
}

/// The position of the lowest set bit in those `parts`. It fetches none after the one it is in.
///
/// # Panics
/// If the position overflows a `usize`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn lowest_bit<W: Word>(parts: Range<usize>, part: impl Fn(usize) -> W) -> Option<usize> {
    for index in parts {
        if let Some(bit) = part(index).lowest_bit() {
            return Some(position::<W>(index, bit));
        }
    }
    None
}

/// The position of the highest set bit in those `parts`. It fetches none before the one it is in.
///
/// # Panics
/// If the position overflows a `usize`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn highest_bit<W: Word>(parts: Range<usize>, part: impl Fn(usize) -> W) -> Option<usize> {
    for index in parts.rev() {
        if let Some(bit) = part(index).highest_bit() {
            return Some(position::<W>(index, bit));
        }
    }
    None
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn position<W: Word>(index: usize, bit: u32) -> usize {
    let first = index.checked_mul(W::BITS as usize).expect("the position overflows a usize");
    first + bit as usize
}
