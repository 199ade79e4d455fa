//! The calls of the maps and of `FolkloreArray`, on `u32` values that were written in random order.

use std::fmt::Debug;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::hint::black_box;
use std::ops::IndexMut;

use folklore::pool::Source;
use folklore::{FolkloreArray, Owned, SparseMap, scratch};

use super::{Contents, Family};
use crate::rivals::{FOLKLORE_ARRAY, HASH, SCRATCH_MAP, SPARSE_MAP};

const VEC: &str = "Vec";

type Ours<S> = folklore::Map<u32, Owned<u32, S>, S>;
type Hashed = hashbrown::HashMap<u32, u32>;

/// Two equal containers that were written in different orders, and the keys of the first.
struct State<C> {
    first: C,
    twin: C,
    keys: Vec<u32>,
    universe: usize,
}

impl<C> State<C> {
    /// Dense contents have one in `dense_share` of all keys.
    fn builder(dense_share: usize, make: fn(usize, &[u32]) -> C) -> impl Fn(Contents) -> Self {
        move |contents| {
            let universe = contents.len;
            let indices = contents.indices(dense_share, 1);
            let keys = Vec::from_iter(indices.into_iter().map(|index| index as u32));
            let mut other_order = keys.clone();
            fastrand::Rng::with_seed(2).shuffle(&mut other_order);
            Self {
                first: make(universe, &keys),
                twin: make(universe, &other_order),
                keys,
                universe,
            }
        }
    }
}

fn pairs(keys: &[u32]) -> impl Iterator<Item = (usize, u32)> {
    keys.iter().map(|&key| (key as usize, key))
}

fn ours<S: Source<Tag = u32>>(universe: usize, keys: &[u32]) -> Ours<S> {
    let mut map = Ours::new(universe);
    map.extend(pairs(keys));
    map
}

fn hashed(_: usize, keys: &[u32]) -> Hashed {
    keys.iter().map(|&key| (key, key)).collect()
}

fn sum(numbers: impl Iterator<Item = u32>) -> u64 {
    let mut sum = 0_u32;
    for number in numbers {
        sum = sum.wrapping_add(number);
    }
    sum.into()
}

fn printed(contents: &impl Debug) -> u64 {
    format!("{contents:?}").len() as u64
}

/// The rows that read alike for our maps and for a hash map, whose keys are a `$key`.
macro_rules! map_rows {
    ($rows:ident, $key:ty) => {
        $rows.time("clone", |s| black_box(s.first.clone()).len() as u64);
        $rows.time("clone_from", |s| {
            s.twin.clone_from(&s.first);
            s.twin.len() as u64
        });
        $rows.time("==", |s| (s.first == s.twin).into());
        $rows.time("{:?}", |s| printed(&s.first));
        $rows.time("iter", |s| sum(s.first.iter().map(|(key, value)| key.narrow() + value)));
        $rows.time("keys", |s| sum(s.first.keys().map(|key| key.narrow())));
        $rows.time("values", |s| sum(s.first.values().copied()));
        $rows.time("iter_mut", |s| {
            s.first.iter_mut().for_each(|(key, value)| *value ^= key.narrow());
            s.first.len() as u64
        });
        $rows.time("values_mut", |s| {
            s.first.values_mut().for_each(|value| *value ^= 1);
            s.first.len() as u64
        });
        $rows.time_on(
            "into_iter",
            |s| Some(s.first.clone()),
            |map, _| sum(map.take().unwrap().into_iter().map(|(key, value)| key.narrow() + value)),
        );
        $rows.time_on(
            "drain",
            |s| s.first.clone(),
            |map, _| sum(map.drain().map(|(key, value)| key.narrow() + value)),
        );
        $rows.time_on(
            "retain",
            |s| s.first.clone(),
            |map, _| {
                map.retain(|_, value| *value % 2 == 0);
                map.len() as u64
            },
        );
        $rows.time("clear, extend", |s| {
            s.first.clear();
            s.first.extend(s.keys.iter().map(|&key| (key as $key, key)));
            s.first.len() as u64
        });
    };
}

/// A key as either kind of map lists it.
trait Narrow: Copy {
    fn narrow(self) -> u32;
}

impl Narrow for usize {
    fn narrow(self) -> u32 {
        self as u32
    }
}

impl Narrow for u32 {
    fn narrow(self) -> u32 {
        self
    }
}

fn our_rows<S: Source<Tag = u32> + 'static>(
    family: &mut Family,
    name: &'static str,
    make: fn(usize, &[u32]) -> Ours<S>,
) {
    let mut rows = family.rows(name, State::builder(3, make));
    map_rows!(rows, usize);
    rows.time("clear, accumulate", |s| {
        s.first.clear();
        s.first.accumulate(pairs(&s.keys), 0, |sum, addend| *sum += addend);
        s.first.len() as u64
    });
    rows.time("clear, accumulate_at", |s| {
        s.first.clear();
        s.first.accumulate_at(&s.keys, 0, |sum, row| *sum += row as u32);
        s.first.len() as u64
    });
    rows.time_on(
        "resize, smaller",
        |s| s.first.clone(),
        |map, s| {
            map.resize(s.universe / 2);
            map.len() as u64
        },
    );
    rows.time_on(
        "resize, larger",
        |s| s.first.clone(),
        |map, s| {
            map.resize(2 * s.universe);
            map.len() as u64
        },
    );
    let roomy = |s: &State<Ours<S>>| {
        let mut map = ours::<S>(2 * s.universe, &s.keys);
        map.resize(s.universe);
        map
    };
    rows.time_on("shrink_to_fit", roomy, |map, _| {
        map.shrink_to_fit();
        map.len() as u64
    });
}

