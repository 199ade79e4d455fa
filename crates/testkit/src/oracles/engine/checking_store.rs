//! A store that fails when the engine breaks its side of the contract.

use std::cell::{Cell, RefCell};

use lightpath::{CellId, Color, Store, StoreMut};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Contents {
    /// Not written since the reset, or no longer in use.
    Stale,
    /// The words written so far.
    History(Vec<u64>),
    /// The value of this leaf.
    Value(usize),
}

#[derive(Clone, Debug)]
pub struct CheckingStore {
    pub root: Color,
    pub cells: Vec<Contents>,
    pub accesses: Cell<usize>,
    pub moves: usize,
    /// The cells whose histories were read, and those whose histories were written.
    pub read: RefCell<Vec<CellId>>,
    pub written: Vec<CellId>,
}

impl CheckingStore {
    pub fn new(leaves: usize) -> Self {
        Self {
            root: Color::White,
            cells: vec![Contents::Stale; leaves],
            accesses: Cell::new(0),
            moves: 0,
            read: RefCell::default(),
            written: Vec::new(),
        }
    }
}

/// Only the few cells of one operation are of interest.
fn note(cells: &mut Vec<CellId>, cell: CellId) {
    if cells.len() < 64 && !cells.contains(&cell) {
        cells.push(cell);
    }
}

impl Store for CheckingStore {
    fn root(&self) -> Color {
        self.root
    }

    fn history_word(&self, cell: CellId, index: usize) -> u64 {
        self.accesses.update(|count| count + 1);
        note(&mut self.read.borrow_mut(), cell);
        match &self.cells[cell.0] {
            Contents::History(words) => words[index],
            other => panic!("{cell:?} was read as a history but holds {other:?}"),
        }
    }
}

impl StoreMut for CheckingStore {
    fn set_root(&mut self, color: Color) {
        self.root = color;
    }

    fn set_history_word(&mut self, cell: CellId, index: usize, word: u64) {
        self.accesses.update(|count| count + 1);
        note(&mut self.written, cell);
        match &mut self.cells[cell.0] {
            Contents::History(words) if index < words.len() => words[index] = word,
            Contents::History(words) if index == words.len() => words.push(word),
            other => {
                assert_eq!(index, 0, "a history was begun in its middle");
                *other = Contents::History(vec![word]);
            }
        }
    }

    fn move_value(&mut self, from: CellId, to: CellId) {
        self.moves += 1;
        let moved = std::mem::replace(&mut self.cells[from.0], Contents::Stale);
        assert!(
            matches!(moved, Contents::Value(_)) && from != to,
            "{moved:?} was moved from {from:?} to {to:?}"
        );
        self.cells[to.0] = moved;
    }
}
