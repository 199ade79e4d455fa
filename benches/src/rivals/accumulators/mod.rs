//! Ways to add numbers at scattered keys, and then list those keys.

mod by_hand;
mod ours;

pub(crate) use self::by_hand::{Prefetching, StampsWithList, UndoList, UndoListWithoutFlags};
pub(crate) use self::ours::{
    ByAccumulate, ByAccumulateAt, ByEntry, KeptMap, NewScratchMaps, WithoutHint,
};

/// One list of numbers to add: each of the `values`, times the `scale`, at the key beside it.
#[derive(Clone, Copy)]
pub(crate) struct Addends<'a> {
    pub(crate) keys: &'a [u32],
    pub(crate) values: &'a [f64],
    pub(crate) scale: f64,
}

impl Addends<'_> {
    #[inline(always)]
    fn pairs(self) -> impl Iterator<Item = (usize, f64)> {
        let pairs = self.keys.iter().zip(self.values);
        pairs.map(move |(&key, value)| (key as usize, self.scale * value))
    }
}

/// The lists of one round.
pub(crate) trait Lists<'a>: Iterator<Item = Addends<'a>> {}

impl<'a, I: Iterator<Item = Addends<'a>>> Lists<'a> for I {}

pub(crate) trait Accumulator: 'static {
    fn new(universe: usize) -> Self;

    /// Adds up the `lists`, gives each key with its sum to `take`, and is ready for the next round. It
    /// may leave out sums of zero, or make some up.
    fn round<'a>(&mut self, lists: impl Lists<'a>, take: impl FnMut(usize, f64));
}

/// An accumulator that can also list every key that it has met, ascending.
pub(crate) trait Sorting: Accumulator {
    fn sorted_round<'a>(&mut self, lists: impl Lists<'a>, take: impl FnMut(usize, f64));
}

/// Runs `add` on each pair, in the two plain loops that a program would have.
#[inline(always)]
fn each<'a>(lists: impl Lists<'a>, mut add: impl FnMut(usize, f64)) {
    for list in lists {
        for (key, addend) in list.pairs() {
            add(key, addend);
        }
    }
}
