//! Every array against a map, for awkward entry types.

mod passes;
pub mod subject;

use std::any::type_name;
use std::mem::MaybeUninit;
use std::ops::Range;

use arbitrary::Arbitrary;
use clearable::parts::{BlockPool, InlineRoots, OwnedStore, Roots};
use clearable::{Array, Clearable, ClearableArray, ClearableSlice, SparseArray, scratch};
use serde::{Deserialize, Serialize};

use self::subject::{
    Entry, Erased, Observed, OverAligned, Padded, Reallocation, Subject, inline, keep_memory,
    reallocate, relocate,
};
use crate::{
    Garbage, Key, Model, Script, THOROUGH, describe, expect, expect_items, paced, panics, reach,
};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    array: u8,
    len: Key,
    size: u8,
    /// What borrowed memory holds; it is uninitialized if there is nothing.
    garbage: Option<Garbage>,
    /// The entries before borrowed memory, which shift its alignment. For owned memory, a
    /// number from 192 on counts the length down from its bound.
    skipped: u8,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Set(Key, u8),
    Get(Key),
    Swap(Key, Key),
    Fill(u8),
    /// Writes to every block of that entry's tree.
    FillTree(Key),
    FillTreeButOneBlock(Key),
    /// Writes to 40 blocks, that many apart.
    Scatter(Key, u8),
    /// Writes to most of 300 blocks in a row, in an order that the number picks.
    Shuffle(Key, u8),
    /// That many rounds of one write and a clear, which turn the counters.
    Rounds(Key, u8),
    Reset(Key, Key),
    /// Fills a range of up to 700 blocks.
    FillRange(Key, Key, u8),
    /// Copies a pattern, which the number shifts, to such a range.
    CopyIn(Key, Key, u8),
    CopyOut(Key, Key),
    /// Iterates over such a range, from the ends that the bits of the number say, and folds the rest.
    Iterate(Key, Key, u8),
    /// Copies a range of any length to the last key, or as much of it as fits.
    CopyWithin(Key, Key, Key),
    /// Rotates three entries through `get_disjoint_mut`.
    Rotate([Key; 3]),
    UpdateTouched,
    ShrinkToFit,
    /// Drops the array and makes one of that length, with one of another type in between.
    Renew(Key),
    MakeContiguous,
    Resize(Key),
    Grow(Key),
    Clone,
    PastTheEnd(u8),
}

/// Sizes in entries.
struct Sizes {
    block: usize,
    tree: usize,
    /// Above any length that is asked for.
    bound: usize,
}

impl Sizes {
    fn new<T>(blocks: usize) -> Self {
        let block = 64_usize.div_ceil(size_of::<T>()).next_power_of_two();
        Self { block, tree: 512 * block, bound: blocks * block + 7 }
    }

    fn units(&self) -> [usize; 5] {
        [1, self.block, 64 * self.block, self.tree, 32 * self.tree]
    }

    /// Whether a look at every entry is affordable.
    fn is_small(&self, len: usize) -> bool {
        len <= if THOROUGH { 4 * self.tree } else { 3_000 }
    }

    /// The start of the range between two keys, as long as a copy or a fill can afford.
    fn short_range(&self, start: Key, end: Key, len: usize) -> Range<usize> {
        let range = start.range_to(end, len, &self.units());
        range.start..range.end.min(range.start + (700 * self.block).min(3_000))
    }

    /// Where an operation writes.
    fn writes(&self, operation: &Operation, len: usize) -> Vec<usize> {
        let index = |key: Key| key.below(len, &self.units());
        let tree = |inside: usize| (inside - inside % self.tree..len).step_by(self.block).take(512);
        match *operation {
            _ if len == 0 => Vec::new(),
            Operation::Set(key, _) => vec![index(key)],
            Operation::FillTree(key) => tree(index(key)).collect(),
            Operation::FillTreeButOneBlock(key) => tree(index(key))
                .filter(|other| other / self.block != index(key) / self.block)
                .collect(),
            Operation::Scatter(key, gap) => (0..40)
                .map(|step| (index(key) + step * usize::from(gap) * self.block) % len)
                .collect(),
            Operation::Shuffle(key, order) => {
                // The modulus is prime, so no block comes twice.
                let blocks = (0..300).map(|step| step * (usize::from(order) + 1) % 307);
                blocks.map(|block| (index(key) + block * self.block) % len).collect()
            }
            _ => Vec::new(),
        }
    }
}

