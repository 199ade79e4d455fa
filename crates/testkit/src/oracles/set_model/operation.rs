//! The operations of a script for a set.

use std::collections::BTreeSet;

use arbitrary::Arbitrary;
use serde::{Deserialize, Serialize};

use crate::Key;

/// What is done to a set.
#[derive(Arbitrary, Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Operation {
    Insert(Key),
    Remove(Key),
    Toggle(Key),
    Neighbours(Key),
    Pop(bool),
    /// Takes a few members from both ends of a range, as the bits of the number say.
    Range(Key, Key, u8),
    /// Lists all members from both ends, as the bits of the number say, until the ends meet.
    Meet(u8),
    /// Skips that many members, from the front and from the back.
    Nth(u8),
    /// Gives a member to up to 600 lines in a row.
    FillLines(Key),
    FillAllLinesBut(Key),
    /// Inserts up to 3,000 numbers in a row.
    FillRun(Key, u8),
    /// Inserts a range of up to 3,000 numbers at once.
    InsertRange(Key, Key),
    RemoveRange(Key, Key),
    /// Lists the first absent numbers of a range.
    Absent(Key, Key),
    ShrinkToFit,
    Retain(u8),
    /// Combines the set with a few members and with part of itself, in the way that the number says.
    Combine([Key; 3], u8),
    /// Combines the set with a dense one, whose ten lines start at the key or at 0. The number says in
    /// which way, and each byte what one line holds.
    CombineDense(Option<Key>, u8, [u8; 10]),
    Resize(Key),
    GrowAndInsert(Key),
    Clone,
    /// Takes some members, from the ends that the bits of the second number say.
    Drain(u8, u8),
    Clear,
}

impl Operation {
    /// Whether its time follows the size of the set.
    pub fn is_costly(&self) -> bool {
        use Operation::{Clear, GrowAndInsert, Insert, Neighbours, Pop, Range, Remove, Toggle};
        !matches!(
            self,
            Insert(_)
                | Remove(_)
                | Toggle(_)
                | Neighbours(_)
                | Pop(_)
                | Range(..)
                | GrowAndInsert(_)
                | Clear
        )
    }

    /// The members that it inserts one by one.
    pub fn inserted(&self, universe: usize) -> Vec<usize> {
        let lines = |from: usize| (from..universe).step_by(512).take(600);
        match *self {
            Self::FillLines(key) => lines(number(key, universe)).collect(),
            Self::FillAllLinesBut(key) => {
                lines(0).filter(|member| member / 512 != number(key, universe) / 512).collect()
            }
            Self::FillRun(key, len) => {
                (number(key, universe)..universe).take(12 * usize::from(len)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// A number from 0 to `most`, near the edge of a word, a line, or a node of a tree.
pub fn number(key: Key, most: usize) -> usize {
    key.below(most + 1, &[1, 64, 512, 64 * 512, 512 * 512, 2_048 * 512])
}

/// The other operand of [`Operation::Combine`].
pub fn operand(keys: [Key; 3], way: u8, model: &BTreeSet<usize>, most: usize) -> BTreeSet<usize> {
    let shared = model
        .iter()
        .copied()
        .step_by(usize::from(way / 4 % 4) + 1)
        .take(usize::from(way / 16).pow(3));
    shared.chain(keys.map(|key| number(key, most))).collect()
}

/// The other operand of [`Operation::CombineDense`]. Its last line may be short.
pub fn dense_operand(
    from: usize,
    lines: [u8; 10],
    model: &BTreeSet<usize>,
    most: usize,
) -> BTreeSet<usize> {
    // Neighbouring lines are often alike, so that whole runs appear and vanish.
    let alike_lines = usize::from(lines[0] / 64) + 1;
    let is_member = |&number: &usize| match lines[(number - from) / 512 / alike_lines] % 8 {
        0 => false,
        1 | 2 => model.contains(&number),
        3 => !model.contains(&number) && number % 16 == 1,
        4 => model.contains(&number) || number % 16 == 1,
        kind => number % 16 == usize::from(kind),
    };
    (from..=most).take(10 * 512 - 17 * usize::from(lines[9])).filter(is_member).collect()
}
