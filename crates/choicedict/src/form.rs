//! The serde form, which the README specifies.

use alloc::vec::Vec;

use lightpath::blocks::Memory;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{ChoiceDict, words_needed};

#[derive(Serialize, Deserialize)]
#[serde(rename = "ChoiceDict", deny_unknown_fields)]
struct Form<W> {
    universe: usize,
    words: W,
}

struct Words<'a, M>(&'a ChoiceDict<M>);

impl<M: Memory<u64>> Serialize for Words<'_, M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let words = &self.0.words;
        serializer
            .collect_seq((0..words.len()).map(|index| words.entry_or(index, &0).unwrap_or(&0)))
    }
}

impl<M: Memory<u64>> Serialize for ChoiceDict<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Form { universe: self.universe, words: Words(self) }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for ChoiceDict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Form::<Vec<u64>> { universe, words } = Form::deserialize(deserializer)?;
        let (needed, given) = (words_needed(universe), words.len());
        if given != needed {
            return Err(D::Error::custom(format_args!(
                "a universe of {universe} needs {needed} words, not {given}"
            )));
        }
        if let Some(stray) = wordram::ones_from(&words, universe).next() {
            return Err(D::Error::custom(format_args!("member {stray} is not below {universe}")));
        }
        let mut dict = Self::try_new(universe).map_err(D::Error::custom)?;
        dict.extend(wordram::ones(&words));
        Ok(dict)
    }
}
