//! The list of entries in the default serde form of an array.
//!
//! Entries of no size take no bytes of a binary input, so eight bytes can state a list that is never
//! read to its end. Their number is therefore limited, for the writer as for the reader.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

/// The most entries without a size that a binary form may have.
const MOST_SIZELESS: u64 = 1 << 24;
const TOO_MANY: &str = "the entries without a size are more than 16777216; use serde_sparse";

/// In a text, each entry takes input, so the length of the input bounds the time.
fn is_limited<T>(is_human_readable: bool) -> bool {
    size_of::<T>() == 0 && !is_human_readable
}

/// The entries of an array: an iterator over them for writing, and a `Vec` for reading.
#[derive(Debug)]
pub struct Entries<L>(pub L);

impl<'a, T: Serialize + 'a, L: Clone + ExactSizeIterator<Item = &'a T>> Serialize for Entries<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if is_limited::<T>(serializer.is_human_readable()) && self.0.len() as u64 > MOST_SIZELESS {
            return Err(ser::Error::custom(TOO_MANY));
        }
        serializer.collect_seq(self.0.clone())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Entries<Vec<T>> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if is_limited::<T>(deserializer.is_human_readable()) {
            return deserializer.deserialize_seq(Sizeless(PhantomData)).map(Self);
        }
        Vec::deserialize(deserializer).map(Self)
    }
}

struct Sizeless<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Sizeless<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    /// Not every format tells the stated length, so the entries are counted too.
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
        let stated = list.size_hint().unwrap_or(0);
        let mut entries = Vec::new();
        while stated.max(entries.len()) as u64 <= MOST_SIZELESS {
            let Some(entry) = list.next_element()? else { return Ok(entries) };
            entries.push(entry);
        }
        Err(de::Error::custom(TOO_MANY))
    }
}
