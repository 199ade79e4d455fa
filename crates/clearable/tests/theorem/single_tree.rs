//! The single-tree lemmas, complete and partial.

use clearable::Error;
use clearable::theorem::{Color, SingleTree, Word};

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

#[test]
fn every_size_turns_black() {
    fn check<W: Word>(d: usize, t: usize) {
        for n in 1..=d.pow(t as u32) {
            assert_eq!(
                replay(SingleTree::<W>::new(d, t), n, (0..n).map(|step| step * 67 % n)),
                Color::Black
            );
        }
    }
    check::<u8>(4, 1);
    check::<u16>(2, 4);
    check::<u32>(8, 2);
    check::<u64>(32, 1);
    replay(SingleTree::<u64>::new(4, 8), 300, (0..20).map(|step| step * 67 % 300));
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
