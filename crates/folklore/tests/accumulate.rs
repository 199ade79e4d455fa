//! `accumulate` and `accumulate_at` against the plain loop, on both sides of each threshold.

use std::cell::{Cell, RefCell};

use folklore::testing::{NarrowMap, starts_branchless};
use folklore::{Key, Map, Memory, SparseMap};
use testkit::oracles::folklore::write_with_a_pool;
use testkit::{HeapUse, panic_message};

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

/// The greatest universe that is not prefetched, and two that are.
const UNIVERSES: [usize; 3] = [1 << 19, (1 << 19) + 1, (1 << 20) + 1];

fn mix(value: &mut u64, item: usize) {
    *value = value.wrapping_mul(31) ^ item as u64;
}

fn random_keys(bound: usize, count: usize, seed: usize) -> Vec<usize> {
    let mut rng = fastrand::Rng::with_seed(seed as u64);
    Vec::from_iter((0..count).map(|_| rng.usize(..bound)))
}

/// Gives the `keys` to an empty map in each way, and empties it again.
fn check<S>(map: &mut Map<u64, impl Memory<u64>, S>, keys: &[usize]) {
    let pairs = || keys.iter().copied().zip(0..keys.len());
    pairs().for_each(|(key, row)| mix(map.entry(key).or_insert(7), row));
    let expected = Vec::from_iter(map.drain());
    for way in 0..3 {
        let ((), heap) = HeapUse::of(|| match way {
            0 => map.accumulate_at(keys, 7, mix),
            1 => map.accumulate(pairs(), 7, mix),
            _ => map.accumulate(pairs().filter(|_| true), 7, mix),
        });
        assert_eq!(heap.requests, 0);
        assert!(map.drain().eq(expected.iter().copied()), "way {way}");
    }
}

#[test]
fn each_loop_fills_a_map_to_its_last_key() {
    for universe in [31, 32, 33, 128, 1_000] {
        let ascending = Vec::from_iter((0..3 * universe).map(|step| step / 2 % universe));
        for keys in [random_keys(universe, 8 * universe, 1), ascending] {
            check(&mut SparseMap::new(universe), &keys);
            check(&mut NarrowMap::new(universe), &keys);
        }
    }
}

#[test]
fn a_map_takes_any_number_of_pairs() {
    for universe in UNIVERSES {
        let mut map = SparseMap::new(universe);
        for count in [0, 47, 48, 49, 63, 64, 65, 96, 255, 256, 257, 286, 287, 288, 3_000] {
            check(&mut map, &random_keys(universe, count, 1));
            check(&mut map, &random_keys(count / 2 + 1, count, 2));
        }
    }
}

#[test]
fn the_branchless_loop_pauses_for_a_pattern_and_comes_back() {
    let patterns: [fn(usize) -> usize; 4] =
        [|step| step, |step| step / 8, |step| step / 8 * 2 + step % 2, |step| step % 40];
    for pattern in patterns {
        let mut map = SparseMap::new(10_000);
        map.accumulate((0..255).map(|step| (pattern(step), step)), 0, mix);
        assert_eq!(starts_branchless(&mut map), Some(false));
        map.accumulate_at(&random_keys(2_000, 2_000, 1), 0, mix);
        assert_eq!(starts_branchless(&mut map), Some(true));
    }
}

#[test]
fn no_key_comes_back_when_the_tags_wrap_or_a_pool_has_used_them() {
    let mut met = Vec::new();
    for (universe, keys, count) in [(64, 20, 70), (64, 63, 90), (128, 100, 150), (128, 9, 70)] {
        for pool_writes in [0, 1, 7, 255] {
            let mut map = NarrowMap::new(universe);
            map.extend((0..universe).map(|key| (key, 1)));
            for round in 0..60 {
                write_with_a_pool(&mut map, pool_writes);
                met.push(starts_branchless(&mut map));
                check(&mut map, &random_keys(keys, count, round));
                assert!((0..universe).all(|key| !map.contains_key(key)));
            }
        }
    }
    assert!(met.contains(&Some(true)) && met.contains(&Some(false)));
}

#[test]
fn a_start_is_combined_as_it_is() {
    let mut sums = SparseMap::new(100);
    sums.accumulate_at(&random_keys(100, 2_000, 1), -0.0_f64, |sum, _| *sum += -0.0);
    assert!(sums.values().all(|sum| sum.to_bits() == (-0.0_f64).to_bits()));
}

#[test]
fn keys_of_each_type_are_taken_whole() {
    fn check_type<K: Key + From<u8>>(greatest: K) {
        for (universe, rows) in [(200, 2), (200, 100), (UNIVERSES[1], 100)] {
            let mut keys = Vec::from_iter((0..rows).map(K::from));
            let mut map = SparseMap::<[usize; 3]>::new(universe);
            map.accumulate_at(&keys, [0; 3], |value, row| value[0] = row);
            assert!(map.drain().eq((0..rows.into()).map(|row| (row, [row, 0, 0]))));

            keys.push(greatest);
            let panic = panic_message(|| map.accumulate_at(&keys, [0; 3], |_, _| ()));
            let is_inside = size_of::<K>() <= 2 && universe > 200;
            assert_eq!(panic.is_none(), is_inside);
            assert_eq!(map.len(), usize::from(rows) + usize::from(is_inside));
        }
    }
    check_type(u8::MAX);
    check_type(u16::MAX);
    check_type(u32::MAX);
    // Its low 32 bits are a key of the universe.
    check_type(1_u64 << 32 | 150);
    check_type(usize::MAX);
}

#[test]
fn combine_sees_what_the_iterator_last_set() {
    for universe in UNIVERSES {
        let weight = Cell::new(0);
        let pairs = (1..=10).flat_map(|list| {
            weight.set(list);
            0..100
        });
        let mut sums = SparseMap::new(universe);
        sums.accumulate(pairs.map(|key| (key, ())), 0, |sum, ()| *sum += weight.get());
        assert_eq!(sums.value_slice(), [55; 100]);
    }
}

#[test]
fn the_iterator_sees_what_combine_pushed() {
    for universe in UNIVERSES {
        let stack = RefCell::new(vec![0]);
        let pairs = std::iter::from_fn(|| stack.borrow_mut().pop().map(|node| (node, node)));
        let mut visited = SparseMap::new(universe);
        visited.accumulate(pairs, (), |(), node| {
            stack.borrow_mut().extend(node + 1..1_000.min(node + 2))
        });
        assert_eq!(visited.len(), 1_000);
    }
}

#[test]
fn a_panic_of_combine_leaves_the_later_pairs_in_the_iterator() {
    for universe in UNIVERSES {
        let mut pairs = (0..100).map(|step| (step, step));
        let mut map = SparseMap::new(universe);
        let panic =
            panic_message(|| map.accumulate(&mut pairs, (), |(), step| assert_ne!(step, 3)));
        assert!(panic.is_some() && map.keys().eq(0..4));
        assert_eq!(pairs.len(), 96);
    }
}
