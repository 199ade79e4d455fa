//! The costs in the README that the oracle does not check after each operation.

use lightpath::{Compact, Shape, Tree, Uniform};
use proptest::collection::vec;
use proptest::prelude::*;
use testkit::oracles::engine::checking_store::{CheckingStore, Contents};

type Checked<S> = Tree<S, CheckingStore>;

fn take<S: Shape>(tree: &mut Checked<S>, leaf: usize) {
    let cell = tree.blacken(leaf).cell;
    tree.store_mut().cells[cell.0] = Contents::Value(leaf);
}

/// A tree with those `black` leaves, whose store has counted nothing yet.
fn tree_with<S: Shape>(shape: S, black: impl IntoIterator<Item = usize>) -> Checked<S> {
    let mut tree = Tree::new(shape, CheckingStore::new(shape.leaves()));
    black.into_iter().for_each(|leaf| take(&mut tree, leaf));
    let store = tree.store_mut();
    *store =
        CheckingStore { root: store.root, cells: store.cells.clone(), ..CheckingStore::new(0) };
    tree
}

#[test]
fn taking_slots_in_order_moves_few_values_and_taking_any_moves_two_each() {
    let slots = 5_000;
    let moves_per_slot = |next: fn(&Checked<Compact>) -> Option<usize>| {
        let mut tree = tree_with(Compact::new(slots), []);
        while let Some(leaf) = next(&tree) {
            take(&mut tree, leaf);
        }
        tree.store().moves as f64 / slots as f64
    };
    let in_order = moves_per_slot(|tree| tree.next_white(0));
    assert!((1.0 / 17.0..1.0 / 15.0).contains(&in_order), "{in_order}");
    let any = moves_per_slot(Tree::any_white);
    assert!((1.8..2.2).contains(&any), "{any}");
}

#[test]
fn a_reset_touches_no_cell() {
    let mut tree = tree_with(Compact::new(5_000), (0..5_000).step_by(7));
    tree.reset();
    assert_eq!((tree.store().accesses.get(), tree.store().moves), (0, 0));
}

#[test]
fn check_reads_one_cell_in_64_at_worst() {
    let tree = tree_with(Compact::new(3_200), (0..3_200).step_by(2));
    tree.check().unwrap();
    assert_eq!(tree.store().read.borrow().len(), 3_200 / 64);
}

const HEIGHT: usize = 5;

proptest! {
    #![proptest_config(testkit::seeded(100))]

    #[test]
    fn whole_tree_calls_follow_the_light_paths(black in vec(0..1_000_usize, 1..300)) {
        let mut tree = tree_with(Uniform::new(4, HEIGHT as u32, 1_000), black);
        tree.any_black();
        prop_assert!(tree.store().read.take().len() <= 2 * HEIGHT);

        tree.store().accesses.set(0);
        let paths = tree.light_paths().count();
        prop_assert!(tree.store().accesses.take() <= 8 * HEIGHT * paths);

        tree.blacken_all(|_, _| {});
        prop_assert!(tree.store().accesses.get() <= HEIGHT * paths);
        prop_assert!(tree.store().moves <= paths);
    }

    #[test]
    fn a_history_keeps_within_its_bits(black in vec(0..1_000_usize, 1..300)) {
        let shape = Uniform::new(8, 5, 1_000);
        prop_assert_eq!(shape.history_bits(), 64 + 16);
        for cell in &tree_with(shape, black).store().cells {
            if let Contents::History(words) = cell {
                prop_assert!(words.len() <= 2 && words.get(1).is_none_or(|last| last >> 16 == 0));
            }
        }
    }
}
