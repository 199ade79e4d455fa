//! Runs of consecutive entries, of which the `serde_sparse` forms of the arrays and sets are made.
#![allow(clippy::missing_errors_doc, reason = "it has no page")]

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Consecutive entries.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "T: Deserialize<'de>"))]
pub struct Run<T> {
    /// The index of the first. It is a `u64` so that no format gives it the width of a machine. No
    /// array that can be read has entries past 2^53, so only writing needs the exact form.
    #[serde(serialize_with = "write_exact")]
    start: u64,
    #[serde(deserialize_with = "sized_entries")]
    entries: Vec<T>,
}

/// Writes a number so that no reader rounds it. A JSON reader may keep numbers as doubles, and TOML has
/// none from 2^63 on. So a human-readable format gets a number above 2^53 as a decimal string.
pub fn write_exact<S: Serializer>(number: &u64, serializer: S) -> Result<S::Ok, S::Error> {
    const MOST_IN_A_DOUBLE: u64 = 1 << f64::MANTISSA_DIGITS;
    if *number > MOST_IN_A_DOUBLE && serializer.is_human_readable() {
        return serializer.collect_str(number);
    }
    serializer.serialize_u64(*number)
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

/// In some formats, entries without a size take no input, so a stated count of them could never be
/// read to its end. No run of them is ever written.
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
