//! The operations that only a map on the heap has.

use folklore::testing::{NarrowMap, lend_table};
use folklore::{BlockStore, Reach, SparseMap};

use super::{Model, Reshape};
use crate::{HeapUse, expect, expect_items};

/// No public bound covers both kinds of map.
macro_rules! reshaper {
    ($name:ident, $map:ty, $lend_table:expr) => {
        pub(super) fn $name(map: &mut $map, model: &mut Model, operation: &Reshape) {
            match *operation {
                Reshape::Resize(last) => {
                    let universe = usize::from(last) + 1;
                    assert!(map.try_resize(usize::MAX - universe).is_err());
                    map.resize(universe);
                    model.retain(|&(key, _)| key < universe);
                    expect!(map.universe(), universe);
                }
                Reshape::CloneFrom(last) => {
                    let mut source = map.clone();
                    source.resize(usize::from(last) + 1);
                    let has_room = source.universe() <= map.universe();
                    let ((), heap) = HeapUse::of(|| map.clone_from(&source));
                    assert!(!has_room || heap.requests == 0, "clone_from does not reuse its room");
                    model.retain(|&(key, _)| key < source.universe());
                    expect!(map.universe(), source.universe());
                }
                Reshape::ShrinkToFit => {
                    map.shrink_to_fit();
                    expect!(map.allocation_size(), <$map>::new(map.universe()).allocation_size());
                }
                Reshape::LendTable(writes) => {
                    expect_items("into_iter", map.clone(), model.drain(..));
                    $lend_table(map, writes.into());
                }
            }
        }
    };
}

reshaper!(ordinary, SparseMap<u64>, |map: &mut SparseMap<u64>, _: usize| map.clear());
reshaper!(narrow, NarrowMap<u64>, write_with_a_pool);

/// Clears the `map`, and has a pool make that many first `writes` on its table, in rounds of up to five.
pub fn write_with_a_pool(map: &mut NarrowMap<u64>, writes: usize) {
    const MOST_BLOCKS: usize = 5;
    lend_table::<_, [u8; 32]>(map, MOST_BLOCKS, |pool| {
        for block in (0..pool.len()).cycle().take(writes) {
            if block == 0 {
                pool.clear();
            }
            assert!(pool.open(block, &[1; 32], Reach::Block).unwrap().fresh);
        }
    });
}
