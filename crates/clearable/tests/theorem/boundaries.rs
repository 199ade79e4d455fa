//! Every border between representations, between guard words.

use clearable::theorem::{self, Representation, Word};
use clearable::{Error, WordArray};
use proptest::prelude::*;
use proptest::sample::select;
use testkit::panic_message;

use testkit::oracles::theorem::{Pair, expect_bulk_calls, tree_len};

fn dirty<W: Word>(n: usize, t: usize) -> Pair<W> {
    Pair::new(n, t, |len| vec![W::MAX; len])
}

/// Each of `0..count` once, in any order.
fn shuffled(count: usize) -> impl Strategy<Value = Vec<usize>> {
    Just(Vec::from_iter(0..count)).prop_shuffle()
}

/// A length of about three trees, and its large words: tree by tree, with both in any order.
fn three_trees() -> impl Strategy<Value = (usize, Vec<usize>)> {
    let tree = tree_len::<u16>(1);
    let lens = select(vec![2 * tree + 22, 3 * tree - 1, 3 * tree, 3 * tree + 21]);
    (lens, shuffled(3), shuffled(tree / 22)).prop_map(move |(n, trees, leaves)| {
        let indices =
            trees.iter().flat_map(|it| leaves.iter().map(move |leaf| it * tree + 22 * leaf));
        (n, indices.filter(|&index| index < n).collect())
    })
}

proptest! {
    #![proptest_config(testkit::seeded(32))]

    #[test]
    fn trees_turn_black_in_any_order((n, indices) in three_trees()) {
        let mut pair = dirty::<u16>(n, 1);
        for part in indices.chunks(tree_len::<u16>(1) / 22) {
            part.iter().for_each(|&index| pair.write(index, index as u64 + 1));
            pair.compare();
        }
        prop_assert!(!pair.flag);
    }
}

proptest! {
    #![proptest_config(testkit::seeded(2))]

    #[test]
    fn every_length_of_bytes_ends_as_the_plain_array(order in shuffled(255)) {
        for (n, t) in (0..=255).flat_map(|n| [1, 2, 8, 9].map(|t| (n, t))) {
            let mut pair = dirty::<u8>(n, t);
            prop_assert_eq!(pair.flag, n >= 22);
            for (step, &index) in order.iter().filter(|&&index| index < n).enumerate() {
                pair.write(index, step as u64);
                if step % 40 == 0 {
                    pair.compare();
                }
            }
            pair.compare();
            prop_assert!(!pair.flag);
        }
    }
}

#[test]
fn many_roots_begin_where_the_paper_says() {
    fn check<W: Word>(border: usize) {
        for n in border - 1..=border + 1 {
            let mut pair = dirty::<W>(n, 1);
            let many =
                theorem::representation(pair.memory(), pair.flag) == Representation::ManyRoots;
            assert_eq!(
                (many, theorem::words_needed::<W>(n, 1).unwrap() > n),
                (n >= border, n >= border)
            );
            (0..n)
                .step_by(tree_len::<W>(1))
                .rev()
                .chain([n - 1, n - 23])
                .for_each(|index| pair.write(index, 5));
            pair.compare();
            // The memory is an earlier array's valid state now.
            pair.init();
            pair.write(n / 2, 1);
            pair.compare();
        }
    }
    check::<u32>(354_838);
    check::<u64>(1_430_550);
}

/// A read picks its code by comparing n with these borders, and `check` by decoding the header.
#[test]
fn constant_shapes_begin_and_end_where_the_geometry_changes() {
    fn check<W: Word>(border: usize, t: usize) {
        for n in [border - 1, border] {
            // Zeros cost no time, however many they are.
            let mut pair = Pair::new(n, t, |len| vec![W::ZERO; len]);
            for index in [n - 1, n - 23, n / 2, n / 2 + 22, 0, 22, 70] {
                pair.write(index, index as u64 + 1);
            }
            pair.compare();
        }
    }
    // The height reaches t.
    check::<u32>(129 * 22, 2);
    check::<u64>(257 * 22, 2);
    check::<u16>(1_025 * 22, 3);
    check::<u32>(4_097 * 22, 3);
    // Many roots begin.
    check::<u32>(63 * tree_len::<u32>(2) + 22, 2);
}

#[test]
fn a_word_array_with_many_roots_works_in_bulk() {
    let (n, tree) = (354_843, tree_len::<u32>(1));
    let (mut array, mut entries) = (WordArray::<u32>::new(n, 1), vec![0; n]);
    // A black tree, a gray one whose historian is black, one whose historian is white, and a leftover.
    for index in (40 * tree..41 * tree + 50).chain([3 * tree + 500, n - 1]) {
        entries[index] = index as u32;
        array.set(index, index as u32);
    }
    expect_bulk_calls(&array, &entries);
}

#[test]
fn the_most_few_roots_end_as_the_plain_array() {
    let n = 354_837;
    let mut pair = dirty::<u32>(n, 1);
    (0..n).step_by(22).for_each(|index| pair.write(index, index as u64));
    assert!(!pair.flag);
    pair.compare();
}

#[test]
fn a_copy_of_the_words_goes_on_working() {
    let mut pair = dirty::<u32>(50_000, 2);
    pair.write(0, 8);
    let (mut copy, mut flag) = (pair.memory()[..50_000].to_vec(), pair.flag);
    theorem::write(&mut copy, &mut flag, 49_000, 9);
    assert_eq!([0, 1, 49_000].map(|index| theorem::read(&copy, flag, index)), [8, 0, 9]);
}

#[test]
fn refusals_leave_the_memory_unchanged() {
    let mut memory = [0xAB_u8; 300];
    assert_eq!(theorem::init(&mut memory, 256, 1), Err(Error::TooManyWords { n: 256, most: 255 }));
    assert_eq!(theorem::init(&mut memory, 100, 0), Err(Error::ZeroT));
    assert_eq!(
        theorem::init(&mut memory[..99], 100, 1),
        Err(Error::MemoryTooShort { needed: 100, given: 99 })
    );
    assert_eq!(memory, [0xAB; 300]);

    let mut flag = theorem::init(&mut memory, 100, 1).unwrap();
    let before = memory;
    let message = Some("index out of bounds: the len is 100 but the index is 100".to_owned());
    assert_eq!(panic_message(|| theorem::write(&mut memory, &mut flag, 100, 1)), message);
    assert_eq!(panic_message(|| theorem::read(&memory, flag, 100)), message);
    assert_eq!(
        panic_message(|| theorem::written(&memory, flag, 99)).unwrap(),
        "the array has 100 entries, not 99"
    );
    assert!(panic_message(|| theorem::written(&memory, false, 301)).is_some());
    assert_eq!(memory, before);
}

#[test]
fn the_checker_sees_a_damaged_history() {
    let mut memory = [0_u8; 100];
    let mut flag = theorem::init(&mut memory, 100, 1).unwrap();
    theorem::write(&mut memory, &mut flag, 50, 1);
    assert_eq!(format!("{:?}", theorem::written(&memory, flag, 100)), "Written { .. }");
    memory[6..22].fill(0);
    assert!(theorem::check(&memory, flag).is_err());
}
