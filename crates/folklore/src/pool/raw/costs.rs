//! The looks at tags and owners that a pass takes, at two sizes.

use lazyblocks::bits::Subset;
use lazyblocks::blocks::{BlockStore, End, Reach};

use super::BlockPool;
use crate::key_table::LOOKS;

fn looks(call: impl FnOnce()) -> usize {
    LOOKS.set(0);
    call();
    LOOKS.get()
}

type Set = Subset<BlockPool<u64>, false>;

/// One member in each of that many `lines`, which lie farther apart than they are many.
fn scattered(lines: usize, offset: usize) -> Set {
    let mut set = Subset::new(BlockPool::new(1 << 25), 1 << 31);
    for step in 0..lines {
        set.insert(step * 1_237 % lines * ((1 << 31) / lines) + offset);
    }
    set
}

#[test]
fn any_pass_over_k_lines_takes_k_log_k() {
    let passes: [fn(&mut Set, &Set); 9] = [
        |set, _| set.iter().for_each(drop),
        |set, _| set.retain(|member| member % 3 == 0),
        |set, _| {
            let mut sweep = set.sweep();
            while sweep.drain(set, End::Back).is_some() {}
        },
        |set, _| while set.pop(End::Front).is_some() {},
        |set, _| while set.pop(End::Front).and(set.pop(End::Back)).is_some() {},
        |set, other| set.intersect_with(other),
        |set, other| set.difference_with(other),
        |set, other| set.symmetric_difference_with(other),
        |set, other| assert!(*set < *other),
    ];
    for (number, pass) in passes.into_iter().enumerate() {
        for lines in [256_usize, 2_048] {
            let (mut set, mut other) = (scattered(lines, 0), scattered(lines, 0));
            other.insert(2_147_483_000);
            let looks = looks(|| pass(&mut set, &other));
            assert!(looks <= 12 * lines * lines.ilog2() as usize, "pass {number} took {looks}");
        }
    }
}

#[test]
fn making_contiguous_again_costs_only_the_new_blocks() {
    let cost = |len| {
        let mut pool = BlockPool::<u64>::new(len);
        pool.open(len / 2, &0, Reach::Block);
        pool.make_contiguous(&0);
        pool.try_resize(len + 80, &0).unwrap();
        looks(|| _ = pool.make_contiguous(&0))
    };
    assert_eq!(cost(1 << 10), cost(1 << 16));
}
