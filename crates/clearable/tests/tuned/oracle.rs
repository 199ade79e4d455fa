//! `ClearableArray`, `ClearableSlice` and `BitSet` against a map, for awkward entry types.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::mem::MaybeUninit;

use arbitrary::Arbitrary;
use clearable::parts::{Memory, Roots};
use clearable::{BitSet, Clearable, ClearableArray, ClearableSlice};
use replay::{Garbage, Key, Model, Script, Value, panic_message, reach};

#[derive(Arbitrary, Debug)]
pub enum Container {
    Array,
    /// A slice that many entries into a buffer, which is uninitialized if there is no garbage.
    Slice(u8, Option<Garbage>),
    BitSet,
}

#[derive(Arbitrary, Debug)]
pub struct Setup {
    container: Container,
    entry: u8,
    len: Key,
    /// Up to 600 trees, so that the roots are in several groups.
    huge: bool,
}

#[derive(Arbitrary, Debug)]
pub enum Operation {
    Set(Key, Value),
    Swap(Key, Key),
    /// Writes to every leaf of that entry's tree.
    FillTree(Key),
    FillTreeButOneLeaf(Key),
    /// Writes to 40 leaves, that many apart.
    Scatter(Key, u8),
    Reset(Key, Key),
    Clear,
    Fill(Value),
    MakeContiguous,
    Resize(Key),
    Clone,
    PastTheEnd(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(128))]
struct OverAligned(u64);

pub fn run(script: &Script<Setup, Operation>) {
    static TARGETS: [u8; 4] = [1, 2, 3, 4];
    match script.setup.entry % 8 {
        _ if matches!(script.setup.container, Container::BitSet) => replay_set(script),
        0 => with_entries(script, |word| word as u8),
        1 => with_entries(script, |word| word as u32),
        2 => with_entries(script, |word| word),
        3 => with_entries(script, |word| [word as u8, (word >> 8) as u8, 3]),
        // Padding, and bit patterns that are not valid.
        4 => {
            with_entries(script, |word| (word & 1 == 1, char::from(word as u8), word as u16, 7_u32))
        }
        5 => with_entries(script, OverAligned),
        6 => with_entries(script, |word| &TARGETS[word as usize % 4]),
        _ => with_entries(script, |_| ()),
    }
}

struct Sizes {
    leaf: usize,
    tree: usize,
    /// Above any length.
    bound: usize,
}

impl Sizes {
    fn new(leaf: usize, huge: bool) -> Self {
        Self { leaf, tree: 512 * leaf, bound: 512 * leaf * if huge { 600 } else { 3 } + 7 }
    }

    fn units(&self) -> [usize; 5] {
        [1, self.leaf, 64 * self.leaf, self.tree, 128 * self.tree]
    }

    /// Where a bulk operation writes.
    fn bulk(&self, operation: &Operation, len: usize) -> Vec<usize> {
        let index = |key: Key| key.below(len, &self.units());
        let tree = |inside: usize| (inside - inside % self.tree..len).step_by(self.leaf).take(512);
        match *operation {
            _ if len == 0 => Vec::new(),
            Operation::Set(key, _) => vec![index(key)],
            Operation::FillTree(key) => tree(index(key)).collect(),
            Operation::FillTreeButOneLeaf(key) => tree(index(key))
                .filter(|other| other / self.leaf != index(key) / self.leaf)
                .collect(),
            Operation::Scatter(key, gap) => (0..40)
                .map(|step| (index(key) + step * usize::from(gap) * self.leaf) % len)
                .collect(),
            _ => Vec::new(),
        }
    }
}

fn with_entries<T: Copy + PartialEq + Debug>(
    Script { setup, operations }: &Script<Setup, Operation>,
    entry: fn(u64) -> T,
) {
    let leaf = 64_usize.div_ceil(size_of::<T>().max(1)).next_power_of_two();
    let dirty = matches!(setup.container, Container::Slice(_, Some(_)));
    let sizes = Sizes::new(leaf, setup.huge && !dirty);
    let len = setup.len.below(sizes.bound, &sizes.units());
    reach(
        "roots in several groups",
        len > 256 * sizes.tree && matches!(setup.container, Container::Array),
    );
    let Container::Slice(skipped, garbage) = setup.container else {
        return replay(
            ClearableArray::new(len, entry(1)),
            operations,
            &sizes,
            entry,
            |array, len| match len {
                Some(len) => array.resize(len),
                None => *array = array.clone(),
            },
        );
    };
    let skipped = usize::from(skipped % 16);
    let mut memory = match garbage {
        Some(garbage) => garbage.words(skipped + len, |word| MaybeUninit::new(entry(word))),
        None => Box::new_uninit_slice(skipped + len).into_vec(),
    };
    replay(
        ClearableSlice::new(&mut memory[skipped..], entry(1)),
        operations,
        &sizes,
        entry,
        |_, _| {},
    );
}

