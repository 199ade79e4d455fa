//! A serde form for [`ChoiceDict`] and [`ColorDict`](crate::ColorDict) whose size follows what was
//! written. Use it with `#[serde(with = ...)]`.
//! It needs the feature `serde`.
//!
//! ```
//! use choicedict::ChoiceDict;
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Saved {
//!     #[serde(with = "choicedict::serde_sparse")]
//!     frontier: ChoiceDict,
//! }
//!
//! let text = serde_json::to_string(&Saved { frontier: ChoiceDict::from_iter([0, 2, 99]) })?;
//! let runs = r#"[{"start":0,"entries":[5]},{"start":3,"entries":[8]}]"#;
//! assert_eq!(text, format!(r#"{{"frontier":{{"universe":100,"runs":{runs}}}}}"#));
//! assert!(serde_json::from_str::<Saved>(&text)?.frontier.iter().eq([0, 2, 99]));
//! # Ok::<(), serde_json::Error>(())
//! ```
//!
//! # The form
//!
//! A set is a row of 32-bit words, in which member i is bit i mod 32 of word i / 32. The form has the
//! `universe`, and the words that are not zero as `runs`: each has the index of its first word,
//! `start`, and the words, `entries`. Runs ascend and do not overlap. The sets of `clearable` have
//! the same form, and read this one.
//!
//! A `ColorDict` has `universe`, `colors` and `runs`. Its words hold 1 bit for each element if there
//! are 2 colors, 2 bits up to 4 colors, and else 4, with element 0 in the lowest bits of word 0.
//!
//! A short input can make the reader reserve a large universe. Do not use this form in CSV, which does not
//! mark where a run ends, and so reads several runs back as one.

use lazyblocks::plumbing::{read_sparse_set, write_sparse_set};
use lightpath::blocks::Memory;
use serde::{Deserializer, Serializer};

use crate::ChoiceDict;

pub(crate) mod sealed {
    use serde::{Deserializer, Serializer};

    #[diagnostic::on_unimplemented(note = "`serde_sparse` writes a `ChoiceDict` or a `ColorDict`")]
    pub trait Write {
        fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
    }

    #[diagnostic::on_unimplemented(
        note = "`serde_sparse` reads an owned `ChoiceDict` or a `ColorDict`"
    )]
    pub trait Read: Sized {
        fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
    }
}

/// Writes a `ChoiceDict` or a `ColorDict`. It first collects the runs, in a `Vec`.
///
/// # Errors
/// Those of the `serializer`.
pub fn serialize<T: sealed::Write, S: Serializer>(
    dict: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    dict.write(serializer)
}

/// Reads a `ChoiceDict` or a `ColorDict`. It costs what `new` does for the stated universe, and the
/// writes of the words in the input.
///
/// # Errors
/// If the input is not [the form](self), or the universe cannot be allocated. That includes an unknown
/// field, and a run past the end.
pub fn deserialize<'de, T: sealed::Read, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    T::read(deserializer)
}

impl<M: Memory<u64>> sealed::Write for ChoiceDict<M> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_sparse_set(&self.0, serializer)
    }
}

impl sealed::Read for ChoiceDict {
    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let try_empty = |universe| Self::try_new(universe).map(|set| set.0);
        read_sparse_set(deserializer, try_empty).map(Self)
    }
}
