//! Arithmetic on runs of words, least significant first. Each function makes one pass.

use crate::Word;
use crate::double::Double;

/// Adds `addend` to `sum`, and says whether it carries out of the top.
#[inline]
pub(super) fn add<W: Word>(sum: &mut [W], addend: &[W]) -> bool {
    let mut carry = false;
    for (sum, &addend) in sum.iter_mut().zip(addend) {
        let partial = sum.wrapping_add(addend);
        *sum = partial.wrapping_add(bit(carry));
        carry = (partial < addend) | (*sum < partial);
    }
    carry
}

/// Takes `subtrahend` from `difference`, and says whether it borrows from beyond the top.
#[inline]
pub(super) fn subtract<W: Word>(difference: &mut [W], subtrahend: &[W]) -> bool {
    let mut borrow = false;
    for (difference, &subtrahend) in difference.iter_mut().zip(subtrahend) {
        let (old, partial) = (*difference, difference.wrapping_sub(subtrahend));
        *difference = partial.wrapping_sub(bit(borrow));
        borrow = (old < subtrahend) | (partial < bit(borrow));
    }
    borrow
}

/// Adds `factor` times `row` to `sum`, as far as both go, and returns the carry.
#[inline]
pub(super) fn add_multiple<W: Word>(sum: &mut [W], row: &[W], factor: W) -> W {
    let mut carry = W::ZERO;
    for (sum, &word) in sum.iter_mut().zip(row) {
        Double { high: carry, low: *sum } = W::double_product(word, factor, [*sum, carry]);
    }
    carry
}

/// Takes `factor` times `row` from `difference`, and returns the borrow.
#[inline]
pub(super) fn subtract_multiple<W: Word>(difference: &mut [W], row: &[W], factor: W) -> W {
    let mut borrow = W::ZERO;
    for (difference, &word) in difference.iter_mut().zip(row) {
        // Inverting x gives MAX - x, which turns a difference into a sum.
        let inverted = W::double_product(word, factor, [!*difference, borrow]);
        borrow = inverted.high;
        *difference = !inverted.low;
    }
    borrow
}

/// Multiplies `row` by `factor`, adds `addend`, and returns the carry.
#[inline]
pub(super) fn scale<W: Word>(row: &mut [W], factor: W, addend: W) -> W {
    let mut carry = addend;
    for word in row {
        Double { high: carry, low: *word } = W::double_product(*word, factor, [carry, W::ZERO]);
    }
    carry
}

/// Stores `source << bits` in `target`, as far as both go. `bits` is below w.
#[inline]
pub(super) fn shift_left<W: Word>(target: &mut [W], source: &[W], bits: u32) {
    let mut carry = W::ZERO;
    for (target, &word) in target.iter_mut().zip(source) {
        *target = word.shift_left(bits) | carry;
        carry = word.shift_right(W::BITS - bits);
    }
}

/// Stores `source >> bits` in `target`, which is as long. `bits` is below w.
#[inline]
pub(super) fn shift_right<W: Word>(target: &mut [W], source: &[W], bits: u32) {
    let mut carry = W::ZERO;
    for (target, &word) in target.iter_mut().zip(source).rev() {
        *target = word.shift_right(bits) | carry;
        carry = word.shift_left(W::BITS - bits);
    }
}

/// `row` without the zeros at its top.
#[inline]
pub(super) fn in_use<W: Word>(row: &[W]) -> &[W] {
    &row[..row.iter().rposition(|&word| word != W::ZERO).map_or(0, |top| top + 1)]
}

#[inline]
pub(super) fn bit<W: Word>(is_set: bool) -> W {
    W::from(u8::from(is_set))
}
