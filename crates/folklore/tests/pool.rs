//! `BlockPool`: random operations against the oracle, and tags that come round.

use folklore::testing::{check, resize_within, reuse};
use folklore::{BlockPool, BlockStore, Error, Reach};
use testkit::{HeapUse, assert_send_sync};

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[test]
fn random_operations_match_a_vec() {
    testkit::property(
        "pool",
        200,
        &["tags that came round twice", "a contiguous pool grows on its table"],
        testkit::oracles::pool::run,
    );
}

#[test]
fn no_counter_wraps() {
    // Each size of round, with the most blocks that the tags allow and with few.
    for (blocks, written) in
        [1, 2, 3, 64, 127].into_iter().flat_map(|written| [(128, written), (written + 1, written)])
    {
        let mut pool = BlockPool::<[u8; 32], u8>::new(blocks);
        pool.open(blocks - 1, &[1; 32], Reach::Block);
        for _ in 0..1_500 / written {
            pool.clear();
            for block in 0..written {
                assert!(pool.open(block, &[2; 32], Reach::Block).unwrap().fresh);
                assert_eq!(pool.entry_or(blocks - 1, &[0; 32]), Some(&[0; 32]));
            }
        }
    }
}

#[test]
fn no_entry_comes_back_after_short_pools_on_the_same_table() {
    // However many first writes the short pools make, and in whichever way.
    for (short, contiguous) in [(1, false), (3, false), (5, true), (64, true), (127, false)] {
        for rounds in 1..=700 / short {
            let mut pool = BlockPool::<[u8; 32], u8>::new(128);
            pool.make_contiguous(&[1; 32]);
            for _ in 0..rounds {
                let mut between = reuse::<_, u64, _>(&mut pool, 8 * short);
                if contiguous {
                    between.make_contiguous(&2);
                }
                for block in 0..short {
                    assert_eq!(
                        between.open(8 * block, &2, Reach::Block).unwrap().fresh,
                        !contiguous
                    );
                }
                pool = reuse(&mut between, 128);
            }
            assert!((0..128).all(|at| pool.open(at, &[3; 32], Reach::Block).unwrap().fresh));
        }
    }
}

#[test]
fn no_block_turns_present_when_a_contiguous_pool_grows_on_a_longer_table() {
    for table in [100, 128] {
        for (first, second) in
            (1..=table).flat_map(|first| (1..=table).step_by(7).map(move |second| (first, second)))
        {
            let mut pool = BlockPool::<[u8; 32], u8>::new(table);
            for len in [first, second, first] {
                pool = reuse(&mut pool, len);
                pool.make_contiguous(&[1; 32]);
                assert!(resize_within(&mut pool, table, &[1; 32]));
                check(&pool);
                assert!((len..table).all(|index| pool.entry_or(index, &[0; 32]) == Some(&[0; 32])));
            }
        }
    }
}

#[test]
fn a_long_listing_sorts_once_and_a_short_one_allocates_nothing() {
    let mut pool = BlockPool::<[u8; 32]>::new(1 << 20);
    let blocks = Vec::from_iter((0..100).map(|step| step * 10_007));
    blocks.iter().rev().for_each(|&block| _ = pool.open(block, &[1; 32], Reach::Block));
    let starts = || pool.sorted(0..usize::MAX).map(|block| block.start);
    let requests =
        |count| HeapUse::of(|| starts().take(count).eq(blocks.iter().copied().take(count)));
    assert!(matches!(requests(5), (true, HeapUse { requests: 0, .. })));
    assert!(matches!(requests(100), (true, HeapUse { requests: 1, .. })));
    assert!(testkit::refusing_above(0, || starts().rev().eq(blocks.iter().copied().rev())));
}

#[test]
fn refusals_are_named_and_change_nothing() {
    let mut pool = BlockPool::<u64, u16>::new(800);
    pool.open(799, &5, Reach::Block);
    let most = 8 << 15;
    assert_eq!(pool.try_resize(most + 1, &0), Err(Error::TooManyBlocks { len: most + 1, most }));
    for len in [900, most] {
        let refusal = testkit::refusing_above(6_500, || pool.try_resize(len, &0));
        assert_eq!(refusal, Err(Error::Allocation { len, entry_size: 8 }));
    }
    assert_eq!((pool.len(), format!("{pool:?}")), (800, format!("{{792: {:?}}}", [5; 8])));
}

const _: () = {
    assert_send_sync::<BlockPool<u8>>();
    assert_send_sync::<folklore::pool::Runs<u8, u32>>();
    assert_send_sync::<folklore::pool::Sorted<u8, u32>>();
};
