//! The default serde form of a structure that keeps its universe in words, which lists every word.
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

/// Which type's form it is. It has `N` parameters of one byte between the universe and the list.
#[derive(Clone, Copy, Debug)]
pub struct PlainForm<const N: usize> {
    /// The name of the struct.
    pub name: &'static str,
    /// They are `universe`, the names of the parameters, `words` and `halves`.
    pub keys: &'static [&'static str],
}

const SET_KEYS: &[&str] = &["universe", "words", "halves"];

/// What a form holds.
#[derive(Debug)]
pub struct Contents<const N: usize> {
    /// The number of elements.
    pub universe: usize,
    /// They are in the order of their keys.
    pub parameters: [u8; N],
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

impl<const N: usize> PlainForm<N> {
    /// Writes the form.
    pub fn write<S: Serializer>(
        self,
        universe: usize,
        parameters: [u8; N],
        words: &impl BlockStore<u64>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let are_halves = serializer.is_human_readable();
        let mut form = serializer.serialize_struct(self.name, N + 2)?;
        form.serialize_field("universe", &universe)?;
        for (key, parameter) in self.keys[1..].iter().zip(parameters) {
            form.serialize_field(key, &parameter)?;
        }
        let key = if are_halves { "halves" } else { "words" };
        form.serialize_field(key, &Numbers { words, are_halves })?;
        form.end()
    }

    /// Reads the form. It allocates no more than the size of the input justifies.
    pub fn read<'de, D: Deserializer<'de>>(self, deserializer: D) -> Result<Contents<N>, D::Error> {
        if deserializer.is_human_readable() {
            return deserializer.deserialize_struct(self.name, self.keys, self);
        }
        // A binary format may check the number of fields, of which `halves` is none.
        let contents = deserializer.deserialize_struct(self.name, &self.keys[..N + 2], self)?;
        // To go by the count here would take the words of a damaged universe for halves.
        Ok(Contents { are_halves: contents.are_halves.or(Some(false)), ..contents })
    }
}

impl<'de, const N: usize> Visitor<'de> for PlainForm<N> {
    type Value = Contents<N>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "struct {}", self.name)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Contents<N>, A::Error> {
        let missing = A::Error::missing_field;
        let universe = fields.next_element()?.ok_or_else(|| missing("universe"))?;
        let mut parameters = [0; N];
        for (parameter, key) in parameters.iter_mut().zip(&self.keys[1..]) {
            *parameter = fields.next_element()?.ok_or_else(|| missing(key))?;
        }
        let numbers = fields.next_element()?.unwrap_or_default();
        Ok(Contents { universe, parameters, numbers, are_halves: None })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Contents<N>, A::Error> {
        fn once<T, E: Error>(field: &mut Option<T>, key: &'static str, value: T) -> Result<(), E> {
            field.replace(value).map_or(Ok(()), |_| Err(E::duplicate_field(key)))
        }
        let mut universe = None;
        let mut given = [None; N];
        let mut list = None;
        while let Some(place) = fields.next_key_seed(KeyAmong(self.keys))? {
            let key = self.keys[place];
            match key {
                "universe" => once(&mut universe, key, fields.next_value()?)?,
                "words" | "halves" => {
                    once(&mut list, key, (fields.next_value()?, key == "halves"))?
                }
                _ => once(&mut given[place - 1], key, fields.next_value()?)?,
            }
        }
        let missing = A::Error::missing_field;
        let universe = universe.ok_or_else(|| missing("universe"))?;
        if let Some(place) = given.iter().position(Option::is_none) {
            return Err(missing(self.keys[place + 1]));
        }
        let parameters = given.map(Option::unwrap_or_default);
        let (numbers, are_halves) = list.unwrap_or((Vec::new(), true));
        Ok(Contents { universe, parameters, numbers, are_halves: Some(are_halves) })
    }
}

/// Reads one of these keys, and gives its place. A format may give its name or its number.
struct KeyAmong(&'static [&'static str]);

impl<'de> DeserializeSeed<'de> for KeyAmong {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for KeyAmong {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of a field")
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Self::Value, E> {
        let place = usize::try_from(number).ok().filter(|&place| place < self.0.len());
        place.ok_or_else(|| E::invalid_value(Unexpected::Unsigned(number), &self))
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Self::Value, E> {
        self.0.iter().position(|&key| key == name).ok_or_else(|| E::unknown_field(name, self.0))
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<Self::Value, E> {
        self.visit_str(&String::from_utf8_lossy(name))
    }
}

impl<const N: usize> Contents<N> {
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
    let contents = PlainForm::<0> { name, keys: SET_KEYS }.read(deserializer)?;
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
    PlainForm { name, keys: SET_KEYS }.write(set.universe(), [], set.store(), serializer)
}
