//! The serde form of a number that we encode ourselves, which is a decimal string if it is wide.

use alloc::string::String;
use core::fmt;

use lazyblocks::plumbing::write_exact;
use serde::de::{Error, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wordram::Word;

/// A word of up to 64 bits that no reader rounds.
#[derive(Clone, Copy)]
pub(crate) struct Exact<W>(pub(crate) W);

impl<W: Word + Serialize> Serialize for Exact<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if W::BITS < u64::BITS {
            return self.0.serialize(serializer);
        }
        write_exact(&self.0.low_u64(), serializer)
    }
}

impl<'de, W: Word + Deserialize<'de>> Deserialize<'de> for Exact<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if W::BITS < u64::BITS {
            return W::deserialize(deserializer).map(Self);
        }
        let number = match deserializer.is_human_readable() {
            true => deserializer.deserialize_any(NumberOrDigits),
            // A binary format may hold digits too: BSON is human-readable when it builds a document.
            false => deserializer.deserialize_u64(NumberOrDigits),
        };
        number.map(W::truncate).map(Self)
    }
}

/// The same form for a `usize`, as `#[serde(with = "exact_size")]`.
pub(crate) mod exact_size {
    use super::{Deserialize, Deserializer, Error, Exact, Serialize, Serializer, Unexpected};

    /// Writes it as a `u64`, as serde does.
    pub(crate) fn serialize<S: Serializer>(size: &usize, serializer: S) -> Result<S::Ok, S::Error> {
        Exact(*size as u64).serialize(serializer)
    }

    /// Refuses a number that is too large for this machine.
    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<usize, D::Error> {
        let Exact::<u64>(size) = Exact::deserialize(deserializer)?;
        size.try_into().map_err(|_| Error::invalid_value(Unexpected::Unsigned(size), &"usize"))
    }
}

struct NumberOrDigits;

impl<'de> Visitor<'de> for NumberOrDigits {
    type Value = u64;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a u64, or its decimal digits in a string")
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<u64, E> {
        Ok(number)
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<u64, E> {
        number.try_into().map_err(|_| E::invalid_value(Unexpected::Signed(number), &self))
    }

    fn visit_str<E: Error>(self, digits: &str) -> Result<u64, E> {
        digits.parse().map_err(|_| E::invalid_value(Unexpected::Str(digits), &self))
    }

    /// Bencode has only strings of bytes.
    fn visit_bytes<E: Error>(self, digits: &[u8]) -> Result<u64, E> {
        self.visit_str(&String::from_utf8_lossy(digits))
    }

    /// XML has no types, so quick-xml presents an element as a map of its attributes and its text.
    fn visit_map<A: MapAccess<'de>>(self, mut element: A) -> Result<u64, A::Error> {
        let no_number = || Error::invalid_type(Unexpected::Map, &Self);
        let mut text = None;
        while let Some((key, value)) = element.next_entry::<String, String>()? {
            if key == "$text" && text.is_none() {
                text = Some(value);
            } else if !key.starts_with('@') {
                return Err(no_number());
            }
        }
        self.visit_str(text.ok_or_else(no_number)?.trim())
    }
}
