//! A map against a list of pairs.

use std::fmt::Debug;

use folklore::source::Source;
use folklore::{Entry, Map, Memory, Owned};

use super::{Operation, narrow};
use crate::{HeapUse, THOROUGH, expect, expect_items, paced, panic_message, panics};

type Model = Vec<(usize, u64)>;

/// The operations that only a map on the heap has.
pub fn reshape<S: Source>(
    map: &mut Map<u64, Owned<u64, S>, S>,
    model: &mut Model,
    operation: &Operation,
) {
    let new = Map::<u64, Owned<u64, S>, S>::new;
    match *operation {
        Operation::Resize(last) => {
            let universe = usize::from(last) + 1;
            assert!(map.try_resize(usize::MAX - universe).is_err());
            map.resize(universe);
            model.retain(|pair| pair.0 < universe);
            expect!(map.universe(), universe);
            expect_items("a clone", &map.clone(), &*map);
        }
        Operation::ShrinkToFit => {
            map.shrink_to_fit();
            narrow::forget_spares();
            expect!(map.allocation_size(), new(map.universe()).allocation_size());
        }
        Operation::Reuse(writes) => {
            let universe = map.universe();
            narrow::forget_spares();
            expect_items("into_iter", std::mem::take(map), model.drain(..));
            narrow::write_with_a_pool(writes.into());
            *map = new(universe);
        }
        _ => {}
    }
}

fn place(model: &Model, key: usize) -> Option<usize> {
    model.iter().position(|pair| pair.0 == key)
}

fn insert(model: &mut Model, key: usize, value: u64) -> Option<u64> {
    match place(model, key) {
        Some(place) => Some(std::mem::replace(&mut model[place].1, value)),
        None => (model.push((key, value)), None).1,
    }
}

/// Here `Swap` removes one key and changes another, and `Fill` and `SetAllBut` insert every key, in
/// opposite orders.
pub fn replay<M: Memory<u64>, S>(
    mut map: Map<u64, M, S>,
    operations: &[Operation],
    reshape: fn(&mut Map<u64, M, S>, &mut Model, &Operation),
) {
    let mut model = Model::new();
    let costly = |operation: &Operation| {
        use Operation::{AddToAll, Fill, Retain, Rounds, SetAllBut};
        matches!(operation, Fill(_) | SetAllBut(_) | AddToAll(_) | Retain(..) | Rounds(..))
    };
    for operation in paced(operations, costly) {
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
            Operation::Resize(_) | Operation::ShrinkToFit | Operation::Reuse(_) => {
                reshape(&mut map, &mut model, operation);
            }
            Operation::Entry(key, way) => {
                let key = key.below(universe, &[1]);
                let old = place(&model, key).map(|place| model[place].1);
                insert(&mut model, key, use_entry(map.entry(key), way, old));
            }
            Operation::Drain(read, false, forgets) => drain(map.drain(), &mut model, read, forgets),
            Operation::Drain(read, true, forgets) => {
                let (sorted, heap) = HeapUse::of(|| map.drain_sorted());
                expect!(heap.requests, 0);
                model.sort_unstable();
                drain(sorted, &mut model, read, forgets);
            }
            Operation::SortKeys => {
                expect!(HeapUse::of(|| map.sort_keys()).1.requests, 0);
                model.sort_unstable();
            }
            Operation::Jump(key) => {
                let at = key.below(model.len() + 2, &[1]);
                let pairs = || model.iter().map(|(key, value)| (*key, value));
                expect!(map.get_index(at), pairs().nth(at));
                expect!(map.get_index_of(at), place(&model, at));
                jump(map.iter(), pairs(), at);
                jump(map.keys(), pairs().map(|pair| pair.0), at);
                jump(map.values(), pairs().map(|pair| pair.1), at);
                jump(map.iter_mut(), model.iter_mut().map(|(key, value)| (*key, value)), at);
                jump(map.values_mut(), model.iter_mut().map(|pair| &mut pair.1), at);
            }
            Operation::Rounds(key, rounds) => {
                let first = key.below(universe, &[1]);
                let keys = first..universe.min(first + 3);
                for _ in 0..rounds {
                    map.clear();
                    keys.clone().for_each(|key| expect!(map.insert(key, 1), None));
                    expect!(map.swap_remove(first), Some(1));
                }
                (_, _) = (map.clear(), model.clear());
            }
            Operation::SetAllBut(_) => {
                map.extend((0..universe).map(|key| (key, key as u64)));
                (0..universe).for_each(|key| _ = insert(&mut model, key, key as u64));
            }
            Operation::Fill(_) => {
                map.extend((0..universe).rev().map(|key| (key, 7)));
                (0..universe).rev().for_each(|key| _ = insert(&mut model, key, 7));
            }
            Operation::SetPastTheEnd(past) => {
                expect!(map.get(universe + usize::from(past)), None);
                assert!(panics(|| _ = map.entry(universe + usize::from(past))));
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
        if THOROUGH {
            compare(&map, &model);
        }
    }
    compare(&map, &model);
    jump(map.into_iter(), model.into_iter(), 1);
}

fn use_entry<M: Memory<u64>>(entry: Entry<'_, u64, M>, way: u8, old: Option<u64>) -> u64 {
    let (key, new) = (entry.key(), u64::from(way));
    let (found, expected) = match (way % 5, entry) {
        (0, entry) => (entry.or_insert(new), old.unwrap_or(new)),
        (1, entry) => (entry.or_insert_with(|| new), old.unwrap_or(new)),
        (2, entry) => (entry.or_default(), old.unwrap_or(0)),
        (3, entry) => {
            (entry.and_modify(|it| *it ^= 1).or_insert(new), old.map_or(new, |it| it ^ 1))
        }
        (_, Entry::Occupied(mut entry)) => {
            expect!((entry.key(), Some(*entry.get()), Some(*entry.get_mut())), (key, old, old));
            expect!(Some(entry.insert(new)), old);
            (entry.into_mut(), new)
        }
        (_, Entry::Vacant(entry)) => {
            expect!((entry.key(), None), (key, old));
            (entry.insert(new), new)
        }
    };
    expect!(*found, expected);
    expected
}

fn drain(mut ours: impl Iterator<Item = (usize, u64)>, model: &mut Model, read: u8, forgets: bool) {
    expect!(ours.size_hint(), (model.len(), Some(model.len())));
    expect_items("drain", ours.by_ref().take(read.into()), model.drain(..).take(read.into()));
    if forgets {
        std::mem::forget(ours);
    }
}

/// Skips items at both ends, and compares the rest by its length and its last item.
fn jump<T: PartialEq + Debug>(
    mut ours: impl DoubleEndedIterator<Item = T> + ExactSizeIterator,
    mut theirs: impl DoubleEndedIterator<Item = T> + ExactSizeIterator,
    skipped: usize,
) {
    expect!(ours.nth(skipped), theirs.nth(skipped));
    expect!(ours.nth_back(skipped / 2), theirs.nth_back(skipped / 2));
    match skipped % 2 {
        0 => expect!(ours.count(), theirs.count()),
        _ => expect!(ours.last(), theirs.last()),
    }
}

fn compare<S>(map: &Map<u64, impl Memory<u64>, S>, model: &Model) {
    expect_items("keys and values", map.keys().zip(map.values().copied()), model.iter().copied());
    model.iter().for_each(|&(key, value)| expect!(map[key], value, "the value of {key}"));
    expect!((0..=256).filter(|&key| map.contains_key(key)).count(), model.len());
}
