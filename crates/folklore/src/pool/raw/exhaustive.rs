//! Every state that a tiny pool can reach. Its tags have three or four bits.

use core::cell::Cell;
use std::collections::HashSet;
use std::vec;
use std::vec::Vec;

use lazyblocks::blocks::{BlockStore, End, Reach};
use lazyblocks::memory::fill;

use super::{BlockPool, Tag};
use crate::key_table::{number, word};
use crate::tags::{Tags, Width};
use crate::testing::{check, reuse};

/// Nothing outside this test has tags of this type, so here it stands for tags of `BITS` bits.
type Narrow = u128;

std::thread_local! {
    static BITS: Cell<u32> = const { Cell::new(0) };
}

impl Width for Narrow {
    fn bits() -> u32 {
        BITS.get()
    }
}
impl Tag for Narrow {}

/// A block to itself. A present one holds its own number in every word.
type Entry = [u64; 4];
type Pool = BlockPool<Entry, Narrow>;

/// All that a pool's behaviour depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct State {
    len: usize,
    /// Renewal comes round twice while the tags do once, so the top bit makes no difference.
    base: usize,
    /// From the base, as far as the table goes.
    tags: Vec<usize>,
    owners: Vec<usize>,
    ascending: usize,
    heaped: usize,
}

impl State {
    fn of(pool: &Pool) -> Self {
        Self {
            len: pool.len,
            base: number(pool.table.base) % Tags::<Narrow>::most_keys(),
            tags: pool.table.tags().iter().map(|&tag| pool.table.position_named(tag)).collect(),
            owners: (0..pool.table.count).map(|position| pool.owner(position)).collect(),
            ascending: pool.ascending,
            heaped: pool.heaped,
        }
    }

    fn pool(&self) -> Pool {
        let mut pool: Pool = reuse(&mut Pool::new(self.tags.len()), self.len);
        pool.table.base = word(self.base);
        pool.table.count = self.owners.len();
        pool.ascending = self.ascending;
        pool.heaped = self.heaped;
        for (block, position) in self.tags.iter().enumerate() {
            pool.table.tags[block].write(word(self.base + position));
        }
        for (position, &block) in self.owners.iter().enumerate() {
            pool.table.owners[position].write(word(block));
            fill(&mut pool.cells[position..=position], &[block as u64; 4]);
        }
        pool
    }
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Open(usize),
    WriteBlocks(usize, usize),
    Remove(usize, usize),
    Clear,
    MakeContiguous,
    Sort,
    Outermost(End),
    Resize(usize),
    ResizeWithin(usize),
    /// Gives the memory back, and takes it again for that length.
    Reuse(usize),
}

fn steps(state: &State, most: usize) -> Vec<Step> {
    let mut steps = vec![Step::Clear, Step::MakeContiguous, Step::Sort];
    steps.extend([End::Front, End::Back].map(Step::Outermost));
    for start in 0..state.len {
        steps.push(Step::Open(start));
        let ends = start + 1..=state.len;
        steps
            .extend(ends.flat_map(|end| [Step::WriteBlocks(start, end), Step::Remove(start, end)]));
    }
    steps.extend((0..=most).map(Step::Resize));
    steps
        .extend((0..=state.tags.len()).flat_map(|len| [Step::ResizeWithin(len), Step::Reuse(len)]));
    steps
}

/// Takes the `step`, and says which blocks must be `present` after it.
fn take(step: Step, pool: &mut Pool, present: &mut Vec<usize>) {
    const FILL: Entry = [u64::MAX; 4];
    match step {
        Step::Open(block) => {
            let opened = pool.open(block, &[block as u64; 4], Reach::Block).unwrap();
            assert_eq!(opened.fresh, !present.contains(&block));
            present.push(block);
        }
        Step::WriteBlocks(start, end) => {
            pool.write_blocks(start, &Vec::from_iter((start..end).map(|block| [block as u64; 4])));
            present.extend(start..end);
        }
        Step::Remove(start, end) => {
            pool.remove(start..end);
            present.retain(|block| !(start..end).contains(block));
        }
        Step::Clear => {
            pool.clear();
            present.clear();
        }
        Step::MakeContiguous => {
            for (block, entry) in pool.make_contiguous(&FILL).iter_mut().enumerate() {
                assert_eq!(*entry == FILL, !present.contains(&block));
                if *entry == FILL {
                    *entry = [block as u64; 4];
                }
            }
            present.extend(0..pool.len);
        }
        Step::Sort => pool.prepare_searches(),
        Step::Outermost(end) => {
            present.sort_unstable();
            let found = pool.outermost_mut(end).map(|(block, _)| block);
            assert_eq!(found, end.next(&mut present.iter().copied()));
        }
        Step::Resize(len) => pool.try_resize(len, &FILL).unwrap(),
        Step::ResizeWithin(len) => assert!(pool.resize_within(len, &FILL)),
        Step::Reuse(len) => {
            *pool = reuse(pool, len);
            present.clear();
        }
    }
    present.retain(|&block| block < pool.len);
}

/// Visits every state of up to `most` blocks with tags of that many `bits`, and returns how many there are.
fn visit_every_state(bits: u32, most: usize) -> usize {
    BITS.set(bits);
    let new = |len| State::of(&Pool::new(len));
    let mut waiting = Vec::from_iter((0..=most).map(new));
    let mut seen = HashSet::<State>::from_iter(waiting.clone());
    while let Some(state) = waiting.pop() {
        for step in steps(&state, most) {
            let (mut pool, mut present) = (state.pool(), state.owners.clone());
            take(step, &mut pool, &mut present);
            for block in 0..pool.len {
                let expected = if present.contains(&block) { block as u64 } else { 99 };
                let found = pool.entry_or(block, &[99; 4]);
                assert_eq!(found, Some(&[expected; 4]), "{step:?} in {state:?}");
            }
            let next = State::of(&pool);
            if !seen.contains(&next) {
                check(&pool);
                seen.insert(next.clone());
                waiting.push(next);
            }
        }
    }
    seen.len()
}

#[test]
fn every_state_with_three_bits_and_the_most_blocks() {
    assert!(visit_every_state(3, 4) > 1_000);
}

#[test]
fn every_state_with_four_bits_and_few_blocks() {
    assert!(visit_every_state(4, 3) > 1_000);
}
