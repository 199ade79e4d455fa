//! Large words, bit searches and fields against `num-bigint`.

use arbitrary::Arbitrary;
use num_bigint::BigUint;
use replay::{Script, Value, describe, expect, expect_items};
use serde::{Deserialize, Serialize};
use wordram::{Field, LargeWord, Word, ones_from, plain};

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
    Apply { operator: Operator, words: [Value; 3], shortened: u16 },
    Not,
    ShiftLeft(u16),
    ShiftRight(u16),
    Write { offset: u16, width: u8, value: u64 },
}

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
    for operation in replay::paced(operations, |_| false) {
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
        }
        large = new;
    }
    let last = big(large);
    expect!(format!("{large} {large:#x} {large:b}"), format!("{last} {last:#x} {last:b}"));
}

fn apply<W: Word, const C: usize>(
    operator: Operator,
    left: LargeWord<W, C>,
    right: LargeWord<W, C>,
) -> (LargeWord<W, C>, BigUint) {
    let (big_left, big_right) = (big(left), big(right));
    expect!(left.cmp(&right), big_left.cmp(&big_right));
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
        _ => {}
    }
    match operator {
        Operator::Divide | Operator::Remainder if big_right == BigUint::ZERO => {
            expect!(left.checked_div(right), None);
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
