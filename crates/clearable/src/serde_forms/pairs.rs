//! Reading the `pairs` of a map.
//!
//! A `Vec` of tuples would be shorter, but quick-xml cannot read back what it writes for one, and RON
//! files of version 0.3 may have the name `Pair` before each pair.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{DeserializeSeed, Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// Each key takes input, so the list ends with the input even if the values have no size.
pub(crate) fn read_pairs<'de, V: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<(usize, V)>, D::Error> {
    deserializer.deserialize_seq(Pairs(PhantomData))
}

struct Pairs<V>(PhantomData<V>);

impl<'de, V: Deserialize<'de>> Visitor<'de> for Pairs<V> {
    type Value = Vec<(usize, V)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of pairs")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut pairs = Vec::new();
        while let Some((key, mut value)) = list.next_element_seed(Pair(PhantomData))? {
            if value.is_none() {
                // quick-xml gives the value an element of its own.
                value = list.next_element()?;
            }
            let value = value.ok_or_else(|| Error::invalid_length(1, &Pair::<V>(PhantomData)))?;
            pairs.push((key, value));
        }
        Ok(pairs)
    }
}

/// Reads a key, and its value if the same element holds that.
struct Pair<V>(PhantomData<V>);

impl<'de, V: Deserialize<'de>> DeserializeSeed<'de> for Pair<V> {
    type Value = (usize, Option<V>);

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_tuple_struct("Pair", 2, self)
    }
}

impl<'de, V: Deserialize<'de>> Visitor<'de> for Pair<V> {
    type Value = (usize, Option<V>);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key and a value")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut pair: A) -> Result<Self::Value, A::Error> {
        let key = pair.next_element()?.ok_or_else(|| Error::invalid_length(0, &self))?;
        let value = pair.next_element()?;
        if value.is_some() && pair.size_hint().is_none() {
            // Bencode passes the end of a list only when it is asked for more. In CSV the next key
            // follows at once, so nothing may be read.
            pair.next_element_seed(Nothing)?;
        }
        Ok((key, value))
    }
}

/// Takes no input.
struct Nothing;

impl<'de> DeserializeSeed<'de> for Nothing {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, _: D) -> Result<(), D::Error> {
        Ok(())
    }
}
