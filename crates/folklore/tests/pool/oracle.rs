//! `BlockPool` against a `Vec` of optional blocks. Narrow tags come round many times in a run.

use arbitrary::Arbitrary;
use folklore::pool::{SpareTags, Tag};
use folklore::{BlockPool, BlockStore, Reach, Stretch};
use replay::{Key, Script, THOROUGH, paced, reach};
use wordram::blocks::End;
use wordram::plumbing::Allocation;

#[derive(Arbitrary, Debug)]
pub struct Setup {
    len: Key,
    wide: bool,
}

#[derive(Arbitrary, Debug)]
pub enum Operation {
    Write(Key, u8),
    Read(Key),
    Clear,
    /// That many rounds, each of which writes to a few blocks from there on.
    Rounds(Key, u8),
    Remove(Key, Key),
    /// Lists a range, from the ends that the bits of the number say.
    Sorted(Key, Key, u8),
    MakeContiguous,
    Resize(Key),
    /// Removes that many blocks, from the ends that the bits of the second number say.
    Pop(u8, u8),
    Sort,
    /// Makes a new pool of that length on the same table, after one of another type.
    Reuse(Key),
    ResizeWithin(Key),
}

/// 20 bytes, so that a block is four entries.
type Entry = [u8; 20];
type Model = Vec<Option<[u8; BLOCK]>>;

const BLOCK: usize = 4;
const UNITS: [usize; 3] = [1, BLOCK, 16 * BLOCK];
const FILL: u8 = 0xFF;

pub fn run(script: &Script<Setup, Operation>) {
    if script.setup.wide { replay::<u32>(script, 1_000) } else { replay::<u8>(script, 128) }
}

fn replay<G: Tag>(Script { setup, operations }: &Script<Setup, Operation>, most_blocks: usize) {
    let pick_len = |key: Key| key.below(most_blocks * BLOCK + 1, &UNITS);
    let mut pool = BlockPool::<Entry, G>::new(pick_len(setup.len));
    let mut model: Model = vec![None; pool.len().div_ceil(BLOCK)];
    let mut first_writes = 0;
    let mut write = |pool: &mut BlockPool<Entry, G>, model: &mut Model, index: usize, byte| {
        let Some(opened) = pool.open(index, &[FILL; 20], Reach::Block) else {
            return assert!(index >= pool.len());
        };
        assert_eq!(opened.fresh, model[index / BLOCK].is_none());
        let expected = &mut model[index / BLOCK].get_or_insert([FILL; BLOCK])[index % BLOCK];
        assert_eq!(*opened.entry, [*expected; 20]);
        (*opened.entry, *expected) = ([byte; 20], byte);
        first_writes += usize::from(opened.fresh);
        reach("tags that came round twice", G::BITS == 8 && first_writes > 512);
    };
    let costly = |it: &Operation| {
        !matches!(it, Operation::Write(..) | Operation::Read(_) | Operation::Clear)
    };
    for operation in paced(operations, costly) {
        let len = pool.len();
        let index = |key: Key| key.below(len + 1, &UNITS);
        match *operation {
            Operation::Write(key, byte) => write(&mut pool, &mut model, index(key), byte),
            Operation::Read(key) => read(&pool, &model, index(key)),
            Operation::Clear => (_, _) = (pool.clear(), model.fill(None)),
            Operation::Rounds(key, rounds) => {
                for round in 0..rounds {
                    (_, _) = (pool.clear(), model.fill(None));
                    (index(key)..)
                        .step_by(BLOCK)
                        .take(3)
                        .for_each(|at| write(&mut pool, &mut model, at, round));
                }
            }
            Operation::Remove(start, end) => {
                let range = start.range_to(end, len, &UNITS);
                pool.remove(range.clone());
                for (block, entries) in model.iter_mut().enumerate() {
                    entries.take_if(|_| {
                        range.start <= block * BLOCK && len.min((block + 1) * BLOCK) <= range.end
                    });
                }
            }
            Operation::Sorted(start, end, ends) => {
                let range = start.range_to(end, len, &UNITS);
                let meets = |&start: &usize| {
                    start < range.end && range.start < range.end.min(start + BLOCK)
                };
                let (mut ours, mut theirs) = (
                    pool.sorted(range.clone()).map(|block| block.start),
                    starts(&model).filter(meets),
                );
                for step in 0..200 {
                    match ends >> (step % 8) & 1 {
                        0 => assert_eq!(ours.next(), theirs.next()),
                        _ => assert_eq!(ours.next_back(), theirs.next_back()),
                    }
                }
            }
            Operation::MakeContiguous => {
                let expected =
                    model.iter_mut().flat_map(|block| *block.get_or_insert([FILL; BLOCK]));
                let expected = Vec::from_iter(expected.map(|byte| [byte; 20]));
                assert_eq!(pool.make_contiguous(&[FILL; 20]), &expected[..len]);
            }
            Operation::Resize(key) | Operation::ResizeWithin(key) => {
                if matches!(operation, Operation::Resize(_))
                    || !pool.resize_within(pick_len(key), &[FILL; 20])
                {
                    pool.try_resize(pick_len(key), &[FILL; 20]).unwrap();
                }
                model.resize(pick_len(key).div_ceil(BLOCK), None);
                let kept = len.min(pool.len());
                if let Some(Some(seam)) = model.get_mut(kept / BLOCK) {
                    seam[kept % BLOCK..].fill(FILL);
                }
            }
            Operation::Pop(count, ends) => {
                for step in 0..count % 16 {
                    let end = if ends >> (step % 8) & 1 == 0 { End::Front } else { End::Back };
                    let found = pool.outermost_mut(end).map(|(start, block)| (start, block[0][0]));
                    let expected = end.next(&mut starts(&model));
                    assert_eq!(
                        found,
                        expected.map(|at| (at, model[at / BLOCK].take().unwrap()[0]))
                    );
                    pool.remove(expected.map_or(0..0, |start| start..start + BLOCK));
                }
            }
            Operation::Sort => {
                pool.prepare_searches();
                assert!(pool.runs().is_sorted_by_key(|run| run.start));
            }
            Operation::Reuse(key) => {
                let mut other = reuse::<_, (u8, bool, u32), G>(&mut pool, 9);
                assert!(other.open(8, &(1, true, 2), Reach::Block).unwrap().fresh);
                pool = reuse(&mut other, pick_len(key));
                model = vec![None; pool.len().div_ceil(BLOCK)];
            }
        }
        if THOROUGH {
            compare(&pool, &model);
        }
    }
    compare(&pool, &model);
}

