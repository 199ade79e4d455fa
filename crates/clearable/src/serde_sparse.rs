//! An exact serde form whose size follows what was written. Use it with `#[serde(with = ...)]`.
//! It needs the feature `serde`.
//!
//! The default forms list every entry, so they are large for a long array with few writes, and a map
//! has none. This form lists only what was written. In return, a short input can make the reader
//! reserve a long array.
//!
//! ```
//! use clearable::{SparseArray, SparseBitSet};
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Search {
//!     #[serde(with = "clearable::serde_sparse")]
//!     distance: SparseArray<u32>,
//!     #[serde(with = "clearable::serde_sparse")]
//!     settled: SparseBitSet,
//! }
//!
//! let mut search =
//!     Search { distance: SparseArray::new(1 << 24, 999), settled: SparseBitSet::new(1 << 24) };
//! search.distance[63] = 4;
//! search.settled.insert(63);
//!
//! let text = serde_json::to_string(&search)?;
//! assert!(text.len() < 250);
//! let read: Search = serde_json::from_str(&text)?;
//! assert!(read.distance == search.distance && read.settled == search.settled);
//! # Ok::<(), serde_json::Error>(())
//! ```
//!
//! # The form
//!
//! An array or a set lists `runs` of consecutive entries: `{"start":48,"entries":[9,9,4]}` in JSON, where
//! `start` is the index of the first. Runs ascend and do not overlap. Types in one row read each
//! other's data.
//!
//! | types | fields | the runs hold |
//! | --- | --- | --- |
//! | every [`Array`], and `folklore::FolkloreArray` | `len`, `fill`, `runs` | what [`touched`](Array::touched) or `written` lists |
//! | every [`Set`], and `choicedict::ChoiceDict` | `universe`, `runs` | the 32-bit words that are not zero; member i is bit i mod 32 of word i / 32 |
//! | [`PackedArray`] | `len`, `width`, `fill`, `runs` | the entries that are not the fill value |
//! | [`WordArray`] | `len`, `t`, `runs` | the words that are not zero |
//!
//! A [`SparseMap`] or a `scratch::Map` has its `universe`, and its `pairs` of a key and a value in the
//! map's order. Each of the two reads the other's data, and restores that order.
//!
//! ```
//! use clearable::{SparseMap, serde_sparse};
//!
//! let mut scores = SparseMap::new(1_000);
//! scores.extend([(900, 0.5_f64), (7, 2.0)]);
//!
//! let form = serde_sparse::serialize(&scores, serde_json::value::Serializer)?;
//! assert_eq!(form, serde_json::json!({"universe": 1000, "pairs": [[900, 0.5], [7, 2.0]]}));
//! let read: SparseMap<f64> = serde_sparse::deserialize(form)?;
//! assert!(read.universe() == 1_000 && read.keys().eq([900, 7]));
//! # Ok::<(), serde_json::Error>(())
//! ```
//!
//! An entry of an `Array` or a value of a map is written as its own type writes it, so `None` fails in
//! TOML. They are not compared, so -0.0 and the payload of a NaN survive where the format keeps them.
//! Entries of no size have no runs. Borrowed arrays and maps can only be written. Do not write an array or
//! a set in CSV, which does not mark where a run ends, and so reads several runs back as one.
//!
//! In a human-readable format, a `PackedArray` and a `WordArray` write a number above 2^53 as a decimal
//! string, so that a reader with doubles does not round it. So does an array of entries of no size, for
//! its `len`. Reading those texts needs a format that supports `deserialize_any`.

use alloc::vec::Vec;

use folklore::{FolkloreArray, Map, SparseMap};
use lazyblocks::blocks::{BlockStore, Reach};
use lazyblocks::plumbing::{Run, gather, read_sparse_set, scatter, write_sparse_set};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::sealed::{Read, Write};
use crate::owned_store::OwnedStore;
use crate::serde_forms::exact::{Exact, exact_size};
use crate::serde_forms::packed_array;
use crate::serde_forms::pairs::read_pairs;
use crate::theorem::Word;
use crate::{Array, Backing, PackedArray, Set, WordArray};

mod sealed {
    use serde::{Deserializer, Serializer};

    #[diagnostic::on_unimplemented(
        note = "`serde_sparse` writes the arrays, sets and maps of `clearable`"
    )]
    pub trait Write {
        fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
    }

    #[diagnostic::on_unimplemented(
        note = "`serde_sparse` reads the owned arrays, sets and maps of `clearable`"
    )]
    pub trait Read<'de>: Sized {
        fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
    }
}

