//! What the sets and `ColorDict` write in a human-readable format, and the limit on entries of no size.

use std::fmt::Debug;

use choicedict::{ChoiceDict, ColorDict};
use clearable::{BitSet, ClearableArray, SparseArray, SparseBitSet, scratch};
use folklore::FolkloreArray;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::contents::{LEN, serde_writes};
use crate::fixture;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flattened<T> {
    #[serde(flatten)]
    inner: T,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged<T> {
    Number(u8),
    Other(T),
}

/// What is left of `value` after a reader that keeps every number as a double.
fn through_doubles(value: Value) -> Value {
    match value {
        Value::Number(number) => (number.as_f64().unwrap() as u64).into(),
        Value::Array(list) => list.into_iter().map(through_doubles).collect(),
        Value::Object(map) => map.into_iter().map(|(key, it)| (key, through_doubles(it))).collect(),
        other => other,
    }
}

/// `old` is the text that version 0.1 wrote for `value`.
fn survives<T: Debug + PartialEq + Serialize + DeserializeOwned>(value: T, old: &str) {
    let rounded = through_doubles(serde_json::to_value(&value).unwrap());
    assert_eq!(toml::from_str::<T>(&toml::to_string(&value).unwrap()).unwrap(), value);
    for text in [&rounded.to_string(), old] {
        assert_eq!(serde_json::from_str::<T>(text).unwrap(), value);
        assert_eq!(serde_json::from_str::<Flattened<T>>(text).unwrap().inner, value);
        assert!(matches!(serde_json::from_str(text), Ok(Untagged::<T>::Other(it)) if it == value));
    }
}

#[test]
fn high_bits_survive_doubles_and_toml_and_old_texts_open() {
    let (members, old) = ([0, 60, 63], r#"{"universe":64,"words":[10376293541461622785]}"#);
    survives(BitSet::from_iter(members), old);
    survives(SparseBitSet::from_iter(members), old);
    survives(scratch::Set::from_iter(members), old);
    survives(ChoiceDict::from_iter(members), old);
    let mut colors = ColorDict::new(64, 2);
    members.into_iter().for_each(|element| _ = colors.set_color(element, 1));
    survives(colors, &old.replace(r#""words""#, r#""colors":2,"words""#));
}

#[test]
fn the_stored_texts_open_and_are_written_again() {
    fn is_pinned<T: Debug + PartialEq + Serialize + DeserializeOwned>(value: T, file: &str) {
        assert_eq!(serde_json::from_slice::<T>(&fixture("halves-1", file)).unwrap(), value);
        assert_eq!(serde_json::to_vec(&value).unwrap(), fixture("halves-1", file));
    }
    let (mut set, mut colors) = (BitSet::new(LEN), ColorDict::new(LEN, 5));
    for (element, value) in serde_writes() {
        set.insert(element);
        colors.set_color(element, (value % 5) as u8);
    }
    is_pinned(set, "set.json");
    is_pinned(colors, "colors.json");
}

#[test]
fn a_text_that_does_not_add_up_is_refused() {
    for (text, cause) in [
        (r#"{"universe":4000000000,"halves":[]}"#, "needs 125000000 halves, not 0"),
        (r#"{"universe":64,"words":[1,2]}"#, "needs 1 words, not 2"),
        (r#"{"universe":64,"halves":[4294967296,0]}"#, "does not fit in 32 bits"),
        (r#"{"universe":33,"halves":[0,2]}"#, "member 33 is not below 33"),
        (r#"{"universe":0,"words":[],"halves":[]}"#, "duplicate field"),
        (r#"{"universe":0,"colors":2,"halves":[]}"#, "unknown field `colors`"),
    ] {
        let error = serde_json::from_str::<BitSet>(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

/// Unlike bincode, postcard does not tell a length that is greater than its input.
#[test]
fn countless_entries_of_no_size_are_refused_in_postcard() {
    let bytes = postcard::to_allocvec(&(usize::MAX >> 1)).unwrap();
    assert!(postcard::from_bytes::<SparseArray<()>>(&bytes).is_err());
    assert!(postcard::from_bytes::<FolkloreArray<()>>(&bytes).is_err());
    assert_eq!(postcard::from_bytes::<ClearableArray<()>>(&[100]).unwrap().len(), 100);
}
