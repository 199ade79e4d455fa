//! `PackedArray` and `FnArray` on every backing, against a map.

use std::cell::Cell;
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::iter::from_fn;

use arbitrary::Arbitrary;
use clearable::parts::OwnedStore;
use clearable::theorem::Word;
use clearable::{Array, Backing, FnArray, PackedArray, SparseArray, WordArray};
use serde::{Deserialize, Serialize};

use crate::{
    Key, Model, Script, THOROUGH, Value, describe, expect, expect_items, paced, panics, reach,
};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    backing: u8,
    t: u8,
    len: Key,
    width: u8,
    function: bool,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Set(Key, Value),
    /// Writes up to 500 entries, that far apart.
    Sweep(Key, u8),
    Swap(Key, Key),
    TooWide(Key),
    Clear,
    Fill(Value),
    Resize(Key),
    Grow(Key),
    /// Writes one value to up to 2,000 neighbours, so that whole stretches are present.
    Flood(Key, Value),
}

const UNITS: [usize; 4] = [1, 22, 64, 512];

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let (width, t) = (u32::from(setup.width % 64) + 1, usize::from(setup.t % 9) + 1);
    let len = |most: usize| setup.len.below(most, &UNITS) + 1;
    let function = setup.function;
    describe(format_args!(
        "{}",
        if function { "FnArray over a PackedArray" } else { "PackedArray" }
    ));
    let backing = setup.backing % 5;
    let words =
        ["ClearableArray", "WordArray<u8>", "WordArray<u16>", "WordArray<u64>", "SparseArray"];
    describe(format_args!("on a {}, t = {t} if that has one", words[usize::from(backing)]));
    match backing {
        0 => replay(PackedArray::new(len(20_000), width), function, operations, reallocate),
        1 => on_words::<u8>(len(2_040 / width as usize), width, t, function, operations),
        2 => on_words::<u16>(len(9_000), width, t, function, operations),
        3 => on_words::<u64>(len(9_000), width, t, function, operations),
        _ => {
            let packed = PackedArray::try_over(SparseArray::new(20_000, 9), len(20_000), width);
            replay(packed.unwrap(), function, operations, reallocate);
        }
    }
}

fn on_words<W: Word>(len: usize, width: u32, t: usize, function: bool, operations: &[Operation]) {
    let packed = PackedArray::<WordArray<W>>::try_with_t(len, width, t).unwrap();
    reach("entries wider than words", packed.width() > packed.backing().word_bits());
    replay(packed, function, operations, |_, _| {});
}

/// Does a `Resize` or a `Grow`.
fn reallocate<S: OwnedStore<Entry = u64>>(
    packed: &mut PackedArray<Array<u64, S>>,
    how: &Operation,
) {
    let old = packed.len();
    let expected = match *how {
        Operation::Resize(key) => {
            let len = key.below(20_000, &UNITS).max(1);
            packed.resize(len);
            len
        }
        Operation::Grow(key) => {
            let len = key.below(20_000, &UNITS);
            packed.grow(len);
            if len > old { len.max(2 * old) } else { old }
        }
        _ => old,
    };
    expect!(packed.len(), expected);
}

fn replay<B: Backing + Clone>(
    mut packed: PackedArray<B>,
    function: bool,
    operations: &[Operation],
    reallocate: fn(&mut PackedArray<B>, &Operation),
) {
    describe(format_args!("length {}, width {}, fill 0", packed.len(), packed.width()));
    let most = u64::MAX >> (64 - packed.width());
    let calls = Cell::new(0);
    let g = |index: usize| (index as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) & most;
    let mut initialized = FnArray::over(packed.clone(), |index| {
        calls.update(|count| count + 1);
        g(index)
    });
    let mut model = Model::new(packed.len(), 0);
    let expected = |model: &Model<u64>, index| {
        model.written.get(&index).copied().unwrap_or(if function { g(index) } else { model.fill })
    };
    macro_rules! on_array {
        ($($call:tt)*) => { if function { initialized.$($call)* } else { packed.$($call)* } };
    }
    let costly = |it: &Operation| {
        matches!(
            it,
            Operation::Sweep(..)
                | Operation::Flood(..)
                | Operation::TooWide(_)
                | Operation::Resize(_)
                | Operation::Grow(_)
        )
    };
    for operation in paced(operations, costly) {
        let len = model.len;
        let index = |key: Key| key.below(len, &UNITS);
        calls.set(0);
        match *operation {
            Operation::Set(key, value) => {
                expect!(
                    on_array!(replace(index(key), value.get() & most)),
                    expected(&model, index(key))
                );
                assert!(calls.get() <= 2);
                model.set(index(key), value.get() & most);
            }
            Operation::Sweep(key, gap) => {
                for index in (index(key)..len).step_by(usize::from(gap / 4) + 1).take(500) {
                    on_array!(set(index, !g(index) & most));
                    model.set(index, !g(index) & most);
                }
            }
            Operation::Flood(key, value) => {
                for index in (index(key)..len).take(2_000) {
                    on_array!(set(index, value.get() & most));
                    model.set(index, value.get() & most);
                }
            }
            Operation::Swap(first, second) => {
                let (first, second) = (index(first), index(second));
                on_array!(swap(first, second));
                model
                    .written
                    .extend([(first, expected(&model, second)), (second, expected(&model, first))]);
            }
            Operation::TooWide(key) => {
                assert!(panics(|| on_array!(set(len, 0))) && on_array!(get(len)).is_none());
                assert!(most == u64::MAX || panics(|| on_array!(set(index(key), most + 1))));
            }
            Operation::Resize(_) | Operation::Grow(_) if function => {}
            Operation::Resize(_) | Operation::Grow(_) => {
                reallocate(&mut packed, operation);
                model.len = packed.len();
                model.reset(model.len..usize::MAX);
            }
            Operation::Clear => {
                on_array!(clear());
                expect!(calls.get(), 0);
                model.written.clear();
            }
            Operation::Fill(value) => {
                packed.fill(value.get() & most);
                initialized.clear();
                model = Model::new(len, value.get() & most);
            }
        }
        for index in model.probes().step_by(model.written.len() / 50 + 1).take(if THOROUGH {
            100
        } else {
            1
        }) {
            expect!(on_array!(get(index)), Some(expected(&model, index)), "entry {index}");
        }
    }
    let len = model.len;
    let step = if THOROUGH { 1 } else { len / 50 + 1 };
    let checked = (0..len).step_by(step);
    let listed: Vec<_> = on_array!(clone().iter().step_by(step).collect());
    expect_items("iter", listed, checked.map(|index| expected(&model, index)));
    // A fuzzer cannot afford whole passes over a long array.
    if THOROUGH || len < 600 {
        let entries = Vec::from_iter((0..len).map(|index| expected(&model, index)));
        if function {
            expect_entries(initialized.iter(), &entries);
            expect_twin_function(&initialized, &entries);
        } else {
            expect_entries(packed.iter(), &entries);
            expect_twins(&packed, &entries);
        }
    }
    let mut changed: Vec<_> = on_array!(changed().collect());
    changed.sort_unstable();
    let initial = |index| if function { g(index) } else { model.fill };
    let written = model.written.iter().map(|(&index, &value)| (index, value));
    expect_items("changed", changed, written.filter(|&(index, value)| value != initial(index)));
    let mut copy = packed.clone();
    assert!(copy == packed);
    copy.set(len - 1, packed.get(len - 1).unwrap() ^ 1);
    assert!(copy != packed);
    assert!(packed != copy);
}

