//! Sets of small integers, at one bit each, over any [`BlockStore`].
//!
//! This is the logic of `clearable`'s bit sets and of `choicedict`, whose docs have examples. It
//! works on *lines* of 512 bits, which are the store's blocks, and skips the absent ones. Costs are
//! given in *accesses* to the store and *searches* for its next present block.

mod algebra;
mod changes;
mod combination;
mod counting;
mod line;
mod members;
mod ranges;
mod search;
mod stretches;
mod subset;
mod sweep;
mod traits;

use core::ops::{Bound, Range, RangeBounds};

pub use combination::{Combination, Rule};
pub use members::{Counted, Members, members};
pub use ranges::Absent;
pub use subset::Subset;
pub use sweep::Sweep;

use crate::blocks::BlockStore;

/// Every word of `store`, in order, with zeros for the absent ones. One access for each.
pub fn words(store: &impl BlockStore<u64>) -> impl ExactSizeIterator<Item = u64> + Clone {
    (0..store.len()).map(|index| store.entry_or(index, &0).map_or(0, |&word| word))
}

/// The numbers in `bounds` that are below `universe`.
fn clamp(bounds: impl RangeBounds<usize>, universe: usize) -> Range<usize> {
    let start = match bounds.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => start.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match bounds.end_bound() {
        Bound::Included(&end) => end.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => universe,
    };
    start.min(end).min(universe)..end.min(universe)
}
