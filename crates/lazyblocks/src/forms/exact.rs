//! The serde form of a number that we encode ourselves.
//!
//! A JSON reader may keep numbers as doubles, and TOML has none from 2^63 on. So a human-readable
//! format gets a number above 2^53 as a decimal string.
#![allow(clippy::missing_errors_doc, reason = "it has no page")]

use alloc::string::String;
use core::fmt;

use serde::de::{Error, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use wordram::Word;

/// A double holds every integer up to this one.
const MOST_IN_A_DOUBLE: u64 = 1 << f64::MANTISSA_DIGITS;

/// A word of up to 64 bits that no reader rounds.
#[derive(Clone, Copy, Debug)]
pub struct Exact<W>(pub W);

impl<W: Word + Serialize> Serialize for Exact<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.low_u64() > MOST_IN_A_DOUBLE && serializer.is_human_readable() {
            return serializer.collect_str(&self.0);
        }
        self.0.serialize(serializer)
    }
}

impl<'de, W: Word + Deserialize<'de>> Deserialize<'de> for Exact<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if W::BITS < u64::BITS || !deserializer.is_human_readable() {
            return W::deserialize(deserializer).map(Self);
        }
        deserializer.deserialize_any(NumberOrDigits).map(W::truncate).map(Self)
    }
}

/// The same form for a `usize`, as `#[serde(with = "exact_size")]`.
pub mod exact_size {
    use super::{Deserialize, Deserializer, Error, Exact, Serialize, Serializer, Unexpected};

    /// Writes it as a `u64`, as serde does.
    pub fn serialize<S: Serializer>(size: &usize, serializer: S) -> Result<S::Ok, S::Error> {
        Exact(*size as u64).serialize(serializer)
    }

    /// Refuses a number that is too large for this machine.
    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<usize, D::Error> {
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

    /// XML has no types, so quick-xml presents an element as a map that holds its text.
    fn visit_map<A: MapAccess<'de>>(self, mut element: A) -> Result<u64, A::Error> {
        match (element.next_entry::<String, String>()?, element.next_key::<String>()?) {
            (Some((key, digits)), None) if key == "$text" => self.visit_str(&digits),
            _ => Err(Error::invalid_type(Unexpected::Map, &self)),
        }
    }
}
