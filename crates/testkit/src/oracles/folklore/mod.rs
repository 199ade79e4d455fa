//! A map against a list of pairs.

mod accumulate;
mod operation;
mod reshape;

use std::fmt::Debug;

use folklore::testing::NarrowMap;
use folklore::{Entry, Map, Memory, SparseMap};

pub use self::accumulate::LOOPS;
pub use self::operation::{Backing, Operation, Reshape, Setup};
pub use self::reshape::write_with_a_pool;
use super::folklore_array::with_guards;
use crate::{
    HeapUse, Script, THOROUGH, describe, expect, expect_items, paced_among, panic_message, panics,
};

type Model = Vec<(usize, u64)>;

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let universe = usize::from(setup.last) + 1;
    describe(format_args!("SparseMap, universe {universe}, memory {:?}", setup.memory));
    match setup.memory {
        Backing::Heap => replay(SparseMap::new(universe), operations, Some(reshape::ordinary)),
        Backing::Narrow => replay(NarrowMap::new(universe), operations, Some(reshape::narrow)),
        Backing::Borrowed(garbage) => with_guards(garbage, universe, |values, tables| {
            replay(SparseMap::over(values, tables), operations, None);
        }),
    }
}

fn position(model: &Model, key: usize) -> Option<usize> {
    model.iter().position(|pair| pair.0 == key)
}

fn insert(model: &mut Model, key: usize, value: u64) -> Option<u64> {
    let Some(position) = position(model, key) else {
        model.push((key, value));
        return None;
    };
    Some(std::mem::replace(&mut model[position].1, value))
}

type Reshaper<M, S> = fn(&mut Map<u64, M, S>, &mut Model, &Reshape);

fn replay<M: Memory<u64>, S>(
    mut map: Map<u64, M, S>,
    operations: &[Operation],
    reshaper: Option<Reshaper<M, S>>,
) {
    let mut model = Model::new();
    let applies = |it: &Operation| reshaper.is_some() || !matches!(it, Operation::Reshape(_));
    let costly = |operation: &Operation| {
        use Operation::{Accumulate, AddToAll, Extend, Retain, Rounds};
        matches!(operation, Accumulate(_) | Extend { .. } | AddToAll(_) | Retain(..) | Rounds(..))
    };
    for operation in paced_among(operations, applies, costly) {
        let universe = map.universe();
        match *operation {
            Operation::Insert(key, value) => {
                let key = key.below(universe, &[1]);
                expect!(map.insert(key, value.get()), insert(&mut model, key, value.get()));
            }
            Operation::RemoveAndChange(removed, changed) => {
                let [removed, changed] =
                    [removed, changed].map(|key| key.below(universe + 1, &[1]));
                let expected = position(&model, removed).map(|at| model.swap_remove(at).1);
                expect!((map.swap_remove(removed), map.contains_key(removed)), (expected, false));
                let expected = position(&model, changed).map(|at| &mut model[at].1);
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
            Operation::Accumulate(ref calls) => calls.make(&mut map, &mut model),
            Operation::DisjointMut(keys) => {
                disjoint_mut(&mut map, &mut model, keys.map(|key| key.below(universe + 1, &[1])));
            }
            Operation::Pop => expect!(map.pop(), model.pop()),
            Operation::Reshape(ref reshape) => {
                reshaper.expect("the operation applies")(&mut map, &mut model, reshape);
            }
            Operation::Entry(key, way) => {
                let key = key.below(universe, &[1]);
                match (map.entry(key), position(&model, key)) {
                    (Entry::Occupied(entry), Some(at)) if way >= 192 => {
                        expect!((key, entry.swap_remove()), model.swap_remove(at));
                    }
                    (entry, at) => {
                        let value = use_entry(entry, way, at.map(|at| model[at].1));
                        insert(&mut model, key, value);
                    }
                }
            }
            Operation::Drain { read, sorted: false, forgets } => {
                drain(map.drain(), &mut model, read, forgets)
            }
            Operation::Drain { read, sorted: true, forgets } => {
                let (sorted, heap) = HeapUse::of(|| map.drain_sorted());
                expect!(heap.requests, 0);
                model.sort_unstable();
                drain(sorted, &mut model, read, forgets);
            }
            Operation::SortKeys => {
                let ((), heap) = HeapUse::of(|| map.sort_keys());
                expect!(heap.requests, 0);
                model.sort_unstable();
            }
            Operation::Jump(key) => {
                let at = key.below(model.len() + 2, &[1]);
                let pairs = || model.iter().map(|(key, value)| (*key, value));
                expect!(map.get_index(at), pairs().nth(at));
                expect!(map.get_index_of(at), position(&model, at));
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
                map.clear();
                model.clear();
            }
            Operation::Extend { descending } => {
                let key = |step| if descending { universe - 1 - step } else { step };
                let pairs = (0..universe).map(|step| (key(step), step as u64));
                map.extend(pairs.clone());
                pairs.for_each(|(key, value)| _ = insert(&mut model, key, value));
            }
            Operation::PastTheEnd(past) => {
                expect!(map.get(universe + usize::from(past)), None);
                assert!(panics(|| _ = map.entry(universe + usize::from(past))));
            }
            Operation::AddToAll(addend) => {
                // All the references live at once.
                let lent = Vec::from_iter((&mut map).into_iter().rev());
                let pairs =
                    lent.into_iter().map(|(key, value)| (key, std::mem::replace(value, !*value)));
                expect_items("iter_mut, from the back", pairs, model.iter().rev().copied());
                map.values_mut().for_each(|value| *value = !*value);
                map.value_slice_mut()
                    .iter_mut()
                    .for_each(|it| *it = it.wrapping_add(addend.into()));
                model.iter_mut().for_each(|(_, value)| *value = value.wrapping_add(addend.into()));
            }
            Operation::Clear => {
                map.clear();
                model.clear();
            }
        }
        expect!(map.keys().next_back(), model.last().map(|pair| pair.0));
        if THOROUGH {
            compare(&map, &model);
        }
    }
    compare(&map, &model);
    jump(map.into_iter(), model.into_iter(), 1);
}

fn disjoint_mut<S>(map: &mut Map<u64, impl Memory<u64>, S>, model: &mut Model, keys: [usize; 3]) {
    let positions = keys.map(|key| position(model, key));
    let is_repeated =
        |at: usize| positions[at].is_some() && positions[..at].contains(&positions[at]);
    if (0..keys.len()).any(is_repeated) {
        return assert!(panics(|| _ = map.get_disjoint_mut(keys)));
    }
    for (value, position) in map.get_disjoint_mut(keys).into_iter().zip(positions) {
        let flip = |value: &mut u64| std::mem::replace(value, !*value);
        expect!(value.map(flip), position.map(|at| flip(&mut model[at].1)));
    }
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
    expect_items("value_slice", map.value_slice(), map.values());
    model.iter().for_each(|&(key, value)| expect!(map[key], value, "the value of {key}"));
    expect!((0..=256).filter(|&key| map.contains_key(key)).count(), model.len());
}
