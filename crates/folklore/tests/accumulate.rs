//! `accumulate` against the plain loop, at the edges of each of its own loops.

use folklore::testing::{Loop, NarrowMap, next_loop};
use folklore::{Map, Memory, SparseMap};
use testkit::oracles::folklore::write_with_a_pool;
use testkit::{HeapUse, panic_message};

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

/// Enough keys for the prefetching loop.
const LARGE: usize = (1 << 20) + 1;

fn mix(value: &mut u64, item: u64) {
    *value = value.wrapping_mul(31) ^ item;
}

fn random_pairs(keys: usize, count: usize, seed: usize) -> Vec<(usize, u64)> {
    let mut rng = fastrand::Rng::with_seed(seed as u64);
    Vec::from_iter((0..count).map(|_| (rng.usize(..keys), rng.u64(..))))
}

/// Gives the `pairs` to an empty map, in two calls, and returns the loop that the second began with.
fn check_round<S>(map: &mut Map<u64, impl Memory<u64>, S>, pairs: &[(usize, u64)]) -> Loop {
    let mut plain = SparseMap::new(map.universe());
    pairs.iter().for_each(|&(key, item)| mix(plain.entry(key).or_insert(7), item));
    let (early, late) = pairs.split_at(pairs.len() / 4);
    let (chosen, heap) = HeapUse::of(|| {
        map.accumulate(early.iter().copied(), 7, mix);
        let chosen = next_loop(map);
        map.accumulate(late.iter().copied(), 7, mix);
        chosen
    });
    assert!(heap.requests == 0 && map.drain().eq(plain));
    chosen.expect("the map has tags")
}

#[test]
fn each_loop_fills_a_map_to_its_last_key() {
    let mut map = SparseMap::new(1_000);
    // Only a quarter of these pairs come before the second call, so its first batch is mixed.
    let mut pairs = random_pairs(1_000, 4_000, 1);
    assert_eq!(check_round(&mut map, &pairs), Loop::Branchless);
    pairs.splice(..0, (0..1_000).map(|key| (key, 1)));
    assert_eq!(check_round(&mut map, &pairs), Loop::Branching);

    // Each second key is new, until the map is full and beyond.
    let mut pairs = Vec::from_iter((0..2_600).map(|step| (step / 2 % 1_000, step as u64)));
    assert_eq!(check_round(&mut map, &pairs), Loop::Branchless);
    pairs.iter_mut().for_each(|(key, _)| *key %= 128);
    check_round(&mut NarrowMap::new(128), &pairs);
}

#[test]
fn a_large_map_takes_any_number_of_pairs() {
    let mut map = SparseMap::new(LARGE);
    for count in [0, 21, 85, 86, 682, 683, 684, 5_000] {
        check_round(&mut map, &random_pairs(LARGE, count, 1));
        check_round(&mut map, &random_pairs(50, count, 2));
    }
}

#[test]
fn no_key_comes_back_when_the_tags_wrap_or_a_pool_has_used_them() {
    let mut met = Vec::new();
    for (universe, keys, count) in
        [(64, 20, 70), (64, 63, 90), (64, 3, 70), (128, 100, 150), (128, 9, 70)]
    {
        for pool_writes in [0, 1, 7, 255] {
            let mut map = NarrowMap::new(universe);
            map.extend((0..universe).map(|key| (key, 1)));
            for round in 0..200 {
                write_with_a_pool(&mut map, pool_writes);
                met.push(check_round(&mut map, &random_pairs(keys, count, round)));
                assert!((0..universe).all(|key| !map.contains_key(key)));
            }
        }
    }
    assert!([Loop::Branching, Loop::Branchless].iter().all(|it| met.contains(it)));
}

#[test]
fn a_start_is_combined_as_it_is() {
    let mut sums = SparseMap::new(100);
    sums.accumulate((0..2_000).map(|step| (step / 2 % 100, -0.0)), -0.0_f64, |sum, zero| {
        *sum += zero
    });
    assert!(sums.values().all(|sum| sum.to_bits() == (-0.0_f64).to_bits()));
}

#[test]
fn a_bad_key_hides_a_later_panic_of_the_iterator() {
    let mut map = SparseMap::new(LARGE);
    let keys = [5, 9, LARGE, 6];
    let pairs = (0..100).map(|step| (keys[step], 1));
    let message = panic_message(|| map.accumulate(pairs, 0, mix));
    assert_eq!(message, panic_message(|| map.insert(LARGE, 0)));
    assert!(map.keys().eq([5, 9]));
}

#[cfg(feature = "std")]
#[test]
fn a_panic_of_combine_counts_though_the_iterator_panics_later() {
    let mut map = SparseMap::new(LARGE);
    let divisors = [1, 0, 1];
    let pairs = (0..100).map(|step| (step, divisors[step]));
    assert!(
        panic_message(|| map.accumulate(pairs, 6, |value, divisor| *value /= divisor)).is_some()
    );
    assert!(map.keys().eq([0, 1]));
}
