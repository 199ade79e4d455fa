//! The bits, against big integers.

use clearable::Error;
use clearable::theorem::{Word, least_t, redundancy_bits, redundancy_bound, words_needed};
use num_bigint::BigUint;

use testkit::oracles::theorem::tree_len;

fn check<W: Word>() {
    let (w, most) = (W::BITS as usize, W::MAX.low_u64().min(usize::MAX as u64 / 2) as usize);
    for t in 1..=w {
        let border = tree_len::<W>(t).saturating_mul(2 * w - 1).saturating_add(22);
        let powers = (0..usize::BITS).flat_map(|log2| [1 << log2, (1 << log2) + 1]);
        for n in powers.chain([border - 1, border, most]).filter(|&n| n <= most) {
            let denominator = BigUint::from(2 * w).pow(t as u32);
            let bound = (BigUint::from(t).pow(t as u32) * n + &denominator - 1_u8) / denominator;
            assert_eq!(BigUint::from(redundancy_bound::<W>(n, t).unwrap()), bound);

            let bits = redundancy_bits::<W>(n, t).unwrap();
            assert_eq!(bits, (words_needed::<W>(n, t).unwrap() - n) as u64 * w as u64 + 1);
            assert!(BigUint::from(bits) <= bound, "n = {n}, t = {t}");
            assert_eq!(bits == 1, n < border, "n = {n}, t = {t}");
            assert!(bits == 1 || t < n.next_power_of_two().ilog2() as usize);

            let least = least_t::<W>(n, bits).unwrap();
            assert!(least <= t && redundancy_bits::<W>(n, least).unwrap() <= bits);
            assert!(least == 1 || redundancy_bits::<W>(n, least - 1).unwrap() > bits);
        }
    }
    assert_eq!(redundancy_bound::<W>(most, usize::MAX), Ok(1));
    assert_eq!(least_t::<W>(100, 0), Err(Error::ZeroBudget));
}

#[test]
fn every_size_keeps_the_bound() {
    check::<u8>();
    check::<u16>();
    check::<u32>();
    check::<u64>();
}

#[test]
fn a_count_that_overflows_is_an_error() {
    let Err(Error::TooManyWords { n, most }) = words_needed::<u64>(usize::MAX, 1) else {
        panic!("accepted")
    };
    assert!(n == usize::MAX && words_needed::<u64>(most, 1).is_ok());
}