/// A pool on the memory of `old`, as far as that is enough.
pub fn reuse<T, U: Copy, G: Tag>(old: &mut BlockPool<T, G>, len: usize) -> BlockPool<U, G> {
    let needs = BlockPool::<U, G>::needs(len).unwrap();
    let (mut table, mut slots) = old.take_spares();
    if table.capacity() < needs.blocks {
        table = SpareTags::try_new(needs.blocks).unwrap();
    }
    if slots.size() < needs.slot_bytes {
        slots = Allocation::try_new(needs.slot_bytes).unwrap();
    }
    BlockPool::from_spares(len, table, slots)
}

fn starts(model: &Model) -> impl DoubleEndedIterator<Item = usize> {
    (0..model.len()).filter(|&block| model[block].is_some()).map(|block| block * BLOCK)
}

fn read(pool: &BlockPool<Entry, impl Tag>, model: &Model, index: usize) {
    let expected = |index: usize| model[index / BLOCK].map(|block| [block[index % BLOCK]; 20]);
    if index >= pool.len() {
        return assert_eq!(pool.entry_or(index, &[7; 20]), None);
    }
    assert_eq!(pool.entry_or(index, &[7; 20]), Some(&expected(index).unwrap_or([7; 20])));
    match pool.stretch(index) {
        Stretch::Present(run) => assert_eq!(run.last().copied(), expected(index + run.len() - 1)),
        Stretch::Absent(count) => {
            assert_eq!([expected(index), expected(index + count - 1)], [None; 2])
        }
    }
}

fn compare(pool: &BlockPool<Entry, impl Tag>, model: &Model) {
    (0..pool.len()).step_by(BLOCK - 1).for_each(|index| read(pool, model, index));
    let mut listed = Vec::from_iter(
        pool.runs().flat_map(|run| (run.start..run.start + run.entries.len()).step_by(BLOCK)),
    );
    listed.sort_unstable();
    assert!(listed.into_iter().eq(starts(model)));
}