/// Writes an array, a set or a map. It first collects what the form lists, in a `Vec`.
///
/// # Errors
/// Those of the `serializer`.
pub fn serialize<T: Write, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    value.write(serializer)
}

/// Reads an owned array, set or map. It costs what `new` does for the stated length or universe, and
/// one write for each entry of the input. The input is checked first, and for that a map's keys are sorted.
///
/// # Errors
/// If the input is not [the form](self), or its length or universe cannot be allocated. That includes
/// an unknown field, an index past the length, and a key that is repeated or outside the universe.
pub fn deserialize<'de, T: Read<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    T::read(deserializer)
}

/// The runs of `entries`, which come in any order.
fn sorted_runs<T>(entries: impl Iterator<Item = (usize, T)>) -> Vec<Run<T>> {
    // Entries without a size may be countless, and say nothing.
    if size_of::<T>() == 0 {
        return Vec::new();
    }
    let mut entries = Vec::from_iter(entries);
    entries.sort_unstable_by_key(|&(index, _)| index);
    gather(entries.into_iter())
}

/// Only entries of no size can number over 2^53. The others must not need `deserialize_any`, which
/// some formats lack.
fn array_len<'de, T, D: Deserializer<'de>>(deserializer: D) -> Result<usize, D::Error> {
    match size_of::<T>() {
        0 => exact_size::deserialize(deserializer),
        _ => usize::deserialize(deserializer),
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "SparseArray", deny_unknown_fields)]
struct ArrayForm<T> {
    #[serde(serialize_with = "exact_size::serialize", deserialize_with = "array_len::<T, _>")]
    len: usize,
    fill: T,
    #[serde(default = "Vec::new")]
    runs: Vec<Run<T>>,
}

impl<T: Copy + Serialize, B: BlockStore<T>> Write for Array<T, B> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let listed = if size_of::<T>() == 0 { 0..0 } else { 0..self.len() };
        let blocks = self.store.sorted(listed);
        let runs =
            gather(blocks.flat_map(|block| (block.start..).zip(block.entries.iter().copied())));
        ArrayForm { len: self.len(), fill: *self.fill_value(), runs }.serialize(serializer)
    }
}

impl<'de, T: Copy + Deserialize<'de>, B: OwnedStore<Entry = T>> Read<'de> for Array<T, B> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ArrayForm { len, fill, runs } = ArrayForm::<T>::deserialize(deserializer)?;
        let entries = scatter(&runs, len)?;
        let mut array = Self::try_new(len, fill).map_err(D::Error::custom)?;
        for (index, &entry) in entries {
            // An ordinary write may initialize its neighbours too.
            let opened = array.store.open(index, &fill, Reach::Block);
            *opened.expect("the runs are in bounds").entry = entry;
        }
        Ok(array)
    }
}

impl<T: Copy + Serialize, M: folklore::Memory<T>> Write for FolkloreArray<T, M> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let runs = sorted_runs(self.written().map(|(index, &entry)| (index, entry)));
        ArrayForm { len: self.len(), fill: *self.fill_value(), runs }.serialize(serializer)
    }
}

impl<'de, T: Copy + Deserialize<'de>> Read<'de> for FolkloreArray<T> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ArrayForm { len, fill, runs } = ArrayForm::<T>::deserialize(deserializer)?;
        let entries = scatter(&runs, len)?;
        let mut array = Self::try_new(len, fill).map_err(D::Error::custom)?;
        entries.for_each(|(index, &entry)| array[index] = entry);
        Ok(array)
    }
}

