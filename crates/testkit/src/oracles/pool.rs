//! `BlockPool` against a `Vec` of optional blocks. Narrow tags come round many times in a run.

use arbitrary::Arbitrary;
use folklore::pool::Tag;
use folklore::testing::{check, next_tag, resize_within, reuse};
use folklore::{BlockPool, BlockStore, Reach, Stretch};
use lazyblocks::blocks::End;
use serde::{Deserialize, Serialize};

use crate::{Key, Script, THOROUGH, describe, expect, expect_items, folded, paced, reach};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    len: Key,
    wide: bool,
    /// Whether it starts on a table for the most blocks, as a scratch array may.
    spare: bool,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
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
    WriteBlocks(Key, Key, u8),
    FillBlocks(Key, Key, u8),
    UpdateRuns,
    /// Replaces the pool by one of that length, which gets one write and then a copy of the pool.
    CopyTo(Key, Key),
    /// Replaces the pool by a copy, made in a pool that had a write there, and may be a block shorter.
    CopyStore(Key, bool),
    /// That many times: takes the table again for the first length, makes that contiguous, and grows
    /// to the second.
    ContiguousRounds(Key, Key, u8),
}

/// 20 bytes, so that a block is four entries.
type Entry = [u8; 20];
type Model = Vec<Option<[u8; BLOCK]>>;

const BLOCK: usize = 4;
const UNITS: [usize; 3] = [1, BLOCK, 16 * BLOCK];
const FILL: u8 = 0xFF;

#[inline]
pub fn run(script: &Script<Setup, Operation>) {
    if script.setup.wide { replay::<u32>(script, 1_000) } else { replay::<u8>(script, 128) }
}