fn hashed_rows(family: &mut Family) {
    let mut rows = family.rows(HASH, State::builder(3, hashed));
    map_rows!(rows, u32);
    rows.time("clear, accumulate", |s| {
        s.first.clear();
        s.keys.iter().for_each(|&key| *s.first.entry(key).or_insert(0) += key);
        s.first.len() as u64
    });
    rows.time("clear, accumulate_at", |s| {
        s.first.clear();
        s.keys.iter().zip(0..).for_each(|(&key, row)| *s.first.entry(key).or_insert(0) += row);
        s.first.len() as u64
    });
    rows.time_on(
        "resize, smaller",
        |s| s.first.clone(),
        |map, s| {
            map.retain(|&key, _| (key as usize) < s.universe / 2);
            map.len() as u64
        },
    );
    rows.time_on(
        "resize, larger",
        |s| s.first.clone(),
        |map, _| {
            map.reserve(map.capacity());
            map.len() as u64
        },
    );
    let roomy = |s: &State<Hashed>| {
        let mut map = s.first.clone();
        map.reserve(map.capacity());
        map
    };
    rows.time_on("shrink_to_fit", roomy, |map, _| {
        map.shrink_to_fit();
        map.len() as u64
    });
}

fn maps(contents: Contents) -> Family {
    let mut family = Family::new("maps", HASH, contents);
    our_rows(&mut family, SPARSE_MAP, ours::<folklore::Allocator>);
    our_rows(&mut family, SCRATCH_MAP, |universe, keys| -> scratch::Map<u32> {
        ours(universe, keys)
    });
    hashed_rows(&mut family);
    family
}

/// It depends on the order of the pairs.
fn digest(pairs: impl Iterator<Item = (usize, u32)>) -> u64 {
    pairs.fold(0, |digest, (key, value)| digest.rotate_left(5) ^ (key as u64 + u64::from(value)))
}

/// A hash map has no order, so these calls race a list of pairs. A dense map is full, which is its worst case.
fn sorted_maps(contents: Contents) -> Family {
    type Arrange = fn(&mut [u32]);
    let orders: [(&str, Arrange); 3] = [
        ("", |_| ()),
        (", ascending", |keys| keys.sort_unstable()),
        (", descending", |keys| keys.sort_unstable_by(|left, right| right.cmp(left))),
    ];
    let mut family = Family::new("sorted maps", VEC, contents);
    for (order, arrange) in orders {
        let build = move |contents| {
            let mut state = State::builder(1, |_, _| ())(contents);
            arrange(&mut state.keys);
            state
        };
        let [sort_keys, drain_sorted] =
            ["sort_keys", "drain_sorted"].map(|call| format!("{call}{order}"));

        let mut rows = family.rows(SPARSE_MAP, build);
        let map = |s: &State<()>| -> SparseMap<u32> { ours(s.universe, &s.keys) };
        rows.time_on(&sort_keys, map, |map, _| {
            map.sort_keys();
            digest(map.drain())
        });
        rows.time_on(&drain_sorted, map, |map, _| digest(map.drain_sorted()));

        let mut rows = family.rows(VEC, build);
        for call in [sort_keys, drain_sorted] {
            let list = |s: &State<()>| Vec::from_iter(s.keys.iter().map(|&key| (key, key)));
            rows.time_on(&call, list, |list, _| {
                list.sort_unstable_by_key(|&(key, _)| key);
                digest(list.drain(..).map(|(key, value)| (key as usize, value)))
            });
        }
    }
    family
}

fn written<A: IndexMut<usize, Output = u32>>(mut array: A, keys: &[u32]) -> A {
    pairs(keys).for_each(|(index, value)| array[index] = value);
    array
}

fn hash(array: &impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(array)
}

/// The rows that read alike for an `$array` of either type.
macro_rules! array_rows {
    ($rows:ident, $array:ty) => {
        $rows.time("clone", |s| black_box(s.first.clone())[1_000].into());
        $rows.time("clone_from", |s| {
            s.twin.clone_from(&s.first);
            s.twin[1_000].into()
        });
        $rows.time("==", |s| (s.first == s.twin).into());
        $rows.time("hash", |s| hash(&s.first));
        $rows.time("{:?}", |s| printed(&s.first));
        $rows.time("iter", |s| sum(s.first.iter().copied()));
        $rows.time("collect", |s| {
            black_box(<$array>::from_iter(0..s.universe as u32))[1_000].into()
        });
    };
}

fn folklore_arrays(contents: Contents) -> Family {
    let mut family = Family::new("folklore arrays", VEC, contents);
    let build = State::builder(1, |len, keys| written(FolkloreArray::new(len, 0), keys));
    let mut rows = family.rows(FOLKLORE_ARRAY, build);
    array_rows!(rows, FolkloreArray<u32>);
    rows.time("written", |s| sum(s.first.written().map(|(index, &entry)| entry & index as u32)));

    let mut rows = family.rows(VEC, State::builder(1, |len, keys| written(vec![0; len], keys)));
    array_rows!(rows, Vec<u32>);
    rows.time("written", |s| sum(s.first.iter().zip(0..).map(|(entry, index)| entry & index)));
    family
}

pub(super) fn families(contents: Contents) -> Vec<Family> {
    vec![maps(contents), sorted_maps(contents), folklore_arrays(contents)]
}
