//! The serde form of a `FolkloreArray`.

use alloc::vec::Vec;

use lazyblocks::plumbing::Entries;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{FolkloreArray, Memory};

#[derive(Serialize, Deserialize)]
#[serde(rename = "FolkloreArray", deny_unknown_fields)]
struct Form<T, E> {
    fill: T,
    #[serde(default)]
    entries: E,
}

impl<T: Copy + Serialize, M: Memory<T>> Serialize for FolkloreArray<T, M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Form { fill: self.fill_value(), entries: Entries(self.iter()) }.serialize(serializer)
    }
}

/// Every entry comes back as written, unless the entries have no size. Four bytes that state 2^24 of
/// those can make it reserve 128 MiB of tables.
impl<'de, T: Copy + Deserialize<'de>> Deserialize<'de> for FolkloreArray<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Form { fill, entries: Entries::<Vec<T>>(entries) } = Form::deserialize(deserializer)?;
        // Entries without a size take no input, so they must not make the tables resident either.
        let array = match size_of::<T>() {
            0 => Self::try_new(entries.len(), fill),
            _ => Self::try_from_entries(&entries, fill),
        };
        array.map_err(D::Error::custom)
    }
}
