//! `ChoiceDict` against `BTreeSet`.

use std::mem::MaybeUninit;

use arbitrary::Arbitrary;
use choicedict::{ChoiceDict, words_needed};
use serde::{Deserialize, Serialize};

use super::set_model::{Operation, number, replay_borrowed, replay_owned};
use crate::{Garbage, Key, Script, describe};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    universe: Key,
    /// The height of the tree, less one, at most.
    tall: u8,
    /// `None` for owned memory.
    garbage: Option<Garbage>,
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let heights = if setup.garbage.is_some() { 2 } else { 4 };
    let bound = [5_000, 600 * 512, 5 << 20, 40 << 20][usize::from(setup.tall % heights)];
    let universe = number(setup.universe, bound);
    describe(format_args!("ChoiceDict, garbage {:?}", setup.garbage));
    match setup.garbage {
        None => replay_owned(ChoiceDict::new(universe), operations, bound),
        Some(garbage) => {
            let mut memory = garbage.words(words_needed(universe), MaybeUninit::new);
            replay_borrowed(ChoiceDict::over(&mut memory, universe), operations, bound);
        }
    }
}
