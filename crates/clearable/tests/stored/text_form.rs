//! What the sets and `ColorDict` write in a human-readable format, and the limit on entries of no size.

use choicedict::{ChoiceDict, ColorDict};
use clearable::{BitSet, ClearableArray, SparseArray, SparseBitSet, scratch};
use folklore::FolkloreArray;

use crate::contents::{LEN, serde_writes};
use crate::fixture;
use crate::formats::{Stored, opens, survives};

#[test]
fn high_bits_survive_doubles_and_toml_and_old_texts_open() {
    /// `old` is the text that version 0.1 wrote for `value`.
    fn check(value: impl Stored, old: &str) {
        survives(&value);
        opens(old, &value);
    }
    let members = [0, 60, 63];
    let old = r#"{"universe":64,"words":[10376293541461622785]}"#;
    check(BitSet::from_iter(members), old);
    check(SparseBitSet::from_iter(members), old);
    check(scratch::Set::from_iter(members), old);
    check(ChoiceDict::from_iter(members), old);
    let mut colors = ColorDict::new(64, 2);
    for element in members {
        colors.set_color(element, 1);
    }
    check(colors, &old.replace(r#""words""#, r#""colors":2,"words""#));
}

#[test]
fn the_stored_texts_open_and_are_written_again() {
    fn is_pinned<T: Stored>(value: T, file: &str) {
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

#[test]
fn damaged_words_are_not_taken_for_halves() {
    fn check<T: Stored>(value: T) {
        let mut bytes = bincode::serialize(&value).unwrap();
        // The universe of 100 becomes 36, which has one word or two halves.
        bytes[0] ^= 1 << 6;
        let error = bincode::deserialize::<T>(&bytes).unwrap_err().to_string();
        assert!(error.contains("needs 1 words, not 2"), "{error}");

        let mut bytes = postcard::to_allocvec(&value).unwrap();
        bytes[0] ^= 1 << 6;
        assert!(postcard::from_bytes::<T>(&bytes).is_err());
    }
    fn with_members<T: Extend<usize>>(mut set: T) -> T {
        set.extend([0, 2, 64]);
        set
    }
    check(with_members(BitSet::new(100)));
    check(with_members(SparseBitSet::new(100)));
    check(with_members(scratch::Set::new(100)));
    check(with_members(ChoiceDict::new(100)));
    check(ColorDict::new(100, 2));
}

/// MessagePack has no names for fields, and serde calls it human-readable inside an enum. A set
/// has words there if the enum is untagged, and halves if it is internally tagged.
#[test]
fn unnamed_fields_of_a_human_readable_format_hold_words_or_halves() {
    for text in ["[100,[5,1]]", "[100,[5,0,1,0]]"] {
        assert!(serde_json::from_str::<BitSet>(text).unwrap().iter().eq([0, 2, 64]));
    }
}

#[test]
fn entries_of_no_size_are_written_only_if_they_can_be_read() {
    fn check<T: Stored>(new: fn(usize, ()) -> T, len: fn(&T) -> usize) {
        let most = 1 << 24;
        assert!(postcard::to_allocvec(&new(most + 1, ())).is_err());
        let error = bincode::serialize(&new(most + 1, ())).unwrap_err().to_string();
        assert!(error.contains("use serde_sparse"), "{error}");
        let bytes = postcard::to_allocvec(&new(most, ())).unwrap();
        assert_eq!(len(&postcard::from_bytes(&bytes).unwrap()), most);
    }
    check(SparseArray::new, SparseArray::len);
    check(FolkloreArray::new, FolkloreArray::len);
}

/// Unlike bincode, postcard does not tell a length that is greater than its input.
#[test]
fn countless_entries_of_no_size_are_refused_in_postcard() {
    let bytes = postcard::to_allocvec(&(usize::MAX >> 1)).unwrap();
    assert!(postcard::from_bytes::<SparseArray<()>>(&bytes).is_err());
    assert!(postcard::from_bytes::<FolkloreArray<()>>(&bytes).is_err());
    assert_eq!(postcard::from_bytes::<ClearableArray<()>>(&[100]).unwrap().len(), 100);
}
