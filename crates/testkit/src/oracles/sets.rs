//! Every `Set` against `BTreeSet`.

use arbitrary::Arbitrary;
use clearable::parts::BlockPool;
use clearable::{BitSet, Set, SparseBitSet, scratch};
use serde::{Deserialize, Serialize};

use super::set_model::{Operation, number, replay_owned};
use crate::{Key, Script, describe, reach};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    store: u8,
    universe: Key,
    size: u8,
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    // The last has more than the 256 trees whose roots need no stamps.
    let bound = [5_000, 5_000, 600 * 512, 260 << 18][usize::from(setup.size % 4)];
    let universe = number(setup.universe, bound);
    match setup.store % 4 {
        0 => {
            describe(format_args!("BitSet"));
            reach("roots under stamps", universe > 257 << 18);
            replay_owned(BitSet::new(universe), operations, bound);
        }
        1 => {
            describe(format_args!("SparseBitSet"));
            replay_owned(SparseBitSet::new(universe), operations, bound);
        }
        2 => {
            // The run starts on memory that has held other words, and on no other.
            describe(format_args!("scratch::Set on memory full of ones"));
            scratch::release();
            scratch::Array::new(2_000, (0_u8, 0_u32)).fill_range(.., (u8::MAX, u32::MAX));
            replay_owned(scratch::Set::new(universe), operations, bound);
        }
        // These tags come round after 256 first writes, and the set may still double twice.
        _ => {
            describe(format_args!("a sparse set with u8 tags"));
            replay_owned(Set::<BlockPool<u64, u8>>::new(universe % (1 << 14)), operations, 1 << 14);
        }
    }
}
