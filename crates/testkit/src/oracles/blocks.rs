//! `Blocks` on uninitialized memory, against a map of the present blocks.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::ops::Range;

use arbitrary::Arbitrary;
use lazyblocks::blocks::{BlockStore, End, Reach};
use lightpath::blocks::{Blocks, Buffer, Memory, Root, Roots, Stretch};
use lightpath::{Color, Compact, Flat, Shape};
use serde::{Deserialize, Serialize};

use crate::{Key, Script, THOROUGH, describe, expect, expect_items, paced, reach};

/// Roots in a vector, which `used` lists backwards.
pub struct RootVec {
    colors: Vec<Root>,
}

impl RootVec {
    /// Black roots, which `Blocks` must clear.
    pub fn new(trees: usize) -> Self {
        Self { colors: vec![Root::BLACK; trees] }
    }
}

// SAFETY: a vector gives back what was stored in it, and its length never changes.
unsafe impl Roots for RootVec {
    type Shape = Flat;

    fn capacity(&self) -> usize {
        self.colors.len()
    }
    fn color(&self, tree: usize) -> Color {
        self.colors[tree].color()
    }
    unsafe fn root(&self, tree: usize) -> Root {
        self.colors[tree]
    }
    unsafe fn count_fresh(&mut self, tree: usize, root: Root) {
        self.colors[tree] = root;
    }
    fn set_color(&mut self, tree: usize, color: Color) {
        self.colors[tree] = color.into();
    }
    fn clear(&mut self) {
        self.colors.fill(Root::WHITE);
    }
    fn used(&self, group: usize) -> Option<Range<usize>> {
        self.colors.len().checked_sub(group + 1).map(|tree| tree..tree + 1)
    }
}

trait Family {
    /// The leaves of one parent.
    const SIBLINGS: usize;
}

impl Family for Color {
    const SIBLINGS: usize = 64;
}

impl Family for RootVec {
    const SIBLINGS: usize = Flat::LEAVES;
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    len: Key,
    flat: bool,
    size: u8,
    /// Whether writes may fill their neighbours.
    floods: bool,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Write(Key, u8),
    /// Writes to up to 127 blocks in a row.
    Crowd(Key, u8),
    Remove(Key, Key),
    /// Overwrites up to 600 whole blocks.
    Overwrite(Key, Key, u8),
    /// Copies values into up to 600 whole blocks.
    CopyIn(Key, Key),
    UpdateRuns,
    Search(Key),
    RemoveOutermost(bool),
    MakeContiguous,
    Resize(Key),
    Clear,
}

/// 20 bytes, so that a block is four entries and longer than a line.
type Entry = [u8; 20];
type Model = BTreeMap<usize, [Entry; BLOCK]>;
const BLOCK: usize = 4;
const TREE: usize = 512 * BLOCK;
const UNITS: [usize; 5] = [1, BLOCK, 64 * BLOCK, TREE, 4 * TREE];
/// Above this length, a look at every entry is not affordable.
const SMALL: usize = 6 * TREE;
const FILL: Entry = [0xFF; 20];
const ABSENT: Entry = [7; 20];

fn roots(len: usize) -> RootVec {
    RootVec::new(Blocks::<Entry, Buffer<Entry>, RootVec>::trees_for(len))
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    // A compact tree of that many blocks has height 2, 3 or 4.
    let bound = [70, 70, 2_560, 2_560, 2_560, 9_000, 9_000, 140_000][usize::from(setup.size % 8)]
        * BLOCK
        + 50;
    let len = setup.len.below(bound, &UNITS);
    let reach = if setup.floods { Reach::Neighbours } else { Reach::Block };
    let trees = if setup.flat { "flat trees" } else { "one compact tree" };
    describe(format_args!(
        "Blocks of four [u8; 20] in {trees}, length {len}, fill 255, writes reach {reach:?}"
    ));
    if setup.flat {
        let blocks = Blocks::with_roots(Buffer::try_new(len).unwrap(), roots(len));
        replay(blocks, bound, reach, operations, |blocks, len| {
            blocks.try_resize_with_roots(len, &FILL, roots(len)).unwrap()
        });
    } else {
        replay(
            Blocks::new(Buffer::try_new(len).unwrap()),
            bound,
            reach,
            operations,
            |blocks, len| blocks.try_resize_in_place(len, &FILL).unwrap(),
        );
    }
}

