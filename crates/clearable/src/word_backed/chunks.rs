//! A `PackedArray` in chunks of words, to compare and hash it without taking its entries apart.

use core::hash::{Hash, Hasher};

use super::window::{Window, copy_bits, join, trim};
use super::{Backing, PackedArray};

/// The entries of a chunk. They fill whole words, and at most this many.
pub(crate) const CHUNK: usize = 512;

/// Gives the entries of an array, packed as they would be under a fill value of zero.
struct Chunks<'a, B> {
    array: &'a PackedArray<B>,
    window: Window<'a>,
    /// 64 fill values, which take as many words as an entry has bits.
    fills: [u64; 64],
    buffer: [u64; CHUNK],
}

impl<'a, B: Backing> Chunks<'a, B> {
    #[inline]
    fn new(array: &'a PackedArray<B>) -> Self {
        let mut fills = [0; 64];
        if array.fill_value() != 0 {
            pack(&mut fills, 64, array.width(), |_, _| array.fill_value());
        }
        Self { array, window: Window::EMPTY, fills, buffer: [0; CHUNK] }
    }

    /// The chunk from entry `start` on, and the number of its entries.
    fn at(&mut self, start: usize) -> (&mut [u64], usize) {
        let (array, count) = (self.array, CHUNK.min(self.array.len() - start));
        let (first_bit, len) = (offset(start, array.width()), offset(count, array.width()));
        let bits = first_bit..first_bit + len;
        let words = copy_bits(&mut self.window, array.backing(), bits, &mut self.buffer);
        if array.fill_value() != 0 {
            for period in words.chunks_mut(array.width() as usize) {
                period.iter_mut().zip(&self.fills).for_each(|(word, fills)| *word ^= fills);
            }
            trim(words, len);
        }
        (words, count)
    }
}

/// Whether two arrays of one length and one width have the same entries.
pub(super) fn are_equal<B: Backing>(ours: &PackedArray<B>, theirs: &PackedArray<B>) -> bool {
    let (mut our_chunks, mut their_chunks) = (Chunks::new(ours), Chunks::new(theirs));
    (0..ours.len()).step_by(CHUNK).all(|start| our_chunks.at(start) == their_chunks.at(start))
}

/// Arrays of different widths can be equal, so each chunk is hashed at the least width that its
/// entries need. That is the array's own width as soon as one entry has the highest bit.
pub(super) fn hash<B: Backing>(array: &PackedArray<B>, state: &mut impl Hasher) {
    let (mut chunks, width) = (Chunks::new(array), array.width());
    for start in (0..array.len()).step_by(CHUNK) {
        let (words, count) = chunks.at(start);
        let needed = least_width(words, count, width);
        if (1..width).contains(&needed) {
            pack(words, count, needed, |words, index| entry(words, index, width));
        }
        state.write_u8(needed as u8);
        u64::hash_slice(&words[..offset(count, needed).div_ceil(64) as usize], state);
    }
}

/// The bits that the greatest of the `count` entries in `words` needs.
fn least_width(words: &[u64], count: usize, width: u32) -> u32 {
    if words.iter().all(|&word| word == 0) {
        return 0;
    }
    let mut seen = 0;
    for index in 0..count {
        seen |= entry(words, index, width);
        // To stop at once would be a branch that cannot be predicted.
        if index % 8 == 7 && seen >> (width - 1) != 0 {
            break;
        }
    }
    u64::BITS - seen.leading_zeros()
}

/// Packs `count` entries of `width` bits into `words`, and zeroes the rest of the last word. `entry`
/// gets each index, and may read its value from `words` if it is packed there at a greater width.
#[inline]
fn pack(words: &mut [u64], count: usize, width: u32, entry: impl Fn(&[u64], usize) -> u64) {
    let (mut done, mut pending, mut pending_bits) = (0, 0, 0);
    for index in 0..count {
        let value = entry(words, index);
        pending |= value << pending_bits;
        pending_bits += width;
        if pending_bits >= 64 {
            words[done] = pending;
            done += 1;
            pending_bits -= 64;
            pending = value.unbounded_shr(width - pending_bits);
        }
    }
    if pending_bits > 0 {
        words[done] = pending;
    }
}

#[inline]
fn entry(words: &[u64], index: usize, width: u32) -> u64 {
    let (first, last) = (offset(index, width), offset(index + 1, width) - 1);
    join(words[(first / 64) as usize], words[(last / 64) as usize], first, width)
}

#[inline]
fn offset(index: usize, width: u32) -> u64 {
    index as u64 * u64::from(width)
}
