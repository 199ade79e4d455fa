//! Every serde form: how to write some contents in it, and what must hold of whatever it reads.

use arbitrary::Arbitrary;
use choicedict::{ChoiceDict, ColorDict};
use clearable::{
    BitSet, ClearableArray, PackedArray, SparseArray, SparseBitSet, SparseMap, WordArray, scratch,
};
use folklore::FolkloreArray;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{HeapUse, expect, refusing_above};

/// A sparse form reserves the length that it states, if that can be allocated.
const MOST_RESERVED: usize = 4 << 20;
/// What serde itself allocates on the word of a stated length.
const MOST_ON_TRUST: usize = 1 << 20;
/// What a message may take, or the tables of a structure however short it is.
const MOST_FOR_A_SMALL_VALUE: usize = 2 << 10;

#[derive(Arbitrary, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Json,
    Bincode,
    /// It has no types, no tuples and no empty lists.
    Xml,
}

impl Format {
    fn write(self, value: &impl Serialize) -> Vec<u8> {
        match self {
            Self::Json => serde_json::to_vec(value).unwrap(),
            Self::Bincode => bincode::serialize(value).unwrap(),
            Self::Xml => quick_xml::se::to_string(value).unwrap().into(),
        }
    }

    /// Whatever follows the value is ignored, so that a refusal is the form's own.
    fn read<T: DeserializeOwned>(self, bytes: &[u8]) -> Result<T, String> {
        refusing_above(MOST_RESERVED, || match self {
            Self::Json => T::deserialize(&mut serde_json::Deserializer::from_slice(bytes))
                .map_err(|error| error.to_string()),
            Self::Bincode => bincode::deserialize(bytes).map_err(|error| error.to_string()),
            Self::Xml => quick_xml::de::from_reader(bytes).map_err(|error| error.to_string()),
        })
    }

    /// The largest request for memory that so many `bytes` of input justify.
    fn most_justified(self, bytes: usize) -> usize {
        let on_trust = if self == Self::Bincode { MOST_ON_TRUST } else { 0 };
        on_trust + MOST_FOR_A_SMALL_VALUE + 16 * bytes
    }
}

#[derive(Clone, Debug)]
pub struct Contents {
    pub len: usize,
    /// It chooses the fill value, and the width, t or number of colors.
    pub variety: u8,
    /// Each index is taken modulo the length.
    pub writes: Vec<(usize, u64)>,
}

