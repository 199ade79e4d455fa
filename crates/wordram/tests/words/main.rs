//! Every small case in full, laws, and random scripts against the oracle.

mod laws;

use std::panic::{AssertUnwindSafe, catch_unwind};

use wordram::{Error, Field, Word, plain};

fn assert_plain_matches_hardware<W: Word>(word: W) {
    assert_eq!(plain::highest_bit(word), word.highest_bit(), "{word:b}");
    assert_eq!(plain::lowest_bit(word), word.lowest_bit(), "{word:b}");
}

#[test]
fn plain_bit_search_on_every_u8_and_u16() {
    (0..=u8::MAX).for_each(assert_plain_matches_hardware);
    (0..=u16::MAX).for_each(assert_plain_matches_hardware);
}

#[test]
fn plain_bit_search_on_every_pair_and_run_of_bits() {
    fn check<W: Word>() {
        for high in 0..W::BITS {
            for low in 0..=high {
                assert_plain_matches_hardware(W::ONE.shift_left(high) | W::ONE.shift_left(low));
                assert_plain_matches_hardware(W::low_mask(high + 1) & !W::low_mask(low));
            }
        }
    }
    check::<u32>();
    check::<u64>();
    check::<u128>();
}

#[test]
fn repeated_fields_of_every_width_and_count() {
    fn check<W: Word>() {
        for width in 1..=W::BITS {
            for field in [W::ONE, W::low_mask(width)] {
                let mut expected = W::ZERO;
                for count in 0..=W::BITS / width {
                    assert_eq!(W::repeat(field, width, count), expected);
                    expected = expected.shift_left(width) | field;
                }
            }
        }
    }
    check::<u8>();
    check::<u16>();
    check::<u32>();
    check::<u64>();
    check::<u128>();
}

#[test]
#[should_panic(expected = "3 fields of 3 bits that hold 1 do not fit in 8 bits")]
fn repeated_fields_must_fit() {
    u8::repeat(1, 3, 3);
}

#[test]
fn a_refused_field_changes_nothing() {
    assert_eq!(Field::try_new(3, 0), Err(Error::Width { width: 0 }));
    assert_eq!(Field::try_new(u64::MAX, 1), Err(Error::Offset { offset: u64::MAX, width: 1 }));
    let mut words = [7_u8; 2];
    for (field, value) in [(Field::new(12, 5), 0), (Field::new(4, 5), 32)] {
        assert!(catch_unwind(AssertUnwindSafe(|| field.write(&mut words, value))).is_err());
        assert_eq!(words, [7; 2]);
    }
}

#[test]
fn no_position_of_a_long_word_wraps() {
    let far = usize::MAX / 8 + 1;
    assert_eq!(wordram::long::mask::<u8>(&(0..10), far), 0);
    for search in [wordram::long::lowest_bit, wordram::long::highest_bit] {
        let refusal = testkit::panic_message(|| search(far..far + 1, (|_| 1) as fn(usize) -> u8));
        assert_eq!(refusal.unwrap(), "the position overflows a usize");
    }
}

#[test]
fn random_operations_match_big_integers() {
    testkit::property("wordram", 1_000, &[], testkit::oracles::wordram::run);
}
