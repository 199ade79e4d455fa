//! The dictionary that owns its memory.

use alloc::vec::Vec;

use lightpath::Blocks;
use lightpath::blocks::Buffer;
use wordram::bits::Subset;
use wordram::plumbing::{OwnedSet, or_panic};

use crate::{ChoiceDict, Error, words_needed};

impl ChoiceDict {
    /// The empty set. One allocation, none of which is touched, and O(1) more.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(universe: usize) -> Self {
        or_panic(Self::try_new(universe))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If the memory cannot be allocated.
    pub fn try_new(universe: usize) -> Result<Self, Error> {
        let memory = Buffer::try_new(words_needed(universe));
        let words = Blocks::new(memory.map_err(|_| Error::Allocation { universe })?);
        Ok(Self(Subset::new(words, universe)))
    }
}

#[doc(hidden)]
impl OwnedSet<true> for ChoiceDict {
    type Store = Blocks<u64, Buffer<u64>>;
    type Error = Error;

    fn subset(&self) -> &Subset<Self::Store, true> {
        &self.0
    }

    fn subset_mut(&mut self) -> &mut Subset<Self::Store, true> {
        &mut self.0
    }

    fn try_empty(universe: usize) -> Result<Self, Error> {
        Self::try_new(universe)
    }

    fn try_set_universe(&mut self, universe: usize) -> Result<(), Error> {
        self.resize_words(universe)
    }

    fn refusal(universe: usize) -> Error {
        Error::Allocation { universe }
    }
}

/// Copies only the blocks that have members, so a sparse set stays sparse.
impl Clone for ChoiceDict {
    fn clone(&self) -> Self {
        self.duplicate()
    }

    /// It allocates only if the universes differ.
    fn clone_from(&mut self, source: &Self) {
        self.duplicate_from(source);
    }
}

/// The universe is empty; see [`ChoiceDict::grow`] and [`ChoiceDict::grow_and_insert`].
impl Default for ChoiceDict {
    fn default() -> Self {
        Self::new(0)
    }
}

/// The universe is the least that holds the members.
impl FromIterator<usize> for ChoiceDict {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        Vec::from_iter(members).into()
    }
}

/// The universe is the least that holds the members.
impl From<Vec<usize>> for ChoiceDict {
    fn from(members: Vec<usize>) -> Self {
        Self::of_members(&members)
    }
}
