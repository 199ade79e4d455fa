//! Comparing, hashing and printing a set by its members alone, a line at a time.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use super::Subset;
use super::line::{self, WORDS};
use crate::blocks::{BlockStore, End, Stretch};

impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    /// The first word and the words of each line that has a member, from the word `from` on.
    fn lines_from(&self, from: usize) -> impl Iterator<Item = (usize, [u64; WORDS])> {
        let blocks = self.words.sorted(from..self.words.len());
        let lines = blocks.map(|block| (block.start, line::padded(block.entries)));
        lines.filter(|(_, words)| !line::is_empty(words))
    }

    /// The start of a line before which the sets are equal. Dense sets need no search for it.
    fn equal_until(&self, other: &Self) -> usize {
        let end = self.words.len().min(other.words.len());
        let mut start = 0;
        while start < end
            && let Stretch::Present(ours) = self.words.stretch(start)
            && let Stretch::Present(theirs) = other.words.stretch(start)
        {
            let pairs = ours.as_chunks::<WORDS>().0.iter().zip(theirs.as_chunks().0);
            let equal = pairs.take_while(|(ours, theirs)| line::same(ours, theirs)).count();
            if equal == 0 {
                break;
            }
            start += equal * WORDS;
        }
        start
    }

    /// The least number that is in just one of the sets.
    fn first_difference(&self, other: &Self) -> Option<usize> {
        let from = self.equal_until(other);
        let (mut ours, mut theirs) = (self.lines_from(from), other.lines_from(from));
        let (start, difference) = loop {
            match (ours.next(), theirs.next()) {
                (None, None) => return None,
                (Some(line), None) | (None, Some(line)) => break line,
                (Some(ours), Some(theirs)) if ours.0 != theirs.0 => break ours.min(theirs),
                (Some((_, ours)), Some((_, theirs))) if line::same(&ours, &theirs) => {}
                (Some((start, ours)), Some((_, theirs))) => {
                    break (start, core::array::from_fn(|index| ours[index] ^ theirs[index]));
                }
            }
        };
        Some(64 * start + wordram::ones(&difference).next()?)
    }
}

impl<S: BlockStore<u64>, R: BlockStore<u64>, const TIGHT: bool> PartialEq<Subset<R, TIGHT>>
    for Subset<S, TIGHT>
{
    fn eq(&self, other: &Subset<R, TIGHT>) -> bool {
        self.len == other.len && self.is_subset(other)
    }
}

impl<S: BlockStore<u64>, const TIGHT: bool> Eq for Subset<S, TIGHT> {}

impl<S: BlockStore<u64>, const TIGHT: bool> PartialOrd for Subset<S, TIGHT> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S: BlockStore<u64>, const TIGHT: bool> Ord for Subset<S, TIGHT> {
    fn cmp(&self, other: &Self) -> Ordering {
        let Some(number) = self.first_difference(other) else { return Ordering::Equal };
        // The lists of members agree before `number`, so the next member of each decides. A list
        // that ends there is the lesser.
        self.nearest(number, End::Front).cmp(&other.nearest(number, End::Front))
    }
}

impl<S: BlockStore<u64>, const TIGHT: bool> Hash for Subset<S, TIGHT> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len);
        for (start, words) in self.lines_from(0) {
            // One call for the place and the words is quicker than two.
            let mut line = [start as u64; WORDS + 1];
            line[1..].copy_from_slice(&words);
            u64::hash_slice(&line, state);
        }
    }
}

impl<S: BlockStore<u64>, const TIGHT: bool> fmt::Debug for Subset<S, TIGHT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
