//! The `serde_sparse` form of the sets.
#![allow(clippy::missing_errors_doc, reason = "it has no page")]

use alloc::vec::Vec;
use core::fmt::Display;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::runs::{Run, gather, scatter};
use crate::bits::Subset;
use crate::blocks::BlockStore;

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
    #[serde(default)]
    runs: Vec<Run<u32>>,
}

/// Writes the sparse form of a set.
pub fn write_sparse_set<S: Serializer, const TIGHT: bool>(
    set: &Subset<impl BlockStore<u64>, TIGHT>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    SetForm { universe: set.universe(), runs: nonzero_halves(set.store()) }.serialize(serializer)
}

/// Reads the sparse form of a set. All of it is checked before the set is allocated.
pub fn read_sparse_set<
    'de,
    D: Deserializer<'de>,
    B: BlockStore<u64>,
    E: Display,
    const TIGHT: bool,
>(
    deserializer: D,
    try_empty: impl FnOnce(usize) -> Result<Subset<B, TIGHT>, E>,
) -> Result<Subset<B, TIGHT>, D::Error> {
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
    let mut set = try_empty(universe).map_err(D::Error::custom)?;
    for (index, &half) in halves {
        set.insert_word(index / 2, u64::from(half) << (32 * (index % 2)));
    }
    Ok(set)
}
