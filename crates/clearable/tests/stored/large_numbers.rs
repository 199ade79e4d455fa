//! Numbers above 2^53, which a human-readable format gets as decimal strings.

use clearable::{PackedArray, SparseArray, WordArray};
use serde::{Deserialize, Serialize};

use crate::formats::{Stored, is_pinned, opens, survives};

/// The greatest number that is written as a number.
const EXACT: u64 = 1 << 53;
const NUMBERS: [u64; 4] = [EXACT, EXACT + 1, 1 << 63, u64::MAX];

sparse_holders! {
    Packed(PackedArray) with "clearable::serde_sparse";
    Words(WordArray<u64>) with "clearable::serde_sparse";
    Units(SparseArray<Unit>) with "clearable::serde_sparse";
}

/// An entry of no size that TOML can write.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
struct Unit {}

fn packed() -> PackedArray {
    let mut array = PackedArray::new(5, 64);
    array.fill(EXACT + 3);
    for (index, number) in NUMBERS.into_iter().enumerate() {
        array.set(index, number);
    }
    array
}

fn words() -> WordArray<u64> {
    let mut array = WordArray::new(5, 2);
    for (index, number) in NUMBERS.into_iter().enumerate() {
        array.set(index, number);
    }
    array
}

#[test]
fn entries_and_fill_values_survive() {
    survives(&packed());
    survives(&words());
    survives(&Packed(packed()));
    survives(&Words(words()));
}

#[test]
fn a_huge_t_survives() {
    let array = WordArray::<u64>::new(3, usize::MAX - 1);
    assert_eq!(survives(&array).t(), array.t());
    assert_eq!(survives(&Words(array.clone())).0.t(), array.t());
}

#[test]
fn a_huge_length_survives() {
    let len = usize::MAX - 1;
    let text = serde_json::to_string(&Units(SparseArray::new(len, Unit {}))).unwrap();
    let rounded = crate::formats::through_doubles(&text);
    assert_eq!(serde_json::from_str::<Units>(&rounded).unwrap().0.len(), len);
}

#[cfg(target_pointer_width = "64")]
#[test]
fn a_huge_start_is_a_string() {
    use std::collections::BTreeMap;

    use clearable::Backing;

    /// More words than any memory has.
    struct Vast(BTreeMap<usize, u64>);

    impl Backing for Vast {
        fn word_count(&self) -> usize {
            1 << 55
        }
        fn word_bits(&self) -> u32 {
            64
        }
        fn load(&self, index: usize) -> u64 {
            self.0.get(&index).copied().unwrap_or(0)
        }
        fn store(&mut self, index: usize, word: u64) {
            self.0.insert(index, word);
        }
        fn zero(&mut self) {
            self.0.clear();
        }
        fn nonzero_words(&self) -> impl Iterator<Item = (usize, u64)> {
            self.0.iter().map(|(&index, &word)| (index, word))
        }
    }

    let mut array = PackedArray::try_over(Vast(BTreeMap::new()), 1 << 54, 1).unwrap();
    array.set((1 << 53) + 1, 1);
    let form = clearable::serde_sparse::serialize(&array, serde_json::value::Serializer).unwrap();
    assert_eq!(form["len"], "18014398509481984");
    assert_eq!(form["runs"][0]["start"], "9007199254740993");
}

/// The binary files, and the texts in `bare-1`, are what version 0.2.0 wrote.
#[test]
fn the_stored_files_open() {
    fn check(name: &str, value: impl Stored) {
        is_pinned("strings-1", name, &value);
        let old = crate::fixture("bare-1", &format!("{name}.json"));
        opens(str::from_utf8(&old).unwrap(), &value);
    }
    check("packed", packed());
    check("words", words());
    check("sparse-packed", Packed(packed()));
    check("sparse-words", Words(words()));
}

#[test]
fn only_an_integer_or_its_digits_are_read() {
    let read = |entry: &str| {
        let text = format!(r#"{{"t":2,"entries":[{entry}]}}"#);
        serde_json::from_str::<WordArray<u64>>(&text).ok()?.get(0)
    };
    assert_eq!(read(r#""7""#), Some(7));
    // This is how quick-xml presents `<entries>7</entries>`.
    assert_eq!(read(r#"{"$text":"7"}"#), Some(7));
    assert_eq!(read(r#"{"other":"7"}"#), None);
    for entry in ["-1", "1.5", "1e19", "null", r#""""#, r#""-1""#, r#""18446744073709551616""#] {
        assert_eq!(read(entry), None, "{entry}");
    }
    let wide = r#"{"width":60,"fill":0,"entries":["18446744073709551615"]}"#;
    let error = serde_json::from_str::<PackedArray>(wide).unwrap_err();
    assert!(error.to_string().contains("does not fit in 60 bits"));
}
