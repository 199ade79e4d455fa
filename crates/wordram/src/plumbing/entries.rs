//! Reading a list of entries that may have no size.
//!
//! Those take no bytes of a binary input, so eight bytes can state a list that is never read to its end.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// The most entries without a size that a plain form may state.
const MOST_STATED: usize = 1 << 24;

/// The entries of a plain form.
#[derive(Debug)]
pub struct Entries<T>(pub Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Entries<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match size_of::<T>() {
            0 => deserializer.deserialize_seq(Sizeless(PhantomData)).map(Self),
            _ => Vec::deserialize(deserializer).map(Self),
        }
    }
}

struct Sizeless<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Sizeless<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
        if let Some(stated) = list.size_hint().filter(|&stated| stated > MOST_STATED) {
            return Err(A::Error::custom(format_args!(
                "{stated} entries without a size are more than {MOST_STATED}; use serde_sparse"
            )));
        }
        core::iter::from_fn(|| list.next_element().transpose()).collect()
    }
}
