//! `ChoiceDict` against `BTreeSet`.

use std::mem::MaybeUninit;

use arbitrary::Arbitrary;
use choicedict::{ChoiceDict, words_needed};
pub use replay::sets::Operation;
use replay::sets::number;
use replay::{Garbage, Key, Script, describe, replay_set};
use serde::{Deserialize, Serialize};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    universe: Key,
    /// The height of the tree, less one, at most.
    tall: u8,
    /// `None` for owned memory.
    garbage: Option<Garbage>,
}

pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let heights = if setup.garbage.is_some() { 2 } else { 4 };
    let bound = [5_000, 600 * 512, 5 << 20, 40 << 20][usize::from(setup.tall % heights)];
    let universe = number(setup.universe, bound);
    describe(format_args!("ChoiceDict, garbage {:?}", setup.garbage));
    match setup.garbage {
        None => replay_set!(owned ChoiceDict::new(universe), ChoiceDict, operations, bound),
        Some(garbage) => {
            let mut memory = garbage.words(words_needed(universe), MaybeUninit::new);
            replay_set!(borrowed ChoiceDict::over(&mut memory, universe), ChoiceDict, operations, bound);
        }
    }
}
