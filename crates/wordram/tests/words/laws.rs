//! Large words of 128 bits act as a `u128` does, whatever words they are made of.

use std::array::from_fn;
use std::num::{IntErrorKind, Wrapping};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use wordram::{Error, Field, LargeWord, Word};

/// Numbers of any length. Runs of zeros and ones make the rare steps of a division common.
fn number() -> impl Strategy<Value = u128> {
    let extreme = |bytes: &'static [u8]| {
        let runs = (prop::array::uniform16(select(bytes)), 0..4_u32);
        runs.prop_map(|(bytes, log2)| u128::from_le_bytes(from_fn(|i| bytes[i >> log2])))
    };
    let full = prop_oneof![any::<u128>(), extreme(&[0, 255]), extreme(&[0, 1, 127, 128, 254, 255])];
    (full, prop_oneof![Just(0), 0..=128_u32]).prop_map(|(full, cut)| full.unbounded_shr(cut))
}

/// Mostly a number in that `radix` that may be too large, sometimes with a flaw.
fn text(radix: u32) -> impl Strategy<Value = String> {
    let digit = (0..radix, any::<bool>()).prop_map(move |(value, is_upper)| {
        let digit = char::from_digit(value, radix).unwrap();
        if is_upper { digit.to_ascii_uppercase() } else { digit }
    });
    let most = u128::MAX.ilog(radix.into()) as usize;
    let digits = prop_oneof![vec(digit.clone(), 0..3), vec(digit, most - 1..most + 4)];
    let flaws = &["", "", "", "", "+", "-", " ", "_", "é", "z", "0x", "000"][..];
    (select(flaws), digits, select(flaws))
        .prop_map(|(before, digits, after)| format!("{before}{}{after}", String::from_iter(digits)))
}

macro_rules! laws {
    ($($name:ident: $word:ty, $count:literal;)*) => {$(mod $name {
        use super::*;

        type Large = LargeWord<$word, $count>;

        fn large(number: u128) -> Large {
            Large::from_words(from_fn(|i| (number >> (i as u32 * <$word>::BITS)) as $word))
        }

        proptest! {
            #![proptest_config(testkit::seeded(1_500))]

            #[test]
            fn checked_arithmetic(left in number(), right in number()) {
                let (ours, other) = (large(left), large(right));
                prop_assert_eq!(ours.checked_add(other), left.checked_add(right).map(large));
                prop_assert_eq!(ours.checked_sub(other), left.checked_sub(right).map(large));
                prop_assert_eq!(ours.checked_mul(other), left.checked_mul(right).map(large));
                prop_assert_eq!(ours.checked_div(other), left.checked_div(right).map(large));
                prop_assert_eq!(ours.checked_rem(other), left.checked_rem(right).map(large));
            }

            #[test]
            fn overflowing_arithmetic(left in number(), right in number(), exponent in 0..140_u32) {
                let (ours, other) = (large(left), large(right));
                let widened = |(number, overflowed)| (large(number), overflowed);
                prop_assert_eq!(ours.overflowing_add(other), widened(left.overflowing_add(right)));
                prop_assert_eq!(ours.overflowing_sub(other), widened(left.overflowing_sub(right)));
                prop_assert_eq!(ours.overflowing_mul(other), widened(left.overflowing_mul(right)));
                for exponent in [exponent, exponent % 4, u32::MAX] {
                    prop_assert_eq!(ours.checked_pow(exponent), left.checked_pow(exponent).map(large));
                }
                prop_assert_eq!((Large::from_u128(left), ours.to_u128()), (Some(ours), Some(left)));
            }

            #[test]
            fn assigning_operators(left in number(), right in number(), bits in 0..128_u32) {
                same_steps!(left, right | 1, bits, [+= -= *= /= %= &= |= ^=]);
            }

            #[test]
            fn printing(number in number()) {
                same_text!(number, "{}", "{:+}", "{:7}", "{:*<45}", "{:é^46}", "{:+045}", "{:<09}");
                same_text!(number, "{:#}", "{:.2}", "{:b}", "{:#0140b}", "{:^#9b}", "{:x}", "{:#x}");
                same_text!(number, "{:>#40X}", "{:+#010X}", "{:?}", "{:#06x?}", "{:X?}");
            }

            #[test]
            fn parsing((radix, text) in (2..=36_u32).prop_flat_map(|it| (Just(it), text(it)))) {
                let expected = u128::from_str_radix(&text, radix).map(large);
                let parsed = Large::from_str_radix(&text, radix).map_err(kind);
                prop_assert_eq!(parsed, expected.map_err(|error| error.kind().clone()));
            }

            #[test]
            fn bytes(number in number(), len in 0..20_usize, beyond in 0..2_u8) {
                prop_assert!(large(number).le_bytes().eq(number.to_le_bytes()));
                prop_assert!(large(number).be_bytes().eq(number.to_be_bytes()));
                let mut bytes = number.to_le_bytes().to_vec();
                bytes.resize(len, beyond);
                let fits = len <= 16 || beyond == 0;
                let expected = fits.then(|| large(number & u128::low_mask(8 * len as u32)));
                prop_assert_eq!(Large::from_le_bytes(&bytes), expected);
                bytes.reverse();
                prop_assert_eq!(Large::from_be_bytes(&bytes), expected);
            }

            #[test]
            fn fields(number in number(), offset in 0..128_u32, width in 1..=64_u32, value: u64) {
                let width = width.min(128 - offset);
                let (field, value) = (Field::new(offset.into(), width), value >> (64 - width));
                let (mut ours, mask) = (large(number), u128::low_mask(width));
                prop_assert_eq!(u128::from(field.read(ours.words())), number >> offset & mask);
                field.write(ours.words_mut(), value);
                let written = number & !(mask << offset) | u128::from(value) << offset;
                prop_assert_eq!(ours, large(written));
            }

            #[test]
            fn selecting(number in number()) {
                let word = number as $word;
                let ones = Vec::from_iter((0..<$word>::BITS).filter(|bit| word >> bit & 1 == 1));
                for rank in (0..=<$word>::BITS).chain([256, u32::MAX]) {
                    prop_assert_eq!(word.select(rank), ones.get(rank as usize).copied());
                }
            }
        }
    })*};
}

