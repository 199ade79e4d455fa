//! Finding a set bit by its rank, with the eight bytes of a word as eight counters.

const ONE_IN_EACH_BYTE: u64 = 0x0101_0101_0101_0101;
const TOP_OF_EACH_BYTE: u64 = ONE_IN_EACH_BYTE << 7;
/// Bit i of byte i.
const DIAGONAL: u64 = 0x8040_2010_0804_0201;

/// The position of the set bit with that `rank`, or else the number of set bits.
#[inline]
pub(super) fn select(word: u64, rank: u32) -> Result<u32, u32> {
    let totals = running_totals(ones_in_each_byte(word));
    let ones = (totals >> 56) as u32;
    if rank >= ones {
        return Err(ones);
    }
    let byte_start = 8 * count_at_most(totals, rank);
    let ones_before = (totals << 8 >> byte_start) as u8;

    // The same search again, with a counter for each bit of that byte.
    let totals = running_totals(spread((word >> byte_start) as u8));
    Ok(byte_start + count_at_most(totals, rank - u32::from(ones_before)))
}

#[inline]
fn ones_in_each_byte(word: u64) -> u64 {
    let in_pairs = word - (word >> 1 & 0x5555_5555_5555_5555);
    let in_nibbles = (in_pairs & 0x3333_3333_3333_3333) + (in_pairs >> 2 & 0x3333_3333_3333_3333);
    (in_nibbles + (in_nibbles >> 4)) & 0x0F0F_0F0F_0F0F_0F0F
}

/// Byte i of the result is bit i of `byte`.
#[inline]
fn spread(byte: u8) -> u64 {
    let one_bit_each = (u64::from(byte) * ONE_IN_EACH_BYTE) & DIAGONAL;
    // Adding 127 carries any bit to the top of its byte.
    ((one_bit_each + !TOP_OF_EACH_BYTE) & TOP_OF_EACH_BYTE) >> 7
}

/// Byte i of the result is the sum of bytes 0 to i.
#[inline]
fn running_totals(counters: u64) -> u64 {
    counters.wrapping_mul(ONE_IN_EACH_BYTE)
}

/// How many of the `counters` are at most `bound`. All are below 128.
#[inline]
fn count_at_most(counters: u64, bound: u32) -> u32 {
    let bounds = (u64::from(bound) * ONE_IN_EACH_BYTE) | TOP_OF_EACH_BYTE;
    // A greater counter borrows the top bit of its byte.
    let is_at_most = ((bounds - counters) & TOP_OF_EACH_BYTE) >> 7;
    (running_totals(is_at_most) >> 56) as u32
}
