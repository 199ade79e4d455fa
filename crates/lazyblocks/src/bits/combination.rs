//! Listing a union, an intersection or a difference.

use core::array::from_fn;
use core::fmt;
use core::iter::FusedIterator;

use super::Subset;
use super::line::{self, Line};
use crate::blocks::{Block, BlockStore, End};

/// Which numbers a [`Combination`] lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// The members of either set.
    Union,
    /// The members of both sets.
    Intersection,
    /// The members of the first set alone.
    Difference,
    /// The members of just one set.
    SymmetricDifference,
}

impl Rule {
    #[inline]
    fn apply(self, left: u64, right: u64) -> u64 {
        match self {
            Self::Union => left | right,
            Self::Intersection => left & right,
            Self::Difference => left & !right,
            Self::SymmetricDifference => left ^ right,
        }
    }
}

/// The members of a union, intersection or difference, ascending.
///
/// It costs one search and one access for each present block of the sets that it must walk: the
/// smaller for an intersection, the first for a difference, and else both. Before the first member
/// is taken, `count` costs only what [`Subset::intersection_len`] does.
pub struct Combination<'a, S, R, I, J, const TIGHT: bool> {
    left: Operand<'a, S, I, TIGHT>,
    right: Operand<'a, R, J, TIGHT>,
    rule: Rule,
    /// `None` at the start.
    line: Option<Line>,
}

struct Operand<'a, S, I, const TIGHT: bool> {
    set: &'a Subset<S, TIGHT>,
    /// `None` if the set is only probed, or its blocks are used up.
    blocks: Option<I>,
    peeked: Option<Block<'a, u64>>,
}

impl<'a, S, I, const TIGHT: bool> Operand<'a, S, I, TIGHT>
where
    S: BlockStore<u64>,
    I: Iterator<Item = Block<'a, u64>>,
{
    /// Where its next block starts.
    #[inline]
    fn peek(&mut self) -> Option<usize> {
        if self.peeked.is_none() {
            self.peeked = self.blocks.as_mut()?.next();
            if self.peeked.is_none() {
                self.blocks = None;
            }
        }
        Some(self.peeked?.start)
    }

    #[inline]
    fn words_at(&mut self, start: usize) -> [u64; line::WORDS] {
        match self.peeked.take_if(|block| block.start == start) {
            Some(block) => line::padded(block.entries),
            // A set that is walked has no block here, or it would have been peeked.
            None if self.blocks.is_some() => [0; line::WORDS],
            None => line::words_at(&self.set.words, start),
        }
    }
}

impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    /// The numbers that `rule` picks from this set and `other`. See [`Combination`] for the cost.
    pub fn combine<'a, R: BlockStore<u64>>(
        &'a self,
        other: &'a Subset<R, TIGHT>,
        rule: Rule,
    ) -> Combination<'a, S, R, S::Sorted<'a>, R::Sorted<'a>, TIGHT> {
        // A set is walked if a number may be picked that the other set's walk would not meet.
        let (left, right) = match rule {
            Rule::Intersection => (self.len <= other.len, self.len > other.len),
            Rule::Difference => (true, false),
            Rule::Union | Rule::SymmetricDifference => (true, true),
        };
        Combination { left: self.operand(left), right: other.operand(right), rule, line: None }
    }

    /// Adds the members of `combination`, a line at a time.
    ///
    /// # Panics
    /// If the universe is less than that of one of its sets. Nothing changes then.
    #[track_caller]
    pub fn insert_all<'a, A: BlockStore<u64>, B: BlockStore<u64>>(
        &mut self,
        mut combination: Combination<'a, A, B, A::Sorted<'a>, B::Sorted<'a>, TIGHT>,
    ) {
        let needed = combination.left.set.universe.max(combination.right.set.universe);
        assert!(needed <= self.universe, "a universe of {needed} is needed, not {}", self.universe);
        while let Some(line) = combination.line.take().or_else(|| combination.next_line()) {
            self.merge(Block { start: line.start, entries: &line.words });
        }
    }

    fn operand(&self, walked: bool) -> Operand<'_, S, S::Sorted<'_>, TIGHT> {
        let blocks = if walked { Some(self.words.sorted(0..self.words.len())) } else { None };
        Operand { set: self, blocks, peeked: None }
    }
}

impl<'a, S, R, I, J, const TIGHT: bool> Combination<'a, S, R, I, J, TIGHT>
where
    S: BlockStore<u64>,
    R: BlockStore<u64>,
    I: Iterator<Item = Block<'a, u64>>,
    J: Iterator<Item = Block<'a, u64>>,
{
    fn next_line(&mut self) -> Option<Line> {
        let start = self.left.peek().into_iter().chain(self.right.peek()).min()?;
        let (left, right) = (self.left.words_at(start), self.right.words_at(start));
        Some(Line::new(start, from_fn(|index| self.rule.apply(left[index], right[index]))))
    }
}

impl<'a, S, R, I, J, const TIGHT: bool> Iterator for Combination<'a, S, R, I, J, TIGHT>
where
    S: BlockStore<u64>,
    R: BlockStore<u64>,
    I: Iterator<Item = Block<'a, u64>>,
    J: Iterator<Item = Block<'a, u64>>,
{
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        loop {
            if let Some(member) = self.line.as_mut().and_then(|line| line.take(End::Front)) {
                return Some(member);
            }
            self.line = Some(self.next_line()?);
        }
    }

    fn count(mut self) -> usize {
        if let Some(line) = self.line {
            let rest = core::iter::from_fn(|| self.next_line());
            return rest.chain([line]).map(|line| line.len()).sum();
        }
        let (left, right) = (self.left.set, self.right.set);
        let shared = left.intersection_len(right);
        match self.rule {
            Rule::Union => left.len - shared + right.len,
            Rule::Intersection => shared,
            Rule::Difference => left.len - shared,
            Rule::SymmetricDifference => left.len - shared + (right.len - shared),
        }
    }
}

impl<S, R, I, J, const TIGHT: bool> FusedIterator for Combination<'_, S, R, I, J, TIGHT> where
    Self: Iterator
{
}

impl<S, I: Clone, const TIGHT: bool> Clone for Operand<'_, S, I, TIGHT> {
    fn clone(&self) -> Self {
        Self { blocks: self.blocks.clone(), ..*self }
    }
}

impl<S, R, I: Clone, J: Clone, const TIGHT: bool> Clone for Combination<'_, S, R, I, J, TIGHT> {
    fn clone(&self) -> Self {
        Self { left: self.left.clone(), right: self.right.clone(), ..*self }
    }
}

impl<S, R, I, J, const TIGHT: bool> fmt::Debug for Combination<'_, S, R, I, J, TIGHT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Combination").field("rule", &self.rule).finish_non_exhaustive()
    }
}
