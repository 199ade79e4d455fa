//! The oracle of every set of small integers: `BTreeSet`.

mod operation;
mod subject;

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::{BitAnd, BitOr, BitXor, Sub};

pub use self::operation::{Operation, number};
use self::operation::{dense_operand, operand};
use self::subject::{Algebra, AnySet, OwnedSet};
use crate::{Key, describe, expect, expect_items, paced, panics, reach};

type Members = BTreeSet<usize>;

/// Replays the `operations` on a `set` that can grow, whose universe stays below `bound`.
pub fn replay_owned<S>(set: S, operations: &[Operation], bound: usize)
where
    S: Algebra<Owned = S> + OwnedSet + IntoIterator<IntoIter: DoubleEndedIterator>,
    for<'a> &'a S: BitAnd<Output = S> + BitOr<Output = S> + BitXor<Output = S> + Sub<Output = S>,
{
    let pair = Pair { set, model: Members::new(), bound, can_grow: true };
    pair.replay(operations, |pair, operation| match operation {
        Operation::Resize(key) => pair.resize(number(key, bound)),
        Operation::GrowAndInsert(key) => pair.grow_and_insert(number(key, bound)),
        Operation::ShrinkToFit => pair.set.shrink_to_fit(),
        Operation::Clone => pair.copy(),
        Operation::Combine(_, way) | Operation::CombineDense(_, way, _) => {
            let (set, model, theirs) = (&pair.set, &pair.model, pair.operand(operation));
            let other = S::from_iter(theirs.iter().copied());
            let (made, expected) = match way % 4 {
                0 => (set & &other, BitAnd::bitand(model, &theirs)),
                1 => (set - &other, Sub::sub(model, &theirs)),
                2 => (set ^ &other, BitXor::bitxor(model, &theirs)),
                _ => (set | &other, BitOr::bitor(model, &theirs)),
            };
            expect!(made.len(), expected.len());
            let (plain, hasher) = (
                S::from_iter(expected.iter().copied()),
                BuildHasherDefault::<DefaultHasher>::new(),
            );
            assert!(made == plain, "an operator's result differs from a set of its members");
            assert!(hasher.hash_one(&made) == hasher.hash_one(&plain), "equal sets hash apart");
            expect_from_ends(made.into_iter(), expected.into_iter(), plain.len() + 2, way);
        }
        _ => {}
    });
}

/// Replays the `operations` on a `set` in borrowed memory, but for those that need the heap.
#[cfg(feature = "choicedict")]
pub fn replay_borrowed(set: impl Algebra, operations: &[Operation], bound: usize) {
    Pair { set, model: Members::new(), bound, can_grow: false }.replay(operations, |_, _| ());
}

/// A set and its model.
struct Pair<S> {
    set: S,
    model: Members,
    bound: usize,
    can_grow: bool,
}

impl<S: Algebra> Pair<S> {
    fn replay(mut self, operations: &[Operation], if_owned: impl Fn(&mut Self, Operation)) {
        describe(format_args!("universe {}, empty", self.set.universe()));
        for &operation in paced(operations, Operation::is_costly) {
            if_owned(&mut self, operation);
            self.apply(operation);
            expect!(self.set.len(), self.model.len());
        }
        expect_items(
            "iter, from the back",
            self.set.iter().rev(),
            self.model.iter().rev().copied(),
        );
        expect_items("into_iter", self.set, self.model);
    }

