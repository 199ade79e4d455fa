//! The oracle of every set of small integers: `BTreeSet`.

use std::collections::BTreeSet;

use arbitrary::Arbitrary;
use serde::{Deserialize, Serialize};

use crate::Key;

/// What is done to a set.
#[derive(Arbitrary, Clone, Copy, Debug, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each is the method of that name")]
pub enum Operation {
    Insert(Key),
    Remove(Key),
    Toggle(Key),
    Neighbours(Key),
    Pop(bool),
    /// Takes a few members from both ends of a range, as the bits of the number say.
    Range(Key, Key, u8),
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
    /// Lists the first few absent numbers of a range.
    Absent(Key, Key),
    ShrinkToFit,
    Retain(u8),
    /// Combines the set with a few members and with part of itself, in the way that the number says.
    Combine([Key; 3], u8),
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

/// Replays `$operations` on `$set`, whose universe stays below `$bound`, and on a `BTreeSet`.
///
/// `$other` is the type of the other operands. An owned set gets `owned`, and a borrowed one `borrowed`.
#[macro_export]
macro_rules! replay_set {
    ($kind:ident $set:expr, $other:ty, $operations:expr, $bound:expr) => {{
        use $crate::sets::{Operation, number};

        let (mut set, mut model) = ($set, std::collections::BTreeSet::new());
        $crate::describe(format_args!("universe {}, empty", set.universe()));
        for operation in $crate::paced($operations, Operation::is_costly) {
            let universe = set.universe();
            let pick = |key| number(key, universe);
            for member in operation.inserted(universe) {
                $crate::expect!(set.insert(member), model.insert(member));
            }
            match *operation {
                Operation::Insert(key) | Operation::Toggle(key) if pick(key) == universe => {
                    assert!($crate::panics(|| set.insert(universe)) && $crate::panics(|| set.toggle(universe)));
                }
                Operation::Insert(key) => $crate::expect!(set.insert(pick(key)), model.insert(pick(key))),
                Operation::Remove(key) => $crate::expect!(set.remove(pick(key)), model.remove(&pick(key))),
                Operation::Toggle(key) => {
                    $crate::expect!(set.toggle(pick(key)), !model.remove(&pick(key)) && model.insert(pick(key)));
                }
                Operation::Neighbours(key) => {
                    $crate::expect!(set.contains(pick(key)), model.contains(&pick(key)));
                    $crate::expect!(set.successor(pick(key)), model.range(pick(key) + 1..).next().copied());
                    $crate::expect!(set.predecessor(pick(key)), model.range(..pick(key)).next_back().copied());
                }
                Operation::Pop(true) => $crate::expect!((set.first(), set.pop_first()), (model.first().copied(), model.pop_first())),
                Operation::Pop(false) => $crate::expect!((set.last(), set.pop_last()), (model.last().copied(), model.pop_last())),
                Operation::Range(start, end, ends) => {
                    let range = pick(start).min(pick(end))..=pick(start).max(pick(end));
                    let (mut ours, mut theirs) = (set.range(range.clone()), model.range(range).copied());
                    for step in 0..5 {
                        match ends >> step & 1 {
                            0 => $crate::expect!(ours.next(), theirs.next()),
                            _ => $crate::expect!(ours.next_back(), theirs.next_back()),
                        }
                    }
                }
                Operation::Nth(skipped) => {
                    let (mut ours, mut theirs, skipped) = (set.iter(), model.iter().copied(), usize::from(skipped));
                    $crate::expect!((ours.nth(skipped), ours.nth_back(skipped)), (theirs.nth(skipped), theirs.nth_back(skipped)));
                    $crate::expect!((ours.clone().count(), ours.last()), (theirs.len(), theirs.next_back()));
                }
                Operation::FillLines(_) => {
                    let has_member = |line| set.range(line..universe.min(line + 512)).next().is_some();
                    $crate::reach("every line has a member", universe >= 2_048 && (0..universe).step_by(512).all(has_member));
                }
                Operation::InsertRange(start, end) => {
                    let start = pick(start).min(pick(end));
                    let range = start..pick(end).min(start + 3_000);
                    $crate::expect!(set.insert_range(range.clone()), range.filter(|&member| model.insert(member)).count());
                }
                Operation::RemoveRange(start, end) => {
                    let (range, before) = (pick(start).min(pick(end))..pick(start).max(pick(end)), model.len());
                    model.retain(|member| !range.contains(member));
                    $crate::expect!(set.remove_range(range), before - model.len());
                }
                Operation::Absent(start, end) => {
                    let range = pick(start).min(pick(end))..pick(start).max(pick(end));
                    let theirs = range.clone().filter(|number| !model.contains(number));
                    $crate::expect_items("absent", set.absent(range.clone()).take(70), theirs.take(70));
                    $crate::expect!(set.absent(range.clone()).count(), range.len() - model.range(range).count());
                }
                Operation::Retain(modulus) => {
                    let keep = |member: usize| (member / 300).is_multiple_of(usize::from(modulus % 8) + 1);
                    set.retain(keep);
                    model.retain(|&member| keep(member));
                }
                Operation::Combine(keys, way) => {
                    let theirs = $crate::sets::operand(keys, way, &model, $bound);
                    let other = <$other>::from_iter(theirs.iter().copied());
                    let (both, either, only) = (&model & &theirs, &model | &theirs, &model - &theirs);
                    $crate::expect_items("union", set.union(&other), either.iter().copied());
                    $crate::expect_items("intersection", set.intersection(&other), both.iter().copied());
                    $crate::expect_items("difference", other.difference(&set), &theirs - &model);
                    $crate::expect_items("symmetric_difference", set.symmetric_difference(&other), &either - &both);
                    let counts = [set.union(&other).count(), other.intersection(&set).count(), set.difference(&other).skip(1).count()];
                    $crate::expect!(counts, [either.len(), both.len(), only.len().saturating_sub(1)]);
                    $crate::expect!([set.difference(&other).count(), set.symmetric_difference(&other).count()], [only.len(), either.len() - both.len()]);
                    $crate::expect!([set.is_subset(&other), set.is_superset(&other), set.is_disjoint(&other)], [only.is_empty(), both == theirs, both.is_empty()]);
                    match way % 4 {
                        0 => (_, model) = (set &= &other, both),
                        1 => (_, model) = (set -= &other, only),
                        _ if other.universe() > universe && !$crate::replay_set!(@grows $kind) => {
                            assert!($crate::panics(|| set |= &other) && $crate::panics(|| set ^= &other));
                        }
                        2 => (_, model) = (set ^= &other, &either - &both),
                        _ => (_, model) = (set |= &other, either),
                    }
                    $crate::expect_items("iter", set.iter(), model.iter().copied());
                }
                Operation::Drain(count, ends) => {
                    let (mut ours, mut theirs) = (set.drain(), std::mem::take(&mut model).into_iter());
                    for step in 0..usize::from(count).pow(2).min(theirs.len() + 2) {
                        match ends >> (step % 8) & 1 {
                            0 => $crate::expect!(ours.next(), theirs.next()),
                            _ => $crate::expect!(ours.next_back(), theirs.next_back()),
                        }
                    }
                }
                Operation::Clear => (_, _) = (set.clear(), model.clear()),
                _ => $crate::replay_set!(@reallocate $kind set, model, operation, $other, $bound),
            }
            $crate::expect!(set.len(), model.len());
        }
        $crate::expect_items("iter, from the back", set.iter().rev(), model.iter().rev().copied());
        $crate::expect_items("into_iter", set, model);
    }};
    (@grows owned) => { true };
    (@grows borrowed) => { false };
    (@reallocate borrowed $($rest:tt)*) => { () };
    (@reallocate owned $set:ident, $model:ident, $operation:ident, $other:ty, $bound:expr) => {
        match *$operation {
            Operation::Resize(key) => {
                $set.resize(number(key, $bound));
                $model.split_off(&number(key, $bound));
                $crate::expect!($set.universe(), number(key, $bound));
                $crate::expect_items("iter", $set.iter(), $model.iter().copied());
            }
            Operation::GrowAndInsert(key) => {
                let (member, old) = (number(key, $bound), $set.universe());
                $crate::expect!($set.grow_and_insert(member), $model.insert(member));
                $crate::expect!($set.universe(), if member < old { old } else { (member + 1).max(2 * old) });
            }
            Operation::ShrinkToFit => $set.shrink_to_fit(),
            Operation::Clone => {
                let members = Vec::from_iter($model.iter().copied().step_by(3));
                let (part, hasher) = (<$other>::from(members.clone()), std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::new());
                $crate::expect!(Ord::cmp(&$set, &part), $model.iter().cmp(&members));
                $crate::expect!(std::hash::BuildHasher::hash_one(&hasher, &$set & &part), std::hash::BuildHasher::hash_one(&hasher, &part));
                $crate::expect_items("into_iter, from the back", part.into_iter().rev(), members.into_iter().rev());
                let copy = &$set | &$set.clone();
                assert!(copy == $set, "a copy differs");
                assert!($set.pop_last().is_none() || copy != $set, "a copy equals a smaller set");
                $set.clone_from(&copy);
            }
            _ => {}
        }
    };
}
