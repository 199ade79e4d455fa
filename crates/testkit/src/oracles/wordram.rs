//! Large words, bit searches and fields against `num-bigint`.

use arbitrary::Arbitrary;
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};
use wordram::{Field, LargeWord, Word, ones_from, plain};

use crate::{Script, Value, describe, expect, expect_items};

#[derive(Arbitrary, Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Apply {
        operator: Operator,
        words: [Value; 3],
        shortened: u16,
    },
    Not,
    Power(u8),
    /// To text in that radix, to bytes and to other lengths, and back.
    Convert(u8),
    ShiftLeft(u16),
    ShiftRight(u16),
    Write {
        offset: u16,
        width: u8,
        value: u64,
    },
}

#[inline]
pub fn run(script: &Script<u8, Operation>) {
    let replays = [
        replay::<u8, 1>,
        replay::<u8, 3>,
        replay::<u16, 22>,
        replay::<u32, 5>,
        replay::<u64, 4>,
        replay::<u128, 2>,
    ];
    replays[usize::from(script.setup) % replays.len()](&script.operations);
}

fn big<W: Word, const C: usize>(large: LargeWord<W, C>) -> BigUint {
    large.words().iter().rev().fold(BigUint::ZERO, |high, &word| (high << W::BITS) + word.into())
}

fn replay<W: Word, const C: usize>(operations: &[Operation]) {
    let bits = LargeWord::<W, C>::BITS;
    describe(format_args!("LargeWord of {C} words of {} bits, starting at 1", W::BITS));
    let mask = |bits: u32| (BigUint::from(1_u8) << bits) - 1_u8;
    let mut large = LargeWord::<W, C>::ONE;
    for operation in crate::paced(operations, |_| false) {
        let old = big(large);
        let (new, expected) = match *operation {
            Operation::Apply { operator, words, shortened } => {
                let half = |i: usize| W::truncate(words[i % 3].get());
                let words = std::array::from_fn(|i| half(i) | half(i + 1).shift_left(64));
                apply(
                    operator,
                    large,
                    LargeWord::from_words(words) >> (u32::from(shortened) % bits),
                )
            }
            Operation::Not => (!large, mask(bits) - old),
            Operation::Power(exponent) => {
                let (exponent, most) = (u32::from(exponent % 12), mask(bits));
                let (power, exact) = (large.checked_pow(exponent), old.pow(exponent));
                expect!(power.is_some(), exact <= most);
                power.map_or((large, old), |power| (power, exact))
            }
            Operation::Convert(radix) => {
                convert(large, u32::from(radix) % 35 + 2);
                (large, old)
            }
            Operation::ShiftLeft(by) => {
                let by = u32::from(by) % (bits + 9);
                expect!(large.checked_shl(by), (by < bits).then_some(large << by));
                (large << by, old << by)
            }
            Operation::ShiftRight(by) => {
                let by = u32::from(by) % (bits + 9);
                expect!(large.checked_shr(by), (by < bits).then_some(large >> by));
                (large >> by, old >> by)
            }
            Operation::Write { offset, width, value } => {
                let offset = u32::from(offset) % bits;
                let width = (u32::from(width) % 64 + 1).min(bits - offset);
                let (field, value) = (Field::new(offset.into(), width), value >> (64 - width));
                let before = (&old >> offset) & mask(width);
                expect!(BigUint::from(field.read(large.words())), before);
                let later =
                    (offset..bits).filter(|&bit| old.bit(bit.into())).map(|bit| bit as usize);
                expect_items("ones_from", ones_from(large.words(), offset as usize), later);
                field.write(large.words_mut(), value);
                (large, old ^ ((before ^ BigUint::from(value)) << offset))
            }
        };
        let expected = expected & mask(bits);
        expect!(big(new), expected);
        expect!(new.highest_bit().map(u64::from), expected.bits().checked_sub(1));
        expect!(new.lowest_bit().map(u64::from), expected.trailing_zeros());
        expect!(u64::from(new.count_ones()), expected.count_ones());
        for &word in new.words() {
            expect!(plain::highest_bit(word), word.highest_bit());
            expect!(plain::lowest_bit(word), word.lowest_bit());
            expect!(word.select(word.count_ones().wrapping_sub(1)), word.highest_bit());
        }
        large = new;
    }
    convert(large, 10);
}

