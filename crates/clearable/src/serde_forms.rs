//! The serde forms, which the README specifies.

use alloc::vec::Vec;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wordram::Word as _;
use wordram::blocks::BlockStore;
use wordram::plumbing::entries::Entries;
use wordram::plumbing::plain_form::{read_set, write_set};

use crate::owned_store::OwnedStore;
use crate::theorem::Word;
use crate::{Array, Backing, PackedArray, Set, WordArray};

/// Writes an iterator as a sequence.
struct Sequence<I>(I);

impl<I: Clone + Iterator<Item: Serialize>> Serialize for Sequence<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "ClearableArray", deny_unknown_fields)]
struct ArrayForm<T, E> {
    fill: T,
    entries: E,
}

/// It lists every entry. For a form whose size follows what was written, see
/// [`serde_sparse`](crate::serde_sparse).
impl<T: Copy + Serialize, B: BlockStore<T>> Serialize for Array<T, B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ArrayForm { fill: self.fill_value(), entries: Sequence(self.iter()) }.serialize(serializer)
    }
}

impl<'de, T: Copy + Deserialize<'de>, B: OwnedStore<Entry = T>> Deserialize<'de> for Array<T, B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ArrayForm { fill, entries: Entries::<T>(entries) } =
            ArrayForm::deserialize(deserializer)?;
        Self::try_from_entries(&entries, fill).map_err(D::Error::custom)
    }
}

/// It lists every word of the universe. For a form whose size follows the members, see
/// [`serde_sparse`](crate::serde_sparse).
impl<B: OwnedStore<Entry = u64>> Serialize for Set<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_set("BitSet", &self.0, serializer)
    }
}

impl<'de, B: OwnedStore<Entry = u64>> Deserialize<'de> for Set<B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_set("BitSet", deserializer)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "PackedArray", deny_unknown_fields)]
struct PackedForm<E> {
    width: u32,
    fill: u64,
    entries: E,
}

impl<B: Backing> Serialize for PackedArray<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (width, fill) = (self.width(), self.fill_value());
        PackedForm { width, fill, entries: Sequence(self.iter()) }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PackedArray {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let PackedForm::<Vec<u64>> { width, fill, entries } =
            Deserialize::deserialize(deserializer)?;
        let mut array = Self::try_new(entries.len(), width).map_err(D::Error::custom)?;
        check_width(entries.iter().chain([&fill]), width)?;
        array.fill(fill);
        for (index, entry) in entries.into_iter().enumerate().filter(|&(_, entry)| entry != fill) {
            array.set(index, entry);
        }
        Ok(array)
    }
}

pub(crate) fn check_width<'a, E: serde::de::Error>(
    mut values: impl Iterator<Item = &'a u64>,
    width: u32,
) -> Result<(), E> {
    match values.find(|&&value| value > u64::low_mask(width)) {
        Some(wide) => Err(E::custom(format_args!("value {wide} does not fit in {width} bits"))),
        None => Ok(()),
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "WordArray", deny_unknown_fields)]
struct WordForm<E> {
    t: usize,
    entries: E,
}

impl<W: Word + Serialize> Serialize for WordArray<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WordForm { t: self.t(), entries: Sequence(self.iter()) }.serialize(serializer)
    }
}

impl<'de, W: Word + Deserialize<'de>> Deserialize<'de> for WordArray<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let WordForm::<Vec<W>> { t, entries } = Deserialize::deserialize(deserializer)?;
        let mut array = Self::try_new(entries.len(), t).map_err(D::Error::custom)?;
        for (index, entry) in entries.into_iter().enumerate().filter(|&(_, entry)| entry != W::ZERO)
        {
            array.set(index, entry);
        }
        Ok(array)
    }
}
