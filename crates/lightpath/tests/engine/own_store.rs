//! The test that the README offers for a store of one's own passes a good store, and fails a bad one.

use std::cell::Cell;

use lightpath::{CellId, Color, Store, StoreMut, Tree, Uniform};

include!("own_store_test.rs");

thread_local! {
    /// The bits of a value that a move loses.
    static LOST_BITS: Cell<u32> = const { Cell::new(0) };
}

struct Cells {
    root: Color,
    values: Vec<u32>,
}

impl Store for Cells {
    fn root(&self) -> Color {
        self.root
    }

    fn history_word(&self, cell: CellId, _: usize) -> u64 {
        self.values[cell.0].into()
    }
}

impl StoreMut for Cells {
    fn set_root(&mut self, color: Color) {
        self.root = color;
    }

    fn set_history_word(&mut self, cell: CellId, _: usize, word: u64) {
        self.values[cell.0] = word as u32;
    }

    fn move_value(&mut self, from: CellId, to: CellId) {
        self.values[to.0] = self.values[from.0] & !LOST_BITS.get();
    }
}

#[test]
fn it_catches_a_move_that_loses_a_bit() {
    LOST_BITS.set(1 << 31);
    let failure = testkit::panic_message(acts_as_a_vec);
    LOST_BITS.set(0);
    let failure = failure.expect("the test fails");
    // A value differs from the model's, which `check` does not see.
    assert!(
        failure.contains("left: `Some(") && failure.contains("minimal failing input"),
        "{failure}"
    );
}

#[test]
fn the_readme_has_the_same_text() {
    assert!(include_str!("../../README.md").contains(include_str!("own_store_test.rs")));
}
