//! Every state that a tiny pool can reach. Its tags have three or four bits.

extern crate std;

use std::collections::HashSet;
use std::vec;
use std::vec::Vec;

use wordram::blocks::{BlockStore, End, Reach};
use wordram::memory::fill;
use wordram::plumbing::Allocation;

use super::{BlockPool, SpareTags, Tag, number, tag};
use crate::pool::sealed::Sealed;

/// No pool outside this test has these types for tags, so here they stand for narrow ones.
type ThreeBits = u64;
type FourBits = u128;

impl Sealed for ThreeBits {
    const TAG_BITS: u32 = 3;
}
impl Sealed for FourBits {
    const TAG_BITS: u32 = 4;
}
impl Tag for ThreeBits {}
impl Tag for FourBits {}

/// A block to itself. A present one holds its own number in every word.
type Entry = [u64; 4];
type Pool<G> = BlockPool<Entry, G>;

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
    fn of<G: Tag>(pool: &Pool<G>) -> Self {
        Self {
            len: pool.len,
            base: number(pool.base) % Pool::<G>::MOST_BLOCKS,
            tags: pool.tags().iter().map(|&tag| pool.slot_named(tag)).collect(),
            owners: (0..pool.count).map(|slot| pool.owner(slot)).collect(),
            ascending: pool.ascending,
            heaped: pool.heaped,
        }
    }

    fn pool<G: Tag>(&self) -> Pool<G> {
        let mut pool = on_table(self.len, SpareTags::try_new(self.tags.len()).unwrap());
        (pool.base, pool.count) = (tag(self.base), self.owners.len());
        (pool.ascending, pool.heaped) = (self.ascending, self.heaped);
        for (block, slot) in self.tags.iter().enumerate() {
            pool.tags[block].write(tag(self.base + slot));
        }
        for (slot, &block) in self.owners.iter().enumerate() {
            pool.owners[slot].write(tag(block));
            fill(&mut pool.slots[slot..=slot], &[block as u64; 4]);
        }
        pool
    }
}

fn on_table<G: Tag>(len: usize, table: SpareTags<G>) -> Pool<G> {
    let slots = Allocation::try_new(Pool::<G>::needs(table.capacity()).unwrap().slot_bytes);
    Pool::from_spares(len, table, slots.unwrap())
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
fn take<G: Tag>(step: Step, pool: &mut Pool<G>, present: &mut Vec<usize>) {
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
        Step::Clear => (_, _) = (pool.clear(), present.clear()),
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
            let (table, slots) = pool.take_spares();
            *pool = Pool::from_spares(len, table, slots);
            present.clear();
        }
    }
    present.retain(|&block| block < pool.len);
}

/// Visits every state of up to `most` blocks, and returns how many there are.
fn visit_every_state<G: Tag>(most: usize) -> usize {
    let new = |len| State::of(&Pool::<G>::new(len));
    let mut waiting = Vec::from_iter((0..=most).map(new));
    let mut seen = HashSet::<State>::from_iter(waiting.clone());
    while let Some(state) = waiting.pop() {
        for step in steps(&state, most) {
            let (mut pool, mut present) = (state.pool::<G>(), state.owners.clone());
            take(step, &mut pool, &mut present);
            for block in 0..pool.len {
                let expected = if present.contains(&block) { block as u64 } else { 99 };
                let found = pool.entry_or(block, &[99; 4]);
                assert_eq!(found, Some(&[expected; 4]), "{step:?} in {state:?}");
            }
            let next = State::of(&pool);
            if !seen.contains(&next) {
                pool.check();
                seen.insert(next.clone());
                waiting.push(next);
            }
        }
    }
    seen.len()
}

#[test]
fn every_state_with_three_bits_and_the_most_blocks() {
    assert!(visit_every_state::<ThreeBits>(4) > 1_000);
}

#[test]
fn every_state_with_four_bits_and_few_blocks() {
    assert!(visit_every_state::<FourBits>(3) > 1_000);
}
