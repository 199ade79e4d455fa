//! Every method, behind `Scratch`. A visited set is an array of `bool`.

#[cfg(test)]
mod conformance;
mod folklore;
mod katoh_goto;
mod ours;
mod practice;
mod slice_with_memory;
mod trie;
mod visited_sets;

use clearable::{BitSet, ClearableArray};
use workloads::{Fill, Stamps};

pub(crate) use self::ours::Ours;
use crate::contest::{Entrant, Task};

pub(crate) const ARRAY: &str = "ClearableArray";
pub(crate) const SLICE: &str = "ClearableSlice";
pub(crate) const BIT_SET: &str = "BitSet";
pub(crate) const FILL: &str = "Vec::fill";
pub(crate) const STAMPS: &str = "u32 stamps";
pub(crate) const SHORT_STAMPS: &str = "u16 stamps";
pub(crate) const TOUCHED: &str = "touched list";
pub(crate) const HASH: &str = "hashbrown";
pub(crate) const EPOCH: &str = "epoch-reset-array";
pub(crate) const FOLKLORE: &str = "folklore";
pub(crate) const KATOH_GOTO: &str = "Katoh and Goto";
pub(crate) const FIXED_BIT_SET: &str = "fixedbitset";

/// An entry that can also hold an index, as Katoh and Goto's method needs.
pub(crate) trait Entry: Copy + Default + PartialEq + Into<u64> + 'static {
    fn truncate(number: u64) -> Self;
}

impl Entry for u32 {
    #[inline(always)]
    fn truncate(number: u64) -> Self {
        number as u32
    }
}

impl Entry for u64 {
    #[inline(always)]
    fn truncate(number: u64) -> Self {
        number
    }
}

/// Every array, ready for `task`.
pub(crate) fn arrays<T: Entry>(task: &impl Task<T>) -> Vec<Entrant> {
    vec![
        task.entrant::<Ours<ClearableArray<T>>>(ARRAY),
        task.entrant::<slice_with_memory::Lent<T>>(SLICE),
        task.entrant::<Ours<::folklore::FolkloreArray<T>>>("FolkloreArray"),
        task.entrant::<Stamps<T>>(STAMPS),
        task.entrant::<Fill<T>>(FILL),
        task.entrant::<practice::Fresh<T>>("fresh Vec"),
        task.entrant::<practice::Touched<T>>(TOUCHED),
        task.entrant::<practice::Hashed<T>>(HASH),
        task.entrant::<practice::Epoch<T>>(EPOCH),
        task.entrant::<trie::Trie<T, trie::Plain>>("Plain"),
        task.entrant::<trie::Trie<T, trie::Simple>>("Simple"),
        task.entrant::<trie::Trie<T, trie::Hierarchic>>("Hierarchic"),
        task.entrant::<trie::Trie<T, trie::SimpleH>>("Simple-H"),
        task.entrant::<trie::Trie<T, trie::Shv>>("SHV"),
        task.entrant::<folklore::Folklore<T>>(FOLKLORE),
        task.entrant::<trie::Trie<T, trie::Navarro<0>>>("Navarro, h = 0"),
        task.entrant::<trie::Trie<T, trie::Navarro<1>>>("Navarro, h = 1"),
        task.entrant::<katoh_goto::KatohGoto<T>>(KATOH_GOTO),
    ]
}

/// Every visited set, ready for `task`, whose fill value must be `false`.
pub(crate) fn sets(task: &impl Task<bool>) -> Vec<Entrant> {
    vec![
        task.entrant::<Ours<BitSet>>(BIT_SET),
        task.entrant::<visited_sets::Marks<u16>>(SHORT_STAMPS),
        task.entrant::<visited_sets::Marks<u8>>("u8 stamps"),
        task.entrant::<visited_sets::Bits>(FIXED_BIT_SET),
        task.entrant::<visited_sets::TouchedBits>(TOUCHED),
        task.entrant::<visited_sets::HashedSet>(HASH),
    ]
}

/// The `entrants` that have one of these `names`.
pub(crate) fn only(names: &[&str], mut entrants: Vec<Entrant>) -> Vec<Entrant> {
    entrants.retain(|entrant| names.contains(&entrant.name.as_str()));
    entrants
}
