//! When the branchless loop runs.
//!
//! It gains only where the processor cannot predict which keys are new. Elsewhere it can take three times
//! as long as a branch. So it notes which keys of a batch were new, and pauses if they follow a pattern.

use super::LEAST_PAIRS;

/// The new keys of a first pause. Each further pause in a row is twice as long.
const LEAST_PAUSE: u16 = 16;
/// With this many new keys between two batches, a batch that loses costs little.
const MOST_PAUSE: u16 = 2_048;
/// A branch is predicted well if it changes its direction less than once in this many pairs.
const PREDICTABLE: u32 = 12;
/// The longest period of a pattern that is noticed.
const MOST_PERIOD: u32 = 16;

/// What a batch has met.
#[derive(Clone, Copy, Default)]
pub(super) struct History {
    pub(super) pairs: usize,
    /// A bit for each of the last pairs, which is set if its key was new. The lowest is the last pair's.
    pub(super) new_keys: u64,
}

impl History {
    /// Whether it has long runs, or repeats itself. There must be more pairs than `MOST_PERIOD`.
    #[inline]
    fn has_pattern(self) -> bool {
        let len = self.pairs.min(u64::BITS as usize) as u32;
        // It has a bit for each pair that differs from the pair that came a period earlier.
        let changes =
            |period| (self.new_keys ^ self.new_keys >> period) << (u64::BITS - len + period);
        changes(1).count_ones() * PREDICTABLE < len
            || (2..=MOST_PERIOD).any(|period| changes(period) == 0)
    }
}

/// The last pause, which carries over from one call to the next. Its clock is the low bits of the next
/// tag, which each new key moves on by one. So it also ends when narrower tags wrap.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::tags) struct Pause {
    end: u16,
    len: u16,
}

impl Pause {
    /// The pause that starts `now`, after a batch with that `history`.
    #[inline]
    pub(super) fn after(self, history: History, now: u16) -> Self {
        if history.pairs < LEAST_PAIRS {
            return self;
        }
        if !history.has_pattern() {
            return Self::default();
        }
        let len = (2 * self.len).clamp(LEAST_PAUSE, MOST_PAUSE);
        Self { end: now.wrapping_add(len), len }
    }

    /// The new keys until it ends.
    #[inline]
    pub(super) fn rest(self, now: u16) -> usize {
        let rest = self.end.wrapping_sub(now);
        if rest <= self.len { rest.into() } else { 0 }
    }
}
