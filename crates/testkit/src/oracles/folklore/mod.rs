//! The folklore array against a map, and the map against a list.

mod map;
pub mod narrow;

use arbitrary::Arbitrary;
use folklore::{FolkloreArray, Memory, SparseMap};
use serde::{Deserialize, Serialize};

use crate::{
    Garbage, Key, Model, Script, THOROUGH, Value, describe, expect, expect_items, paced, panics,
    reach,
};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    len: u8,
    is_map: bool,
    /// Whether a map on the heap has 8-bit tags. With over 128 keys it then needs the wide ones.
    is_narrow: bool,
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
    /// The rest act on a map too. This one goes through `entry`, in the way that the number chooses.
    Entry(Key, u8),
    /// Reads that many pairs, by key if it says so first, and forgets the rest if it says so second.
    Drain(u8, bool, bool),
    SortKeys,
    /// Looks at that position, and skips that far with every iterator.
    Jump(Key),
    /// That many rounds, each of which inserts a few keys from there on, and removes one.
    Rounds(Key, u8),
    /// Makes a new map on the memory of this one, after a pool has written that many blocks there.
    Reuse(u8),
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let len = usize::from(setup.len) + 1;
    let kind = if setup.is_map { "SparseMap" } else { "FolkloreArray, fill 0" };
    describe(format_args!("{kind}, length {len}, garbage {:?}", setup.garbage));
    match setup.garbage {
        None if setup.is_map && setup.is_narrow => {
            describe(format_args!("with 8-bit tags"));
            narrow::forget_spares();
            map::replay(narrow::NarrowMap::new(len), operations, map::reshape);
        }
        None if setup.is_map => map::replay(SparseMap::new(len), operations, map::reshape),
        None => replay(FolkloreArray::new(len, 0), operations),
        Some(garbage) => {
            let mut values = garbage.words(len + 1, |word| word);
            let mut tables = garbage.words(2 * len + 1, |word| word as u8);
            let guards = (values[len], tables[2 * len]);
            if setup.is_map {
                let map = SparseMap::over(&mut values[..len], &mut tables);
                map::replay(map, operations, |_, _, _| ());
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

fn compare(array: &FolkloreArray<u64, impl Memory<u64>>, model: &Model<u64>) {
    expect_items("iter", array.iter(), &model.to_vec());
    let mut written: Vec<_> = array.written().collect();
    written.sort_unstable();
    expect_items("written", written, model.written.iter().map(|(&index, value)| (index, value)));
}
