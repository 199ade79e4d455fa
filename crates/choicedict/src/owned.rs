//! The dictionary that owns its memory.

use alloc::vec::Vec;

use lazyblocks::bits::Subset;
use lazyblocks::plumbing::or_panic;
use lightpath::Blocks;
use lightpath::blocks::Buffer;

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

/// Copies only the blocks that have members, so a sparse set stays sparse.
impl Clone for ChoiceDict {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.universe());
        copy.0.copy_alike(&self.0);
        copy
    }

    /// It allocates only if the universes differ.
    fn clone_from(&mut self, source: &Self) {
        if self.universe() == source.universe() {
            self.0.copy_alike(&source.0);
        } else {
            *self = source.clone();
        }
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
        let universe = members.iter().max().map_or(0, |greatest| greatest.saturating_add(1));
        let mut set = Self::new(universe);
        set.extend(members);
        set
    }
}