/// Steps and folds from both ends, also after steps that leave a window half used.
pub fn expect_entries<T: Copy + PartialEq + Debug>(
    values: impl DoubleEndedIterator<Item = T> + Clone,
    entries: &[T],
) {
    let push = |mut list: Vec<T>, entry| {
        list.push(entry);
        list
    };
    let (mut forward, mut backward) = (values.clone(), values.clone());
    expect_items("next", from_fn(|| forward.next()), entries.iter().copied());
    expect_items("next_back", from_fn(|| backward.next_back()), entries.iter().rev().copied());

    let (mut ours, mut plain) = (values, entries.iter().copied());
    for skipped in [0, 70, 1, entries.len() / 4] {
        expect!([ours.next(), ours.next_back()], [plain.next(), plain.next_back()]);
        expect!(
            [ours.nth(skipped), ours.nth_back(skipped)],
            [plain.nth(skipped), plain.nth_back(skipped)]
        );
        if skipped == 70 {
            expect_items("fold", ours.clone().fold(Vec::new(), push), plain.clone());
            expect_items("rfold", ours.clone().rfold(Vec::new(), push), plain.clone().rev());
        }
    }
}

/// The hash of `value`, with a hasher that also sees how the bytes were cut.
pub fn hash_of(value: &impl Hash) -> u64 {
    struct Cuts(DefaultHasher);

    impl Hasher for Cuts {
        fn write(&mut self, bytes: &[u8]) {
            bytes.hash(&mut self.0);
        }

        fn finish(&self) -> u64 {
            self.0.finish()
        }
    }

    let mut hasher = Cuts(DefaultHasher::new());
    value.hash(&mut hasher);
    hasher.finish()
}

/// Arrays that reach the same `entries` from another fill value, or at another width, are alike.
fn expect_twins<B: Backing + Clone>(packed: &PackedArray<B>, entries: &[u64]) {
    let mut twin = packed.clone();
    twin.fill(packed.fill_value() ^ 1);
    let mut wider = PackedArray::new(entries.len(), (packed.width() + 5).min(64));
    for (index, &entry) in entries.iter().enumerate() {
        twin.set(index, entry);
        wider.set(index, entry);
    }
    assert!(twin == *packed);
    expect!([hash_of(&twin), hash_of(&wider)], [hash_of(packed); 2]);

    let last = entries.len() - 1;
    twin.set(last, entries[last] ^ 1);
    assert!(twin != *packed && hash_of(&twin) != hash_of(packed));
}

fn expect_twin_function<G, B>(array: &FnArray<G, B>, entries: &[u64])
where
    G: Fn(usize) -> u64,
    B: Backing,
{
    // It has whole words, and a function that captures nothing, so it takes the other paths.
    let mut twin = FnArray::new(entries.len(), |index| index as u64);
    entries.iter().enumerate().for_each(|(index, &entry)| twin.set(index, entry));
    expect!(hash_of(&twin), hash_of(array));
    expect_entries(twin.iter(), entries);

    let mut other = twin.clone();
    assert!(other == twin);
    other.set(entries.len() / 2, !entries[entries.len() / 2]);
    assert!(other != twin && hash_of(&other) != hash_of(&twin));
}
