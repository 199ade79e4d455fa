//! What the oracles need beyond the public API. It may change in any release.

use crate::memory::{Direct, Parts};
use crate::pool::Tag;
pub use crate::pool::raw::check::{check, next_tag, reuse};
use crate::tags::accumulate::Step;
use crate::{BlockPool, BlockStore, Map, Memory, Owned};

/// A map whose tags wrap after 256 insertions. With over 128 keys it has the wide table instead.
pub type NarrowMap<V> = Map<V, Owned<V, Direct<u8>>, Direct<u8>>;

/// Whether a long `accumulate` would start without branches; `None` if the map has only the plain loop.
pub fn starts_branchless<V: Copy, S>(map: &mut Map<V, impl Memory<V>, S>) -> Option<bool> {
    let universe = map.universe();
    let step = map.memory_mut().tags_mut()?.next_step::<V>(usize::MAX, universe);
    Some(matches!(step, Step::Branchless { .. }))
}

/// Resizes the pool in the memory that it has, as a scratch array may, and says if that was enough.
pub fn resize_within<T: Copy, G: Tag>(pool: &mut BlockPool<T, G>, len: usize, value: &T) -> bool {
    pool.resize_within(len, value)
}

/// Clears the `map`, and runs `work` on a pool of up to that many `blocks`, which has the map's tags
/// meanwhile.
pub fn lend_table<V: Copy, T: Copy>(
    map: &mut NarrowMap<V>,
    blocks: usize,
    work: impl FnOnce(&mut BlockPool<T, u8>),
) {
    map.clear();
    let Some(tags) = map.memory_mut().keys_mut().tags_mut() else { return };
    let mut pool = BlockPool::new(blocks.min(tags.capacity()) * BlockPool::<T, u8>::BLOCK_LEN);
    pool.swap_empty_tables(tags);
    work(&mut pool);
    pool.swap_empty_tables(tags);
    tags.check(0);
}
