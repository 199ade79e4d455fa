//! Reading a backing in order, through words that it lends.
//!
//! A backing's words form one string of bits, lowest first. Bit numbers wrap where a backing of a
//! user's own is too long for them. Such a backing lends nothing, so they are not used then.

use core::ops::Range;

use bytemuck::{NoUninit, cast_slice, cast_slice_mut};
use lazyblocks::blocks::End;
use wordram::Word;

use super::{Backing, Shortcuts};

/// The most bits that a reader asks for at once. A store may spend time on each block of them.
const LOOKAHEAD: u64 = 1 << 15;
/// The bits of a cache line.
const LINE: u64 = 512;

/// What a window shows of words that are unwritten.
static ZEROS: [u8; LOOKAHEAD as usize / 8] = [0; LOOKAHEAD as usize / 8];

/// A part of a backing's string of bits.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    first_byte: u64,
    bytes: &'a [u8],
}

impl<'a> Window<'a> {
    pub(crate) const EMPTY: Self = Self { first_byte: 0, bytes: &[] };

    /// The `words` of a backing from word `first` on.
    pub(crate) fn of<W: NoUninit>(first: usize, words: &'a [W]) -> Self {
        // Eight bytes are read as one number, which on such a target would put short words in reverse.
        if cfg!(target_endian = "big") && size_of::<W>() < 8 {
            return Self::EMPTY;
        }
        Self { first_byte: first as u64 * size_of::<W>() as u64, bytes: cast_slice(words) }
    }

    /// The unwritten `words` of type `W`, or the first of them if they are many.
    pub(crate) fn of_zeros<W: NoUninit>(words: Range<usize>) -> Self {
        let len = words.len().min(ZEROS.len() / size_of::<W>()) * size_of::<W>();
        Self { first_byte: words.start as u64 * size_of::<W>() as u64, bytes: &ZEROS[..len] }
    }

    /// The bytes from that `byte` of the string on; none if it lies outside.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes_from(self, byte: u64) -> &'a [u8] {
        let skipped = usize::try_from(byte.wrapping_sub(self.first_byte)).unwrap_or(usize::MAX);
        self.bytes.get(skipped..).unwrap_or_default()
    }

    #[inline]
    fn has(self, bit: u64) -> bool {
        !self.bytes_from(bit / 8).is_empty()
    }

    /// The `width` bits from `offset` on; `None` if they lie outside, or in a last, partial word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn field(self, offset: u64, width: u32) -> Option<u64> {
        // Up to 57 bits lie within the eight bytes from their first one on.
        if cfg!(target_endian = "little")
            && width <= 57
            && let Some(word) = self.word(offset, 8)
        {
            return Some(word >> (offset % 8) & u64::MAX >> (64 - width));
        }
        let start = offset.wrapping_sub(8 * self.first_byte);
        let (words, _) = self.bytes.as_chunks::<8>();
        let word =
            |bit: u64| Some(u64::from_ne_bytes(*words.get(usize::try_from(bit / 64).ok()?)?));
        let first = word(start)?;
        Some(join(first, word(start + u64::from(width) - 1)?, start, width))
    }

    /// The word of `size` bytes whose first byte has bit `offset`; `None` if it lies outside.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn word(self, offset: u64, size: usize) -> Option<u64> {
        // After the division the sum cannot overflow, so there is only one check of bounds.
        let byte = usize::try_from(offset.wrapping_sub(8 * self.first_byte) / 8).ok()?;
        self.bytes.get(byte..byte.saturating_add(size)).map(number)
    }

    /// Those of `indices` that lie inside, for words of `size` bytes, and their values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn words(
        self,
        indices: Range<usize>,
        size: usize,
    ) -> (Range<usize>, impl DoubleEndedIterator<Item = u64>) {
        let start = indices.start.max(self.first_byte.div_ceil(size as u64) as usize);
        let bytes = self.bytes_from((start as u64).wrapping_mul(size as u64));
        let count = (bytes.len() / size).min(indices.end.saturating_sub(start));
        (start..start + count, bytes[..count * size].chunks_exact(size).map(number))
    }
}

/// The word that has these `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn number(bytes: &[u8]) -> u64 {
    let mut all = [0; 8];
    all[..bytes.len()].copy_from_slice(bytes);
    u64::from_ne_bytes(all)
}

/// The `width` bits from `offset` on, given the words with the `first` and the `last` of them.
///
/// A second load costs less than a branch that may go either way. If both words are the same, the
/// mask cuts off the second copy.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn join(first: u64, last: u64, offset: u64, width: u32) -> u64 {
    let skipped = (offset % 64) as u32;
    (first >> skipped | last << ((64 - skipped) % 64)) & u64::MAX >> (64 - width)
}

/// Moves `window` to `bit`, if it is not there yet and the backing lends words, for a pass that
/// comes from that `end`. One from the front needs nothing from bit `limit` on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn move_to<'a, B: Backing>(
    window: &mut Window<'a>,
    backing: &'a B,
    bit: u64,
    end: End,
    limit: u64,
) {
    if window.has(bit) {
        return;
    }
    let lend = |bits| B::shortcuts().window(backing, bits);
    if end == End::Front {
        *window = lend(bit..bit.saturating_add(LOOKAHEAD).min(limit));
        return;
    }
    // A backing lends words from a given one on, so this tries starts that come ever nearer. The far
    // ones are tried only at a round number, which makes their failures rare.
    let line_end = (bit | (LINE - 1)).saturating_add(1);
    for span in [LOOKAHEAD, 8 * LINE, LINE] {
        if line_end.is_multiple_of(span) {
            *window = lend(line_end - span..line_end);
            if window.has(bit) {
                return;
            }
        }
    }
    *window = lend(bit..line_end);
}

/// Copies the `bits` of `backing`, which start at a multiple of 64, to the start of `buffer`, and
/// returns that part. The rest of its last word is zero.
pub(crate) fn copy_bits<'a, 'b, B: Backing>(
    window: &mut Window<'a>,
    backing: &'a B,
    bits: Range<u64>,
    buffer: &'b mut [u64],
) -> &'b mut [u64] {
    let len = bits.end - bits.start;
    let words = &mut buffer[..len.div_ceil(64) as usize];
    let mut done = 0;
    while done < words.len() {
        let bit = bits.start + 64 * done as u64;
        move_to(window, backing, bit, End::Front, bits.end);
        let lent = window.bytes_from(bit / 8);
        let count = (lent.len() / 8).min(words.len() - done);
        if count == 0 {
            words[done] = B::shortcuts().load_field(backing, bit, (bits.end - bit).min(64) as u32);
        } else {
            cast_slice_mut(&mut words[done..][..count]).copy_from_slice(&lent[..8 * count]);
        }
        done += count.max(1);
    }
    trim(words, len);
    words
}

/// Zeroes the bits of `words` from bit `len` on, which lies in the last word or just past it.
#[inline]
pub(super) fn trim(words: &mut [u64], len: u64) {
    if let Some(last) = words.get_mut((len / 64) as usize) {
        *last &= u64::low_mask((len % 64) as u32);
    }
}
