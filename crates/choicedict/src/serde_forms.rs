//! The default serde form of a `ChoiceDict`.

use lazyblocks::plumbing::{read_plain_set, write_plain_set};
use lightpath::blocks::Memory;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::ChoiceDict;

/// It lists every word of the universe. For a form whose size follows the members, see
/// [`serde_sparse`](crate::serde_sparse).
impl<M: Memory<u64>> Serialize for ChoiceDict<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_plain_set("ChoiceDict", &self.0, serializer)
    }
}

impl<'de> Deserialize<'de> for ChoiceDict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let try_empty = |universe| Self::try_new(universe).map(|set| set.0);
        read_plain_set("ChoiceDict", deserializer, try_empty).map(Self)
    }
}
