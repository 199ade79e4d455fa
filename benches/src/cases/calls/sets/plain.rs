//! Our sets' calls on a `FixedBitSet`: its own where it has one, and else a loop over its words.

use std::ops::{Range, RangeFull};

use fixedbitset::{FixedBitSet, Ones, Zeroes};

use super::{OwnWay, looped};

const BITS: usize = usize::BITS as usize;

/// The members of a set in a range.
pub(super) struct Within<'a> {
    set: &'a FixedBitSet,
    range: Range<usize>,
    /// What is left of the word in which `range` starts.
    word: usize,
}

impl Iterator for Within<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.range.start = (self.range.start / BITS + 1) * BITS;
            self.word = *self.set.as_slice().get(self.range.start / BITS)?;
        }
        let member = self.range.start / BITS * BITS + self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        (member < self.range.end).then_some(member)
    }

    /// Only a new iterator is counted.
    fn count(self) -> usize {
        self.set.count_ones(self.range)
    }
}

/// The numbers that are no members of a set.
pub(super) struct Absent<'a>(&'a FixedBitSet, Zeroes<'a>);

impl Iterator for Absent<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.1.next()
    }

    /// Only a new iterator is counted.
    fn count(self) -> usize {
        self.0.count_zeroes(..)
    }
}

/// The methods that our sets have and `FixedBitSet` lacks, at least by these names.
pub(super) trait SameCalls {
    fn iter(&self) -> Ones<'_>;
    fn range(&self, range: Range<usize>) -> Within<'_>;
    fn absent(&self, all: RangeFull) -> Absent<'_>;
    fn first(&self) -> Option<usize>;
    fn last(&self) -> Option<usize>;
    fn successor(&self, number: usize) -> Option<usize>;
    fn predecessor(&self, number: usize) -> Option<usize>;
    fn pop_first(&mut self) -> Option<usize>;
    fn pop_last(&mut self) -> Option<usize>;
    fn retain(&mut self, keep: impl FnMut(usize) -> bool);
    fn shrink_to_fit(&mut self);
}

impl SameCalls for FixedBitSet {
    #[inline]
    fn iter(&self) -> Ones<'_> {
        self.ones()
    }

    #[inline]
    fn range(&self, range: Range<usize>) -> Within<'_> {
        let word = self.as_slice().get(range.start / BITS).copied().unwrap_or(0);
        Within { set: self, word: word & usize::MAX << (range.start % BITS), range }
    }

    #[inline]
    fn absent(&self, _: RangeFull) -> Absent<'_> {
        Absent(self, self.zeroes())
    }

    #[inline]
    fn first(&self) -> Option<usize> {
        self.minimum()
    }

    #[inline]
    fn last(&self) -> Option<usize> {
        self.maximum()
    }

    #[inline]
    fn successor(&self, number: usize) -> Option<usize> {
        self.range(number + 1..self.len()).next()
    }

    #[inline]
    fn predecessor(&self, number: usize) -> Option<usize> {
        let mut index = number / BITS;
        let mut word = self.as_slice()[index] & !(usize::MAX << (number % BITS));
        while word == 0 {
            index = index.checked_sub(1)?;
            word = self.as_slice()[index];
        }
        Some(index * BITS + word.ilog2() as usize)
    }

    #[inline]
    fn pop_first(&mut self) -> Option<usize> {
        self.minimum().inspect(|&member| self.remove(member))
    }

    #[inline]
    fn pop_last(&mut self) -> Option<usize> {
        self.maximum().inspect(|&member| self.remove(member))
    }

    fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        for (index, word) in self.as_mut_slice().iter_mut().enumerate() {
            let mut left = *word;
            while left != 0 {
                let bit = left.trailing_zeros() as usize;
                *word ^= usize::from(!keep(index * BITS + bit)) << bit;
                left &= left - 1;
            }
        }
    }

    fn shrink_to_fit(&mut self) {
        *self = self.clone();
    }
}

impl OwnWay for FixedBitSet {
    fn into_members(self) -> impl Iterator<Item = usize> {
        self.into_ones()
    }

    fn drained(&mut self) -> u64 {
        let sum = looped(self.ones());
        self.clear();
        sum
    }

    fn shared(&self, other: &Self) -> usize {
        self.intersection_count(other)
    }

    fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        rest.difference_with(other);
        rest
    }
}