    fn apply(&mut self, operation: Operation) {
        let Self { set, model, .. } = self;
        let universe = set.universe();
        let pick = |key| number(key, universe);
        let between = |one: Key, other: Key| pick(one).min(pick(other))..pick(one).max(pick(other));
        for member in operation.inserted(universe) {
            expect!(set.insert(member), model.insert(member));
        }
        match operation {
            Operation::Insert(key) | Operation::Toggle(key) if pick(key) == universe => {
                assert!(panics(|| set.insert(universe)) && panics(|| set.toggle(universe)));
            }
            Operation::Insert(key) => expect!(set.insert(pick(key)), model.insert(pick(key))),
            Operation::Remove(key) => expect!(set.remove(pick(key)), model.remove(&pick(key))),
            Operation::Toggle(key) => {
                expect!(
                    set.toggle(pick(key)),
                    !model.remove(&pick(key)) && model.insert(pick(key))
                );
            }
            Operation::Neighbours(key) => {
                let number = pick(key);
                expect!(set.contains(number), model.contains(&number));
                expect!(set.successor(number), model.range(number + 1..).next().copied());
                expect!(set.predecessor(number), model.range(..number).next_back().copied());
            }
            Operation::Pop(true) => {
                expect!(set.first(), model.first().copied());
                expect!(set.pop_first(), model.pop_first());
            }
            Operation::Pop(false) => {
                expect!(AnySet::last(set), model.last().copied());
                expect!(set.pop_last(), model.pop_last());
            }
            Operation::Range(one, other, ends) => {
                let range = between(one, other);
                let range = range.start..=range.end;
                expect_from_ends(set.range(range.clone()), model.range(range).copied(), 5, ends);
            }
            Operation::Meet(ends) => {
                // Without a count to stop it, each end must see what the other has taken.
                let ours = set.range(0..=universe);
                expect_from_ends(ours, model.iter().copied(), model.len() + 2, ends);
            }
            Operation::Nth(skipped) => {
                let (mut ours, mut theirs) = (set.iter(), model.iter().copied());
                expect!(ours.nth(skipped.into()), theirs.nth(skipped.into()));
                expect!(ours.nth_back(skipped.into()), theirs.nth_back(skipped.into()));
                expect!((ours.clone().count(), ours.last()), (theirs.len(), theirs.next_back()));
            }
            Operation::FillLines(_) => {
                let has_member =
                    |line| set.range(line..=universe.min(line + 512) - 1).next().is_some();
                let has_every_line =
                    universe >= 2_048 && (0..universe).step_by(512).all(has_member);
                reach("every line has a member", has_every_line);
            }
            Operation::InsertRange(start, end) => {
                let start = pick(start).min(pick(end));
                let range = start..pick(end).min(start + 3_000);
                let added = range.clone().filter(|&member| model.insert(member)).count();
                expect!(set.insert_range(range), added);
            }
            Operation::RemoveRange(one, other) => {
                let (range, before) = (between(one, other), model.len());
                model.retain(|member| !range.contains(member));
                expect!(set.remove_range(range), before - model.len());
            }
            Operation::Absent(one, other) => {
                let range = between(one, other);
                let (mut ours, absent) =
                    (set.absent(range.clone()), range.len() - model.range(range.clone()).count());
                let theirs = range.clone().filter(|number| !model.contains(number));
                expect_items("absent", ours.by_ref().take(700), theirs.take(700));
                expect!(
                    [set.absent(range.clone()).count(), ours.count()],
                    [absent, absent.saturating_sub(700)]
                );
                let range = range.start..=range.end;
                let (mut ours, mut theirs) =
                    (set.range(range.clone()), model.range(range).copied());
                expect!([ours.next(), ours.next_back()], [theirs.next(), theirs.next_back()]);
                expect!(ours.count(), theirs.count());
            }
            Operation::Retain(modulus) => {
                let unit = if modulus < 128 { 300 } else { 1 };
                let keep =
                    |member: usize| (member / unit).is_multiple_of(usize::from(modulus % 8) + 1);
                set.retain(keep);
                model.retain(|&member| keep(member));
            }
            Operation::Combine(_, way) | Operation::CombineDense(_, way, _) => {
                self.combine(self.operand(operation), way);
            }
            Operation::Drain(count, ends) => {
                let steps = usize::from(count).pow(2).min(model.len() + 2);
                expect_from_ends(set.drain(), std::mem::take(model).into_iter(), steps, ends);
            }
            Operation::Clear => {
                set.clear();
                model.clear();
            }
            _ => {}
        }
    }