macro_rules! same_steps {
    ($left:expr, $right:expr, $bits:expr, [$($assign:tt)*]) => {
        $(let (mut ours, mut theirs) = (large($left), Wrapping($left));
        ours $assign large($right);
        theirs $assign $right;
        prop_assert_eq!(ours, large(theirs.0), "{}", stringify!($assign));)*
        let [mut up, mut down] = [large($left); 2];
        up <<= $bits;
        down >>= $bits;
        prop_assert_eq!([up, down], [$left << $bits, $left >> $bits].map(large));
    };
}

macro_rules! same_text {
    ($number:expr, $($format:literal),*) => {
        $(prop_assert_eq!(format!($format, large($number)), format!($format, $number));)*
    };
}

fn kind(error: Error) -> IntErrorKind {
    match error {
        Error::Empty => IntErrorKind::Empty,
        Error::Digit { .. } => IntErrorKind::InvalidDigit,
        Error::TooLarge { .. } => IntErrorKind::PosOverflow,
        _ => panic!("{error} is no parsing error"),
    }
}

laws! {
    of_u8: u8, 16;
    of_u16: u16, 8;
    of_u32: u32, 4;
    of_u64: u64, 2;
    of_u128: u128, 1;
}

#[test]
fn the_limits_of_parsing_are_exact_and_named() {
    type Large = LargeWord<u32, 4>;
    assert_eq!(u128::MAX.to_string().parse(), Ok(Large::MAX));
    let one_more = "340282366920938463463374607431768211456";
    assert_eq!(one_more.parse::<Large>(), Err(Error::TooLarge { bits: 128 }));
    let flawed = "+12é".parse::<Large>().unwrap_err();
    assert_eq!(flawed.to_string(), "'é' at byte 3 is no digit in radix 10");
    assert!([0, 1, 37].iter().all(|&radix| testkit::panics(|| Large::from_str_radix("0", radix))));
    let by_zero = testkit::panic_message(|| Large::ONE.div_rem(Large::ZERO));
    assert_eq!(by_zero.unwrap(), "attempt to divide by zero");
}
