//! Every method, behind `Reusable`. A visited set is an array of `bool`.

pub(crate) mod accumulators;
mod bitmap_table;
#[cfg(test)]
mod conformance;
mod folklore;
mod katoh_goto;
mod loong_nelson_yu;
mod ours;
mod practice;
mod slice_with_memory;
mod trie;
mod visited_sets;

use clearable::theorem::Word;
use clearable::{BitSet, ClearableArray, ClearableSlice, SparseArray, SparseBitSet};
use workloads::{Fill, Stamps};

pub(crate) use self::bitmap_table::{BitmapTable, Record};
pub(crate) use self::katoh_goto::{ChainDict, KatohGoto};
pub(crate) use self::ours::{Ours, Words};
pub(crate) use self::practice::Hashed;
use self::slice_with_memory::{Inline, WithMemory};
pub(crate) use self::visited_sets::{Bits, HashedSet};
use crate::task::Task;
use race::Entrant;

pub(crate) const SCRATCH: &str = "scratch::Array";
pub(crate) const SCRATCH_SET: &str = "scratch::Set";
pub(crate) const SCRATCH_MAP: &str = "scratch::Map";
pub(crate) const ENGINE: &str = "Tree on a WordStore";
pub(crate) const NEW_VEC: &str = "vec!";
pub(crate) const SPARSE: &str = "SparseArray";
pub(crate) const SPARSE_SET: &str = "SparseBitSet";
pub(crate) const INLINE: &str = "from_parts, InlineRoots";
pub(crate) const ONE_BIT: &str = "WordArray, one bit";
pub(crate) const FUNCTIONS: &str = "theorem::{read, write}";
pub(crate) const CHOICE_DICT: &str = "ChoiceDict";
pub(crate) const COLOR_DICT: &str = "ColorDict";
pub(crate) const ARRAY: &str = "ClearableArray";
pub(crate) const SLICE: &str = "ClearableSlice";
pub(crate) const BIT_SET: &str = "BitSet";
pub(crate) const LARGE_WORD: &str = "LargeWord";
pub(crate) const FIELD: &str = "Field";
pub(crate) const PACKED: &str = "PackedArray";
pub(crate) const SPARSE_MAP: &str = "SparseMap";
pub(crate) const BY_ACCUMULATE: &str = "SparseMap, accumulate";
pub(crate) const BY_ACCUMULATE_AT: &str = "SparseMap, accumulate_at";
pub(crate) const BY_ENTRY: &str = "SparseMap, entry";
pub(crate) const FOLKLORE_ARRAY: &str = "FolkloreArray";
pub(crate) const RUINT: &str = "ruint";
pub(crate) const SUCDS: &str = "sucds";
pub(crate) const CRANELIFT: &str = "cranelift-entity";
pub(crate) const SPRS: &str = "sprs";
pub(crate) const STAMPS_WITH_LIST: &str = "stamps with a list";
pub(crate) const UNDO_LIST: &str = "undo list";
pub(crate) const FILL: &str = "Vec::fill";
pub(crate) const STAMPS: &str = "u32 stamps";
pub(crate) const SHORT_STAMPS: &str = "u16 stamps";
pub(crate) const HASH: &str = "hashbrown";
pub(crate) const EPOCH: &str = "epoch-reset-array";
pub(crate) const FOLKLORE: &str = "folklore";
pub(crate) const KATOH_GOTO: &str = "Katoh and Goto";
pub(crate) const FIXED_BIT_SET: &str = "fixedbitset";

/// Each layer, and the methods that are its types.
pub const LAYERS: [(&str, &[&str]); 5] = [
    ("wordram", &[LARGE_WORD, FIELD]),
    ("lightpath", &[ENGINE]),
    ("folklore", &[SPARSE_MAP, BY_ACCUMULATE, BY_ACCUMULATE_AT, BY_ENTRY, FOLKLORE_ARRAY]),
    (
        "clearable",
        &[SCRATCH, SCRATCH_SET, SCRATCH_MAP, SPARSE, SPARSE_SET, ARRAY, BIT_SET, SLICE, PACKED],
    ),
    ("choicedict", &[CHOICE_DICT, COLOR_DICT]),
];

