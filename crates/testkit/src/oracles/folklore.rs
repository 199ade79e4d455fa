//! The folklore array against a map, and the map against a list.

use arbitrary::Arbitrary;
use folklore::{FolkloreArray, Memory, SparseMap};
use serde::{Deserialize, Serialize};

use crate::{
    Garbage, Key, Model, Script, THOROUGH, Value, describe, expect, expect_items, paced,
    panic_message, panics, reach,
};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    len: u8,
    is_map: bool,
    /// `None` for owned memory.
    garbage: Option<Garbage>,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Set(Key, Value),
    Swap(Key, Key),
    SetAllBut(Key),
    SetPastTheEnd(u8),
    /// Adds that much to every value of a map, through `iter_mut` and `values_mut`.
    AddToAll(u8),
    /// These four act on a map. The number chooses the keys that stay, and one at which to panic.
    Retain(u8, Option<Key>),
    Pop,
    Resize(u8),
    ShrinkToFit,
    Clear,
    Fill(Value),
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let len = usize::from(setup.len) + 1;
    let kind = if setup.is_map { "SparseMap" } else { "FolkloreArray, fill 0" };
    describe(format_args!("{kind}, length {len}, garbage {:?}", setup.garbage));
    match setup.garbage {
        None if setup.is_map => replay_map(SparseMap::new(len), operations, reshape),
        None => replay(FolkloreArray::new(len, 0), operations),
        Some(garbage) => {
            let mut values = garbage.words(len + 1, |word| word);
            let mut tables = garbage.words(2 * len + 1, |word| word as u8);
            let guards = (values[len], tables[2 * len]);
            if setup.is_map {
                let map = SparseMap::over(&mut values[..len], &mut tables);
                replay_map(map, operations, |_, _| ());
            } else {
                replay(FolkloreArray::over(&mut values[..len], &mut tables, 0), operations);
            }
            expect!((values[len], tables[2 * len]), guards);
        }
    }
}

fn replay(mut array: FolkloreArray<u64, impl Memory<u64>>, operations: &[Operation]) {
    let len = array.len();
    let index = |key: Key| key.below(len, &[1]);
    let mut model = Model::new(len, 0);
    let costly =
        |it: &Operation| matches!(it, Operation::SetAllBut(_) | Operation::SetPastTheEnd(_));
    for operation in paced(operations, costly) {
        match *operation {
            Operation::Set(key, value) => {
                expect!(array.replace(index(key), value.get()), model.set(index(key), value.get()));
            }
            Operation::Swap(first, second) => {
                let (first, second) = (index(first), index(second));
                array.swap(first, second);
                let other = model.set(second, model.get(first).unwrap());
                model.set(first, other);
            }
            Operation::SetAllBut(key) => {
                for other in (0..len).filter(|&other| other != index(key)) {
                    *array.get_mut(other).unwrap() = other as u64;
                    model.set(other, other as u64);
                }
            }
            Operation::SetPastTheEnd(past) => {
                expect!(array.get_mut(len + usize::from(past)), None);
                assert!(panics(|| array.swap(0, len + usize::from(past))));
            }
            Operation::Clear => {
                array.clear();
                model.written.clear();
            }
            Operation::Fill(value) => {
                array.fill(value.get());
                model = Model::new(len, value.get());
            }
            _ => {}
        }
        reach("every index written", array.written().len() == len);
        if THOROUGH {
            compare(&array, &model);
        }
    }
    compare(&array, &model);
    let mut other = FolkloreArray::new(len, model.fill);
    model.written.iter().for_each(|(&index, &value)| other[index] = value);
    let dense = FolkloreArray::from(model.to_vec());
    assert!(
        dense.clone() == other.clone() && other == dense && dense.written().nth(len - 1).is_some()
    );
    other[len - 1] ^= 1;
    assert!(dense != other);
    assert!(other != dense && (len == 1 || other != FolkloreArray::new(len, 0xBAD)));
}

/// What only a map on the heap can do: take that `universe`, or else shrink to fit.
fn reshape(map: &mut SparseMap<u64>, universe: Option<usize>) {
    let Some(universe) = universe else {
        map.shrink_to_fit();
        return expect!(
            map.allocation_size(),
            SparseMap::<u64>::new(map.universe()).allocation_size()
        );
    };
    assert!(map.try_resize(usize::MAX - universe).is_err());
    map.resize(universe);
    expect!(map.universe(), universe);
    expect_items("a clone", &map.clone(), &*map);
}

