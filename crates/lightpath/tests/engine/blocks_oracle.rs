//! `Blocks` on uninitialized memory, against a map of the present blocks.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::ops::Range;

use arbitrary::Arbitrary;
use lightpath::blocks::{Blocks, Buffer, Memory, Roots, Stretch};
use lightpath::{Color, Flat};
use replay::{Key, Script, THOROUGH, paced, reach};
use wordram::blocks::{BlockStore, End};

/// Roots in a vector, which `used` lists backwards. Every 50th write finds its tree busy.
pub struct RootVec {
    colors: Vec<Color>,
    writes: usize,
}

impl RootVec {
    /// Black roots, which `Blocks` must clear.
    pub fn new(trees: usize) -> Self {
        Self { colors: vec![Color::Black; trees], writes: 0 }
    }
}

// SAFETY: a vector gives back what was stored in it, and its length never changes.
unsafe impl Roots for RootVec {
    type Shape = Flat;

    fn capacity(&self) -> usize {
        self.colors.len()
    }
    fn color(&self, tree: usize) -> Color {
        self.colors[tree]
    }
    fn color_unless_busy(&mut self, tree: usize) -> Option<Color> {
        self.writes += 1;
        (!self.writes.is_multiple_of(50)).then_some(self.colors[tree])
    }
    fn set_color(&mut self, tree: usize, color: Color) {
        self.colors[tree] = color;
    }
    fn clear(&mut self) {
        self.colors.fill(Color::White);
    }
    fn used(&self, group: usize) -> Option<Range<usize>> {
        self.colors.len().checked_sub(group + 1).map(|tree| tree..tree + 1)
    }
}

/// Roots that know how often they have called a tree busy.
trait Busy {
    fn busy_count(&self) -> usize {
        0
    }
}

impl Busy for Color {}

impl Busy for RootVec {
    fn busy_count(&self) -> usize {
        self.writes / 50
    }
}

#[derive(Arbitrary, Debug)]
pub struct Setup {
    len: Key,
    flat: bool,
    small: bool,
}

#[derive(Arbitrary, Debug)]
pub enum Operation {
    Write(Key, u8),
    /// Writes to up to 31 blocks in a row.
    Crowd(Key, u8),
    Remove(Key, Key),
    /// Overwrites up to 600 whole blocks.
    Overwrite(Key, Key, u8),
    Search(Key),
    RemoveOutermost(bool),
    FillAbsent,
    Resize(Key),
    Clear,
}

/// 20 bytes, so that a block is four entries and longer than a line.
type Entry = [u8; 20];
const BLOCK: usize = 4;
const TREE: usize = 512 * BLOCK;
const UNITS: [usize; 4] = [1, BLOCK, 64 * BLOCK, TREE];
const FILL: Entry = [0xFF; 20];
const ABSENT: Entry = [7; 20];

fn roots(len: usize) -> RootVec {
    RootVec::new(Blocks::<Entry, Buffer<Entry>, RootVec>::trees_for(len))
}

pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let bound = if setup.small { 70 * BLOCK } else { 5 * TREE + 50 };
    let len = setup.len.below(bound, &UNITS);
    if setup.flat {
        let blocks = Blocks::with_roots(Buffer::try_new(len).unwrap(), roots(len));
        replay(blocks, bound, operations, |blocks, len| {
            blocks.try_resize(len, FILL, roots(len)).unwrap()
        });
    } else {
        replay(Blocks::new(Buffer::try_new(len).unwrap()), bound, operations, |blocks, len| {
            blocks.try_resize_in_place(len, &FILL).unwrap()
        });
    }
}