#[inline]
pub fn run(script: &Script<Setup, Operation>) {
    // The last has more than the 256 trees whose roots need no stamps.
    let blocks =
        [40, 40, 100, 600, 600, 1_600, 2_200, 300 * 512][usize::from(script.setup.size % 8)];
    macro_rules! choose {
        ($($entry:ty),*; $($borrowed:ty),*) => {[
            $(|script, blocks| light_paths::<$entry>(script, blocks),)*
            $(|script, blocks| owned::<$entry, _>("SparseArray", SparseArray::new, script, blocks),)*
            $(slice::<$borrowed>,)*
            $(|script, blocks| scratch::<$borrowed>(script, blocks),)*
            from_parts,
            over::<u8>,
            over::<u64>,
            movable::<[u8; 3], 2_102>,
            movable::<Padded, { 4_500 * size_of::<Padded>() }>,
            |script, blocks| light_paths::<[u64; 40]>(script, blocks.min(600)),
            narrow::<u64>,
            narrow::<[u64; 4]>,
        ]};
    }
    type Run = fn(&Script<Setup, Operation>, usize);
    let runs: [Run; 30] =
        choose!(u8, u64, [u8; 3], [u64; 4], Padded, OverAligned, &u8; u8, Padded, OverAligned, &u8);
    runs[usize::from(script.setup.array) % runs.len()](script, blocks);
}

fn owned<T: Entry, S: OwnedStore<Entry = T> + Observed>(
    name: &str,
    new: fn(usize, T) -> Array<T, S>,
    Script { setup, operations }: &Script<Setup, Operation>,
    blocks: usize,
) {
    describe(format_args!("{name} of {}, no garbage", type_name::<T>()));
    let sizes = Sizes::new::<T>(blocks);
    let len = setup.len.below(sizes.bound, &sizes.units());
    // Keys seldom come near a large bound, where the roots have stamps.
    let len = if setup.skipped >= 192 { sizes.bound - 1 - len } else { len };
    replay(&mut Erased::new(new(len, T::of(1)), reallocate), operations, &sizes);
}

fn light_paths<T: Entry>(script: &Script<Setup, Operation>, blocks: usize) {
    let new = |len, fill: T| {
        let array = ClearableArray::new(len, fill);
        reach("roots under stamps", array.store().roots().capacity() > 256);
        array
    };
    owned("ClearableArray", new, script, blocks);
}

/// It starts with no kept memory, so that a run depends on its input alone.
fn scratch<T: Entry>(script: &Script<Setup, Operation>, blocks: usize) {
    scratch::release();
    owned("scratch::Array", scratch::Array::<T>::new, script, blocks);
}

/// These tags come round after 256 first writes, and the array may still double.
fn narrow<T: Entry>(script: &Script<Setup, Operation>, _: usize) {
    owned("a sparse array with u8 tags", Array::<T, BlockPool<T, u8>>::new, script, 28);
}

/// The memory, with the entries before it that are not lent.
fn memory<T: Entry>(setup: &Setup, sizes: &Sizes) -> (Vec<MaybeUninit<T>>, usize) {
    let skipped = usize::from(setup.skipped % 16);
    let len = skipped + setup.len.below(sizes.bound, &sizes.units());
    let garbage = setup.garbage.filter(|_| sizes.is_small(len));
    describe(format_args!("{skipped} entries into an allocation, garbage {garbage:?}"));
    match garbage {
        Some(garbage) => {
            (garbage.words(len, |word| MaybeUninit::new(T::of(word as u8 % 4))), skipped)
        }
        None => (Box::new_uninit_slice(len).into_vec(), skipped),
    }
}

fn slice<T: Entry>(Script { setup, operations }: &Script<Setup, Operation>, blocks: usize) {
    describe(format_args!("ClearableSlice of {}", type_name::<T>()));
    let sizes = Sizes::new::<T>(blocks);
    let (mut memory, skipped) = memory(setup, &sizes);
    let slice = ClearableSlice::new(&mut memory[skipped..], T::of(1));
    replay(&mut Erased::new(slice, keep_memory), operations, &sizes);
}