impl<B: OwnedStore<Entry = u64>> Write for Set<B> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_sparse_set(&self.0, serializer)
    }
}

impl<'de, B: OwnedStore<Entry = u64>> Read<'de> for Set<B> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let try_empty = |universe| Self::try_new(universe).map(|set| set.0);
        read_sparse_set(deserializer, try_empty).map(Self)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "SparsePackedArray", deny_unknown_fields)]
struct PackedForm {
    #[serde(with = "exact_size")]
    len: usize,
    width: u32,
    fill: Exact<u64>,
    #[serde(default)]
    runs: Vec<Run<Exact<u64>>>,
}

impl<B: Backing> Write for PackedArray<B> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let runs = sorted_runs(self.changed().map(|(index, entry)| (index, Exact(entry))));
        let fill = Exact(self.fill_value());
        PackedForm { len: self.len(), width: self.width(), fill, runs }.serialize(serializer)
    }
}

impl<'de> Read<'de> for PackedArray {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let PackedForm { len, width, fill, runs } = PackedForm::deserialize(deserializer)?;
        packed_array(len, width, fill, scatter(&runs, len)?)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "SparseWordArray", deny_unknown_fields)]
struct WordForm<W> {
    len: usize,
    #[serde(with = "exact_size")]
    t: usize,
    #[serde(default = "Vec::new")]
    runs: Vec<Run<W>>,
}

impl<W: Word + Serialize> Write for WordArray<W> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let runs = sorted_runs(self.changed().map(|(index, entry)| (index, Exact(entry))));
        WordForm { len: self.len(), t: self.t(), runs }.serialize(serializer)
    }
}

impl<'de, W: Word + Deserialize<'de>> Read<'de> for WordArray<W> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let WordForm { len, t, runs } = WordForm::<Exact<W>>::deserialize(deserializer)?;
        let entries = scatter(&runs, len)?;
        let mut array = Self::try_new(len, t).map_err(D::Error::custom)?;
        entries.for_each(|(index, &Exact(entry))| array.set(index, entry));
        Ok(array)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "SparseMap", deny_unknown_fields, bound(deserialize = "V: Deserialize<'de>"))]
struct MapForm<V> {
    universe: usize,
    #[serde(default = "Vec::new", deserialize_with = "read_pairs")]
    pairs: Vec<(usize, V)>,
}

impl<V: Copy> MapForm<V> {
    fn check_keys<E: serde::de::Error>(&self) -> Result<(), E> {
        let mut keys = Vec::from_iter(self.pairs.iter().map(|&(key, _)| key));
        keys.sort_unstable();
        if let Some(key) = keys.last().filter(|&&key| key >= self.universe) {
            return Err(E::custom(format_args!("key {key} is not below {}", self.universe)));
        }
        match keys.windows(2).find(|neighbours| neighbours[0] == neighbours[1]) {
            Some(equal) => Err(E::custom(format_args!("key {} is repeated", equal[0]))),
            None => Ok(()),
        }
    }

    /// The keys are checked first, because a thread keeps the memory of a scratch map that is dropped.
    fn into_map<M: folklore::Memory<V>, S, E: serde::de::Error>(
        self,
        try_new: impl FnOnce(usize) -> Result<Map<V, M, S>, folklore::Error>,
    ) -> Result<Map<V, M, S>, E> {
        self.check_keys()?;
        let mut map = try_new(self.universe).map_err(E::custom)?;
        map.extend(self.pairs);
        Ok(map)
    }
}

impl<V: Copy + Serialize, M: folklore::Memory<V>, A> Write for Map<V, M, A> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pairs = self.iter().collect();
        MapForm { universe: self.universe(), pairs }.serialize(serializer)
    }
}

impl<'de, V: Copy + Deserialize<'de>> Read<'de> for SparseMap<V> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        MapForm::deserialize(deserializer)?.into_map(Self::try_new)
    }
}

#[cfg(feature = "std")]
impl<'de, V: Copy + Deserialize<'de>> Read<'de> for crate::scratch::Map<V> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        MapForm::deserialize(deserializer)?.into_map(Self::try_new)
    }
}