fn replay<M: Memory<Entry>, R: Roots + Busy>(
    mut blocks: Blocks<Entry, M, R>,
    bound: usize,
    operations: &[Operation],
    resize: fn(&mut Blocks<Entry, M, R>, usize),
) {
    let mut model = BTreeMap::<usize, [Entry; BLOCK]>::new();
    let costly = |it: &Operation| {
        !matches!(it, Operation::Write(..) | Operation::Search(_) | Operation::RemoveOutermost(_))
    };
    for operation in paced(operations, costly) {
        let len = blocks.len();
        let writes = blocks.roots().busy_count();
        match *operation {
            Operation::Write(key, byte) => {
                let index = key.below(len + 1, &UNITS);
                assert_eq!(
                    blocks.entry_or_fill(index, &FILL).map(|entry| *entry = [byte; 20]).is_some(),
                    index < len
                );
                if index < len {
                    model.entry(index / BLOCK).or_insert([FILL; BLOCK])[index % BLOCK] = [byte; 20];
                }
            }
            Operation::Crowd(key, count) => {
                for index in
                    (key.below(len + 1, &UNITS)..len).step_by(BLOCK).take(usize::from(count % 32))
                {
                    *blocks.entry_or_fill(index, &FILL).unwrap() = [index as u8; 20];
                    model.entry(index / BLOCK).or_insert([FILL; BLOCK])[index % BLOCK] =
                        [index as u8; 20];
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
            Operation::Search(key) => {
                let index = key.below(len + 1, &UNITS);
                let before = model
                    .range(..index.div_ceil(BLOCK))
                    .next_back()
                    .map(|(block, _)| block * BLOCK);
                assert_eq!(blocks.sorted(0..index).next_back().map(|block| block.start), before);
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
                    assert_eq!(found, expected.map(|(block, entries)| (block, entries[0])));
                }
                expected.inspect(|(block, _)| blocks.remove(block * BLOCK..(block + 1) * BLOCK));
            }
            Operation::FillAbsent => {
                let expected = (0..len.div_ceil(BLOCK))
                    .flat_map(|block| *model.entry(block).or_insert([FILL; BLOCK]));
                assert_eq!(blocks.fill_absent(FILL), &expected.collect::<Vec<_>>()[..len]);
            }
            Operation::Resize(key) => {
                resize(&mut blocks, key.below(bound, &UNITS));
                assert_eq!(blocks.len(), key.below(bound, &UNITS));
                let kept = blocks.len().min(len);
                model.split_off(&kept.div_ceil(BLOCK));
                model.entry(kept / BLOCK).and_modify(|entries| entries[kept % BLOCK..].fill(FILL));
            }
            Operation::Clear => {
                blocks.clear();
                model.clear();
            }
        }
        if blocks.roots().busy_count() > writes {
            let before = model.len();
            blocks
                .present()
                .for_each(|block| _ = model.entry(block.start / BLOCK).or_insert([FILL; BLOCK]));
            assert!(model.len() <= before + 2 * 512 && (before > 0 || model.is_empty()));
            reach("a flooded tree", model.len() > before);
        }
        if THOROUGH {
            compare(&blocks, &model);
        }
    }
    compare(&blocks, &model);
    let mut copy = Blocks::with_roots(Buffer::try_new(blocks.len()).unwrap(), roots(blocks.len()));
    copy.fill_absent(ABSENT);
    copy.copy_from(&blocks);
    compare(&copy, &model);
}

fn compare(
    blocks: &Blocks<Entry, impl Memory<Entry>, impl Roots>,
    model: &BTreeMap<usize, [Entry; BLOCK]>,
) {
    blocks.check().unwrap();
    let len = blocks.len();
    let expected = model
        .iter()
        .map(|(block, entries)| (block * BLOCK, &entries[..BLOCK.min(len - block * BLOCK)]));
    assert!(blocks.present().map(|block| (block.start, block.entries)).eq(expected.clone()));
    let mut starts: Vec<_> = blocks.present_unordered().map(|block| block.start).collect();
    starts.sort_unstable();
    assert!(starts.into_iter().eq(expected.map(|(start, _)| start)));
    let entry = |index: usize| model.get(&(index / BLOCK)).map(|entries| &entries[index % BLOCK]);
    for index in
        (0..len).step_by(61).chain((0..len).step_by(64 * BLOCK)).chain(len.saturating_sub(5)..len)
    {
        assert_eq!(blocks.entry_or(index, &ABSENT), entry(index).or(Some(&ABSENT)));
        match blocks.stretch(index) {
            Stretch::Present(run) => {
                assert_eq!((run.first(), run.last()), (entry(index), entry(index + run.len() - 1)))
            }
            Stretch::Absent(count) => {
                assert!(count > 0 && index + count <= len);
                assert_eq!(
                    model.range(index / BLOCK..(index + count).div_ceil(BLOCK)).next(),
                    None
                );
            }
        }
    }
    assert_eq!((blocks.entry_or(len, &ABSENT), blocks.block(len)), (None, None));
}
