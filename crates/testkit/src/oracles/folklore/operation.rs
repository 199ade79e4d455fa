//! What is done to a map.

use arbitrary::Arbitrary;
use serde::{Deserialize, Serialize};

use super::accumulate::Calls;
use crate::{Garbage, Key, Value};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    /// The greatest key.
    pub(super) last: u8,
    pub(super) memory: Backing,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Backing {
    Heap,
    /// The heap, with 8-bit tags. With over 128 keys the map then needs the wide table.
    Narrow,
    Borrowed(Garbage),
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Insert(Key, Value),
    /// Removes the first key, and changes the value of the second.
    RemoveAndChange(Key, Key),
    /// Goes through `entry`, in the way that the number chooses.
    Entry(Key, u8),
    Accumulate(Calls),
    /// Changes the values of three keys at once.
    DisjointMut([Key; 3]),
    /// Inserts every key.
    Extend {
        descending: bool,
    },
    PastTheEnd(u8),
    /// Adds that much to every value, through each way of lending them all.
    AddToAll(u8),
    /// The number chooses the keys that stay, and the key is one at which to panic.
    Retain(u8, Option<Key>),
    Pop,
    Clear,
    /// Reads that many pairs, and drops or forgets the rest.
    Drain {
        read: u8,
        sorted: bool,
        forgets: bool,
    },
    SortKeys,
    /// Looks at that position, and skips that far with every iterator.
    Jump(Key),
    /// That many rounds, each of which inserts a few keys from there on, and removes one.
    Rounds(Key, u8),
    /// Changes the map's memory. A map that cannot skips it, and it does not count as checked.
    Reshape(Reshape),
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Reshape {
    /// To that greatest key.
    Resize(u8),
    /// Takes the pairs of a copy that was resized to that greatest key.
    CloneFrom(u8),
    ShrinkToFit,
    /// Empties the map, and has a pool write that many blocks with its narrow tags.
    LendTable(u8),
}
