//! Each serde form, in both formats.

use std::collections::BTreeSet;

use choicedict::ChoiceDict;
use clearable::{BitSet, ClearableArray, PackedArray, SparseArray, SparseBitSet, WordArray};
use folklore::FolkloreArray;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::contents::{LEN, serde_writes, writes};
use crate::fixture;

/// The values in both formats. Each is written back to the same bytes, unless its text has a later form.
fn open<T: Serialize + DeserializeOwned>(name: &str) -> [T; 2] {
    let [text, binary] =
        ["json", "bincode"].map(|format| fixture("format-1", &format!("{name}.{format}")));
    let values: [T; 2] =
        [serde_json::from_slice(&text).unwrap(), bincode::deserialize(&binary).unwrap()];
    let text =
        if ["set", "choicedict"].contains(&name) { fixture("halves-1", "set.json") } else { text };
    assert_eq!(serde_json::to_vec(&values[0]).unwrap(), text);
    assert_eq!(bincode::serialize(&values[1]).unwrap(), binary);
    values
}

fn array_goes_on<A: Serialize + DeserializeOwned>(
    name: &str,
    fill: u16,
    set: fn(&mut A, usize, u16),
    entries: fn(&A) -> Vec<u16>,
    clear: fn(&mut A),
) {
    for mut array in open::<A>(name) {
        let mut model = vec![fill; LEN];
        serde_writes().for_each(|(index, value)| model[index] = value);
        for (index, value) in writes(LEN, 2).take(50) {
            assert_eq!(entries(&array), model);
            set(&mut array, index, value);
            model[index] = value;
        }
        clear(&mut array);
        assert_eq!(entries(&array), [fill; LEN]);
    }
}

#[test]
fn arrays_go_on() {
    macro_rules! indexed {
        ($($array:ty: $name:literal),*) => {$(
            array_goes_on::<$array>(
                $name,
                9,
                |array, index, value| array[index] = value,
                |array| array.iter().copied().collect(),
                |array| array.clear(),
            );
        )*};
    }
    indexed!(ClearableArray<u16>: "array", SparseArray<u16>: "array", FolkloreArray<u16>: "folklore");
    array_goes_on::<PackedArray>(
        "packed",
        9,
        |array, index, value| array.set(index, value.into()),
        |array| array.iter().map(|value| value as u16).collect(),
        PackedArray::clear,
    );
    array_goes_on::<WordArray<u16>>(
        "words",
        0,
        WordArray::set,
        |array| array.iter().collect(),
        WordArray::clear,
    );
}

#[test]
fn sets_go_on() {
    macro_rules! sets {
        ($($set:ty: $name:literal),*) => {$(
            for mut set in open::<$set>($name) {
                let mut model = BTreeSet::from_iter(serde_writes().map(|(member, _)| member));
                for (member, _) in writes(LEN, 2).take(50) {
                    assert!(set.universe() == LEN && set.iter().eq(model.iter().copied()));
                    assert_eq!(set.insert(member), model.insert(member));
                }
            }
        )*};
    }
    sets!(BitSet: "set", SparseBitSet: "set", ChoiceDict: "choicedict");
}
