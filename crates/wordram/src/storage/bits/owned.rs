//! Making, copying and growing a set that owns its memory, for every such type at once.
#![allow(clippy::missing_errors_doc, reason = "it has no page")]

use core::fmt::Display;

use super::{Rule, Subset};
use crate::blocks::BlockStore;
use crate::plumbing::{grown_within, or_panic};

/// A public set type around a [`Subset`]. It says how to get memory, and gets the rest from here.
pub trait OwnedSet<const TIGHT: bool>: Sized {
    /// Where its words are.
    type Store: BlockStore<u64>;
    /// Why it cannot have a universe.
    type Error: Display;

    /// The set itself.
    fn subset(&self) -> &Subset<Self::Store, TIGHT>;

    /// The set itself, for changing.
    fn subset_mut(&mut self) -> &mut Subset<Self::Store, TIGHT>;

    /// The empty set.
    fn try_empty(universe: usize) -> Result<Self, Self::Error>;

    /// Changes the universe, or nothing.
    fn try_set_universe(&mut self, universe: usize) -> Result<(), Self::Error>;

    /// The error for a `universe` that cannot be allocated.
    fn refusal(universe: usize) -> Self::Error;

    /// The greatest universe that the type allows.
    fn most_universe() -> usize {
        usize::MAX
    }

    /// The set of these `members`, in the least universe that holds them.
    #[track_caller]
    fn of_members(members: &[usize]) -> Self {
        let universe = match members.iter().max() {
            Some(greatest) => greatest.saturating_add(1),
            None => 0,
        };
        let mut set = or_panic(Self::try_empty(universe));
        set.subset_mut().insert_each(members.iter().copied());
        set
    }

    /// A new set of the numbers that `rule` picks, in the greater of the two universes.
    #[track_caller]
    fn of_combination(
        left: &Subset<impl BlockStore<u64>, TIGHT>,
        right: &Subset<impl BlockStore<u64>, TIGHT>,
        rule: Rule,
    ) -> Self {
        let universe = left.universe().max(right.universe());
        let mut set = or_panic(Self::try_empty(universe));
        set.subset_mut().insert_all(left.combine(right, rule));
        set
    }

    /// A copy, whose cost follows the present lines.
    #[track_caller]
    fn duplicate(&self) -> Self {
        let mut copy = or_panic(Self::try_empty(self.subset().universe()));
        copy.subset_mut().copy_from(self.subset());
        copy
    }

    /// Becomes a copy of `source`. It allocates only if the universes differ.
    #[track_caller]
    fn duplicate_from(&mut self, source: &Self) {
        if self.subset().universe() == source.subset().universe() {
            self.subset_mut().copy_from(source.subset());
        } else {
            *self = source.duplicate();
        }
    }

    /// Makes the universe at least `least`, and doubles it if it must grow and may.
    #[inline]
    fn try_cover(&mut self, least: usize) -> Result<(), Self::Error> {
        match grown_within(self.subset().universe(), least, Self::most_universe()) {
            Some(universe) => self.try_set_universe(universe),
            None => Ok(()),
        }
    }

    /// Grows the universe, if it must, to hold `member`.
    #[inline]
    fn try_admit(&mut self, member: usize) -> Result<(), Self::Error> {
        if member < self.subset().universe() {
            return Ok(());
        }
        match member.checked_add(1) {
            Some(least) => self.try_cover(least),
            None => Err(Self::refusal(member)),
        }
    }
}
