//! The list of entries in the default serde form of an array.
//!
//! In some formats an entry of no size takes no input, so a few bytes can state a list that is never
//! read to its end. There, the number of such entries is limited.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

/// The most entries without a size that are read without a sign that they take input.
const MOST_SIZELESS: u64 = 1 << 24;
const TOO_MANY: &str = "the entries without a size are more than 16777216; use serde_sparse";

/// The entries of an array: an iterator over them for writing, and a `Vec` for reading.
#[derive(Debug, Default)]
pub struct Entries<L>(pub L);

impl<'a, T: Serialize + 'a, L: Clone + ExactSizeIterator<Item = &'a T>> Serialize for Entries<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_limited = size_of::<T>() == 0 && !serializer.is_human_readable();
        if is_limited && self.0.len() as u64 > MOST_SIZELESS {
            return Err(ser::Error::custom(TOO_MANY));
        }
        serializer.collect_seq(self.0.clone())
    }
}

impl<'de, T: Copy + Deserialize<'de>> Deserialize<'de> for Entries<Vec<T>> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if size_of::<T>() == 0 {
            return deserializer.deserialize_seq(Sizeless(PhantomData)).map(Self);
        }
        Vec::deserialize(deserializer).map(Self)
    }
}

/// An entry that has taken input: serde reads an untagged enum by asking the format what comes next.
#[derive(Deserialize)]
#[serde(untagged)]
enum Described<T> {
    Entry(T),
    /// This is how quick-xml describes `<entries/>`.
    Element {},
}

struct Sizeless<T>(PhantomData<T>);

impl<'de, T: Copy + Deserialize<'de>> Visitor<'de> for Sizeless<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    /// Not every format tells the stated length, so the entries are counted too.
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
        let stated = list.size_hint().unwrap_or(0) as u64;
        let mut entries = Vec::new();
        while stated <= MOST_SIZELESS && (entries.len() as u64) < MOST_SIZELESS {
            let Some(entry) = list.next_element()? else { return Ok(entries) };
            entries.push(entry);
        }
        // CSV and XDR call themselves human-readable, but there such an entry takes no input.
        let described = match list.next_element() {
            Ok(Some(Described::Entry(entry))) => Some(entry),
            Ok(Some(Described::Element {})) => entries.last().copied(),
            Ok(None) => return Ok(entries),
            Err(_) => None,
        };
        entries.push(described.ok_or_else(|| de::Error::custom(TOO_MANY))?);
        while let Some(entry) = list.next_element()? {
            entries.push(entry);
        }
        Ok(entries)
    }
}