fn replay<G: Tag>(Script { setup, operations }: &Script<Setup, Operation>, most_blocks: usize) {
    let pick_len = |key: Key| key.below(most_blocks * BLOCK + 1, &UNITS);
    let (len, spare) = (pick_len(setup.len), setup.spare);
    describe(format_args!(
        "BlockPool of four [u8; 20] with {}-bit tags, length {len}, fill 255",
        G::BITS
    ));
    let mut pool = BlockPool::<Entry, G>::new(if spare { most_blocks * BLOCK } else { len });
    if spare {
        describe(format_args!("on a table for {most_blocks} blocks"));
        pool = reuse(&mut pool, len);
    }
    let mut model: Model = vec![None; pool.len().div_ceil(BLOCK)];
    let mut wraps = 0;
    let mut write = |pool: &mut BlockPool<Entry, G>, model: &mut Model, index: usize, byte| {
        let last_tag = next_tag(pool);
        let Some(opened) = pool.open(index, &[FILL; 20], Reach::Block) else {
            return assert!(index >= pool.len());
        };
        expect!(opened.fresh, model[index / BLOCK].is_none());
        let expected = &mut model[index / BLOCK].get_or_insert([FILL; BLOCK])[index % BLOCK];
        expect!(*opened.entry, [*expected; 20]);
        *opened.entry = [byte; 20];
        *expected = byte;
        wraps += usize::from(next_tag(pool) < last_tag);
        reach("tags that came round twice", wraps >= 2);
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
            Operation::Clear => {
                pool.clear();
                model.fill(None);
            }
            Operation::Rounds(key, rounds) => {
                for round in 0..rounds {
                    pool.clear();
                    model.fill(None);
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
                for step in 0..if ends % 3 == 0 { 200 } else { ends % 8 } {
                    match ends >> (step % 8) & 1 {
                        0 => expect!(ours.next(), theirs.next()),
                        _ => expect!(ours.next_back(), theirs.next_back()),
                    }
                }
                let rest = Vec::from_iter(theirs);
                expect_items("fold", folded(ours.clone()), rest.iter().copied());
                expect_items("rfold", folded(ours.rev()), rest.into_iter().rev());
            }
            Operation::MakeContiguous => {
                let expected =
                    model.iter_mut().flat_map(|block| *block.get_or_insert([FILL; BLOCK]));
                let expected = Vec::from_iter(expected.map(|byte| [byte; 20]));
                expect_items(
                    "make_contiguous",
                    pool.make_contiguous(&[FILL; 20]).iter(),
                    &expected[..len],
                );
            }
            Operation::Resize(key) | Operation::ResizeWithin(key) => {
                if matches!(operation, Operation::Resize(_))
                    || !resize_within(&mut pool, pick_len(key), &[FILL; 20])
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
                    expect!(found, expected.map(|at| (at, model[at / BLOCK].take().unwrap()[0])));
                    pool.remove(expected.map_or(0..0, |start| start..start + BLOCK));
                }
            }
            Operation::WriteBlocks(start, end, byte) => {
                let range = start.range_to(end, len, &UNITS);
                let blocks = range.start / BLOCK..range.end / BLOCK;
                let bytes = |block: usize| [0, 1, 2, 3].map(|at| byte ^ (block * BLOCK + at) as u8);
                let entries = blocks.clone().flat_map(bytes).map(|byte| [byte; 20]);
                pool.write_blocks(blocks.start * BLOCK, &Vec::from_iter(entries));
                blocks.for_each(|block| model[block] = Some(bytes(block)));
            }
            Operation::FillBlocks(start, end, byte) => {
                let range = start.range_to(end, len, &UNITS);
                let blocks = range.start / BLOCK..range.end / BLOCK;
                pool.fill_blocks(blocks.start * BLOCK..blocks.end * BLOCK, &[byte; 20]);
                model[blocks].fill(Some([byte; BLOCK]));
            }
            Operation::UpdateRuns => {
                let changed = |byte: u8, index: usize| byte.wrapping_add(index as u8 | 1);
                pool.update_runs(|start, run| {
                    assert!(start + run.len() <= len);
                    run.iter_mut().zip(start..).for_each(|(it, at)| *it = [changed(it[0], at); 20]);
                });
                for index in 0..len {
                    if let Some(block) = &mut model[index / BLOCK] {
                        block[index % BLOCK] = changed(block[index % BLOCK], index);
                    }
                }
            }
            Operation::CopyStore(written, is_shorter) => {
                let new_len = if is_shorter { len.saturating_sub(BLOCK) } else { len };
                let source = std::mem::replace(&mut pool, BlockPool::new(new_len));
                pool.open(index(written), &[9; 20], Reach::Block);
                pool.copy_store(&source, &[FILL; 20]);
                model.truncate(new_len.div_ceil(BLOCK));
                check(&pool);
            }
            Operation::CopyTo(new_len, written) => {
                let source = std::mem::replace(&mut pool, BlockPool::new(pick_len(new_len)));
                let old = std::mem::replace(&mut model, vec![None; pool.len().div_ceil(BLOCK)]);
                write(&mut pool, &mut model, index(written), 9);
                pool.copy_present(&source, &[FILL; 20]);
                for index in 0..len.min(pool.len()) {
                    if let Some(block) = old[index / BLOCK] {
                        let copy = model[index / BLOCK].get_or_insert([FILL; BLOCK]);
                        copy[index % BLOCK] = block[index % BLOCK];
                    }
                }
            }
            Operation::ContiguousRounds(short, long, rounds) => {
                let lens = short.range_to(long, most_blocks * BLOCK, &UNITS);
                for _ in 0..=rounds % 4 {
                    pool = reuse(&mut pool, lens.start);
                    pool.make_contiguous(&[FILL; 20]);
                    let has_grown = resize_within(&mut pool, lens.end, &[FILL; 20]);
                    reach("a contiguous pool grows on its table", has_grown && lens.len() > BLOCK);
                    model = vec![Some([FILL; BLOCK]); lens.start.div_ceil(BLOCK)];
                    model.resize(pool.len().div_ceil(BLOCK), None);
                    check(&pool);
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

fn starts(model: &Model) -> impl DoubleEndedIterator<Item = usize> {
    (0..model.len()).filter(|&block| model[block].is_some()).map(|block| block * BLOCK)
}

fn read(pool: &BlockPool<Entry, impl Tag>, model: &Model, index: usize) {
    let expected = |index: usize| model[index / BLOCK].map(|block| [block[index % BLOCK]; 20]);
    if index >= pool.len() {
        return expect!(pool.entry_or(index, &[7; 20]), None);
    }
    expect!(pool.entry_or(index, &[7; 20]), Some(&expected(index).unwrap_or([7; 20])));
    for stretch in [pool.stretch(index), pool.long_stretch(index..index + 40 * BLOCK)] {
        match stretch {
            Stretch::Present(run) => expect!(run.last().copied(), expected(index + run.len() - 1)),
            Stretch::Absent(count) => {
                let blocks = &model[index / BLOCK..(index + count).div_ceil(BLOCK)];
                assert!(count > 0 && blocks.iter().all(Option::is_none));
            }
        }
    }
}

fn compare(pool: &BlockPool<Entry, impl Tag>, model: &Model) {
    check(pool);
    (0..pool.len()).step_by(BLOCK - 1).for_each(|index| read(pool, model, index));
    let mut listed = Vec::from_iter(
        pool.runs().flat_map(|run| (run.start..run.start + run.entries.len()).step_by(BLOCK)),
    );
    listed.sort_unstable();
    expect_items("runs", listed, starts(model));
    for run in pool.runs() {
        for (entry, index) in run.entries.iter().zip(run.start..) {
            expect!(pool.entry_or(index, &[7; 20]), Some(entry), "entry {index} of a run");
        }
    }
}
