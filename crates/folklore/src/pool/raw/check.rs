//! The invariant as a program, and the pools that only tests make.

use core::mem;

use lazyblocks::blocks::{BlockStore, End};
use lazyblocks::memory::{Allocation, Buffer};
use lazyblocks::plumbing::or_panic;

use super::heap::{end_held_by, parent};
use super::{BlockPool, Tag};
use crate::key_table::number;
use crate::tags::Tags;

/// Panics if the pool breaks its invariant. O(1) for each tag, and O(log k) for each position.
pub fn check<T: Copy, G: Tag>(pool: &BlockPool<T, G>) {
    pool.table.check(pool.blocks());
    assert!(pool.cells.len() / BlockPool::<T, G>::BLOCK_LEN >= pool.blocks(), "too few positions");
    assert!(
        pool.ascending <= pool.table.count && pool.heaped <= pool.table.count,
        "an order of unused positions"
    );
    assert!(pool.table.owners()[..pool.ascending].is_sorted(), "the first owners do not ascend");
    for position in 0..pool.heaped {
        for above in core::iter::successors(parent(position), |&above| parent(above)) {
            let is_less = pool.owner(above) < pool.owner(position);
            assert!(
                is_less == (end_held_by(above) == End::Front),
                "position {position} breaks the heap"
            );
        }
    }
}

/// The tag that the pool's next first write gets.
pub fn next_tag<T: Copy, G: Tag>(pool: &BlockPool<T, G>) -> usize {
    number(pool.table.tag_for(pool.table.count))
}

/// An empty pool on the memory of the `old` one, as far as that is enough, as a scratch array may get.
pub fn reuse<T: Copy, U: Copy, G: Tag>(old: &mut BlockPool<T, G>, len: usize) -> BlockPool<U, G> {
    let mut old = mem::replace(old, BlockPool::new(0));
    let (room, entries) = or_panic(BlockPool::<U, G>::needs(len));
    let (mut tags, mut values, source) = room.allocate().expect("a test's pool is small");
    old.clear();
    if old.table.capacity() >= room.keys {
        tags = mem::take(&mut old.table);
    }
    if old.table.value_bytes() >= room.value_bytes {
        let empty = Buffer::adopt(Allocation::EMPTY, 0);
        (values, _) = old.change_cells(|cells| mem::replace(cells, empty)).into_parts();
    }
    BlockPool::assemble(len, tags, Buffer::adopt(values, entries), source)
}

impl<T: Copy, G: Tag> BlockPool<T, G> {
    /// Clears the pool, and exchanges its table for an empty one that has enough tags.
    pub(crate) fn swap_empty_tables(&mut self, other: &mut Tags<G>) {
        assert!(other.count == 0 && other.capacity() >= self.blocks());
        self.clear();
        mem::swap(&mut *self.table, other);
    }
}
