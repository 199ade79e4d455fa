//! Counting the set bits of many words.
//!
//! A default x86-64 build may use neither `popcnt` nor AVX2, and counts several times slower
//! without them. So each pass over a set is compiled twice there, and the processor picks.
#![allow(unsafe_code)]

use core::array::from_fn;

use super::line::WORDS;

/// A copy of one line. Scattered lines come singly, and as copies they become vector code with no loop.
type Words = [u64; WORDS];

/// Runs `pass`. What is inlined into it counts with the best instructions at hand.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn with_fast_counts<R>(pass: impl FnOnce() -> R) -> R {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    {
        cpufeatures::new!(wide_registers, "avx2", "popcnt");

        #[target_feature(enable = "avx2,popcnt")]
        fn widely<R>(pass: impl FnOnce() -> R) -> R {
            pass()
        }

        if wide_registers::get() {
            // SAFETY: the processor has both features, and the system supports them.
            return unsafe { widely(pass) };
        }
    }
    pass()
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

/// Sets in `target` the bits of `source`, of the same length, and counts the new ones.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn merge_counting(target: &mut [u64], source: &[u64]) -> usize {
    if let (Ok(old), Ok(source)) = (Words::try_from(&*target), Words::try_from(source)) {
        target.copy_from_slice(&from_fn::<_, WORDS, _>(|index| old[index] | source[index]));
        return count(from_fn(|index| source[index] & !old[index]));
    }
    let mut new = 0;
    for (target, source) in target.iter_mut().zip(source) {
        new += (source & !*target).count_ones() as usize;
        *target |= source;
    }
    new
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn count(words: Words) -> usize {
    let mut ones = 0;
    for word in words {
        ones += word.count_ones() as usize;
    }
    ones
}
