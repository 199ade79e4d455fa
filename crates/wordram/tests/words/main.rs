//! Every small case in full, and random ones against the oracle.

mod oracle;

use std::panic::{AssertUnwindSafe, catch_unwind};

use wordram::{Error, Field, LargeWord, Word, plain};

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
fn two_bytes_divide_and_multiply_as_u16() {
    let large = |value: u16| LargeWord::from_words(value.to_le_bytes());
    for left in (0..=u16::MAX).step_by(257) {
        for right in (1..600).chain((600..=u16::MAX).step_by(97)) {
            assert_eq!(large(left) / large(right), large(left / right));
            assert_eq!(large(left) * large(right), large(left.wrapping_mul(right)));
        }
    }
}

#[test]
fn sixteen_bytes_act_and_print_as_u128() {
    let large = |value: u128| LargeWord::from_words(value.to_le_bytes());
    let values =
        [0, 1, 9, 10, 255, 256, 10_u128.pow(19), 1 << 64, u64::MAX.into(), 1 << 127, u128::MAX];
    for left in values {
        macro_rules! same_text {
            ($($format:literal),*) => {$(assert_eq!(format!($format, large(left)), format!($format, left));)*};
        }
        same_text!(
            "{}", "{:+}", "{:7}", "{:*<45}", "{:é^46}", "{:+045}", "{:<09}", "{:#}", "{:.2}"
        );
        same_text!("{:b}", "{:#0140b}", "{:x}", "{:#x}", "{:>#40X}", "{:+#010X}", "{:^#9b}");
        assert_eq!([large(left).count_ones(), Word::count_ones(left)], [left.count_ones(); 2]);
        for right in values {
            assert_eq!(large(left).checked_add(large(right)), left.checked_add(right).map(large));
            assert_eq!(large(left).checked_sub(large(right)), left.checked_sub(right).map(large));
            assert_eq!(large(left).checked_mul(large(right)), left.checked_mul(right).map(large));

            let (mut ours, mut theirs) = (large(left), std::num::Wrapping(left));
            macro_rules! same_steps {
                ([$($assign:tt)*] [$($shift:tt)*]) => {
                    $(ours $assign large(right | 2); theirs $assign right | 2; assert_eq!(ours, large(theirs.0));)*
                    $(ours $shift 3; theirs $shift 3; assert_eq!(ours, large(theirs.0));)*
                };
            }
            same_steps!([+= *= ^= -= |= /= += &= %=] [<<= >>=]);
        }
    }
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
fn random_operations_match_big_integers() {
    replay::property("wordram", 1_000, &[], oracle::run);
}