impl Contents {
    pub fn written<T>(&self, mut subject: T, write: impl Fn(&mut T, usize, u64)) -> T {
        for &(index, value) in self.writes.iter().filter(|_| self.len > 0) {
            write(&mut subject, index % self.len, value);
        }
        subject
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Form {
    pub name: &'static str,
    /// It panics unless the bytes read back as what was written.
    pub write: fn(&Contents, Format) -> Vec<u8>,
    /// Says whether the bytes are accepted, and panics if they should not have been.
    pub read: fn(&[u8], Format) -> bool,
}

trait Subject: PartialEq + Sized {
    fn of(contents: &Contents) -> Self;

    /// Whether the two agree in all that a sparse form keeps.
    fn is_same(&self, other: &Self) -> bool {
        self == other
    }

    /// Checks the invariants, and that it takes a write. The time follows what was written.
    fn exercise(self);
}

fn fits_doubles(value: &Value) -> bool {
    match value {
        Value::Number(number) => number.as_u64().is_some_and(|number| number <= 1 << 53),
        Value::Array(items) => items.iter().all(fits_doubles),
        Value::Object(fields) => fields.values().all(fits_doubles),
        _ => true,
    }
}

fn write<F: Serialize + DeserializeOwned + PartialEq>(value: F, format: Format) -> Vec<u8> {
    let bytes = format.write(&value);
    assert!(format.read(&bytes) == Ok(value), "the round trip changes the value");
    if format == Format::Json {
        let text = serde_json::from_slice(&bytes).unwrap();
        assert!(fits_doubles(&text), "a reader that keeps doubles would round {text}");
    }
    bytes
}

fn read<F>(bytes: &[u8], format: Format, is_sparse: bool, exercise: fn(F)) -> bool
where
    F: Serialize + DeserializeOwned + PartialEq,
{
    let (value, heap) = HeapUse::of(|| format.read::<F>(bytes));
    // A sparse form may ask for the length that it states, but only once all of it has been checked.
    let is_sound = value.as_ref().err().is_none_or(|error| error.contains("cannot allocate"));
    let is_justified = heap.largest <= format.most_justified(bytes.len());
    assert!(is_justified || is_sparse && is_sound, "{} bytes were asked for", heap.largest);
    let Ok(value) = value else { return false };
    let written = format.write(&value);
    if format == Format::Bincode && !is_sparse {
        // A value has one default binary form, and bincode ignores what follows it.
        assert!(bytes.starts_with(&written), "the bytes are read as another form");
    }
    let again = format.read(&written);
    assert!(again.as_ref() == Ok(&value), "the round trip changes the value");
    exercise(value);
    true
}

macro_rules! default_form {
    ($subject:ty) => {
        Form {
            name: stringify!($subject),
            write: |contents, format| write(<$subject>::of(contents), format),
            read: |bytes, format| read(bytes, format, false, <$subject>::exercise),
        }
    };
}

macro_rules! sparse_form {
    ($module:literal, $subject:ty) => {{
        #[derive(Deserialize, Serialize)]
        #[serde(transparent)]
        struct Sparse(#[serde(with = $module)] $subject);

        impl PartialEq for Sparse {
            fn eq(&self, other: &Self) -> bool {
                self.0.is_same(&other.0)
            }
        }

        Form {
            name: concat!(stringify!($subject), ", sparse"),
            write: |contents, format| write(Sparse(Subject::of(contents)), format),
            read: |bytes, format| read(bytes, format, true, |Sparse(it)| it.exercise()),
        }
    }};
}

macro_rules! forms {
    ($($module:literal: $($subject:ty),*;)* only sparse: $($map:ty),*;) => {
        pub const SERDE_FORMS: &[Form] = &[
            $($(default_form!($subject), sparse_form!($module, $subject),)*)*
            $(sparse_form!("clearable::serde_sparse", $map),)*
        ];
    };
}

forms! {
    "clearable::serde_sparse":
        SparseArray<u16>, ClearableArray<u64>, scratch::Array<u8>, FolkloreArray<u32>,
        SparseBitSet, BitSet, scratch::Set, PackedArray, WordArray<u16>, WordArray<u64>;
    "choicedict::serde_sparse": ChoiceDict, ColorDict;
    only sparse: SparseMap<u32>, SparseMap<()>, scratch::Map<u8>;
}

macro_rules! arrays {
    ($($array:ty: $listed:ident),*) => {$(
        impl Subject for $array {
            fn of(contents: &Contents) -> Self {
                let blank = Self::new(contents.len, contents.variety.into());
                // An entry is written as its own type writes it, so it must fit in a double here.
                contents.written(blank, |array, index, value| array[index] = (value % (1 << 53)) as _)
            }

            fn exercise(mut self) {
                assert!(self.$listed().all(|(index, entry)| self.get(index) == Some(entry)));
                let Some(last) = self.len().checked_sub(1) else { return };
                self[last] = 1;
                self.clear();
                expect!(self[last], *self.fill_value());
            }
        }
    )*};
}

arrays!(
    SparseArray<u16>: changed, ClearableArray<u64>: changed, scratch::Array<u8>: changed,
    FolkloreArray<u32>: written
);

macro_rules! sets {
    ($($set:ty),*) => {$(
        impl Subject for $set {
            fn of(contents: &Contents) -> Self {
                contents.written(Self::new(contents.len), |set, member, _| _ = set.insert(member))
            }

            fn exercise(mut self) {
                let members = Vec::from_iter(self.iter());
                assert!(members.is_sorted_by(|a, b| a < b) && members.len() == self.len());
                assert!(members.iter().all(|&member| member < self.universe() && self.remove(member)));
                assert!(self.is_empty() && self.first().is_none());
            }
        }
    )*};
}

sets!(SparseBitSet, BitSet, scratch::Set, ChoiceDict);

macro_rules! maps {
    ($($map:ty: $value:expr),*) => {$(
        impl Subject for $map {
            fn of(contents: &Contents) -> Self {
                let blank = Self::new(contents.len);
                contents.written(blank, |map, key, number| _ = map.insert(key, $value(number)))
            }

            fn is_same(&self, other: &Self) -> bool {
                self.universe() == other.universe() && self.iter().eq(other.iter())
            }

            fn exercise(mut self) {
                for key in Vec::from_iter(self.keys()) {
                    assert!(key < self.universe() && self.swap_remove(key).is_some());
                }
                assert!(self.is_empty());
            }
        }
    )*};
}

maps!(
    SparseMap<u32>: |number| number as u32, SparseMap<()>: |_| (),
    scratch::Map<u8>: |number| number as u8
);

impl Subject for PackedArray {
    fn of(contents: &Contents) -> Self {
        let unused = contents.variety % 64;
        let mut blank = Self::new(contents.len, 64 - u32::from(unused));
        blank.fill(if contents.variety < 128 { 0 } else { u64::MAX >> unused });
        contents.written(blank, |array, index, value| array.set(index, value >> unused))
    }

    fn exercise(mut self) {
        // `set` refuses a value that is too wide.
        for (index, entry) in Vec::from_iter(self.changed()) {
            self.set(index, entry);
            self.set(index, self.fill_value());
        }
        assert!(self.changed().next().is_none());
    }
}

macro_rules! word_arrays {
    ($($word:ty),*) => {$(
        impl Subject for WordArray<$word> {
            fn of(contents: &Contents) -> Self {
                let t = [1, 2, 3, 4, usize::MAX][usize::from(contents.variety % 5)];
                let blank = Self::new(contents.len, t);
                contents.written(blank, |array, index, value| array.set(index, value as $word))
            }

            fn exercise(mut self) {
                let written = Vec::from_iter(self.written());
                written.iter().for_each(|&index| self.set(index, index as $word));
                assert!(written.iter().all(|&index| self.get(index) == Some(index as $word)));
            }
        }
    )*};
}

word_arrays!(u16, u64);

impl Subject for ColorDict {
    fn of(contents: &Contents) -> Self {
        let colors = contents.variety % 15 + 2;
        let paint =
            |dict: &mut Self, element, value| _ = dict.set_color(element, value as u8 % colors);
        contents.written(Self::new(contents.len, colors), paint)
    }

    fn exercise(mut self) {
        for color in 1..self.colors() {
            for element in Vec::from_iter(self.iter(color)) {
                expect!(self.set_color(element, 0), color);
            }
        }
        expect!(self.count(0), self.universe());
    }
}
