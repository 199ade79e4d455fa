//! Release 0.3.0 made these digests. The same writes on the same garbage must leave the same words,
//! even in the cells that the format leaves open.

use clearable::theorem::{Word, init, words_needed, write};

/// An odd multiplier that mixes well.
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;
const MOST_WRITES: usize = 3_000;

/// A digest of the memory and the flag, at three points of each of three orders of writes.
fn digest<W: Word>(n: usize, t: usize) -> u64 {
    let garbage = |address: u64| W::truncate(address.wrapping_mul(MIXER) >> 7);
    let mut memory = Vec::from_iter((0..words_needed::<W>(n, t).unwrap() as u64).map(garbage));
    let leaves = n.div_ceil(22);
    let writes = leaves.min(MOST_WRITES);
    let mut digest = 0_u64;
    // The orders are ascending, descending and scattered.
    for stride in [1, leaves - 1, 7_919] {
        let mut flag = init(&mut memory, n, t).unwrap();
        for step in 1..=writes {
            let index = ((step - 1) * stride % leaves * 22 + step % 22).min(n - 1);
            write(&mut memory, &mut flag, index, W::truncate(!(step as u64)));
            if [writes / 8, writes / 2, writes].contains(&step) {
                for word in memory.iter().map(|word| word.low_u64()).chain([flag.into()]) {
                    digest = (digest.rotate_left(5) ^ word).wrapping_mul(MIXER);
                }
            }
        }
    }
    digest
}

#[test]
fn writes_leave_the_words_that_they_always_have() {
    assert_eq!(digest::<u8>(255, 1), 0x88c41e36ec31dcd2);
    assert_eq!(digest::<u16>(6_000, 1), 0xfd15a285633444a8);
    assert_eq!(digest::<u16>(40_000, 2), 0xd9cdd97c9dd640e9);
    assert_eq!(digest::<u16>(40_000, 3), 0xe50f9e1b00df4efb);
    assert_eq!(digest::<u32>(20_000, 1), 0x22cfc8fb27de8890);
    assert_eq!(digest::<u32>(360_000, 1), 0x6c3fa0207d458eb9);
    assert_eq!(digest::<u32>(30_000, 2), 0x720608706c7226d9);
    assert_eq!(digest::<u64>(25_000, 1), 0x95e0a383bbbdee55);
    assert_eq!(digest::<u64>(20_000, 2), 0x2179a5bd5e5eb77d);
    assert_eq!(digest::<u64>(9_000, 9), 0x51216f2c4d10a8f9);
}
