//! The ready store, and what a tree refuses of it.

use lightpath::{CellId, Compact, Error, Shape, Store, StoreMut, Tree, Uniform, WordStore};
use replay::panic_message;

use crate::oracle::Pair;

#[test]
fn values_survive_in_any_memory_and_any_width() {
    fn check(memory: impl AsRef<[u64]> + AsMut<[u64]>, cell_words: usize) {
        let mut tree = Tree::new(Compact::new(100), WordStore::new(memory, cell_words));
        let order = (0..100).map(|step| step * 37 % 100);
        for leaf in order.clone().filter(|leaf| leaf % 3 != 1) {
            let cell = tree.blacken(leaf).cell;
            tree.store_mut().cell_mut(cell).fill(leaf as u64);
        }
        // The same words, lent for reading, are the same tree once they have its root.
        let (root, mut memory) = (tree.store().root(), tree.into_store().into_memory());
        let mut store = WordStore::new(memory.as_mut(), cell_words);
        store.set_root(root);
        let tree = Tree::new(Compact::new(100), store);
        for leaf in order {
            let found = tree.locate(leaf).map(|cell| tree.store().cell(cell).to_vec());
            assert_eq!(found, Some(vec![leaf as u64; cell_words]).filter(|_| leaf % 3 != 1));
        }
    }
    check(vec![u64::MAX; 200], 2);
    check([1; 301], 3);
    check(&mut [0x5555; 1_700][..], 17);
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

#[test]
fn taking_slots_in_order_moves_few_values() {
    let moves = |next: fn(&Pair<Compact>, usize) -> Option<usize>| {
        let mut pair = Pair::new(Compact::new(5_000));
        for taken in 0..5_000 {
            let leaf = next(&pair, taken).unwrap();
            let cell = pair.tree.blacken(leaf).cell;
            pair.tree.store_mut().cells[cell.0] = crate::oracle::checking_store::Contents::Value(0);
        }
        pair.tree.store().moves
    };
    assert!(moves(|pair, taken| pair.tree.next_white(taken)) <= 5_000 / 15);
    assert!(moves(|pair, _| pair.tree.any_white()) > 5_000 / 15);
}