fn over<T: Entry + bytemuck::Pod>(
    Script { setup, operations }: &Script<Setup, Operation>,
    blocks: usize,
) {
    describe(format_args!(
        "ClearableSlice::over {}, garbage {:?}",
        type_name::<T>(),
        setup.garbage
    ));
    let sizes = Sizes::new::<T>(blocks.min(600));
    let len = setup.len.below(sizes.bound, &sizes.units());
    let entry = |word| T::of(word as u8 % 4);
    let mut memory = setup.garbage.map_or(vec![T::of(0); len], |garbage| garbage.words(len, entry));
    replay(
        &mut Erased::new(ClearableSlice::over(&mut memory, T::of(1)), keep_memory),
        operations,
        &sizes,
    );
    // A sanitizer reports this comparison if any byte is no longer initialized.
    let bytes: &[u8] = bytemuck::cast_slice(&memory);
    std::hint::black_box(bytes == bytes.to_vec());
}

fn movable<T: Entry, const BYTES: usize>(script: &Script<Setup, Operation>, _: usize) {
    describe(format_args!("from_parts on an Inline of {}, no garbage", type_name::<T>()));
    replay(
        &mut Erased::new(inline::<T, BYTES>(T::of(1)), relocate),
        &script.operations,
        &Sizes::new::<T>(600),
    );
}

fn from_parts(Script { setup, operations }: &Script<Setup, Operation>, blocks: usize) {
    describe(format_args!("from_parts of u64 with InlineRoots"));
    let sizes = Sizes::new::<u64>(blocks.min(2_200));
    let (mut memory, skipped) = memory(setup, &sizes);
    let array = Clearable::from_parts(&mut memory[skipped..], InlineRoots::<5>::new(), u64::of(1));
    replay(&mut Erased::new(array, keep_memory), operations, &sizes);
}

