//! `serde_sparse`: its stored files, four formats, and bad input.

use choicedict::{ChoiceDict, ColorDict};
use clearable::{
    BitSet, ClearableArray, PackedArray, SparseArray, SparseBitSet, WordArray, scratch,
};
use folklore::FolkloreArray;
use serde::de::DeserializeOwned;
use testkit::HeapUse;

use crate::contents::{LEN, serde_writes};
use crate::formats::{self, Stored};

sparse_holders! {
    Sparse(SparseArray<u16>) with "clearable::serde_sparse";
    Light(ClearableArray<u16>) with "clearable::serde_sparse";
    Scratch(scratch::Array<u16>) with "clearable::serde_sparse";
    Folklore(FolkloreArray<u16>) with "clearable::serde_sparse";
    Floats(SparseArray<f64>) with "clearable::serde_sparse";
    Units(SparseArray<()>) with "clearable::serde_sparse";
    Packed(PackedArray) with "clearable::serde_sparse";
    Words(WordArray<u16>) with "clearable::serde_sparse";
    Bits(BitSet) with "clearable::serde_sparse";
    SparseBits(SparseBitSet) with "clearable::serde_sparse";
    Choice(ChoiceDict) with "choicedict::serde_sparse";
    Colors(ColorDict) with "choicedict::serde_sparse";
}

fn survives(value: &impl Stored) {
    assert!(serde_json::to_string(value).unwrap().len() < 5_000);
    formats::survives(value);
}

/// Both stored files of that `name` hold `value`. If it `is_the_writer`, it gives their very bytes.
fn is_stored(name: &str, value: impl Stored, is_the_writer: bool) {
    match is_the_writer {
        true => formats::is_pinned("sparse-1", name, &value),
        false => formats::is_stored("sparse-1", name, &value),
    }
    survives(&value);
}

#[test]
fn the_stored_files_open_in_every_sibling() {
    macro_rules! written {
        ($new:expr, |$it:ident, $index:ident, $value:ident| $write:expr) => {{
            let mut $it = $new;
            for ($index, $value) in serde_writes() {
                $write;
            }
            $it
        }};
    }
    is_stored(
        "array",
        Sparse(written!(SparseArray::new(LEN, 9), |it, at, value| it[at] = value)),
        true,
    );
    is_stored(
        "array",
        Light(written!(ClearableArray::new(LEN, 9), |it, at, value| it[at] = value)),
        false,
    );
    is_stored(
        "array",
        Scratch(written!(scratch::Array::new(LEN, 9), |it, at, value| it[at] = value)),
        true,
    );
    is_stored(
        "array",
        Folklore(written!(FolkloreArray::new(LEN, 9), |it, at, value| it[at] = value)),
        false,
    );
    is_stored(
        "packed",
        Packed(written!(PackedArray::new(LEN, 16), |it, at, value| it.set(at, value.into()))),
        true,
    );
    is_stored(
        "words",
        Words(written!(WordArray::new(LEN, 2), |it, at, value| it.set(at, value))),
        true,
    );
    is_stored("set", Bits(written!(BitSet::new(LEN), |it, at, _value| it.insert(at))), true);
    is_stored(
        "set",
        SparseBits(written!(SparseBitSet::new(LEN), |it, at, _value| it.insert(at))),
        true,
    );
    is_stored("set", Choice(written!(ChoiceDict::new(LEN), |it, at, _value| it.insert(at))), true);
    is_stored(
        "colors",
        Colors(written!(ColorDict::new(LEN, 5), |it, at, value| it.set_color(at, value as u8 % 5))),
        true,
    );
}

#[test]
fn high_bits_and_vast_lengths_survive_in_few_bytes_and_pages() {
    let members = [0, 60, 63, 1 << 20, u32::MAX as usize - 1];
    let mut array = SparseArray::new(1 << 29, 9);
    array[(1 << 29) - 1] = 1;
    array[0] = 2;
    let ((), pages) = testkit::page_faults(|| {
        survives(&Bits(members.into_iter().collect()));
        survives(&SparseBits(members.into_iter().collect()));
        survives(&Choice(members.into_iter().collect()));
        survives(&Sparse(array));
    });
    assert!(pages.is_none_or(|pages| pages < 1_000), "{pages:?} pages were touched");
    let units = bincode::serialize(&Units(SparseArray::from_entries(&[(); 1 << 30], ()))).unwrap();
    assert_eq!(
        (units.len(), bincode::deserialize::<Units>(&units).unwrap().0.len()),
        (16, 1 << 30)
    );
}

#[test]
fn floats_keep_every_bit() {
    let mut array = SparseArray::new(1_000, 0.0);
    array[3] = -0.0;
    array[900] = f64::from_bits(0x7FF8_0000_0000_BEEF);
    let bits = |array: &SparseArray<f64>| Vec::from_iter(array.iter().map(|it| it.to_bits()));
    let bytes = bincode::serialize(&Floats(array.clone())).unwrap();
    assert_eq!(bits(&bincode::deserialize::<Floats>(&bytes).unwrap().0), bits(&array));
}

#[test]
fn bad_input_is_a_clear_error() {
    #[track_caller]
    fn refused<T: DeserializeOwned>(fields: &str, runs: &[(u64, &str)], cause: &str) {
        let runs = runs
            .iter()
            .map(|(start, entries)| format!(r#"{{"start":{start},"entries":[{entries}]}}"#));
        let text = format!(r#"{{{fields},"runs":[{}]}}"#, Vec::from_iter(runs).join(","));
        let (outcome, heap) = HeapUse::of(|| serde_json::from_str::<T>(&text).map(drop));
        let error = outcome.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        assert!(heap.largest < 1_000 || cause == "cannot allocate", "{text} took {heap:?}");
    }
    let (array, most) = (r#""len":5,"fill":0"#, usize::MAX);
    refused::<Sparse>(array, &[(4, "1,2")], "index 5 is past the length, 5");
    refused::<Folklore>(array, &[(u64::MAX, "1,2")], "is past the length");
    refused::<Light>(array, &[(2, "1,2"), (3, "1")], "runs must ascend");
    refused::<Light>(&format!(r#""len":{most},"fill":0"#), &[], "cannot allocate");
    refused::<Units>(r#""len":5,"fill":null"#, &[(0, "null")], "have no runs");
    refused::<Packed>(
        r#""len":9000000,"width":3,"fill":0"#,
        &[(0, "8")],
        "8 does not fit in 3 bits",
    );
    refused::<Words>(r#""len":5,"t":0"#, &[], "t must be at least 1");
    refused::<Bits>(r#""universe":35"#, &[(1, "8")], "member 35 is not below 35");
    refused::<Choice>(r#""universe":35"#, &[(2, "1")], "index 2 is past the length, 2");
    refused::<Colors>(
        r#""universe":9000000,"colors":3"#,
        &[(0, "3")],
        "element 0 cannot have color 3",
    );
    refused::<Colors>(r#""universe":9,"colors":2"#, &[(1, "1")], "element 32 cannot have color 1");

    // A stated count of runs or of entries is not taken on trust.
    for counts in [[u64::MAX, 0, 0], [1, 0, u64::MAX]] {
        assert!(
            bincode::deserialize::<Bits>(&bincode::serialize(&(99_u64, counts)).unwrap()).is_err()
        );
    }
}
