//! The folklore array against a naive one.

use std::hash::{BuildHasher, RandomState};

use arbitrary::Arbitrary;
use folklore::{FolkloreArray, Memory};
use serde::{Deserialize, Serialize};

use crate::{
    Garbage, Key, Model, Script, THOROUGH, Value, describe, expect, expect_items, paced, panics,
    reach,
};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    len: u8,
    /// `None` for owned memory.
    garbage: Option<Garbage>,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Set(Key, Value),
    Swap(Key, Key),
    SetAllBut(Key),
    SetPastTheEnd(u8),
    Clear,
    Fill(Value),
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let len = usize::from(setup.len) + 1;
    describe(format_args!("FolkloreArray, fill 0, length {len}, garbage {:?}", setup.garbage));
    match setup.garbage {
        None => replay(FolkloreArray::new(len, 0), operations),
        Some(garbage) => with_guards(garbage, len, |values, tables| {
            replay(FolkloreArray::over(values, tables, 0), operations);
        }),
    }
}

/// Lends values and tables for `len` keys, which hold `garbage`, and checks the words after them.
pub(super) fn with_guards(garbage: Garbage, len: usize, work: impl FnOnce(&mut [u64], &mut [u8])) {
    let mut values = garbage.words(len + 1, |word| word);
    let mut tables = garbage.words(2 * len + 1, |word| word as u8);
    let guards = (values[len], tables[2 * len]);
    work(&mut values[..len], &mut tables);
    expect!((values[len], tables[2 * len]), guards);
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
    // Its fill value and its written entries differ from those of the other.
    let mut refilled = FolkloreArray::new(len, other[0]);
    (0..len)
        .filter(|&index| other[index] != other[0])
        .for_each(|index| refilled[index] = other[index]);
    expect!((refilled == other, other == refilled), (true, true));
    let hasher = RandomState::new();
    expect!(hasher.hash_one(&array), hasher.hash_one(model.to_vec()));
    // std's formatter is not instrumented, so MemorySanitizer would take its fields for unwritten.
    if !cfg!(memory_sanitizer) {
        expect!(format!("{array:?}"), format!("{:?}", model.to_vec()));
    }
    other[len - 1] ^= 1;
    expect!((refilled == other, other == refilled), (false, false));
    assert!(dense != other);
    assert!(other != dense && (len == 1 || other != FolkloreArray::new(len, 0xBAD)));
}

fn compare(array: &FolkloreArray<u64, impl Memory<u64>>, model: &Model<u64>) {
    expect_items("iter", array.iter(), &model.to_vec());
    let mut written: Vec<_> = array.written().collect();
    written.sort_unstable();
    expect_items("written", written, model.written.iter().map(|(&index, value)| (index, value)));
}
