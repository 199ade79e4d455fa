//! `ChoiceDict` against `BTreeSet`.

use std::collections::BTreeSet;
use std::mem::MaybeUninit;

use arbitrary::Arbitrary;
use choicedict::{ChoiceDict, Memory, words_needed};
use replay::{Garbage, Key, Script, panic_message, reach};

#[derive(Arbitrary, Debug)]
pub struct Setup {
    universe: Key,
    /// The height of the tree, less one, at most.
    tall: u8,
    /// `None` for owned memory.
    garbage: Option<Garbage>,
}

#[derive(Arbitrary, Debug)]
pub enum Operation {
    Insert(Key),
    Remove(Key),
    /// Gives a member to up to 600 blocks in a row.
    FillBlocks(Key),
    FillAllBlocksBut(Key),
    Pop(u8),
    Successor(Key),
    StepCursor,
    Retain(u8),
    Combine([Key; 3]),
    Clear,
}

const UNITS: [usize; 5] = [1, 64, 512, 256 * 512, 64 * 256 * 512];

pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let heights = if setup.garbage.is_some() { 2 } else { 3 };
    let universe = setup
        .universe
        .below([5_000, 600 * 512, 1 << 26][usize::from(setup.tall % heights)], &UNITS)
        + 1;
    match setup.garbage {
        None => replay(ChoiceDict::new(universe), operations),
        Some(garbage) => replay(
            ChoiceDict::over(
                &mut garbage.words(words_needed(universe), MaybeUninit::new),
                universe,
            ),
            operations,
        ),
    }
}

fn replay(mut dict: ChoiceDict<impl Memory<u64>>, operations: &[Operation]) {
    let universe = dict.universe();
    let number = |key: Key| key.below(universe + 1, &UNITS);
    let mut model = BTreeSet::new();
    let (mut cursor, mut passed) = (dict.cursor(), 0);
    for operation in operations.iter().take(80) {
        match *operation {
            Operation::Insert(key) if number(key) == universe => {
                assert!(panic_message(|| dict.insert(universe)).is_some())
            }
            Operation::Insert(key) => {
                assert_eq!(dict.insert(number(key)), model.insert(number(key)))
            }
            Operation::Remove(key) => {
                assert_eq!(dict.remove(number(key)), model.remove(&number(key)))
            }
            Operation::FillBlocks(key) => {
                let members = (number(key)..universe).step_by(512).take(600);
                dict.extend(members.clone());
                model.extend(members);
                reach("a black root", number(key) < 512 && (2_048..=599 * 512).contains(&universe));
            }
            Operation::FillAllBlocksBut(key) => {
                let members = (0..universe)
                    .step_by(512)
                    .take(600)
                    .filter(|member| member / 512 != number(key) / 512);
                dict.extend(members.clone());
                model.extend(members);
            }
            Operation::Pop(count) => {
                for _ in 0..count {
                    assert_eq!(
                        (dict.choice(), dict.pop()),
                        (model.first().copied(), model.pop_first())
                    );
                }
            }
            Operation::Successor(key) => {
                assert_eq!(
                    dict.successor(number(key)),
                    model.range(number(key) + 1..).next().copied()
                );
                assert_eq!(dict.contains(number(key)), model.contains(&number(key)));
            }
            Operation::StepCursor => {
                let member = cursor.next(&dict);
                assert_eq!(member, model.range(passed..).next().copied());
                passed = member.map_or(passed, |member| member + 1);
            }
            Operation::Retain(modulus) => {
                let keep =
                    |member: usize| (member / 512).is_multiple_of(usize::from(modulus % 8) + 1);
                dict.retain(keep);
                model.retain(|&member| keep(member));
            }
            Operation::Combine(keys) => {
                let (other, set) =
                    (ChoiceDict::from_iter(keys.map(number)), BTreeSet::from(keys.map(number)));
                assert!(
                    (&dict | &other).into_iter().eq(&model | &set)
                        && dict.intersection(&other).eq(&model & &set)
                );
                assert!(
                    other.difference(&dict).eq(&set - &model)
                        && dict.symmetric_difference(&other).eq(&model ^ &set)
                );
                assert_eq!(
                    (dict.is_superset(&other), dict.is_disjoint(&other)),
                    (model.is_superset(&set), model.is_disjoint(&set))
                );
            }
            Operation::Clear => {
                assert!(dict.iter().eq(std::mem::take(&mut model)));
                dict.clear();
            }
        }
        assert_eq!((dict.len(), dict.first()), (model.len(), model.first().copied()));
    }
    assert!(dict.drain().eq(model));
}
