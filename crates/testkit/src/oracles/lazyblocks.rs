//! `Subset` against `BTreeSet`, on a store that has only the methods that a user must write.

use std::collections::BTreeSet;
use std::ops::Range;
use std::vec;

use arbitrary::Arbitrary;
use lazyblocks::bits::Subset;
use lazyblocks::blocks::{Block, BlockStore, End, Opened, Reach, Stretch};
use serde::{Deserialize, Serialize};

use crate::{Key, Script, describe, expect, expect_items, paced, reach};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    universe: Key,
    tight: bool,
}

/// Each works on the first of two sets.
#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Toggle(Key),
    InsertRange(Key, Key),
    RemoveRange(Key, Key),
    Pop { last: bool },
    Union,
    Intersect,
    Subtract,
    SymmetricDifference,
    Copy,
    Clear,
    SwapSets,
}

const UNITS: [usize; 3] = [1, 64, 512];
const BLOCK_LEN: usize = 8;

/// An absent block holds ones, so a set that looks at it finds members that are not there.
struct Flagged {
    words: Vec<u64>,
    is_present: Vec<bool>,
}

impl Flagged {
    fn new(len: usize) -> Self {
        Self { words: vec![u64::MAX; len], is_present: vec![false; len.div_ceil(BLOCK_LEN)] }
    }

    fn rest_of_block(&self, index: usize) -> Range<usize> {
        index..(index + 1).next_multiple_of(BLOCK_LEN).min(self.len())
    }

    fn blocks(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.len()).step_by(BLOCK_LEN).map(|start| self.rest_of_block(start))
    }

    fn has(&self, index: usize) -> bool {
        index < self.len() && self.is_present[index / BLOCK_LEN]
    }
}

impl BlockStore<u64> for Flagged {
    const BLOCK_LEN: usize = BLOCK_LEN;
    type Runs<'a> = std::iter::Rev<Self::Sorted<'a>>;
    type Sorted<'a> = vec::IntoIter<Block<'a, u64>>;

    fn len(&self) -> usize {
        self.words.len()
    }

    fn entry_or<'a>(&'a self, index: usize, absent: &'a u64) -> Option<&'a u64> {
        self.words.get(index).map(|word| if self.has(index) { word } else { absent })
    }

    fn open(&mut self, index: usize, fill: &u64, _: Reach) -> Option<Opened<'_, u64>> {
        self.words.get(index)?;
        let fresh = !self.has(index);
        if fresh {
            let block = self.rest_of_block(index - index % BLOCK_LEN);
            self.words[block].fill(*fill);
            self.is_present[index / BLOCK_LEN] = true;
        }
        Some(Opened { entry: &mut self.words[index], fresh })
    }

    fn stretch(&self, index: usize) -> Stretch<'_, u64> {
        assert!(index < self.len(), "a stretch must start in bounds");
        let rest = &self.words[self.rest_of_block(index)];
        if self.has(index) { Stretch::Present(rest) } else { Stretch::Absent(rest.len()) }
    }

    fn stretch_mut(&mut self, index: usize) -> Option<&mut [u64]> {
        let rest = self.has(index).then(|| self.rest_of_block(index))?;
        Some(&mut self.words[rest])
    }

    /// The order is free, so it is not the one that a caller might assume.
    fn runs(&self) -> Self::Runs<'_> {
        self.sorted(0..self.len()).rev()
    }

    fn sorted(&self, entries: Range<usize>) -> Self::Sorted<'_> {
        let meets = |block: &Range<usize>| block.clone().any(|index| entries.contains(&index));
        let listed = self.blocks().filter(|block| self.has(block.start) && meets(block));
        let view = |block: Range<usize>| Block { start: block.start, entries: &self.words[block] };
        Vec::from_iter(listed.map(view)).into_iter()
    }

    fn remove(&mut self, entries: Range<usize>) {
        let is_inside = |block: &Range<usize>| block.clone().all(|index| entries.contains(&index));
        for block in Vec::from_iter(self.blocks().filter(is_inside)) {
            self.is_present[block.start / BLOCK_LEN] = false;
            self.words[block].fill(u64::MAX);
        }
    }

    fn clear(&mut self) {
        *self = Self::new(self.len());
    }

    fn make_contiguous(&mut self, fill: &u64) -> &mut [u64] {
        for index in 0..self.len() {
            self.open(index, fill, Reach::Block);
        }
        &mut self.words
    }

    fn prefetch(&self, _: usize) {}
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let universe = setup.universe.below(2_100, &UNITS) + 1;
    describe(format_args!("two sets with a universe of {universe}, tight: {}", setup.tight));
    let replay = if setup.tight { replay::<true> } else { replay::<false> };
    replay(universe, operations);
}

fn replay<const TIGHT: bool>(universe: usize, operations: &[Operation]) {
    let empty = || Subset::<_, TIGHT>::new(Flagged::new(universe.div_ceil(64)), universe);
    let (mut set, mut other) = (empty(), empty());
    let (mut model, mut other_model) = (BTreeSet::new(), BTreeSet::new());
    for operation in paced(operations, |operation| !matches!(operation, Operation::Toggle(_))) {
        match *operation {
            Operation::Toggle(key) => {
                let member = key.below(universe, &UNITS);
                expect!(set.toggle(member), !model.remove(&member) && model.insert(member));
                continue;
            }
            Operation::InsertRange(from, to) => {
                let range = from.range_to(to, universe, &UNITS);
                expect!(
                    set.insert_range(range.clone()),
                    range.filter(|&it| model.insert(it)).count()
                );
            }
            Operation::RemoveRange(from, to) => {
                let range = from.range_to(to, universe, &UNITS);
                expect!(
                    set.remove_range(range.clone()),
                    range.filter(|it| model.remove(it)).count()
                );
            }
            Operation::Pop { last: false } => expect!(set.pop(End::Front), model.pop_first()),
            Operation::Pop { last: true } => expect!(set.pop(End::Back), model.pop_last()),
            Operation::Union => {
                set.union_with(&other);
                model.extend(&other_model);
            }
            Operation::Intersect => {
                set.intersect_with(&other);
                model = &model & &other_model;
            }
            Operation::Subtract => {
                set.difference_with(&other);
                model = &model - &other_model;
            }
            Operation::SymmetricDifference => {
                set.symmetric_difference_with(&other);
                model = &model ^ &other_model;
            }
            Operation::Copy => {
                set.copy_from(&other);
                model.clone_from(&other_model);
            }
            Operation::Clear => {
                set.clear();
                model.clear();
            }
            Operation::SwapSets => {
                (set, other) = (other, set);
                (model, other_model) = (other_model, model);
            }
        }
        expect!(set.len(), model.len());
        expect_items("the members", set.iter().rev(), model.iter().rev().copied());
        expect!(set.cmp(&other), model.cmp(&other_model));
        expect!(
            [set == other, set.is_subset(&other)],
            [model == other_model, model.is_subset(&other_model)]
        );
        let has_empty_block = set.store().runs().any(|it| it.entries.iter().all(|&word| word == 0));
        assert!(!(TIGHT && has_empty_block), "a tight set keeps an empty block");
        reach("an empty block is present", has_empty_block);
    }
}