/// Here `Swap` removes one key and changes another, and `Fill` and `SetAllBut` insert every key, in
/// opposite orders.
fn replay_map<M: Memory<u64>>(
    mut map: SparseMap<u64, M>,
    operations: &[Operation],
    reshape: fn(&mut SparseMap<u64, M>, Option<usize>),
) {
    let mut model: Vec<(usize, u64)> = Vec::new();
    let place = |model: &[(usize, u64)], key| model.iter().position(|pair| pair.0 == key);
    let insert = |model: &mut Vec<_>, key, value| match place(model, key) {
        Some(place) => Some(std::mem::replace(&mut model[place].1, value)),
        None => (model.push((key, value)), None).1,
    };
    for operation in paced(operations, |it| {
        matches!(
            it,
            Operation::Fill(_)
                | Operation::SetAllBut(_)
                | Operation::AddToAll(_)
                | Operation::Retain(..)
        )
    }) {
        let universe = map.universe();
        match *operation {
            Operation::Set(key, value) => {
                let key = key.below(universe, &[1]);
                expect!(map.insert(key, value.get()), insert(&mut model, key, value.get()));
            }
            Operation::Swap(removed, changed) => {
                let [removed, changed] =
                    [removed, changed].map(|key| key.below(universe + 1, &[1]));
                let expected = place(&model, removed).map(|place| model.swap_remove(place).1);
                expect!((map.swap_remove(removed), map.contains_key(removed)), (expected, false));
                let expected = place(&model, changed).map(|place| &mut model[place].1);
                let flip = |value: &mut u64| std::mem::replace(value, !*value);
                expect!(map.get_mut(changed).map(flip), expected.map(flip));
            }
            Operation::Retain(chooser, fatal) => {
                let fatal = fatal.filter(|_| !cfg!(memory_sanitizer));
                let fatal = fatal.map(|key| key.below(universe, &[1]));
                let keep = |key: usize, value: &mut u64| {
                    *value = value.wrapping_add(1);
                    chooser >> (key % 8) & 1 == 1
                };
                let panic = panic_message(|| {
                    map.retain(|key, value| {
                        assert_ne!(Some(key), fatal);
                        keep(key, value)
                    })
                });
                let mut has_stopped = false;
                model.retain_mut(|(key, value)| {
                    has_stopped |= Some(*key) == fatal;
                    has_stopped || keep(*key, value)
                });
                expect!(panic.is_some(), has_stopped);
            }
            Operation::Pop => expect!(map.pop(), model.pop()),
            Operation::Resize(universe) => {
                reshape(&mut map, Some(usize::from(universe) + 1));
                model.retain(|pair| pair.0 < map.universe());
            }
            Operation::ShrinkToFit => reshape(&mut map, None),
            Operation::SetAllBut(_) => {
                map.extend((0..universe).map(|key| (key, key as u64)));
                (0..universe).for_each(|key| _ = insert(&mut model, key, key as u64));
            }
            Operation::Fill(_) => {
                map.extend((0..universe).rev().map(|key| (key, 7)));
                (0..universe).rev().for_each(|key| _ = insert(&mut model, key, 7));
            }
            Operation::SetPastTheEnd(past) => {
                expect!(map.get(universe + usize::from(past)), None)
            }
            Operation::AddToAll(addend) => {
                // All the references live at once.
                let lent = Vec::from_iter(map.iter_mut().rev());
                let pairs =
                    lent.into_iter().map(|(key, value)| (key, std::mem::replace(value, !*value)));
                expect_items("iter_mut, from the back", pairs, model.iter().rev().copied());
                map.values_mut().for_each(|value| *value = (!*value).wrapping_add(addend.into()));
                model.iter_mut().for_each(|(_, value)| *value = value.wrapping_add(addend.into()));
            }
            Operation::Clear => (_, _) = (map.clear(), model.clear()),
        }
        expect!(map.keys().next_back(), model.last().map(|pair| pair.0));
    }
    expect_items("keys and values", map.keys().zip(map.values().copied()), model.iter().copied());
    model.iter().for_each(|&(key, value)| expect!(map[key], value, "the value of {key}"));
    expect!((0..=256).filter(|&key| map.contains_key(key)).count(), model.len());
}

fn compare(array: &FolkloreArray<u64, impl Memory<u64>>, model: &Model<u64>) {
    expect_items("iter", array.iter(), &model.to_vec());
    let mut written: Vec<_> = array.written().collect();
    written.sort_unstable();
    expect_items("written", written, model.written.iter().map(|(&index, value)| (index, value)));
}