    /// The members of the other set of an `operation` that combines two.
    fn operand(&self, operation: Operation) -> Members {
        match operation {
            Operation::Combine(keys, way) => operand(keys, way, &self.model, self.bound),
            Operation::CombineDense(from, _, lines) => {
                let from = from.map_or(0, |key| number(key, self.set.universe()));
                dense_operand(from, lines, &self.model, self.bound)
            }
            _ => unreachable!("{operation:?} has no second set"),
        }
    }

    fn combine(&mut self, theirs: Members, way: u8) {
        let Self { set, model, .. } = self;
        let other = S::Owned::from_iter(theirs.iter().copied());
        let (both, either, only) = (&*model & &theirs, &*model | &theirs, &*model - &theirs);
        let just_one = &either - &both;

        let [shared, theirs_alone] = set.reversed(&other);
        expect!(shared.count(), both.len());
        expect_items("difference", theirs_alone, &theirs - model);
        expect_items("union", set.union(&other), either.iter().copied());
        expect_items("intersection", set.intersection(&other), both.iter().copied());
        let ours = set.symmetric_difference(&other);
        expect_items("symmetric_difference", ours, just_one.iter().copied());
        expect!(set.union(&other).count(), either.len());
        expect!(set.difference(&other).count(), only.len());
        expect!(set.difference(&other).skip(1).count(), only.len().saturating_sub(1));
        expect!(set.symmetric_difference(&other).count(), just_one.len());
        expect!(set.is_subset(&other), only.is_empty());
        expect!(set.is_superset(&other), both == theirs);
        expect!(set.is_disjoint(&other), both.is_empty());

        match way % 4 {
            0 => (_, *model) = (*set &= &other, both),
            1 => (_, *model) = (*set -= &other, only),
            _ if other.universe() > set.universe() && !self.can_grow => {
                assert!(panics(|| *set |= &other) && panics(|| *set ^= &other));
            }
            2 => (_, *model) = (*set ^= &other, just_one),
            _ => (_, *model) = (*set |= &other, either),
        }
        expect_items("iter", set.iter(), model.iter().copied());
    }
}

impl<S: OwnedSet> Pair<S> {
    fn resize(&mut self, universe: usize) {
        self.set.resize(universe);
        self.model.split_off(&universe);
        expect!(self.set.universe(), universe);
        expect_items("iter", self.set.iter(), self.model.iter().copied());
    }

    fn grow_and_insert(&mut self, member: usize) {
        let old = self.set.universe();
        expect!(self.set.grow_and_insert(member), self.model.insert(member));
        expect!(self.set.universe(), if member < old { old } else { (member + 1).max(2 * old) });
    }

    /// Compares and hashes copies of the set and of a part of it.
    fn copy(&mut self)
    where
        S::IntoIter: DoubleEndedIterator,
        for<'a> &'a S: BitAnd<Output = S> + BitOr<Output = S>,
    {
        let Self { set, model, .. } = self;
        let members = Vec::from_iter(model.iter().copied().step_by(3));
        let (part, hasher) = (S::from(members.clone()), BuildHasherDefault::<DefaultHasher>::new());
        expect!(Ord::cmp(set, &part), model.iter().cmp(&members));
        expect!(hasher.hash_one(&*set & &part), hasher.hash_one(&part));
        expect_items("into_iter, from the back", part.into_iter().rev(), members.into_iter().rev());
        let copy = &*set | &set.clone();
        assert!(copy == *set, "a copy differs");
        assert!(set.pop_last().is_none() || copy != *set, "a copy equals a smaller set");
        set.clone_from(&copy);
    }
}

/// Takes that many `steps` on both lists, from the ends that the bits of `ends` choose.
#[track_caller]
fn expect_from_ends(
    mut ours: impl DoubleEndedIterator<Item = usize>,
    mut theirs: impl DoubleEndedIterator<Item = usize>,
    steps: usize,
    ends: u8,
) {
    for step in 0..steps {
        match ends >> (step % 8) & 1 {
            0 => expect!(ours.next(), theirs.next()),
            _ => expect!(ours.next_back(), theirs.next_back()),
        }
    }
}
