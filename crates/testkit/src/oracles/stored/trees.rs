//! A tree's words as one more form: the number of leaves, the root's color, and then the cells.

use lightpath::{Color, Compact, Flat, Shape, Store, Tree, Uniform, WordStore};

use super::forms::{Contents, Form};
use crate::{expect, expect_items};

macro_rules! forms {
    ($($name:literal, $most:literal: $shape:expr;)*) => {
        pub const TREE_FORMS: &[Form] = &[$(Form {
            name: $name,
            write: |contents, _| write($shape(contents.len.min($most)).unwrap(), contents),
            read: |bytes, _| read(bytes, |leaves| $shape(leaves).ok()).is_some(),
        }),*];
    };
}

forms! {
    "a Compact tree", 4_000: Compact::try_new;
    "a Flat tree", 512: Flat::try_new;
    "a binary tree", 64: |leaves| Uniform::try_new(2, 6, leaves);
    "a tree of degree 8", 512: |leaves| Uniform::try_new(8, 3, leaves);
}

fn write(shape: impl Shape, contents: &Contents) -> Vec<u8> {
    let (leaves, width) = (shape.leaves(), shape.history_words());
    let blank = Tree::new(shape, WordStore::new(vec![0; leaves * width], width));
    let tree = contents.written(blank, |tree, leaf, value| {
        let run = leaf % leaves..leaves.min(leaf % leaves + 1 + value.count_ones() as usize);
        tree.fill_range(run, &vec![value; width]);
    });
    let header = [leaves as u64, u8::from(tree.store().root()).into()];
    header.iter().chain(tree.store().memory()).flat_map(|word| word.to_le_bytes()).collect()
}

/// Words that pass `check` must be a tree like any other.
fn read<S: Shape>(bytes: &[u8], shape: fn(usize) -> Option<S>) -> Option<()> {
    let mut words = bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes);
    let shape = shape(words.next()?.try_into().ok()?)?;
    let root = Color::try_from(u8::try_from(words.next()?).ok()?).ok()?;
    let (leaves, width) = (shape.leaves(), shape.history_words());
    let mut store = WordStore::new(Vec::from_iter(words), width);
    store.set_root(root);
    let mut tree = Tree::try_new(shape, store).ok()?;
    tree.check().ok()?;

    let first_words = |tree: &Tree<S, WordStore<Vec<u64>>>| {
        Vec::from_iter((0..leaves).map(|leaf| Some(tree.get(leaf)?[0])))
    };
    let mut model = first_words(&tree);
    let black = (0..leaves).filter(|&leaf| model[leaf].is_some());
    expect_items("black_leaves", tree.black_leaves(), black);
    expect!(tree.next_white(0), model.iter().position(Option::is_none));
    // These steps change light paths.
    for step in 0..12 {
        match (step % 3, tree.any_white(), tree.any_black()) {
            (0 | 1, Some(leaf), _) => {
                assert!(tree.insert(leaf, &vec![step; width]));
                model[leaf] = Some(step);
            }
            (_, _, Some(leaf)) => {
                let run = leaf..leaves.min(leaf + step as usize);
                tree.whiten_range(run.clone());
                model[run].fill(None);
            }
            _ => {}
        }
    }
    expect!(tree.check(), Ok(()));
    expect_items("the values", first_words(&tree), model);
    Some(())
}
