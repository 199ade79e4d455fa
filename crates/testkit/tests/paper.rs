//! Statements of `docs/paper.md` about sizes that no oracle reaches.
#![cfg(feature = "clearable")]

use clearable::ClearableArray;
use clearable::theorem::{self, Representation};

#[test]
fn words_of_8_or_16_bits_never_have_many_roots() {
    for t in 1..=16 {
        assert_eq!(theorem::redundancy_bits::<u8>(u8::MAX.into(), t), Ok(1));
        assert_eq!(theorem::redundancy_bits::<u16>(u16::MAX.into(), t), Ok(1));
    }
}

#[test]
fn many_roots_stay_when_every_entry_is_written() {
    let n = 354_838;
    let mut memory = vec![0_u32; theorem::words_needed::<u32>(n, 1).unwrap()];
    let mut flag = theorem::init(&mut memory, n, 1).unwrap();
    (0..n).for_each(|index| theorem::write(&mut memory, &mut flag, index, 1));
    assert_eq!(theorem::representation(&memory, flag), Representation::ManyRoots);
}

#[test]
fn a_large_clearable_array_is_within_the_bound_for_t_1() {
    for n in (320_000..5_000_000).step_by(4_093) {
        let extra_bits = 8 * (ClearableArray::new(n, 0_u64).allocation_size() - 8 * n);
        let bound = theorem::redundancy_bound::<u64>(n, 1).unwrap();
        assert!(extra_bits as u64 <= bound, "{extra_bits} extra bits for n = {n}");
    }
}
