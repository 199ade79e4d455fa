//! The default serde form of the sets and of `ColorDict`, which lists every word.
//!
//! A binary format gets the 64-bit `words`. A human-readable one gets `halves`: the low and then the
//! high 32 bits of each word, because a double or TOML cannot hold every 64-bit number. Serde calls
//! every format human-readable inside a flattened or untagged type, so either list may come from there.
#![allow(clippy::missing_errors_doc, reason = "it has no page")]

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::ser::{SerializeSeq, SerializeStruct};
use serde::{Deserializer, Serialize, Serializer};

use crate::bits;
use crate::bits::Subset;
use crate::blocks::BlockStore;

/// Which type's form it is.
#[derive(Clone, Copy, Debug)]
pub struct PlainForm {
    /// The name of the struct.
    pub name: &'static str,
    /// Whether the field `colors` follows `universe`.
    pub has_colors: bool,
}

/// What a form holds.
#[derive(Debug)]
pub struct Contents {
    /// The number of elements.
    pub universe: usize,
    /// Zero for a set.
    pub colors: u8,
    numbers: Vec<u64>,
    /// `None` if the format does not name the fields, and only the count can tell.
    are_halves: Option<bool>,
}

struct Numbers<'a, B> {
    words: &'a B,
    are_halves: bool,
}

impl<B: BlockStore<u64>> Serialize for Numbers<'_, B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !self.are_halves {
            return serializer.collect_seq(bits::words(self.words));
        }
        let mut list = serializer.serialize_seq(Some(2 * self.words.len()))?;
        for word in bits::words(self.words) {
            list.serialize_element(&(word & u64::from(u32::MAX)))?;
            list.serialize_element(&(word >> 32))?;
        }
        list.end()
    }
}

impl PlainForm {
    /// Writes the form. For a set, `colors` is ignored.
    pub fn write<S: Serializer>(
        self,
        universe: usize,
        colors: u8,
        words: &impl BlockStore<u64>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let are_halves = serializer.is_human_readable();
        let mut form = serializer.serialize_struct(self.name, 2 + usize::from(self.has_colors))?;
        form.serialize_field("universe", &universe)?;
        if self.has_colors {
            form.serialize_field("colors", &colors)?;
        }
        let key = if are_halves { "halves" } else { "words" };
        form.serialize_field(key, &Numbers { words, are_halves })?;
        form.end()
    }

    /// Reads the form. It allocates no more than the size of the input justifies.
    pub fn read<'de, D: Deserializer<'de>>(self, deserializer: D) -> Result<Contents, D::Error> {
        let keys = self.keys();
        if deserializer.is_human_readable() {
            return deserializer.deserialize_struct(self.name, keys, self);
        }
        // A binary format may check the number of fields, of which `halves` is none.
        let contents = deserializer.deserialize_struct(self.name, &keys[..keys.len() - 1], self)?;
        // To go by the count here would take the words of a damaged universe for halves.
        Ok(Contents { are_halves: contents.are_halves.or(Some(false)), ..contents })
    }

    fn keys(self) -> &'static [&'static str] {
        match self.has_colors {
            true => &["universe", "colors", "words", "halves"],
            false => &["universe", "words", "halves"],
        }
    }
}

impl<'de> Visitor<'de> for PlainForm {
    type Value = Contents;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "struct {}", self.name)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Contents, A::Error> {
        let missing = A::Error::missing_field;
        let universe = fields.next_element()?.ok_or_else(|| missing("universe"))?;
        let colors = if self.has_colors { fields.next_element()? } else { Some(0) };
        let colors = colors.ok_or_else(|| missing("colors"))?;
        let numbers = fields.next_element()?.ok_or_else(|| missing("words"))?;
        Ok(Contents { universe, colors, numbers, are_halves: None })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Contents, A::Error> {
        fn once<T, E: Error>(field: &mut Option<T>, key: &'static str, value: T) -> Result<(), E> {
            field.replace(value).map_or(Ok(()), |_| Err(E::duplicate_field(key)))
        }
        let mut universe = None;
        let mut colors = (!self.has_colors).then_some(0);
        let mut list = None;
        while let Some(key) = fields.next_key_seed(KeyAmong(self.keys()))? {
            match key {
                "universe" => once(&mut universe, key, fields.next_value()?)?,
                "colors" => once(&mut colors, key, fields.next_value()?)?,
                _ => once(&mut list, key, (fields.next_value()?, Some(key == "halves")))?,
            }
        }
        let missing = A::Error::missing_field;
        let universe = universe.ok_or_else(|| missing("universe"))?;
        let colors = colors.ok_or_else(|| missing("colors"))?;
        let (numbers, are_halves) = list.ok_or_else(|| missing("halves"))?;
        Ok(Contents { universe, colors, numbers, are_halves })
    }
}

/// Reads one of these keys. A format may give its name or its number.
struct KeyAmong(&'static [&'static str]);

impl<'de> DeserializeSeed<'de> for KeyAmong {
    type Value = &'static str;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for KeyAmong {
    type Value = &'static str;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of a field")
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Self::Value, E> {
        let key = usize::try_from(number).ok().and_then(|number| self.0.get(number));
        key.copied().ok_or_else(|| E::invalid_value(Unexpected::Unsigned(number), &self))
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Self::Value, E> {
        self.0
            .iter()
            .copied()
            .find(|&key| key == name)
            .ok_or_else(|| E::unknown_field(name, self.0))
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<Self::Value, E> {
        self.visit_str(&String::from_utf8_lossy(name))
    }
}

impl Contents {
    /// The 64-bit words, of which there must be that many.
    pub fn into_words<E: Error>(self, needed: usize) -> Result<Vec<u64>, E> {
        let Self { universe, numbers, are_halves, .. } = self;
        let given = numbers.len();
        let are_halves = are_halves.unwrap_or(given == 2 * needed);
        let (needed, unit) = if are_halves { (2 * needed, "halves") } else { (needed, "words") };
        if given != needed {
            return Err(E::custom(format_args!(
                "a universe of {universe} needs {needed} {unit}, not {given}"
            )));
        }
        if !are_halves {
            return Ok(numbers);
        }
        if let Some(wide) = numbers.iter().find(|&&half| half > u32::MAX.into()) {
            return Err(E::custom(format_args!("the half {wide} does not fit in 32 bits")));
        }
        Ok(numbers.as_chunks().0.iter().map(|&[low, high]| high << 32 | low).collect())
    }
}

/// Reads the form of a set that has that `name`. All of it is checked before the set is allocated.
pub fn read_plain_set<
    'de,
    D: Deserializer<'de>,
    B: BlockStore<u64>,
    E: Display,
    const TIGHT: bool,
>(
    name: &'static str,
    deserializer: D,
    try_empty: impl FnOnce(usize) -> Result<Subset<B, TIGHT>, E>,
) -> Result<Subset<B, TIGHT>, D::Error> {
    let contents = PlainForm { name, has_colors: false }.read(deserializer)?;
    let universe = contents.universe;
    let words = contents.into_words(universe.div_ceil(64))?;
    if let Some(stray) = wordram::ones_from(&words, universe).next() {
        return Err(D::Error::custom(format_args!("member {stray} is not below {universe}")));
    }
    let mut set = try_empty(universe).map_err(D::Error::custom)?;
    set.insert_words(&words);
    Ok(set)
}

/// Writes the form of a set that has that `name`.
pub fn write_plain_set<S: Serializer, const TIGHT: bool>(
    name: &'static str,
    set: &Subset<impl BlockStore<u64>, TIGHT>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    PlainForm { name, has_colors: false }.write(set.universe(), 0, set.store(), serializer)
}
