//! An array with a fault that three operations show, and its oracle: the test of the checker.
//!
//! A reset misses the last entry of its range, if that is entry 5 or a later one. A read of such an
//! entry then shows the symptom that the environment variable `PLANTED` names: `abort`, `hang`, or
//! else a wrong value.

use arbitrary::Arbitrary;
use serde::{Deserialize, Serialize};

use crate::{Key, Model, Script, describe, expect, paced};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    len: Key,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Set(Key, u8),
    Get(Key),
    Reset(Key, Key),
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let len = setup.len.below(40, &[1]) + 1;
    describe(format_args!("a faulty array, length {len}, fill 0"));
    let (mut array, mut model) = (vec![0; len], Model::new(len, 0));
    for operation in paced(operations, |_| false) {
        match *operation {
            Operation::Set(key, value) => {
                let index = key.below(len, &[1]);
                array[index] = value;
                model.set(index, value);
            }
            Operation::Get(key) => {
                let index = key.below(len, &[1]);
                if Some(array[index]) != model.get(index) {
                    show_symptom();
                }
                expect!(Some(array[index]), model.get(index), "entry {index}");
            }
            Operation::Reset(start, end) => {
                let range = start.range_to(end, len, &[1]);
                let missed = usize::from(range.end > 5 && !range.is_empty());
                array[range.start..range.end - missed].fill(0);
                model.reset(range);
            }
        }
    }
}

fn show_symptom() {
    match std::env::var("PLANTED").as_deref() {
        Ok("abort") => std::process::abort(),
        Ok("hang") => loop {
            std::thread::park();
        },
        _ => {}
    }
}
