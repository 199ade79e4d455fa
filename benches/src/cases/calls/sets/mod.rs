//! The calls of the sets, beside `fixedbitset`.

mod colors;
mod plain;

use std::hash::{BuildHasher, Hash, RandomState};
use std::hint::black_box;

use choicedict::ChoiceDict;
use clearable::{BitSet, SparseBitSet, scratch};
use fixedbitset::FixedBitSet;

use self::plain::SameCalls;
use super::{Contents, Family};
use crate::rivals::{BIT_SET, CHOICE_DICT, FIXED_BIT_SET, SCRATCH_SET, SPARSE_SET};

/// The most pops or searches in a row. The plain type's pops take quadratic time.
const STEPS: usize = 4_096;

/// Sets in one universe. Their members came in random order, so a pool's lines are in no order.
struct Sets<S> {
    universe: usize,
    /// With dense contents, a third of the universe.
    a: S,
    /// With dense contents, a fortieth of the universe.
    b: S,
    /// The members of `a`, inserted in another order.
    twin: S,
    /// The members of `b` that `a` lacks.
    apart: S,
    /// What a call may overwrite.
    spare: S,
    /// The members of `a`.
    members: Vec<usize>,
}

impl<S: Extend<usize>> Sets<S> {
    fn new(contents: Contents, empty: fn(usize) -> S) -> Self {
        let set_of = |members: &mut dyn Iterator<Item = &usize>| {
            let mut set = empty(contents.len);
            set.extend(members.copied());
            set
        };
        let (members, others) = (contents.indices(3, 1), contents.indices(40, 2));
        let taken = FixedBitSet::from_iter(members.iter().copied());
        Self {
            universe: contents.len,
            a: set_of(&mut members.iter()),
            b: set_of(&mut others.iter()),
            twin: set_of(&mut members.iter().rev()),
            apart: set_of(&mut others.iter().filter(|&&other| !taken.contains(other))),
            spare: empty(contents.len),
            members,
        }
    }
}

impl<S> Sets<S> {
    /// Half of the universe, with neither end on the border of a word.
    fn middle(&self) -> std::ops::Range<usize> {
        self.universe / 4 + 5..self.universe / 4 * 3 + 5
    }
}

/// Adds up `numbers` in a `for` loop, which calls nothing but `next`.
#[inline]
fn looped(numbers: impl IntoIterator<Item = usize>) -> u64 {
    let mut sum = 0;
    for number in numbers {
        sum += number as u64;
    }
    sum
}

/// The hashes of different types need not agree, so the answer is 0.
fn hashed(value: &impl Hash) -> u64 {
    black_box(RandomState::new().hash_one(value));
    0
}

/// Makes the compiler finish `set`, and gives `$sets`' test of one number in it.
macro_rules! probe {
    ($set:expr, $sets:ident) => {
        u64::from(black_box(&$set).contains($sets.members[0]))
    };
}

/// A row for a call that changes `$set`, a new copy of `a`.
macro_rules! change {
    ($rows:ident, $call:literal, |$set:ident, $sets:ident| $change:expr) => {
        $rows.time_on(
            $call,
            |sets| sets.a.clone(),
            |$set, $sets| {
                $change;
                probe!(*$set, $sets)
            },
        )
    };
}