fn replay(array: &mut dyn Subject, operations: &[Operation], sizes: &Sizes) {
    use Operation::{Fill, Get, Set, Swap};

    let units = sizes.units();
    describe(format_args!(
        "length {}, fill 1 (values are modulo 4, and stand for entries)",
        array.len()
    ));
    let mut model = Model::new(array.len(), 1);
    for operation in paced(operations, |it| !matches!(it, Set(..) | Get(_) | Swap(..) | Fill(_))) {
        let len = model.len;
        for index in sizes.writes(operation, len) {
            let number =
                if let Set(_, number) = operation { *number } else { (index / 3) as u8 } % 4;
            expect!(array.replace(index, number), Some(model.set(index, number)));
        }
        match *operation {
            Get(key) if len > 0 => {
                let index = key.below(len, &units);
                expect!(
                    (array.get(index), array.jump(index)),
                    (model.get(index), [model.get(index); 2])
                );
            }
            Swap(first, second) if len > 0 => {
                let (first, second) = (first.below(len, &units), second.below(len, &units));
                array.swap(first, second);
                let other = model.set(second, model.get(first).unwrap());
                model.set(first, other);
            }
            Operation::Reset(start, end) => {
                array.reset(start.range_to(end, len, &units));
                model.reset(start.range_to(end, len, &units));
            }
            Operation::FillRange(start, end, number) => {
                let range = sizes.short_range(start, end, len);
                array.fill_range(range.clone(), number % 4);
                for index in range {
                    model.set(index, number % 4);
                }
            }
            Operation::CopyIn(start, end, shift) => {
                let range = sizes.short_range(start, end, len);
                let number = |index: usize| ((index + index / 5 + usize::from(shift)) % 4) as u8;
                array.copy_from_slice(range.start, &Vec::from_iter(range.clone().map(number)));
                for index in range {
                    model.set(index, number(index));
                }
            }
            Operation::CopyOut(start, end) => {
                let range = sizes.short_range(start, end, len);
                let expected = range.clone().filter_map(|index| model.get(index));
                expect_items("copy_to_slice", array.copy_to_vec(range), expected);
            }
            Operation::Iterate(start, end, ends) => {
                let range = sizes.short_range(start, end, len);
                let expected = Vec::from_iter(range.clone().filter_map(|index| model.get(index)));
                array.iterate(range, ends, &expected);
            }
            Operation::CopyWithin(start, end, target) => {
                let source = start.range_to(end, len, &units);
                let target = target.below(len + 1, &units);
                let source = source.start..source.end.min(source.start + (len - target));
                array.copy_within(source.clone(), target);
                model.copy_within(source, target);
            }
            Operation::Rotate(keys) => {
                let indices = keys.map(|key| key.below(len + 1, &units));
                let expected = vec![(); len].get_disjoint_mut(indices).map(drop);
                expect!(array.rotate(indices), expected);
                if expected.is_ok() {
                    let numbers = indices.map(|index| model.get(index).unwrap());
                    for turn in 0..3 {
                        model.set(indices[turn], numbers[(turn + 1) % 3]);
                    }
                }
            }
            Operation::UpdateTouched if model.written.len() < 300 => {
                let mut touched = array.touched();
                // Only written entries change, so that the model stays small.
                let mut visited = array.update_touched(&|index| model.written.contains_key(&index));
                touched.sort_unstable();
                visited.sort_unstable();
                expect!(visited, touched);
                model.written.retain(|index, _| touched.binary_search(index).is_ok());
                model.written.values_mut().for_each(|number| *number ^= 1);
            }
            Operation::ShrinkToFit => array.reallocate(Reallocation::ShrinkToFit),
            Operation::Renew(key) => {
                array.reallocate(Reallocation::Renew(key.below(sizes.bound, &units)));
                model = Model::new(array.len(), model.fill);
            }
            // A run is mostly writes, so only some of these clear.
            Fill(number @ ..64) => {
                for (&index, &number) in &model.written {
                    expect!(array.get(index), Some(number), "entry {index}");
                }
                array.fill(number % 4);
                model = Model::new(len, number % 4);
            }
            Fill(_) => expect!(array.get(0), model.get(0)),
            Operation::Rounds(key, rounds) if len > 0 => {
                for round in 0..2 * usize::from(rounds) {
                    array.fill(model.fill);
                    expect!(array.get(round * sizes.block % len), Some(model.fill));
                    expect!(array.replace(key.below(len, &units), model.fill), Some(model.fill));
                    model.written.clear();
                    array.observe();
                }
            }
            Operation::MakeContiguous if sizes.is_small(len) => {
                expect_items("make_contiguous", array.make_contiguous(), model.to_vec());
            }
            Operation::Resize(key) | Operation::Grow(key) => {
                let asked = key.below(sizes.bound, &units);
                let grows = matches!(operation, Operation::Grow(_));
                array.reallocate(if grows {
                    Reallocation::Grow(asked)
                } else {
                    Reallocation::Resize(asked)
                });
                model.len = array.len();
                model.reset(model.len..usize::MAX);
            }
            Operation::Clone => array.reallocate(Reallocation::Clone),
            Operation::PastTheEnd(past) => {
                let index = len + usize::from(past);
                assert!(array.get(index).is_none() && array.replace(index, 0).is_none());
                assert!(panics(|| array.reset(0..index + 1)));
                assert!(panics(|| array.copy_from_slice(index.saturating_sub(2), &[0; 3])));
                assert!(panics(|| array.copy_within(0..len, 1)));
            }
            _ => {}
        }
        array.observe();
        if THOROUGH && !matches!(operation, Set(..) | Get(_)) && model.written.len() < 200 {
            compare(array, &model, sizes);
        }
    }
    compare(array, &model, sizes);
    let mut touched = array.touched();
    touched.sort_unstable();
    assert!(
        touched.is_sorted_by(|first, second| first < second) && touched.last() < Some(&model.len)
    );
    for (index, _) in model.written.iter().filter(|(_, number)| **number != model.fill) {
        assert!(touched.binary_search(index).is_ok(), "touched lacks entry {index}");
    }
    if sizes.is_small(model.len) {
        expect_items("to_vec", array.entries(), model.to_vec());
    }
}

fn compare(array: &dyn Subject, model: &Model<u8>, sizes: &Sizes) {
    for index in model.probes().chain((0..model.len).step_by(sizes.tree / 2)) {
        expect!(array.get(index), model.get(index), "entry {index}");
    }
    let mut changed = array.changed();
    changed.sort_unstable();
    let written = model.written.iter().map(|(&index, &number)| (index, number));
    let expected = written.filter(|&(_, number)| number != model.fill);
    expect_items("changed", changed, expected.clone());
    expect_items("changed_sorted", array.changed_sorted(), expected);
}
