//! The invariant of the tags, as a program for the tests and the fuzzers.

use super::{Tags, Width, distance};
use crate::key_table::{KeyTable, number};

impl<G: Width> Tags<G> {
    /// Panics if a rule is broken, or if a key from `universe` on is present. O(1) for each tag.
    pub(crate) fn check(&self, universe: usize) {
        assert!(self.count <= universe && universe <= self.capacity(), "too few tags");
        assert!(self.capacity() <= Self::most_keys(), "too many tags");
        assert!(self.owners.len() >= self.capacity(), "too few owners");
        for position in 0..self.count {
            let key = self.key(position);
            assert!(key < universe, "position {position} has no key");
            assert!(
                self.position_of(key) == Some(position),
                "key {key} does not find its position"
            );
        }
        (0..self.capacity()).for_each(|key| self.check_tag(key));
    }

    /// A key whose tag names a position owns that position. Any other tag is reset before the same
    /// tag is given out again.
    fn check_tag(&self, key: usize) {
        if let Some(position) = self.position_of(key) {
            return assert!(self.key(position) == key, "key {key} has another's position");
        }
        let next = self.tag_for(self.count);
        let until_issued = distance(next, self.tags()[key]);
        let until_reset = key.wrapping_sub(number(next)) % Self::most_keys();
        assert!(until_reset < until_issued, "absent key {key} would turn present");
    }
}