fn replay<M: Memory<Entry>, R: Roots + Family>(
    mut blocks: Blocks<Entry, M, R>,
    bound: usize,
    how: Reach,
    operations: &[Operation],
    resize: fn(&mut Blocks<Entry, M, R>, usize),
) {
    let mut model = Model::new();
    let costly = |it: &Operation| {
        !matches!(it, Operation::Write(..) | Operation::Search(_) | Operation::RemoveOutermost(_))
    };
    for operation in paced(operations, costly) {
        let len = blocks.len();
        match *operation {
            Operation::Write(key, byte) => {
                write(&mut blocks, &mut model, key.below(len + 1, &UNITS), byte, how)
            }
            Operation::Crowd(key, count) => {
                let indices = (key.below(len + 1, &UNITS)..len).step_by(BLOCK);
                for index in indices.take(usize::from(count % 128)) {
                    write(&mut blocks, &mut model, index, index as u8, how);
                }
            }
            Operation::Remove(start, end) => {
                let range = start.range_to(end, len, &UNITS);
                blocks.remove(range.clone());
                model.retain(|block, _| {
                    block * BLOCK < range.start || len.min((block + 1) * BLOCK) > range.end
                });
            }
            Operation::Overwrite(start, end, byte) => {
                let range = start.range_to(end, len, &UNITS);
                let whole = range.start / BLOCK..(range.end / BLOCK).min(range.start / BLOCK + 600);
                blocks.fill_blocks(whole.start * BLOCK..whole.end * BLOCK, &[byte; 20]);
                model.extend(whole.map(|block| (block, [[byte; 20]; BLOCK])));
            }
            Operation::CopyIn(start, end) => {
                let range = start.range_to(end, len, &UNITS);
                let whole = range.start / BLOCK..(range.end / BLOCK).min(range.start / BLOCK + 600);
                let entries =
                    |block: usize| [0, 1, 2, 3].map(|place| [(block * BLOCK + place) as u8; 20]);
                blocks.write_blocks(
                    whole.start * BLOCK,
                    &Vec::from_iter(whole.clone().flat_map(entries)),
                );
                model.extend(whole.map(|block| (block, entries(block))));
            }
            Operation::UpdateRuns => {
                let change =
                    |entry: &mut Entry, at: usize| entry[0] = entry[0].wrapping_add(at as u8 | 1);
                blocks.update_runs(|start, run| {
                    run.iter_mut().zip(start..).for_each(|(entry, index)| change(entry, index));
                });
                for (block, entries) in &mut model {
                    let in_bounds = entries.iter_mut().zip(block * BLOCK..len);
                    in_bounds.for_each(|(entry, index)| change(entry, index));
                }
            }
            Operation::Search(key) => {
                let index = key.below(len + 1, &UNITS);
                let before = model
                    .range(..index.div_ceil(BLOCK))
                    .next_back()
                    .map(|(block, _)| block * BLOCK);
                expect!(blocks.sorted(0..index).next_back().map(|block| block.start), before);
                let absent = blocks.next_absent(index).unwrap_or(len);
                assert!(absent == len || absent >= index && !model.contains_key(&(absent / BLOCK)));
                assert!(absent == index || model.contains_key(&((absent - 1) / BLOCK)));
                assert!(
                    !THOROUGH || (index..absent).all(|index| model.contains_key(&(index / BLOCK)))
                );
            }
            Operation::RemoveOutermost(front) => {
                let (end, expected) = if front {
                    (End::Front, model.pop_first())
                } else {
                    (End::Back, model.pop_last())
                };
                for _ in 0..2 {
                    let found = blocks
                        .outermost_mut(end)
                        .map(|(start, entries)| (start / BLOCK, entries[0]));
                    expect!(found, expected.map(|(block, entries)| (block, entries[0])));
                }
                expected.inspect(|(block, _)| blocks.remove(block * BLOCK..(block + 1) * BLOCK));
            }
            Operation::MakeContiguous if len > SMALL => {}
            Operation::MakeContiguous => {
                let expected = (0..len.div_ceil(BLOCK))
                    .flat_map(|block| *model.entry(block).or_insert([FILL; BLOCK]));
                expect_items(
                    "make_contiguous",
                    blocks.make_contiguous(&FILL).iter().copied(),
                    expected.take(len),
                );
            }
            Operation::Resize(key) => {
                resize(&mut blocks, key.below(bound, &UNITS));
                expect!(blocks.len(), key.below(bound, &UNITS));
                let kept = blocks.len().min(len);
                model.split_off(&kept.div_ceil(BLOCK));
                model.entry(kept / BLOCK).and_modify(|entries| entries[kept % BLOCK..].fill(FILL));
            }
            Operation::Clear => {
                blocks.clear();
                model.clear();
            }
        }
        if THOROUGH {
            compare(&blocks, &model);
        }
    }
    compare(&blocks, &model);
    let mut copy = Blocks::with_roots(Buffer::try_new(blocks.len()).unwrap(), roots(blocks.len()));
    if copy.len() <= SMALL {
        copy.make_contiguous(&ABSENT);
    }
    copy.copy_from(&blocks);
    compare(&copy, &model);
    let mut tall = Blocks::new(Buffer::try_new(blocks.len()).unwrap());
    tall.copy_from(&blocks);
    compare(&tall, &model);
}

