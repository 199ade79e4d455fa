//! Ways to add numbers at scattered keys, and then list those keys.

mod by_hand;
mod ours;

pub(crate) use self::by_hand::{StampsWithList, UndoList, UndoListWithoutFlags};
pub(crate) use self::ours::{ByAccumulate, ByEntry, KeptMap, NewScratchMaps};

/// The keys of one list, and the number to add at each.
pub(crate) trait Addends: ExactSizeIterator<Item = (usize, f64)> {}

impl<I: ExactSizeIterator<Item = (usize, f64)>> Addends for I {}

pub(crate) trait Accumulator: 'static {
    fn new(universe: usize) -> Self;

    /// Adds up the `lists`, gives each key with its sum to `take`, and is ready for the next round. It
    /// may leave out sums of zero, or make some up.
    fn round(&mut self, lists: impl Iterator<Item: Addends>, take: impl FnMut(usize, f64));
}

/// An accumulator that can also list every key that it has met, ascending.
pub(crate) trait Sorting: Accumulator {
    fn sorted_round(&mut self, lists: impl Iterator<Item: Addends>, take: impl FnMut(usize, f64));
}

/// Runs `add` on each pair, in the two plain loops that a program would have.
#[inline(always)]
fn each(lists: impl Iterator<Item: Addends>, mut add: impl FnMut(usize, f64)) {
    for list in lists {
        for (key, addend) in list {
            add(key, addend);
        }
    }
}
