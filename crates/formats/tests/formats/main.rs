//! The serde forms in the formats that have tripped them up.

mod migrations;
mod round_trips;
mod sizeless;

use anyhow::{Context, Result};
use choicedict::ColorDict;
use clearable::{BitSet, PackedArray, SparseMap, WordArray};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The folder is named after the release that wrote the file. Never write these files again.
fn fixture(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/formats/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn from_csv<T: DeserializeOwned>(row: &[u8]) -> Result<T> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(row);
    Ok(reader.deserialize().next().context("there is no row")??)
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
#[serde(transparent)]
struct SparsePairs(#[serde(with = "clearable::serde_sparse")] SparseMap<u16>);

fn words(entry: u64) -> WordArray<u64> {
    let mut array = WordArray::new(3, 2);
    array.set(1, entry);
    array
}

fn packed(entry: u64) -> PackedArray {
    let mut array = PackedArray::new(3, 64);
    array.set(1, entry);
    array
}

fn set() -> BitSet {
    let mut set = BitSet::new(99);
    set.extend([0, 2, 64]);
    set
}

fn colors() -> ColorDict {
    let mut dict = ColorDict::new(33, 3);
    dict.set_color(1, 2);
    dict.set_color(32, 1);
    dict
}

fn map() -> SparsePairs {
    let mut map = SparseMap::new(9);
    map.extend([(5, 1), (2, 9)]);
    SparsePairs(map)
}