/// The rows of one type. An operator that assigns, such as `|=`, is the method of the same meaning.
macro_rules! rows {
    ($family:ident, $name:expr, $set:ty, $empty:expr) => {{
        let mut rows = $family.rows($name, |contents| Sets::<$set>::new(contents, $empty));
        rows.time("iter", |s| looped(s.a.iter()));
        rows.time("iter, few members", |s| looped(s.b.iter()));
        rows.time("iter().rev()", |s| looped(s.a.iter().rev()));
        rows.time("iter().sum()", |s| s.a.iter().sum::<usize>() as u64);
        rows.time("iter().collect()", |s| black_box(Vec::from_iter(s.a.iter())).len() as u64);
        rows.time("iter().nth()", |s| looped(s.a.iter().nth(s.members.len() / 2)));
        rows.time("range", |s| looped(s.a.range(s.middle())));
        rows.time("range().count()", |s| s.a.range(s.middle()).count() as u64);
        rows.time("absent", |s| looped(s.a.absent(..)));
        rows.time("absent().count()", |s| s.a.absent(..).count() as u64);
        rows.time("first and last", |s| looped(s.b.first()) + looped(s.b.last()));
        rows.time("successor", |s| {
            looped(s.members.iter().take(STEPS).flat_map(|&it| s.b.successor(it)))
        });
        rows.time("predecessor", |s| {
            looped(s.members.iter().take(STEPS).flat_map(|&it| s.b.predecessor(it)))
        });
        rows.time_on(
            "into_iter",
            |s| Some(s.a.clone()),
            |a, _| a.take().map_or(0, |a| looped(a.into_members())),
        );
        rows.time_on("drain", |s| s.a.clone(), |a, _| a.drained());
        rows.time_on(
            "pop_first",
            |s| s.b.clone(),
            |b, _| looped((0..STEPS).map_while(|_| b.pop_first())),
        );
        rows.time_on(
            "pop_last",
            |s| s.b.clone(),
            |b, _| looped((0..STEPS).map_while(|_| b.pop_last())),
        );

        rows.time("union", |s| looped(s.a.union(&s.b)));
        rows.time("intersection", |s| looped(s.b.intersection(&s.a)));
        rows.time("difference", |s| looped(s.a.difference(&s.b)));
        rows.time("symmetric_difference", |s| looped(s.a.symmetric_difference(&s.b)));
        rows.time("intersection().count()", |s| s.a.shared(&s.b) as u64);
        rows.time("is_subset", |s| s.a.is_subset(&s.twin).into());
        rows.time("is_disjoint", |s| s.a.is_disjoint(&s.apart).into());
        rows.time("==", |s| (s.a == s.twin).into());
        rows.time("cmp", |s| Ord::cmp(&s.a, &s.twin).is_eq().into());
        rows.time("hash", |s| hashed(&s.a));

        rows.time("&a | &b", |s| probe!(&s.a | &s.b, s));
        rows.time("&a & &b", |s| probe!(&s.a & &s.b, s));
        rows.time("&a ^ &b", |s| probe!(&s.a ^ &s.b, s));
        rows.time("&a - &b", |s| probe!(s.a.without(&s.b), s));
        rows.time("clone", |s| probe!(s.a.clone(), s));
        rows.time("clone_from", |s| {
            s.spare.clone_from(&s.a);
            probe!(s.spare, s)
        });
        rows.time("collect", |s| probe!(<$set>::from_iter(s.members.iter().copied()), s));
        rows.time("extend", |s| {
            s.spare.clear();
            s.spare.extend(s.members.iter().copied());
            probe!(s.spare, s)
        });

        change!(rows, "union_with", |a, s| a.union_with(&s.b));
        change!(rows, "intersect_with", |a, s| a.intersect_with(&s.b));
        change!(rows, "difference_with", |a, s| a.difference_with(&s.b));
        change!(rows, "symmetric_difference_with", |a, s| a.symmetric_difference_with(&s.b));
        change!(rows, "insert_range", |a, s| a.insert_range(s.middle()));
        change!(rows, "remove_range", |a, s| a.remove_range(s.middle()));
        change!(rows, "retain", |a, s| a.retain(|member| member % 3 == 0));
        change!(rows, "grow", |a, s| a.grow(2 * s.universe));
        change!(rows, "shrink_to_fit", |a, s| a.shrink_to_fit());
    }};
}

/// What `fixedbitset` does best in a way that our types do not share.
trait OwnWay: Sized {
    fn into_members(self) -> impl Iterator<Item = usize>;
    /// Empties the set, and returns the sum of its members.
    fn drained(&mut self) -> u64;
    fn shared(&self, other: &Self) -> usize;
    fn without(&self, other: &Self) -> Self;
}

macro_rules! ours {
    ($($set:ty),*) => {$(
        impl OwnWay for $set {
            fn into_members(self) -> impl Iterator<Item = usize> {
                self.into_iter()
            }
            fn drained(&mut self) -> u64 {
                looped(self.drain())
            }
            fn shared(&self, other: &Self) -> usize {
                self.intersection(other).count()
            }
            fn without(&self, other: &Self) -> Self {
                self - other
            }
        }
    )*};
}

ours!(BitSet, SparseBitSet, scratch::Set, ChoiceDict);

pub(super) fn families(contents: Contents) -> Vec<Family> {
    let mut sets = Family::new("sets", FIXED_BIT_SET, contents);
    rows!(sets, FIXED_BIT_SET, FixedBitSet, FixedBitSet::with_capacity);
    rows!(sets, BIT_SET, BitSet, BitSet::new);
    rows!(sets, SPARSE_SET, SparseBitSet, SparseBitSet::new);
    rows!(sets, SCRATCH_SET, scratch::Set, scratch::Set::new);
    rows!(sets, CHOICE_DICT, ChoiceDict, ChoiceDict::new);
    vec![sets, colors::family(contents)]
}
