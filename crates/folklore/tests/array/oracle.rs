//! The folklore array against a map.

use arbitrary::Arbitrary;
use folklore::{FolkloreArray, Memory};
use replay::{Garbage, Key, Model, Script, THOROUGH, Value, paced, panics, reach};

#[derive(Arbitrary, Debug)]
pub struct Setup {
    len: u8,
    /// `None` for owned memory.
    garbage: Option<Garbage>,
}

#[derive(Arbitrary, Debug)]
pub enum Operation {
    Set(Key, Value),
    Swap(Key, Key),
    SetAllBut(Key),
    SetPastTheEnd(u8),
    Clear,
    Fill(Value),
}

pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let len = usize::from(setup.len) + 1;
    match setup.garbage {
        None => replay(FolkloreArray::new(len, 0), operations),
        Some(garbage) => {
            let mut values = garbage.words(len + 1, |word| word);
            let mut tables = garbage.words(2 * len + 1, |word| word as u8);
            let guards = (values[len], tables[2 * len]);
            replay(FolkloreArray::over(&mut values[..len], &mut tables, 0), operations);
            assert_eq!((values[len], tables[2 * len]), guards);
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
                assert_eq!(
                    array.replace(index(key), value.get()),
                    model.set(index(key), value.get())
                );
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
                assert_eq!(array.get_mut(len + usize::from(past)), None);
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
        reach("every index written", model.written.len() == len);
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
    assert!(array.iter().eq(&model.to_vec()));
    let mut written: Vec<_> = array.written().collect();
    written.sort_unstable();
    assert!(written.into_iter().eq(model.written.iter().map(|(&index, value)| (index, value))));
}
