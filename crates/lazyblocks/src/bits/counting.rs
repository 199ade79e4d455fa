//! Counting the set bits of many words.
//!
//! A default x86-64 build may use neither `popcnt` nor AVX2, and counts several times slower
//! without them. So each pass over a set is compiled twice there, and the processor picks.
#![allow(unsafe_code)]

use core::array::from_fn;
use core::hint::black_box;

use super::line::WORDS;

/// A copy of one line. Scattered lines come singly, and as copies they become vector code with no loop.
type Words = [u64; WORDS];

/// A bitwise operation on a word of the set that changes and a word of the other set. Each has a type
/// of its own, so that the loops are compiled for it.
pub(super) trait WordRule: Fn(u64, u64) -> u64 + Copy {}

impl<F: Fn(u64, u64) -> u64 + Copy> WordRule for F {}

/// Runs `pass`. What is inlined into it counts with the best instructions at hand.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn with_fast_counts<R>(pass: impl FnOnce() -> R) -> R {
    with_fast_counts_on(
        (),
        #[cfg_attr(not(debug_assertions), inline(always))]
        |()| pass(),
    )
}

/// As [`with_fast_counts`]. Of references that come as `operands`, and not as captures, the compiler
/// knows that a write to a line leaves their targets alone.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn with_fast_counts_on<A, R>(operands: A, pass: impl FnOnce(A) -> R) -> R {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    {
        cpufeatures::new!(wide_registers, "avx2", "popcnt");

        #[target_feature(enable = "avx2,popcnt")]
        fn widely<A, R>(operands: A, pass: impl FnOnce(A) -> R) -> R {
            pass(operands)
        }

        if wide_registers::get() {
            // SAFETY: the processor has both features, and the system supports them.
            return unsafe { widely(operands, pass) };
        }
    }
    pass(operands)
}

/// Counts the bits that `left` and `right`, of one length, share.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn count_shared(left: &[u64], right: &[u64]) -> usize {
    if let (Ok(left), Ok(right)) = (Words::try_from(left), Words::try_from(right)) {
        return count(from_fn(|index| left[index] & right[index]));
    }
    let mut shared = 0;
    for (left, right) in left.iter().zip(right) {
        shared += (left & right).count_ones() as usize;
    }
    shared
}

/// Replaces each word of `target` by `rule` of it and the word of `source`, which has the same
/// length. Returns the number of bits that the two shared.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn combine(target: &mut [u64], source: &[u64], rule: impl WordRule) -> usize {
    let mut shared = 0;
    for (target, &source) in target.iter_mut().zip(source) {
        shared += (*target & source).count_ones() as usize;
        *target = rule(*target, source);
    }
    shared
}

/// As [`combine`], for one line.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn combine_line(target: &mut Words, source: &Words, rule: impl WordRule) -> usize {
    let shared = count(from_fn(|index| target[index] & source[index]));
    // Otherwise the compiler keeps the sixteen counted words for the next step, and spills them.
    // Loading them again as vectors is twice as fast.
    let (target, source) = black_box((target, source));
    *target = from_fn(|index| rule(target[index], source[index]));
    shared
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn count(words: Words) -> usize {
    let mut ones = 0;
    for word in words {
        ones += word.count_ones() as usize;
    }
    ones
}
