//! The wrap of the full-width tags. The integration tests take narrow ones through many turns.

use lazyblocks::blocks::{BlockStore, Reach};
use lazyblocks::memory::fill;

use super::BlockPool;

const BLOCKS: usize = 10;

fn present(pool: &BlockPool<[u8; 32]>) -> usize {
    (0..pool.len()).filter(|&index| pool.entry_or(index, &[0; 32]) != Some(&[0; 32])).count()
}

#[test]
fn no_entry_comes_back_when_the_tags_wrap() {
    // The rotation of resets starts at these two tags. Every tag is made as old as it can be by
    // then.
    for turn in [1 << 31, 0_u32] {
        let mut pool = BlockPool::<[u8; 32]>::new(BLOCKS);
        pool.table.base = turn.wrapping_sub(3);
        fill(&mut pool.table.tags, &turn.wrapping_add(1 << 31).wrapping_sub(BLOCKS as u32));
        for round in 0..30 {
            pool.open(0, &[1; 32], Reach::Block);
            pool.try_resize(BLOCKS + round % 2, &[1; 32]).unwrap();
            assert_eq!(present(&pool), 1);
            pool.clear();
            assert_eq!(present(&pool), 0);
        }
        assert!(
            pool.table
                .tags()
                .iter()
                .all(|&tag| (1..=30).contains(&pool.table.base.wrapping_sub(tag)))
        );
    }
}
