//! Reading a list of entries that may have no size.
//!
//! Those take no bytes of a binary input, so eight bytes can state a list that is never read to its end.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// The most entries without a size that a binary form may have.
const MOST_SIZELESS: u32 = 1 << 24;

/// The entries of a plain form.
#[derive(Debug)]
pub struct Entries<T>(pub Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Entries<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // In a text, each entry takes input, so the length of the input bounds the time.
        if size_of::<T>() > 0 || deserializer.is_human_readable() {
            return Vec::deserialize(deserializer).map(Self);
        }
        deserializer.deserialize_seq(Sizeless(PhantomData)).map(Self)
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
        let (stated, mut entries) = (list.size_hint().unwrap_or(0), Vec::new());
        while stated.max(entries.len()) as u64 <= MOST_SIZELESS.into() {
            let Some(entry) = list.next_element()? else { return Ok(entries) };
            entries.push(entry);
        }
        Err(A::Error::custom(format_args!(
            "the entries without a size are more than {MOST_SIZELESS}; use serde_sparse"
        )))
    }
}
