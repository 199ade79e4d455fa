//! The serde form, which the README specifies.

use alloc::vec::Vec;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{FolkloreArray, Memory};

#[derive(Serialize, Deserialize)]
#[serde(rename = "FolkloreArray", deny_unknown_fields)]
struct Form<T> {
    fill: T,
    entries: Vec<T>,
}

impl<T: Copy + Serialize, M: Memory<T>> Serialize for FolkloreArray<T, M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Form { fill: *self.fill_value(), entries: self.iter().copied().collect() }
            .serialize(serializer)
    }
}

impl<'de, T: Copy + Deserialize<'de>> Deserialize<'de> for FolkloreArray<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Form { fill, entries } = Form::deserialize(deserializer)?;
        let mut array = Self::try_new(entries.len(), fill).map_err(D::Error::custom)?;
        (0..).zip(entries).for_each(|(index, entry)| array[index] = entry);
        Ok(array)
    }
}
