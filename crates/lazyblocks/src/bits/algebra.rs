//! Questions about two sets. Their universes may differ.

use core::ops::ControlFlow::{Break, Continue};

use super::Subset;
use super::counting::{self, with_fast_counts};
use crate::blocks::{BlockStore, End, overlay};

/// A long run is tested this many words at a time, so that an early conflict ends the test.
const CHUNK: usize = 64;

/// Whether `conflict` is zero for each present word of `walked` and the same word of `probed`.
fn never(
    walked: &impl BlockStore<u64>,
    probed: &impl BlockStore<u64>,
    conflict: impl Fn(u64, u64) -> u64,
) -> bool {
    let any_in = |words: &[u64], other: &[u64]| {
        words.iter().zip(other).fold(0, |any, (&a, &b)| any | conflict(a, b)) != 0
    };
    let outcome = overlay(
        walked,
        probed,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |words, other| {
            let found = match other {
                None => words.chunks(CHUNK).any(|chunk| any_in(chunk, &[0; CHUNK])),
                Some(other) => {
                    let (ours, our_rest) = words.as_chunks::<CHUNK>();
                    let (theirs, their_rest) = other.as_chunks::<CHUNK>();
                    ours.iter().zip(theirs).any(|(a, b)| any_in(a, b))
                        || any_in(our_rest, their_rest)
                }
            };
            if found { Break(()) } else { Continue(()) }
        },
    );
    outcome.is_continue()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn count_shared(walked: &impl BlockStore<u64>, probed: &impl BlockStore<u64>) -> usize {
    let mut shared = 0;
    _ = overlay(
        walked,
        probed,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |words, other| {
            if let Some(other) = other {
                shared += counting::count_shared(words, other);
            }
            Continue(())
        },
    );
    shared
}

/// The *smaller* set below is the one with fewer members. The counts of accesses leave out one for
/// each block that is prefetched; see [`BlockStore::upcoming`].
impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    /// Whether `other` has every member. One access for each present block of `self`.
    pub fn is_subset(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) -> bool {
        self.len <= other.len && never(&self.words, &other.words, |own, other| own & !other)
    }

    /// Whether the sets share no member. One access for each present block of the smaller.
    pub fn is_disjoint(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) -> bool {
        if self.len <= other.len {
            never(&self.words, &other.words, |a, b| a & b)
        } else {
            never(&other.words, &self.words, |a, b| a & b)
        }
    }

    /// How many members the sets share. One access for each present block of the smaller.
    pub fn intersection_len(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) -> usize {
        with_fast_counts(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                if self.len <= other.len {
                    count_shared(&self.words, &other.words)
                } else {
                    count_shared(&other.words, &self.words)
                }
            },
        )
    }

    /// The least member of `other` that is outside this universe. Unless the universe of `other` is
    /// greater, it is O(1); else it costs what [`nearest`](Self::nearest) does.
    #[inline]
    pub fn first_outside(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) -> Option<usize> {
        other.nearest(self.universe, End::Front)
    }
}