/// Writes one entry, and takes into the model any blocks that were filled with it.
fn write<R: Roots + Family>(
    blocks: &mut Blocks<Entry, impl Memory<Entry>, R>,
    model: &mut Model,
    index: usize,
    byte: u8,
    how: Reach,
) {
    let len = blocks.len();
    let entry = match how {
        Reach::Block => blocks.entry_or_fill(index, &FILL),
        Reach::Neighbours => blocks.open(index, &FILL, how).map(|opened| opened.entry),
    };
    let old = entry.map(|entry| std::mem::replace(entry, [byte; 20]));
    if index >= len {
        return expect!(old, None::<Entry>, "entry {index}");
    }
    let expected = &mut model.entry(index / BLOCK).or_insert([FILL; BLOCK])[index % BLOCK];
    expect!(old, Some(std::mem::replace(expected, [byte; 20])), "entry {index}");
    reach(
        "a tree of height 4",
        R::SIBLINGS == 64 && Compact::new(blocks.len() / BLOCK).height() == 4,
    );

    // A flood fills all the siblings of the block, so one that the model lacks tells of it.
    let first = index / BLOCK / R::SIBLINGS * R::SIBLINGS;
    let siblings = first..(first + R::SIBLINGS).min(len / BLOCK);
    let may_flood = how == Reach::Neighbours;
    let absent = || siblings.clone().rfind(|block| !model.contains_key(block));
    if may_flood && absent().is_some_and(|block| blocks.block(block * BLOCK).is_some()) {
        for block in siblings {
            model.entry(block).or_insert([FILL; BLOCK]);
        }
        reach("a flooded tree", R::SIBLINGS == 512);
        reach("flooded siblings", R::SIBLINGS == 64);
    }
}

fn compare(blocks: &Blocks<Entry, impl Memory<Entry>, impl Roots>, model: &Model) {
    blocks.check().unwrap();
    let len = blocks.len();
    let expected = model
        .iter()
        .map(|(block, entries)| (block * BLOCK, &entries[..BLOCK.min(len - block * BLOCK)]));
    expect_items(
        "present",
        blocks.present().map(|block| (block.start, block.entries)),
        expected.clone(),
    );
    let mut starts: Vec<_> = blocks.present_unordered().map(|block| block.start).collect();
    starts.sort_unstable();
    expect_items("present_unordered", starts, expected.clone().map(|(start, _)| start));
    let mut runs = Vec::from_iter(blocks.runs());
    runs.sort_unstable_by_key(|run| run.start);
    let cut =
        runs.iter().flat_map(|run| (run.start..).step_by(BLOCK).zip(run.entries.chunks(BLOCK)));
    expect_items("runs", cut, expected);
    let entry = |index: usize| model.get(&(index / BLOCK)).map(|entries| &entries[index % BLOCK]);
    for index in (0..len)
        .step_by(61 * (len / SMALL + 1))
        .chain((0..len).step_by(64 * BLOCK * (len / SMALL + 1)))
        .chain(len.saturating_sub(5)..len)
    {
        expect!(blocks.entry_or(index, &ABSENT), entry(index).or(Some(&ABSENT)));
        for stretch in [blocks.stretch(index), blocks.long_stretch(index..len)] {
            match stretch {
                Stretch::Present(run) => {
                    expect!((run.first(), run.last()), (entry(index), entry(index + run.len() - 1)))
                }
                Stretch::Absent(count) => {
                    assert!(count > 0 && index + count <= len);
                    expect!(
                        model.range(index / BLOCK..(index + count).div_ceil(BLOCK)).next(),
                        None
                    );
                }
            }
        }
    }
    expect!((blocks.entry_or(len, &ABSENT), blocks.block(len)), (None, None));
}
