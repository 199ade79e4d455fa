//! Whole stretches of entries, for the calls of `WordArray` that pass over all of them.

use core::iter::{from_fn, once};
use core::ops::Range;

use lightpath::{CellId, Color, Shape, Store};

use super::Word;
use super::forest::Forest;
use super::geometry::{LARGE, Place};
use super::many_roots::ManyRoots;

/// Consecutive entries that lie side by side in the memory, or else are all unwritten.
pub(super) struct Stretch {
    pub(super) entries: Range<usize>,
    /// The address of the first; `None` if they are unwritten.
    pub(super) address: Option<usize>,
}

impl Stretch {
    /// Where the entries are; `None` if they are unwritten.
    pub(super) fn addresses(&self) -> Option<Range<usize>> {
        self.address.map(|address| address..address + self.entries.len())
    }
}

impl<W: Word> Forest<W> {
    /// A stretch with the entry at `index`, which is below n. O(t).
    pub(super) fn stretch(self, memory: &[W], index: usize) -> Stretch {
        match self.geometry.place(index) {
            Some(place) => self.stretch_from(memory, place),
            None => self.leftovers(),
        }
    }

    fn leftovers(self) -> Stretch {
        let entries = self.geometry.covered()..self.geometry.n;
        Stretch { address: Some(self.start + entries.start), entries }
    }

    fn stretch_from(self, memory: &[W], place: Place) -> Stretch {
        let (tree, leaf) = (self.tree(memory, place.tree), place.leaf);
        let (first, leaves) = (self.geometry.first_entry(place), tree.shape().leaves());
        let address = tree.locate(leaf).map(|cell| tree.store().address(cell));
        let end = match address {
            None => tree.next_black(leaf).unwrap_or(leaves),
            Some(address) if address != self.start + first => leaf + 1,
            Some(_) if tree.store().root() == Color::Black => leaves,
            Some(_) => {
                // The next first child may be a historian, whose entries are elsewhere.
                let (degree, _) = self.geometry.degree_and_height();
                tree.next_white(leaf).unwrap_or(leaves).min((leaf + 1).next_multiple_of(degree))
            }
        };
        Stretch { entries: first..first + (end - leaf) * LARGE, address }
    }

    /// The stretches that hold written entries, in any order. O(t) for each.
    pub(super) fn written_stretches(self, memory: &[W]) -> impl Iterator<Item = Stretch> {
        let in_trees = self.nonwhite_trees(memory).flat_map(move |tree| {
            let (engine, mut from) = (self.tree(memory, tree), 0);
            from_fn(move || {
                let leaf = engine.next_black(from)?;
                let stretch = self.stretch_from(memory, Place { tree, leaf });
                from = leaf + stretch.entries.len() / LARGE;
                Some(stretch)
            })
        });
        once(self.leftovers()).chain(in_trees)
    }

    fn nonwhite_trees(self, memory: &[W]) -> impl Iterator<Item = usize> {
        let mut cursor = 0;
        from_fn(move || self.next_nonwhite(memory, &mut cursor))
    }

    /// Makes `target` the same array as `source`, by copying only the words that mean something.
    pub(super) fn copy(self, source: &[W], target: &mut [W]) {
        let copy = |target: &mut [W], addresses: Range<usize>| {
            target[addresses.clone()].copy_from_slice(&source[addresses]);
        };
        if self.has_few_roots() {
            copy(target, 0..LARGE);
        } else {
            self.init(target);
        }
        for tree in self.nonwhite_trees(source) {
            let engine = self.tree(source, tree);
            if !self.has_few_roots() {
                ManyRoots::new(&mut *target, self.geometry).set_color(tree, engine.store().root());
            }
            for path in engine.light_paths() {
                let history = engine.store().address(CellId(path.historian));
                copy(target, history..history + LARGE);
            }
        }
        for addresses in self.written_stretches(source).filter_map(|it| it.addresses()) {
            copy(target, addresses);
        }
    }
}
