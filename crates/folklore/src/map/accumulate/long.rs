//! Which calls leave the plain loop for the loops in `tags`.

use lazyblocks::memory::prefetch;
use lazyblocks::plumbing::rarely;

use super::{Key, Map, Memory, with_rows};
use crate::tags::accumulate::suits_batches;

/// A call with fewer pairs does not repay the cost of leaving the caller's code.
const LEAST_PAIRS: usize = 48;
/// An iterator that does not promise so many pairs must first bring this many new keys.
const LEAST_NEW_KEYS: usize = 64;
/// The tag of a key is prefetched this many rows early.
const AHEAD: usize = 48;

impl<V: Copy, M: Memory<V>, S> Map<V, M, S> {
    /// Whether a call with these `pairs` may be faster in those loops.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn may_gain(&mut self, pairs: &impl Iterator) -> bool {
        let (_, most_pairs) = pairs.size_hint();
        let may_be_long = most_pairs.is_none_or(|most| most >= LEAST_PAIRS);
        suits_batches::<V>() && may_be_long && self.raw.tags().is_some()
    }

    /// As `accumulate`, for a call that may gain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn accumulate_long<X>(
        &mut self,
        mut pairs: impl Iterator<Item = (usize, X)>,
        start: V,
        mut combine: impl FnMut(&mut V, X),
    ) {
        let (promised, _) = pairs.size_hint();
        let mut awaited = if promised < LEAST_PAIRS { LEAST_NEW_KEYS } else { 0 };
        while awaited > 0 {
            let Some((key, item)) = pairs.next() else { return };
            if self.add(key, &start, |value| combine(value, item)) {
                awaited -= 1;
            }
        }
        // The caller's registers go to the short calls, for which they matter more.
        rarely();
        self.raw.accumulate_by_tags(pairs, start, combine);
    }

    /// The `keys` with their rows, from an iterator that prefetches tags; `None` if that cannot gain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prefetching<'a, K: Key>(
        &mut self,
        keys: &'a [K],
    ) -> Option<impl Iterator<Item = (usize, usize)> + use<'a, K, V, M, S>> {
        let universe = self.universe();
        let table =
            self.raw.tags().filter(|table| keys.len() > AHEAD && table.is_large(universe))?;
        rarely();
        // The iterator must not borrow the table, which changes while it runs.
        let first_tag = table.tags().as_ptr().cast::<u8>();
        let tag_bytes = size_of_val(&table.tags()[0]);
        let later_keys = &keys[AHEAD..];
        Some(with_rows(keys).inspect(move |&(_, row)| {
            if let Some(later) = later_keys.get(row) {
                prefetch(first_tag.wrapping_add(later.widen().wrapping_mul(tag_bytes)));
            }
        }))
    }
}
