//! The single-tree lemmas, complete and partial.

use clearable::Error;
use clearable::theorem::{Color, SingleTree, Word};
use proptest::prelude::*;

/// Writes in that order, with values that imitate histories, and reads everything each time.
fn replay<W: Word>(tree: SingleTree<W>, n: usize, order: impl Iterator<Item = usize>) -> Color {
    let mut memory = vec![W::MAX; n + 1];
    let mut model = vec![None; n];
    let mut root = tree.init(&mut memory, n).unwrap();
    for (step, index) in order.enumerate() {
        let value = W::truncate(0x35_u64.wrapping_mul(step as u64));
        tree.write(&mut memory, &mut root, index, value);
        model[index] = Some(value);
        for index in 0..n {
            assert_eq!(tree.read(&memory, root, index), model[index].unwrap_or(W::ZERO));
            assert_eq!(
                tree.next_written(&memory, root, n, index),
                (index..n).find(|&later| model[later].is_some())
            );
        }
    }
    assert_eq!(memory[n], W::MAX);
    root
}

#[test]
fn every_short_sequence_on_tiny_trees() {
    for n in 1..=4_usize {
        for sequence in 0..n.pow(5) {
            replay(SingleTree::<u8>::new(2, 2), n, (0..5).map(|step| sequence / n.pow(step) % n));
        }
    }
}

/// Each of `0..n` once, for any n up to `most`.
fn any_order(most: usize) -> impl Strategy<Value = Vec<usize>> {
    (1..=most).prop_flat_map(|n| Just(Vec::from_iter(0..n)).prop_shuffle())
}

fn turns_black<W: Word>(d: usize, t: usize, order: Vec<usize>) -> bool {
    replay(SingleTree::<W>::new(d, t), order.len(), order.into_iter()) == Color::Black
}

proptest! {
    #![proptest_config(testkit::seeded(100))]

    #[test]
    fn any_size_turns_black_in_any_order(
        [a, b, c, d] in [any_order(4), any_order(16), any_order(64), any_order(32)],
    ) {
        prop_assert!(turns_black::<u8>(4, 1, a) && turns_black::<u16>(2, 4, b));
        prop_assert!(turns_black::<u32>(8, 2, c) && turns_black::<u64>(32, 1, d));
    }

    #[test]
    fn a_tall_tree_over_few_words_stays_gray(order in prop::collection::vec(0..100_usize, 1..6)) {
        prop_assert_eq!(replay(SingleTree::<u64>::new(4, 8), 100, order.into_iter()), Color::Gray);
    }
}

#[test]
fn the_lemmas_conditions_are_checked() {
    for (d, t) in [(0, 1), (1, 1), (3, 1), (2, 0), (2, 3), (8, 1), (usize::MAX, 2)] {
        assert_eq!(SingleTree::<u8>::try_new(d, t), Err(Error::TreeShape { d, t, word_bits: 8 }));
    }
    let tree = SingleTree::<u8>::new(2, 2);
    assert_eq!(tree.init(&mut [0; 9], 5), Err(Error::TooManyWords { n: 5, most: 4 }));
    assert_eq!(tree.init(&mut [0; 2], 3), Err(Error::MemoryTooShort { needed: 3, given: 2 }));
    assert_eq!(
        (tree.init(&mut [], 0), tree.init(&mut [0; 3], 3)),
        (Ok(Color::White), Ok(Color::White))
    );
}
