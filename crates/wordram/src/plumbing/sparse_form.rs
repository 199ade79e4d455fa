//! What the `serde_sparse` forms share: runs of entries, and the form of a set.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::OwnedSet;
use crate::bits::Subset;
use crate::blocks::BlockStore;

/// Consecutive entries.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "T: Deserialize<'de>"))]
pub struct Run<T> {
    /// The index of the first. It is a `u64` so that no format gives it the width of a machine.
    pub start: u64,
    /// The entries.
    #[serde(deserialize_with = "sized_entries")]
    pub entries: Vec<T>,
}

/// Gathers entries, which come by ascending index, into runs.
pub fn gather<T>(entries: impl Iterator<Item = (usize, T)>) -> Vec<Run<T>> {
    let mut runs: Vec<Run<T>> = Vec::new();
    for (index, entry) in entries {
        let start = index as u64;
        match runs.last_mut() {
            Some(run) if run.start + run.entries.len() as u64 == start => run.entries.push(entry),
            _ => runs.push(Run { start, entries: alloc::vec![entry] }),
        }
    }
    runs
}

/// Each entry of `runs` with its index, once they are known to ascend and to lie below `len`.
pub fn scatter<T, E: Error>(
    runs: &[Run<T>],
    len: usize,
) -> Result<impl Iterator<Item = (usize, &T)> + Clone, E> {
    let mut previous_end = 0;
    for Run { start, entries } in runs {
        let end = u128::from(*start) + entries.len() as u128;
        if end > len as u128 {
            let index = (*start).max(len as u64);
            return Err(E::custom(format_args!("index {index} is past the length, {len}")));
        }
        if u128::from(*start) < previous_end {
            return Err(E::custom(format_args!(
                "runs must ascend, but one starts at {start} after one that ends at {previous_end}"
            )));
        }
        previous_end = end;
    }
    Ok(runs.iter().flat_map(|run| {
        let indexed = run.entries.iter().enumerate();
        indexed.map(|(offset, entry)| (run.start as usize + offset, entry))
    }))
}

/// Entries without a size take no bytes of input, so a stated count of them could never be read to
/// its end. No run of them is ever written.
fn sized_entries<'de, D, T>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
{
    struct Entries<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
        type Value = Vec<T>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a list of entries")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
            let mut entries = Vec::new();
            while let Some(entry) = list.next_element()? {
                if size_of::<T>() == 0 {
                    return Err(A::Error::custom("entries without a size have no runs"));
                }
                entries.push(entry);
            }
            Ok(entries)
        }
    }

    deserializer.deserialize_seq(Entries(PhantomData))
}

/// The runs of the 32-bit halves of `words` that are not zero. A double holds any such half, and so
/// does a signed 64-bit number.
pub fn nonzero_halves(words: &impl BlockStore<u64>) -> Vec<Run<u32>> {
    let indexed = words.sorted(0..words.len()).flat_map(|block| (block.start..).zip(block.entries));
    let halves = indexed.flat_map(|(index, &word)| {
        [(2 * index, word as u32), (2 * index + 1, (word >> 32) as u32)]
    });
    gather(halves.filter(|&(_, half)| half != 0))
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "SparseSet", deny_unknown_fields)]
struct SetForm {
    universe: usize,
    runs: Vec<Run<u32>>,
}

/// Writes the sparse form of a set.
pub fn write_set<S: Serializer, const TIGHT: bool>(
    set: &Subset<impl BlockStore<u64>, TIGHT>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    SetForm { universe: set.universe(), runs: nonzero_halves(set.store()) }.serialize(serializer)
}

/// Reads the sparse form of a set. All of it is checked before the set is allocated.
pub fn read_set<'de, D: Deserializer<'de>, T: OwnedSet<TIGHT>, const TIGHT: bool>(
    deserializer: D,
) -> Result<T, D::Error> {
    let SetForm { universe, runs } = SetForm::deserialize(deserializer)?;
    let count = universe.div_ceil(32);
    let halves = scatter::<_, D::Error>(&runs, count).map_err(|error| {
        D::Error::custom(format_args!("in the 32-bit words of a universe of {universe}: {error}"))
    })?;
    if let Some((index, half)) = halves.clone().filter(|&(_, &half)| half != 0).last() {
        let greatest = 32 * index + half.ilog2() as usize;
        if greatest >= universe {
            return Err(D::Error::custom(format_args!(
                "member {greatest} is not below {universe}"
            )));
        }
    }
    let mut set = T::try_empty(universe).map_err(D::Error::custom)?;
    for (index, &half) in halves {
        set.subset_mut().insert_word(index / 2, u64::from(half) << (32 * (index % 2)));
    }
    Ok(set)
}