/// `reallocate` resizes, or clones if there is no length.
fn replay<T: Copy + PartialEq + Debug, M: Memory<T>, R: Roots>(
    mut array: Clearable<T, M, R>,
    operations: &[Operation],
    sizes: &Sizes,
    entry: fn(u64) -> T,
    reallocate: fn(&mut Clearable<T, M, R>, Option<usize>),
) {
    let units = sizes.units();
    let mut model = Model::new(array.len(), entry(1));
    for (step, operation) in operations.iter().enumerate().take(60) {
        let len = model.len;
        for index in sizes.bulk(operation, len) {
            let value = entry(if let Operation::Set(_, value) = operation {
                value.get()
            } else {
                (index + step) as u64
            });
            assert_eq!(array.replace(index, value), model.set(index, value));
        }
        match *operation {
            Operation::FillTree(_) => reach("a black root", len >= sizes.tree),
            Operation::Swap(first, second) if len > 0 => {
                let (first, second) = (first.below(len, &units), second.below(len, &units));
                array.swap(first, second);
                let other = model.set(second, model.get(first).unwrap());
                model.set(first, other);
            }
            Operation::Reset(start, end) => {
                array.reset(start.range_to(end, len, &units));
                model.reset(start.range_to(end, len, &units));
            }
            Operation::Clear => {
                compare(&array, &model, sizes);
                array.clear();
                model.written.clear();
            }
            Operation::Fill(value) => {
                compare(&array, &model, sizes);
                array.fill(entry(value.get()));
                model = Model::new(len, entry(value.get()));
            }
            Operation::MakeContiguous if len <= 4 * sizes.tree => {
                assert_eq!(array.make_contiguous(), model.to_vec())
            }
            Operation::Resize(key) => {
                reallocate(&mut array, Some(key.below(sizes.bound, &units)));
                model.len = array.len();
                model.reset(model.len..usize::MAX);
            }
            Operation::Clone => reallocate(&mut array, None),
            Operation::PastTheEnd(past) => {
                let index = len + usize::from(past);
                assert!(array.get(index).is_none() && array.get_mut(index).is_none());
                assert!(panic_message(|| array.reset(..=index)).is_some());
            }
            _ => {}
        }
    }
    compare(&array, &model, sizes);
    if model.len <= 4 * sizes.tree {
        let entries = model.to_vec();
        assert!(array.iter().eq(&entries) && array.to_vec() == entries);
    }
}

fn compare<T: Copy + PartialEq + Debug>(
    array: &Clearable<T, impl Memory<T>, impl Roots>,
    model: &Model<T>,
    sizes: &Sizes,
) {
    for index in model.probes().chain((0..model.len).step_by(sizes.tree / 2)) {
        assert_eq!(array.get(index).copied(), model.get(index), "entry {index}");
    }
    let mut changed: Vec<_> = array.changed().collect();
    changed.sort_by_key(|&(index, _)| index);
    let expected = model.written.iter().filter(|&(_, value)| *value != model.fill);
    assert!(changed.into_iter().eq(expected.map(|(&index, value)| (index, value))));
}

fn replay_set(Script { setup, operations }: &Script<Setup, Operation>) {
    let sizes = Sizes::new(512, setup.huge);
    let universe = setup.len.below(sizes.bound, &sizes.units());
    let (mut set, mut model) = (BitSet::new(universe), BTreeSet::new());
    for operation in operations.iter().take(60) {
        for member in sizes.bulk(operation, universe) {
            assert_eq!(set.insert(member), model.insert(member));
        }
        match *operation {
            Operation::Swap(key, _) | Operation::Reset(key, _) => {
                let member = key.below(universe + 2, &sizes.units());
                assert_eq!(set.contains(member), model.contains(&member));
                assert_eq!(set.remove(member), model.remove(&member));
            }
            Operation::Clear => {
                assert!(set.iter().eq(std::mem::take(&mut model)));
                set.clear();
            }
            Operation::Clone => set = set.clone(),
            Operation::PastTheEnd(past) => {
                assert!(panic_message(|| set.insert(universe + usize::from(past))).is_some())
            }
            _ => {}
        }
        assert_eq!(set.len(), model.len());
    }
    assert!(set.iter().eq(model));
}