/// Whether a method is one of this workspace's types, or a way to use one.
pub(crate) fn is_ours(method: &str) -> bool {
    let types = LAYERS.iter().flat_map(|(_, types)| types.iter());
    types.chain(&[INLINE, "WordArray", FUNCTIONS]).any(|name| method.starts_with(name))
}

/// An entry that can also hold an index, as our versions of the in-place rivals need.
pub(crate) trait Entry: Word + Into<u64> {}

impl Entry for u32 {}
impl Entry for u64 {}

/// Every array, ready for `task`.
pub(crate) fn arrays<T: Entry>(task: &impl Task<T>) -> Vec<Entrant> {
    // As with our own trees, the height is a constant in the code.
    let hierarchic = match task.len().next_power_of_two().ilog2().div_ceil(6) {
        ..=3 => task.entrant::<trie::Trie<T, trie::Hierarchic<3>>>("Hierarchic"),
        4 => task.entrant::<trie::Trie<T, trie::Hierarchic<4>>>("Hierarchic"),
        _ => task.entrant::<trie::Trie<T, trie::Hierarchic<5>>>("Hierarchic"),
    };
    vec![
        task.entrant::<Ours<SparseArray<T>>>(SPARSE),
        task.entrant::<Ours<ClearableArray<T>>>(ARRAY),
        task.entrant::<WithMemory<T, ClearableSlice<T>>>(SLICE),
        task.entrant::<WithMemory<T, Inline<T>>>(INLINE),
        task.entrant::<Words<T, false>>("WordArray, t = 1"),
        task.entrant::<Words<T, true>>(ONE_BIT),
        task.entrant::<Ours<::folklore::FolkloreArray<T>>>(FOLKLORE_ARRAY),
        task.entrant::<Stamps<T>>(STAMPS),
        task.entrant::<Fill<T>>(FILL),
        task.entrant::<practice::Fresh<T>>("fresh Vec"),
        task.entrant::<practice::Touched<T>>(UNDO_LIST),
        task.entrant::<practice::Hashed<T>>(HASH),
        task.entrant::<practice::Epoch<T>>(EPOCH),
        task.entrant::<trie::Trie<T, trie::Plain>>("Plain"),
        task.entrant::<trie::Trie<T, trie::Simple>>("Simple"),
        hierarchic,
        task.entrant::<trie::Trie<T, trie::SimpleH>>("Simple-H"),
        task.entrant::<trie::Trie<T, trie::Shv>>("SHV"),
        task.entrant::<folklore::Folklore<T>>(FOLKLORE),
        task.entrant::<trie::Trie<T, trie::Navarro<0>>>("Navarro, h = 0"),
        task.entrant::<trie::Trie<T, trie::Navarro<1>>>("Navarro, h = 1"),
        task.entrant::<KatohGoto<T>>(KATOH_GOTO),
        task.entrant::<loong_nelson_yu::LoongNelsonYu<T>>("Loong, Nelson and Yu"),
    ]
}

/// Every visited set, ready for `task`, whose fill value must be `false`.
pub(crate) fn sets(task: &impl Task<bool>) -> Vec<Entrant> {
    vec![
        task.entrant::<Ours<SparseBitSet>>(SPARSE_SET),
        task.entrant::<Ours<BitSet>>(BIT_SET),
        task.entrant::<visited_sets::Marks<u16>>(SHORT_STAMPS),
        task.entrant::<visited_sets::Marks<u8>>("u8 stamps"),
        task.entrant::<visited_sets::Bits>(FIXED_BIT_SET),
        task.entrant::<visited_sets::TouchedBits>(UNDO_LIST),
        task.entrant::<visited_sets::HashedSet>(HASH),
    ]
}

/// The `entrants` that have one of these `names`.
pub(crate) fn only(names: &[&str], mut entrants: Vec<Entrant>) -> Vec<Entrant> {
    entrants.retain(|entrant| names.contains(&entrant.name.as_str()));
    entrants
}
