//! `PackedArray` and `FnArray` on every backing, against a map.

use std::cell::Cell;

use arbitrary::Arbitrary;
use clearable::{Backing, FnArray, PackedArray, WordArray};
use replay::{Key, Model, Script, Value, panic_message, reach};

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
    match setup.backing % 4 {
        0 => replay(PackedArray::new(len(20_000), width), function, operations),
        1 => {
            reach("entries wider than words", width > 8);
            let packed =
                PackedArray::<WordArray<u8>>::try_with_t(len(2_040 / width as usize), width, t);
            replay(packed.unwrap(), function, operations);
        }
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
    for operation in operations.iter().take(40) {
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
                assert_eq!(
                    panic_message(|| on_array!(set(len, 0))).is_some(),
                    on_array!(get(len)).is_none()
                );
                assert!(
                    most == u64::MAX
                        || panic_message(|| on_array!(set(index(key), most + 1))).is_some()
                );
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
        for index in model.probes().step_by(model.written.len() / 50 + 1) {
            assert_eq!(on_array!(get(index)), Some(expected(&model, index)), "entry {index}");
        }
    }
    assert!(on_array!(clone().iter().eq((0..len).map(|index| expected(&model, index)))));
}
