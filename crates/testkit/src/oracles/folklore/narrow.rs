//! Maps with 8-bit tags, which wrap after 256 insertions, on a table that pools use too.

use std::cell::Cell;

use folklore::source::{Room, Source, Spares};
use folklore::{BlockPool, BlockStore, Map, Owned, Reach};

pub type NarrowMap = Map<u64, Owned<u64, Narrow>, Narrow>;

thread_local! {
    static KEPT: Cell<Option<Spares<u8>>> = const { Cell::new(None) };
}

/// Lends the memory that came back last, if that is enough.
#[derive(Default)]
pub struct Narrow;

impl Source for Narrow {
    type Tag = u8;

    fn lend(room: Room) -> Option<(Spares<u8>, Self)> {
        let is_enough = |kept: &Spares<u8>| {
            Room { keys: kept.tags.capacity(), value_bytes: kept.values.size() }.covers(room)
        };
        Some((KEPT.take().filter(is_enough).or_else(|| Spares::try_new(room))?, Self))
    }

    fn take_back(self, spares: Spares<u8>) {
        spares.tags.check(0);
        KEPT.set(Some(spares));
    }
}

pub fn forget_spares() {
    KEPT.take();
}

/// Has a pool make that many first `writes` on the kept table, in rounds of up to five.
pub fn write_with_a_pool(writes: usize) {
    let Some(Spares { tags, values }) = KEPT.take() else { return };
    let blocks = tags.capacity().min(5);
    let slots = BlockPool::<[u8; 32], u8>::needs(blocks).unwrap().only_values();
    let spares = Spares { tags, ..Spares::try_new(slots).unwrap() };
    let mut pool = BlockPool::<[u8; 32], u8>::from_spares(blocks, spares);
    for block in (0..blocks).cycle().take(writes) {
        if block == 0 {
            pool.clear();
        }
        assert!(pool.open(block, &[1; 32], Reach::Block).unwrap().fresh);
    }
    KEPT.set(Some(Spares { values, ..pool.take_spares() }));
}
