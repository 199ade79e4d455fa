//! Listing a union, an intersection or a difference.

use core::array::from_fn;
use core::fmt;
use core::iter::FusedIterator;

use super::Subset;
use super::counting::{count, with_fast_counts};
use super::line::{self, Line};
use super::stretches::remove_empty_lines;
use crate::blocks::{Block, BlockStore, End};

/// With this many members in a line, a copy of it is likely to keep one.
const DENSE_LINE: usize = 8;
/// A result with this many times fewer members than the copied set is searched for empty lines.
const SMALL_RESULT: usize = 16;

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
    line: Line,
    has_started: bool,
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
    #[inline]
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
        Combination {
            left: self.operand(left),
            right: other.operand(right),
            rule,
            line: Line::default(),
            has_started: false,
        }
    }

    /// Adds the members of `combination`, at the cost of listing its lines. An empty set takes a
    /// new combination of dense sets faster, and may then keep blocks without members unless it is tight.
    ///
    /// # Panics
    /// If the universe is less than that of one of its sets. Nothing changes then.
    #[inline]
    #[track_caller]
    pub fn insert_all<'a, A: BlockStore<u64>, B: BlockStore<u64>>(
        &mut self,
        mut combination: Combination<'a, A, B, A::Sorted<'a>, B::Sorted<'a>, TIGHT>,
    ) {
        let (left, right, rule) = (combination.left.set, combination.right.set, combination.rule);
        let needed = left.universe.max(right.universe);
        assert!(needed <= self.universe, "a universe of {needed} is needed, not {}", self.universe);
        if self.is_empty() && !combination.has_started {
            // The copy is of the set that leaves the least work, or that must be walked anyway.
            let copies_left = match rule {
                Rule::Union | Rule::SymmetricDifference => left.len >= right.len,
                Rule::Intersection => left.len <= right.len,
                Rule::Difference => true,
            };
            let is_done = if copies_left {
                self.copy_and_change(left, right, rule)
            } else {
                self.copy_and_change(right, left, rule)
            };
            if is_done {
                return;
            }
        }
        with_fast_counts(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                let mut next = Some(combination.line.to_words());
                while let Some((start, words)) = next {
                    if !line::is_empty(&words) {
                        self.insert_line(start, words);
                    }
                    next = next_line(&mut combination.left, &mut combination.right, rule);
                }
            },
        );
    }

    /// Makes this set a copy of `first`, and changes it by `second`. If many of the copied lines are
    /// likely to turn empty, it does nothing instead. Returns whether it made the copy.
    #[inline]
    fn copy_and_change(
        &mut self,
        first: &Subset<impl BlockStore<u64>, TIGHT>,
        second: &Subset<impl BlockStore<u64>, TIGHT>,
        rule: Rule,
    ) -> bool {
        if matches!(rule, Rule::Intersection | Rule::Difference) && !first.is_dense() {
            return false;
        }
        self.words.clear();
        self.words.copy_present(&first.words, &0);
        self.len = first.len;
        match rule {
            Rule::Union => self.union_with(second),
            Rule::Intersection => self.intersect_with(second),
            Rule::Difference => self.difference_with(second),
            Rule::SymmetricDifference => self.symmetric_difference_with(second),
        }
        // Later passes over a small result should not pay for all the lines of `first`.
        if !TIGHT && self.len < first.len / SMALL_RESULT {
            for run in first.words.runs() {
                remove_empty_lines(&mut self.words, run.start..run.start + run.entries.len());
            }
        }
        true
    }

    /// Whether the present lines have at least `DENSE_LINE` members on average. It stops counting
    /// them when they are too many.
    #[inline]
    fn is_dense(&self) -> bool {
        let most_words = self.len / DENSE_LINE * line::WORDS;
        let add = |words: usize, run: Block<'_, u64>| {
            Some(words + run.entries.len()).filter(|&words| words <= most_words)
        };
        self.words.len() <= most_words || self.words.runs().try_fold(0, add).is_some()
    }

    #[inline]
    fn operand(&self, walked: bool) -> Operand<'_, S, S::Sorted<'_>, TIGHT> {
        let blocks = if walked { Some(self.words.sorted(0..self.words.len())) } else { None };
        Operand { set: self, blocks, peeked: None }
    }
}

/// The start of the next line that is walked, and the words that `rule` picks there.
#[inline]
fn next_line<'a, const TIGHT: bool>(
    left: &mut Operand<'a, impl BlockStore<u64>, impl Iterator<Item = Block<'a, u64>>, TIGHT>,
    right: &mut Operand<'a, impl BlockStore<u64>, impl Iterator<Item = Block<'a, u64>>, TIGHT>,
    rule: Rule,
) -> Option<(usize, [u64; line::WORDS])> {
    let start = left.peek().into_iter().chain(right.peek()).min()?;
    let (left, right) = (left.words_at(start), right.words_at(start));
    Some((start, from_fn(|index| rule.apply(left[index], right[index]))))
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
        self.line.take(End::Front, |line| {
            self.has_started = true;
            let (start, words) = next_line(&mut self.left, &mut self.right, self.rule)?;
            line.load(start, &words);
            Some(())
        })
    }

    #[inline]
    fn count(mut self) -> usize {
        if self.has_started {
            let rest =
                core::iter::from_fn(|| next_line(&mut self.left, &mut self.right, self.rule));
            return self.line.len() + rest.map(|(_, words)| count(words)).sum::<usize>();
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
