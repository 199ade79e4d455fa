//! The default serde forms, and the pieces from which `serde_sparse` makes its own.

pub(crate) mod exact;
pub(crate) mod pairs;

use alloc::vec::Vec;
use core::iter;

use lazyblocks::blocks::BlockStore;
use lazyblocks::plumbing::{Entries, read_plain_set, write_plain_set};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::exact::{Exact, exact_size};
use crate::owned_store::OwnedStore;
use crate::theorem::Word;
use crate::{Array, Backing, PackedArray, Set, WordArray};

/// Writes the entries of an array of numbers.
struct Numbers<I>(I);

impl<I: Clone + Iterator<Item: Word + Serialize>> Serialize for Numbers<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone().map(Exact))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "ClearableArray", deny_unknown_fields)]
struct ArrayForm<T, E> {
    fill: T,
    #[serde(default)]
    entries: E,
}

/// It lists every entry as its own type writes it, so `None` fails in TOML, and it copies nothing. For a
/// form whose size follows what was written, see [`serde_sparse`](crate::serde_sparse).
impl<T: Copy + Serialize, B: BlockStore<T>> Serialize for Array<T, B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ArrayForm { fill: self.fill_value(), entries: Entries(self.iter()) }.serialize(serializer)
    }
}

/// It holds the entries in a `Vec` for a moment, and they all come back as written. An array in borrowed
/// memory cannot be read.
impl<'de, T: Copy + Deserialize<'de>, B: OwnedStore<Entry = T>> Deserialize<'de> for Array<T, B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ArrayForm { fill, entries: Entries::<Vec<T>>(entries) } =
            ArrayForm::deserialize(deserializer)?;
        Self::try_from_entries(&entries, fill).map_err(D::Error::custom)
    }
}

/// It lists every word of the universe. For a form whose size follows the members, see
/// [`serde_sparse`](crate::serde_sparse).
impl<B: OwnedStore<Entry = u64>> Serialize for Set<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_plain_set("BitSet", &self.0, serializer)
    }
}

impl<'de, B: OwnedStore<Entry = u64>> Deserialize<'de> for Set<B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let try_empty = |universe| Self::try_new(universe).map(|set| set.0);
        read_plain_set("BitSet", deserializer, try_empty).map(Self)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "PackedArray", deny_unknown_fields)]
struct PackedForm<E> {
    width: u32,
    fill: Exact<u64>,
    #[serde(default)]
    entries: E,
}

impl<B: Backing> Serialize for PackedArray<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fill = Exact(self.fill_value());
        PackedForm { width: self.width(), fill, entries: Numbers(self.iter()) }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PackedArray {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let PackedForm::<Vec<Exact<u64>>> { width, fill, entries } =
            Deserialize::deserialize(deserializer)?;
        packed_array(entries.len(), width, fill, entries.iter().enumerate())
    }
}

/// The array that either form describes. The indices of the `entries` are below `len`. They are checked
/// before the array is allocated.
pub(crate) fn packed_array<'a, E: serde::de::Error>(
    len: usize,
    width: u32,
    fill: Exact<u64>,
    entries: impl Clone + Iterator<Item = (usize, &'a Exact<u64>)>,
) -> Result<PackedArray, E> {
    let Exact(fill) = fill;
    let entries = entries.map(|(index, &Exact(entry))| (index, entry));
    let mut values = iter::once(fill).chain(entries.clone().map(|(_, entry)| entry));
    if let Some(value) = values.find(|value| value.unbounded_shr(width) != 0) {
        return Err(E::custom(format_args!("value {value} does not fit in {width} bits")));
    }
    let mut array = PackedArray::try_new(len, width).map_err(E::custom)?;
    array.fill(fill);
    for (index, entry) in entries.filter(|&(_, entry)| entry != fill) {
        array.set(index, entry);
    }
    Ok(array)
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "WordArray", deny_unknown_fields)]
struct WordForm<E> {
    #[serde(with = "exact_size")]
    t: usize,
    #[serde(default)]
    entries: E,
}

impl<W: Word + Serialize> Serialize for WordArray<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WordForm { t: self.t(), entries: Numbers(self.iter()) }.serialize(serializer)
    }
}

impl<'de, W: Word + Deserialize<'de>> Deserialize<'de> for WordArray<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let WordForm::<Vec<Exact<W>>> { t, entries } = Deserialize::deserialize(deserializer)?;
        let mut array = Self::try_new(entries.len(), t).map_err(D::Error::custom)?;
        for (index, Exact(entry)) in entries.into_iter().enumerate() {
            if entry != W::ZERO {
                array.set(index, entry);
            }
        }
        Ok(array)
    }
}
