//! Trees that were stored in version 1 of the format open, and take more writes.
//!
//! Each file in `words-1` is a root's color and then the store's words, as little-endian `u64`s.
//! Never write them again: a new format gets a folder of its own.

use lightpath::{Color, Compact, Flat, Shape, Store, Tree, Uniform, WordStore};

/// The number in every word of each black leaf.
type Model = Vec<Option<u64>>;

/// Whitens and blackens runs of leaves, so that there are nodes of every color on each level.
fn recolor<S: Shape>(tree: &mut Tree<S, WordStore<Vec<u64>>>, model: &mut Model, seed: u64) {
    let mut state = seed;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for step in 0..120 {
        let start = below(model.len());
        let len = [1, 1, 1, 3, model.len() / 9][below(5)];
        let value = (below(3) > 0).then_some(seed << 32 | step);
        for leaf in (start..model.len()).take(len) {
            match value {
                Some(value) => {
                    let cell = tree.blacken(leaf).cell;
                    tree.store_mut().cell_mut(cell).fill(value);
                }
                None => tree.whiten(leaf),
            }
            model[leaf] = value;
        }
    }
}

fn goes_on<S: Shape>(name: &str, shape: S, cell_words: usize) {
    let garbage = vec![0xDEAD_BEEF; shape.leaves() * cell_words];
    let mut rebuilt = Tree::new(shape, WordStore::new(garbage, cell_words));
    let mut model = vec![None; shape.leaves()];
    recolor(&mut rebuilt, &mut model, 1);

    let path = format!("{}/tests/engine/words-1/{name}.words", env!("CARGO_MANIFEST_DIR"));
    let bytes = std::fs::read(path).unwrap();
    let mut words = bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes);
    let root = Color::try_from(words.next().unwrap() as u8).unwrap();
    let mut store = WordStore::new(Vec::from_iter(words), cell_words);
    store.set_root(root);
    assert_eq!(root, rebuilt.store().root());
    assert!(store.memory() == rebuilt.store().memory(), "{name}: today's words differ");

    let mut tree = Tree::new(shape, store);
    for seed in [2, 3] {
        tree.check().unwrap();
        for (leaf, value) in model.iter().enumerate() {
            assert_eq!(tree.get(leaf), value.map(|word| vec![word; cell_words]).as_deref());
        }
        recolor(&mut tree, &mut model, seed);
    }
}

#[test]
fn stored_trees_go_on() {
    goes_on("compact", Compact::new(2_500), 3);
    goes_on("compact_wide", Compact::new(300), 4);
    goes_on("flat", Flat::new(300), 8);
    goes_on("uniform", Uniform::new(4, 5, 1_000), 1);
    goes_on("uniform_wide", Uniform::new(16, 3, 700), 3);
}
