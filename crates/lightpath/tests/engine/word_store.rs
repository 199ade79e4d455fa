//! The ready store, and what a tree refuses of it.

use lightpath::{CellId, Color, Compact, Error, Shape, Store, Tree, Uniform, WordStore};
use proptest::collection::vec;
use proptest::prelude::*;
use testkit::panic_message;

#[test]
fn values_survive_in_any_memory_and_any_width() {
    fn check(memory: impl AsRef<[u64]> + AsMut<[u64]>, cell_words: usize) {
        let mut tree = Tree::new(Compact::new(100), WordStore::new(memory, cell_words));
        let order = (0..100).map(|step| step * 37 % 100);
        for leaf in order.clone().filter(|leaf| leaf % 3 != 1) {
            assert!(
                tree.insert(leaf, &vec![7; cell_words]) && !tree.insert(leaf, &vec![8; cell_words])
            );
            tree.get_mut(leaf).unwrap().fill(leaf as u64);
        }
        assert!(tree.get_mut(1).is_none() && tree.get_mut(100).is_none());
        // The same words, lent for reading, are the same tree once they have its root.
        let root = tree.store().root();
        let memory = tree.into_store().into_memory();
        let mut store = WordStore::new(memory.as_ref(), cell_words);
        store.set_root(root);
        let tree = Tree::new(Compact::new(100), store);
        for leaf in order.chain([100, usize::MAX]) {
            let expected =
                Some(vec![leaf as u64; cell_words]).filter(|_| leaf % 3 != 1 && leaf < 100);
            assert_eq!(tree.get(leaf), expected.as_deref());
            assert!(
                leaf >= 100
                    || tree.get(leaf) == tree.locate(leaf).map(|cell| tree.store().cell(cell))
            );
        }
    }
    check(vec![u64::MAX; 200], 2);
    check([1; 301], 3);
    check(&mut [0x5555; 1_700][..], 17);
}

#[test]
fn a_bad_insert_changes_nothing() {
    let mut tree = Tree::new(Compact::new(5), WordStore::new([9; 10], 2));
    tree.insert(0, &[1, 2]);
    let before = format!("{tree:?}");
    for (leaf, value, message) in [
        (1, &[1][..], "the value has 1 words, but a cell has 2"),
        (0, &[1, 2, 3], "the value has 3 words, but a cell has 2"),
        (5, &[1, 2], "leaf 5 is out of range for a tree of 5 leaves"),
    ] {
        assert_eq!(panic_message(|| tree.insert(leaf, value)).unwrap(), message);
        assert_eq!(format!("{tree:?}"), before);
    }
    for (leaves, value, message) in [
        (0..2, &[1][..], "the value has 1 words, but a cell has 2"),
        (0..6, &[1, 2], "leaves 0..6 are out of range for a tree of 5 leaves"),
    ] {
        assert_eq!(panic_message(|| tree.fill_range(leaves, value)).unwrap(), message);
        assert_eq!(format!("{tree:?}"), before);
    }
    let refusal = panic_message(|| tree.color(2, 0)).unwrap();
    assert_eq!(refusal, "height 2 is out of range for a tree of height 1");
}

proptest! {
    #![proptest_config(testkit::seeded(100))]

    #[test]
    fn ranges_fill_and_free_as_in_a_vec(
        garbage: u64,
        strokes in vec((0..=3_000_usize, 0..=3_000_usize, any::<Option<[u64; 3]>>()), 1..8),
    ) {
        let mut tree = Tree::new(Compact::new(3_000), WordStore::new(vec![garbage; 9_000], 3));
        let mut model = vec![None; 3_000];
        for (one_end, other_end, value) in strokes {
            let leaves = one_end.min(other_end)..one_end.max(other_end);
            model[leaves.clone()].fill(value);
            match value {
                Some(value) => tree.fill_range(leaves, &value),
                None => tree.whiten_range(leaves),
            }
        }
        for (leaf, value) in model.iter().enumerate() {
            prop_assert_eq!(tree.get(leaf), value.as_ref().map(|value| &value[..]));
        }
    }
}

#[test]
fn colors_keep_their_bytes() {
    let colors = [Color::White, Color::Black, Color::Gray];
    assert_eq!(colors.map(u8::from), [0, 1, 2]);
    assert_eq!([0, 1, 2].map(Color::try_from), colors.map(Ok));
    assert_eq!(Color::try_from(3).unwrap_err().to_string(), "a color is 0, 1 or 2, not 3");
}

#[test]
fn a_store_that_is_too_small_is_refused_at_once() {
    let store = |words, cell_words| WordStore::new(vec![0; words], cell_words);
    let narrow = Tree::try_new(Uniform::new(8, 5, 9), store(9, 1)).unwrap_err();
    assert_eq!(
        narrow.to_string(),
        "a history needs 80 bits (cell_words = 2), but a cell has 64 (cell_words = 1)"
    );
    assert_eq!(
        panic_message(|| Tree::new(Uniform::new(8, 5, 9), store(9, 1))),
        Some(narrow.to_string())
    );
    let short = Tree::try_new(Uniform::new(8, 5, 9), store(17, 2)).unwrap_err();
    assert_eq!(short.to_string(), "the tree needs 9 cells, but the store has 8");
    assert!(Tree::try_new(Compact::new(0), store(0, 0)).is_err());
    assert!(Tree::try_new(Compact::new(1), store(9, usize::MAX)).is_err());
    for cell in [4, usize::MAX] {
        let refusal = panic_message(|| store(9, 2).cell(CellId(cell)).len()).unwrap();
        assert_eq!(refusal, format!("cell {cell} is out of range for a store of 4 cells"));
    }
}

#[test]
fn a_refused_resize_changes_nothing() {
    let shape = Uniform::new(8, 2, 20);
    let mut tree = Tree::new(shape, WordStore::new(vec![7; 30], 1));
    tree.blacken(0);
    let before = format!("{tree:?}");
    for (other, refusal) in [
        (Uniform::new(4, 3, 10), Error::OtherDegree { old: 8, new: 4 }),
        (Uniform::new(8, 2, 31), Error::TooFewCells { needed: 31, given: 30 }),
        (Uniform::new(8, 5, 10), Error::CellsTooNarrow { needed: 80, given: 64 }),
    ] {
        assert_eq!((tree.try_resize(other), format!("{tree:?}")), (Err(refusal), before.clone()));
    }
    // The dropped cells may hold values that must move.
    tree.store_mut().memory_mut().truncate(10);
    let refusal = tree.try_resize(Uniform::new(8, 2, 10));
    assert_eq!(
        (refusal, tree.shape().leaves()),
        (Err(Error::TooFewCells { needed: 20, given: 10 }), 20)
    );
}
