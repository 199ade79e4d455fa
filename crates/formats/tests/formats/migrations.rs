//! Old files that the usual reader refuses open in the ways that `docs/stored.md` gives.

use std::fmt::Debug;

use clearable::{PackedArray, SparseArray, WordArray};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{colors, fixture, packed, set, words};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(try_from = "PlainWords", into = "PlainWords")]
struct Table(WordArray<u64>);

#[derive(Deserialize, Serialize)]
#[serde(rename = "WordArray")]
struct PlainWords {
    t: usize,
    #[serde(default)]
    entries: Vec<u64>,
}

impl TryFrom<PlainWords> for Table {
    type Error = clearable::Error;

    fn try_from(plain: PlainWords) -> Result<Self, Self::Error> {
        let mut array = WordArray::try_new(plain.entries.len(), plain.t)?;
        for (index, entry) in plain.entries.into_iter().enumerate() {
            array.set(index, entry);
        }
        Ok(Self(array))
    }
}

impl From<Table> for PlainWords {
    fn from(Table(array): Table) -> Self {
        Self { t: array.t(), entries: array.iter().collect() }
    }
}

/// The files of that `name`, each in a format that lacks `deserialize_any`.
fn open<T: DeserializeOwned>(name: &str) -> [T; 3] {
    let file = |extension| fixture(&format!("0.2/{name}.{extension}"));
    [
        serde_json_core::from_slice(&file("json")).unwrap().0,
        serde_xml_rs::from_reader(&file("xml")[..]).unwrap(),
        serde_xdr::from_bytes(file("xdr")).unwrap(),
    ]
}

#[test]
fn a_struct_of_plain_numbers_reads_and_writes_the_default_form() {
    for table in open::<Table>("words") {
        assert_eq!(table.0, words(u64::MAX));
        assert_eq!(serde_xdr::to_bytes(&table).unwrap(), fixture("0.2/words.xdr"));
    }
}

#[test]
fn a_struct_of_plain_numbers_reads_the_sparse_form() {
    #[derive(Deserialize)]
    struct PlainPacked {
        len: usize,
        width: u32,
        fill: u64,
        runs: Vec<Run>,
    }
    #[derive(Deserialize)]
    struct Run {
        start: usize,
        entries: Vec<u64>,
    }
    for PlainPacked { len, width, fill, runs } in open("sparse-packed") {
        let mut array = PackedArray::new(len, width);
        array.fill(fill);
        for (index, entry) in runs.into_iter().flat_map(|run| (run.start..).zip(run.entries)) {
            array.set(index, entry);
        }
        assert_eq!(array, packed(u64::MAX));
    }
}

#[test]
fn a_plain_struct_reads_more_entries_of_no_size_than_the_limit() {
    #[derive(Deserialize)]
    struct PlainUnits {
        fill: (),
        entries: Vec<()>,
    }
    let PlainUnits { fill: (), entries } = serde_xdr::from_bytes(fixture("0.2/units.xdr")).unwrap();
    assert_eq!(SparseArray::new(entries.len(), ()).len(), (1 << 24) + 1);
}

/// The file was written with json5 0.4, which cannot give our reader a number from 2^63 on.
#[test]
fn json5_reads_wide_numbers_from_its_version_1_on() {
    let text = String::from_utf8(fixture("0.2/words.json5")).unwrap();
    assert_eq!(json5::from_str::<WordArray<u64>>(&text).unwrap(), words(u64::MAX));
}

/// The files were written with `rmpv::ext::to_value`, which calls itself human-readable.
#[test]
fn rmp_serde_reads_the_files_of_rmpv_if_it_is_human_readable() {
    fn check<T: Debug + DeserializeOwned + PartialEq>(path: &str, value: T) {
        let bytes = fixture(path);
        assert!(rmp_serde::from_slice::<T>(&bytes).is_err());
        let mut reader = rmp_serde::Deserializer::new(&bytes[..]).with_human_readable();
        assert_eq!(T::deserialize(&mut reader).unwrap(), value);
    }
    check("0.2/set.msgpack", set());
    check("0.2/colors.msgpack", colors());
    check("0.3/words.msgpack", words(u64::MAX));
}