fn convert<W: Word, const C: usize>(large: LargeWord<W, C>, radix: u32) {
    let exact = big(large);
    expect!(format!("{large} {large:#x} {large:b}"), format!("{exact} {exact:#x} {exact:b}"));
    expect!(LargeWord::from_str_radix(&exact.to_str_radix(radix), radix), Ok(large));
    expect!(LargeWord::from_le_bytes(&exact.to_bytes_le()), Some(large));
    expect!(LargeWord::from_be_bytes(&exact.to_bytes_be()), Some(large));
    expect!(BigUint::from_bytes_le(&Vec::from_iter(large.le_bytes())), exact);
    expect!(BigUint::from_bytes_be(&Vec::from_iter(large.be_bytes())), exact);
    expect!(big(large.resize::<23>()), exact);
    expect!(large.resize::<1>().words()[0], large.words()[0]);

    expect!(large.to_u128(), u128::try_from(&exact).ok());
    let number = u128::MAX >> (3 * radix);
    let fitting = Some(BigUint::from(number)).filter(|it| *it <= big(LargeWord::<W, C>::MAX));
    expect!(LargeWord::<W, C>::from_u128(number).map(big), fitting);

    let too_large = exact + big(LargeWord::<W, C>::MAX) + 1_u8;
    expect!(LargeWord::<W, C>::from_le_bytes(&too_large.to_bytes_le()), None);
    expect!(LargeWord::<W, C>::from_str_radix(&too_large.to_str_radix(radix), radix).ok(), None);
}

fn apply<W: Word, const C: usize>(
    operator: Operator,
    left: LargeWord<W, C>,
    right: LargeWord<W, C>,
) -> (LargeWord<W, C>, BigUint) {
    let (big_left, big_right) = (big(left), big(right));
    expect!(left.cmp(&right), big_left.cmp(&big_right));
    expect!(left.overflowing_add(right), (left + right, left.checked_add(right).is_none()));
    expect!(left.overflowing_sub(right), (left - right, left < right));
    expect!(left.overflowing_mul(right), (left * right, left.checked_mul(right).is_none()));
    let fitting =
        |exact: BigUint| Some(exact).filter(|exact| *exact <= big(LargeWord::<W, C>::MAX));
    match operator {
        Operator::Add => {
            expect!(left.checked_add(right).map(big), fitting(&big_left + &big_right))
        }
        Operator::Subtract => {
            expect!(left.checked_sub(right), Some(left - right).filter(|_| left >= right))
        }
        Operator::Multiply => {
            expect!(left.checked_mul(right).map(big), fitting(&big_left * &big_right))
        }
        Operator::Remainder if big_right != BigUint::ZERO => {
            let (quotient, remainder) = left.div_rem(right);
            expect!(
                (big(quotient), big(remainder)),
                (&big_left / &big_right, &big_left % &big_right)
            );
            expect!(left.checked_rem(right), Some(remainder));
        }
        _ => {}
    }
    match operator {
        Operator::Divide | Operator::Remainder if big_right == BigUint::ZERO => {
            expect!((left.checked_div(right), left.checked_rem(right)), (None, None));
            (left, big_left)
        }
        Operator::Add => (left + right, big_left + big_right),
        Operator::Subtract => {
            (left - right, big_left + big(LargeWord::<W, C>::MAX) + 1_u8 - big_right)
        }
        Operator::Multiply => (left * right, big_left * big_right),
        Operator::Divide => (left / right, big_left / big_right),
        Operator::Remainder => (left % right, big_left % big_right),
        Operator::And => (left & right, big_left & big_right),
        Operator::Or => (left | right, big_left | big_right),
        Operator::Xor => (left ^ right, big_left ^ big_right),
    }
}
