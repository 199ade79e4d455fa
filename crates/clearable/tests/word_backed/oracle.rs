//! `PackedArray` and `FnArray` on every backing, against a map.

use std::cell::Cell;

use arbitrary::Arbitrary;
use clearable::{Backing, FnArray, PackedArray, SparseArray, WordArray};
use replay::{Key, Model, Script, THOROUGH, Value, paced, panics, reach};

#[derive(Arbitrary, Debug)]
pub struct Setup {
    backing: u8,
    t: u8,
    len: Key,
    width: u8,
    function: bool,
}

#[derive(Arbitrary, Debug)]
pub enum Operation {
    Set(Key, Value),
    /// Writes up to 500 entries, that far apart.
    Sweep(Key, u8),
    Swap(Key, Key),
    TooWide(Key),
    Clear,
    Fill(Value),
}

const UNITS: [usize; 4] = [1, 22, 64, 512];

pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let (width, t) = (u32::from(setup.width % 64) + 1, usize::from(setup.t % 9) + 1);
    let len = |most: usize| setup.len.below(most, &UNITS) + 1;
    let function = setup.function;
    match setup.backing % 5 {
        0 => replay(PackedArray::new(len(20_000), width), function, operations),
        1 => {
            reach("entries wider than words", width > 8);
            let packed =
                PackedArray::<WordArray<u8>>::try_with_t(len(2_040 / width as usize), width, t);
            replay(packed.unwrap(), function, operations);
        }
        4 => replay(
            PackedArray::try_over(SparseArray::new(20_000, 9), len(20_000), width).unwrap(),
            function,
            operations,
        ),
        2 => replay(
            PackedArray::<WordArray<u16>>::try_with_t(len(9_000), width, t).unwrap(),
            function,
            operations,
        ),
        _ => replay(
            PackedArray::<WordArray<u64>>::try_with_t(len(9_000), width, t).unwrap(),
            function,
            operations,
        ),
    }
}

fn replay<B: Backing + Clone>(
    mut packed: PackedArray<B>,
    function: bool,
    operations: &[Operation],
) {
    let (len, most) = (packed.len(), u64::MAX >> (64 - packed.width()));
    let calls = Cell::new(0);
    let g = |index: usize| (index as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) & most;
    let mut initialized = FnArray::over(packed.clone(), |index| {
        calls.update(|count| count + 1);
        g(index)
    });
    let mut model = Model::new(len, 0);
    let index = |key: Key| key.below(len, &UNITS);
    let expected = |model: &Model<u64>, index| {
        model.written.get(&index).copied().unwrap_or(if function { g(index) } else { model.fill })
    };
    macro_rules! on_array {
        ($($call:tt)*) => { if function { initialized.$($call)* } else { packed.$($call)* } };
    }
    let costly = |it: &Operation| matches!(it, Operation::Sweep(..) | Operation::TooWide(_));
    for operation in paced(operations, costly) {
        calls.set(0);
        match *operation {
            Operation::Set(key, value) => {
                assert_eq!(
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
            Operation::Clear => {
                on_array!(clear());
                assert_eq!(calls.get(), 0);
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
            assert_eq!(on_array!(get(index)), Some(expected(&model, index)), "entry {index}");
        }
    }
    let step = if THOROUGH { 1 } else { len / 50 + 1 };
    let checked = (0..len).step_by(step);
    assert!(on_array!(
        clone().iter().step_by(step).eq(checked.map(|index| expected(&model, index)))
    ));
    let mut changed: Vec<_> = on_array!(changed().collect());
    changed.sort_unstable();
    let initial = |index| if function { g(index) } else { model.fill };
    let written = model.written.iter().map(|(&index, &value)| (index, value));
    assert!(changed.into_iter().eq(written.filter(|&(index, value)| value != initial(index))));
    let mut copy = packed.clone();
    assert!(copy == packed);
    copy.set(len - 1, packed.get(len - 1).unwrap() ^ 1);
    assert!(copy != packed);
    assert!(packed != copy);
}
