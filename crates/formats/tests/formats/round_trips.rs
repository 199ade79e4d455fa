//! What is written in a format comes back from it.

use std::fmt::Debug;

use anyhow::Result;
use choicedict::ColorDict;
use clearable::{BitSet, PackedArray, SparseArray, SparseMap, WordArray};
use folklore::FolkloreArray;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{SparsePairs, colors, fixture, from_csv, map, packed, set, words};

macro_rules! sparse_holders {
    ($($name:ident($held:ty) with $module:literal;)*) => {$(
        #[derive(Debug, Deserialize, PartialEq, Serialize)]
        #[serde(transparent)]
        struct $name(#[serde(with = $module)] $held);
    )*};
}

sparse_holders! {
    SparseEntries(SparseArray<u16>) with "clearable::serde_sparse";
    SparsePacked(PackedArray) with "clearable::serde_sparse";
    SparseWords(WordArray<u64>) with "clearable::serde_sparse";
    SparseSet(BitSet) with "clearable::serde_sparse";
    SparseColors(ColorDict) with "choicedict::serde_sparse";
}

#[derive(Clone, Copy, Debug)]
enum Format {
    Bencode,
    /// It is written as a human-readable format, and read as a binary one.
    BsonDocument,
    Csv,
    JsonWasm,
    QueryString,
    QuickXml,
}

impl Format {
    const ALL: [Self; 6] = [
        Self::Bencode,
        Self::BsonDocument,
        Self::Csv,
        Self::JsonWasm,
        Self::QueryString,
        Self::QuickXml,
    ];

    fn round_trip<T: DeserializeOwned + Serialize>(self, value: &T) -> Result<T> {
        Ok(match self {
            Self::Bencode => serde_bencode::from_bytes(&serde_bencode::to_bytes(value)?)?,
            Self::BsonDocument => {
                bson::deserialize_from_slice(&bson::serialize_to_document(value)?.to_vec()?)?
            }
            Self::Csv => {
                let mut writer =
                    csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
                writer.serialize(value)?;
                from_csv(&writer.into_inner()?)?
            }
            Self::JsonWasm => serde_json_wasm::from_slice(&serde_json_wasm::to_vec(value)?)?,
            Self::QueryString => serde_qs::from_str(&serde_qs::to_string(value)?)?,
            Self::QuickXml => quick_xml::de::from_str(&quick_xml::se::to_string(value)?)?,
        })
    }
}

#[track_caller]
fn comes_back<T: Debug + DeserializeOwned + PartialEq + Serialize>(value: T) {
    for format in Format::ALL {
        match format.round_trip(&value) {
            Ok(read) => assert_eq!(read, value, "in {format:?}"),
            Err(error) => panic!("{value:?} in {format:?}: {error}"),
        }
    }
}

#[test]
fn wide_numbers_come_back() {
    for entry in [7, 1 << 60, u64::MAX] {
        comes_back(words(entry));
        comes_back(packed(entry));
        comes_back(SparseWords(words(entry)));
        comes_back(SparsePacked(packed(entry)));
    }
    comes_back(set());
    comes_back(colors());
}

#[test]
fn maps_come_back() {
    comes_back(map());
}

#[test]
fn empty_lists_come_back() {
    comes_back(SparsePairs(SparseMap::new(9)));
    comes_back(SparseArray::new(0, 9_u16));
    comes_back(FolkloreArray::new(0, 9_u16));
    comes_back(PackedArray::new(0, 3));
    comes_back(WordArray::<u64>::new(0, 2));
    comes_back(BitSet::new(0));
    comes_back(ColorDict::new(0, 3));
    comes_back(SparseEntries(SparseArray::new(5, 9)));
    comes_back(SparsePacked(PackedArray::new(5, 3)));
    comes_back(SparseWords(WordArray::new(5, 2)));
    comes_back(SparseSet(BitSet::new(5)));
    comes_back(SparseColors(ColorDict::new(5, 3)));
}

#[test]
fn the_maps_of_0_3_open() {
    let xml = fixture("0.3/map.xml");
    assert_eq!(quick_xml::de::from_reader::<_, SparsePairs>(&xml[..]).unwrap(), map());
    assert_eq!(ron::de::from_bytes::<SparsePairs>(&fixture("0.3/map.ron")).unwrap(), map());
}

#[test]
fn a_map_comes_back_from_ron_with_struct_names() {
    let text = ron::ser::to_string_pretty(&map(), ron::ser::PrettyConfig::new().struct_names(true));
    assert_eq!(ron::from_str::<SparsePairs>(&text.unwrap()).unwrap(), map());
}

#[test]
fn a_pair_of_three_is_refused() {
    let text = r#"{"universe":9,"pairs":[[5,1,2]]}"#;
    assert!(serde_json::from_str::<SparsePairs>(text).is_err());
    assert!(serde_json::from_value::<SparsePairs>(text.parse().unwrap()).is_err());
    assert!(serde_bencode::from_str::<SparsePairs>("d5:pairslli5ei1ei2eee8:universei9ee").is_err());
}

#[test]
fn a_number_in_xml_may_have_blanks_and_attributes() {
    let entries = "<entries>0</entries><entries> 7 </entries><entries unit='m'>\n\t0\n</entries>";
    let text = format!("<WordArray><t> 2 </t>{entries}</WordArray>");
    assert_eq!(quick_xml::de::from_str::<WordArray<u64>>(&text).unwrap(), words(7));
    let text = format!("<PackedArray><width>64</width><fill> 0 </fill>{entries}</PackedArray>");
    assert_eq!(quick_xml::de::from_str::<PackedArray>(&text).unwrap(), packed(7));
}
