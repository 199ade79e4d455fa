//! The serde form, which the README specifies.

use alloc::vec::Vec;

use lightpath::Blocks;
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

/// Every word, with zeros for the absent ones.
pub(crate) struct Words<'a, M>(pub(crate) &'a Blocks<u64, M>);

impl<M: Memory<u64>> Serialize for Words<'_, M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(wordram::bits::words(self.0))
    }
}

pub(crate) fn check_len<E: serde::de::Error>(
    universe: usize,
    needed: usize,
    given: usize,
) -> Result<(), E> {
    if given != needed {
        return Err(E::custom(format_args!(
            "a universe of {universe} needs {needed} words, not {given}"
        )));
    }
    Ok(())
}

/// It lists every word, as a 64-bit number that TOML, BSON and JavaScript cannot always hold.
/// [`serde_sparse`](crate::serde_sparse) is small and portable.
impl<M: Memory<u64>> Serialize for ChoiceDict<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Form { universe: self.universe(), words: Words(self.0.store()) }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for ChoiceDict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Form::<Vec<u64>> { universe, words } = Form::deserialize(deserializer)?;
        check_len(universe, words_needed(universe), words.len())?;
        if let Some(stray) = wordram::ones_from(&words, universe).next() {
            return Err(D::Error::custom(format_args!("member {stray} is not below {universe}")));
        }
        let mut dict = Self::try_new(universe).map_err(D::Error::custom)?;
        dict.0.insert_words(&words);
        Ok(dict)
    }
}
