//! The serde forms are promises to those who store them.

use std::fmt::Debug;

use clearable::{BitSet, ClearableArray, PackedArray, SparseArray, SparseBitSet, WordArray};
use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, IntoDeserializer};
use serde::{Deserialize, Serialize};
use testkit::{HeapUse, page_faults};

fn pinned<T: Serialize + DeserializeOwned>(form: &str) -> T {
    let value = serde_json::from_str(form).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), form);
    value
}

fn refusal<T: DeserializeOwned + Debug>(form: &str) -> String {
    let (outcome, heap) = HeapUse::of(|| serde_json::from_str::<T>(form));
    assert!(heap.largest < 1_000);
    outcome.unwrap_err().to_string()
}

#[test]
fn the_forms_are_pinned() {
    let array: ClearableArray<u8> = pinned(r#"{"fill":9,"entries":[9,1,9]}"#);
    assert!(array.len() == 3 && array.changed().eq([(1, &1)]));
    assert!(pinned::<BitSet>(r#"{"universe":70,"halves":[5,0,1,0]}"#).iter().eq([0, 2, 64]));
    assert!(
        pinned::<PackedArray>(r#"{"width":3,"fill":2,"entries":[0,7,2]}"#).iter().eq([0, 7, 2])
    );
    assert!(pinned::<WordArray<u8>>(r#"{"t":2,"entries":[0,7]}"#).iter().eq([0, 7]));
}

#[test]
fn broken_forms_are_refused() {
    assert!(
        refusal::<BitSet>(r#"{"universe":4000000000,"words":[1]}"#)
            .contains("needs 62500000 words")
    );
    assert!(refusal::<BitSet>(r#"{"universe":3,"words":[8]}"#).contains("member 3 is not below 3"));
    assert!(
        refusal::<PackedArray>(r#"{"width":0,"fill":0,"entries":[]}"#).contains("1 to 64 bits")
    );
    assert!(refusal::<PackedArray>(r#"{"width":2,"fill":0,"entries":[4]}"#).contains("value 4"));
    assert!(refusal::<PackedArray>(r#"{"width":2,"fill":5,"entries":[]}"#).contains("value 5"));
    assert!(refusal::<WordArray<u8>>(r#"{"t":0,"entries":[]}"#).contains("at least 1"));
    assert!(
        refusal::<ClearableArray<u8>>(r#"{"fill":0,"entries":[],"len":9}"#)
            .contains("unknown field")
    );
}

#[test]
fn a_stated_length_is_not_trusted() {
    /// Claims a billion entries and has none, as a damaged binary format would.
    struct Boast;
    impl Iterator for Boast {
        type Item = u64;
        fn next(&mut self) -> Option<u64> {
            None
        }
        fn size_hint(&self) -> (usize, Option<usize>) {
            (1 << 30, Some(1 << 30))
        }
    }
    let entries = SeqDeserializer::<_, Error>::new(Boast).into_deserializer();
    let form = MapDeserializer::<_, Error>::new([("entries", entries)].into_iter());
    let (outcome, heap) = HeapUse::of(|| ClearableArray::<u64>::deserialize(form));
    assert!(outcome.is_err() && heap.largest <= 1 << 20);
}

#[test]
fn siblings_read_each_others_data() {
    let array: SparseArray<u8> = pinned(r#"{"fill":9,"entries":[9,1,9]}"#);
    assert!(array.len() == 3 && array.changed().eq([(1, &1)]));
    assert!(pinned::<SparseBitSet>(r#"{"universe":70,"halves":[5,0,1,0]}"#).iter().eq([0, 2, 64]));
}

#[test]
fn serializing_copies_nothing() {
    fn allocations(value: &impl Serialize) -> usize {
        HeapUse::of(|| bincode::serialize_into(std::io::sink(), value).unwrap()).1.requests
    }
    let (len, members) = (1 << 16, || (0..1 << 16).step_by(99));
    let counts = [
        allocations(&ClearableArray::new(len, 1_u8)),
        allocations(&SparseArray::from_iter(members())),
        allocations(&BitSet::from_iter(members())),
        allocations(&SparseBitSet::from_iter(members())),
        allocations(&PackedArray::new(len, 3)),
        allocations(&WordArray::<u32>::new(len, 2)),
        allocations(&choicedict::ChoiceDict::from_iter(members())),
        allocations(&choicedict::ColorDict::new(len, 3)),
        allocations(&folklore::FolkloreArray::new(len, 1_u8)),
    ];
    assert_eq!(counts, [0; 9]);
}

#[test]
fn entries_of_no_size_claim_no_pages() {
    fn largest_request<T: DeserializeOwned>() -> usize {
        HeapUse::of(|| bincode::deserialize::<T>(&(1_u64 << 20).to_le_bytes()).unwrap()).1.largest
    }
    assert!(largest_request::<ClearableArray<()>>() < 512);
    assert!(largest_request::<SparseArray<()>>() < 512);
    let (_, pages) = page_faults(largest_request::<folklore::FolkloreArray<()>>);
    assert!(pages.is_none_or(|pages| pages < 50));
}

#[test]
fn a_vast_count_of_entries_of_no_size_is_refused_at_once() {
    fn check<T: DeserializeOwned>() {
        let refusal = bincode::deserialize::<T>(&u64::from(u32::MAX).to_le_bytes()).err().unwrap();
        assert!(refusal.to_string().contains("without a size are more than 16777216"));
        assert!(bincode::deserialize::<T>(&[0xFF; 8]).is_err());
    }
    check::<ClearableArray<()>>();
    check::<SparseArray<()>>();
    check::<clearable::scratch::Array<()>>();
    check::<folklore::FolkloreArray<()>>();
}
