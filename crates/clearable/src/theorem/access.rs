//! The paper's `read` and `write` on a forest: find the tree, ask the engine, and touch the entry.

use core::hint::select_unpredictable;

use lazyblocks::plumbing::rarely;
use lightpath::{Blackened, Color, Store, Tree};

use super::dispatch::IS_FIRMWARE;
use super::forest::Forest;
use super::geometry::{ANY, Geometry, LARGE, Parameters, Place};
use super::many_roots::ManyRoots;
use super::ram::{Ram, RamMut};
use super::segment::Segment;
use super::{Word, few_roots};
use crate::error::assert_index;

impl<W: Word, const T: u32> Forest<W, T> {
    /// Entry `index`.
    ///
    /// Only a first child can be a historian, whose entries are away from home. For any other leaf it
    /// is enough to know the color, which a constant shape finds with hardly a branch. Firmware goes
    /// without that shortcut, to save code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn read(self, ram: &(impl Ram<Word = W> + ?Sized), index: usize) -> W {
        if const { T == ANY || IS_FIRMWARE } {
            return self.locate_and_read(ram, index);
        }
        match self.geometry.place_before_the_end(index) {
            Some(place) if !self.geometry.is_first_child(place) => {
                self.read_at_home(ram, place, self.start + index)
            }
            _ => Self::read_seldom(self.geometry.parameters(), ram, index),
        }
    }

    /// The word at `address` if the leaf at `place` is black, and else zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_at_home(self, ram: &(impl Ram<Word = W> + ?Sized), place: Place, address: usize) -> W {
        let (root, origin) = self.root(ram, place.tree);
        // A few low trees have mixed colors for long, and a branch on them would often be mispredicted.
        // So such a tree is searched as if it were gray, and the result counts only if it is. That
        // loads a word which may be unwritten, but all words of a `Ram` are initialized.
        let searches_any_tree = T == 1 && self.has_few_roots();
        if !searches_any_tree && !root.is_gray() {
            return if root.is_black() { ram.load(address) } else { W::ZERO };
        }
        ram.prefetch(address);
        let segment = Segment::<_, LARGE>::new(ram, Color::Gray, origin);
        let if_gray = Tree::new(self.geometry.complete_shape(), segment).color(0, place.leaf);
        let is_black =
            select_unpredictable(root.is_gray(), if_gray == Color::Black, root.is_black());
        // A white leaf loads word 0 instead, which is in the cache.
        let entry = ram.load(select_unpredictable(is_black, address, 0));
        select_unpredictable(is_black, entry, W::ZERO)
    }

    /// The `parameters` fit in two registers, so the caller need not store a `Forest` for this call.
    #[cold]
    #[inline(never)]
    #[track_caller]
    fn read_seldom(parameters: Parameters, ram: &(impl Ram<Word = W> + ?Sized), index: usize) -> W {
        let geometry = Geometry::constant(parameters).expect("the caller has this shape");
        Self::new(geometry).locate_and_read(ram, index)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn locate_and_read(self, ram: &(impl Ram<Word = W> + ?Sized), index: usize) -> W {
        let Some(place) = self.geometry.place(index) else {
            assert_index(index, self.geometry.n);
            return ram.load(self.start + index);
        };
        let (root, origin) = self.root(ram, place.tree);
        let segment = Segment::<_, LARGE>::new(ram, root.color(), origin);
        let tree = Tree::new(self.geometry.complete_shape(), segment);
        let cell = tree.locate(place.leaf);
        cell.map_or(W::ZERO, |cell| ram.load(tree.store().address(cell) + index % LARGE))
    }

    /// Sets entry `index`, and returns the flag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn write(
        self,
        ram: &mut (impl RamMut<Word = W> + ?Sized),
        index: usize,
        value: W,
    ) -> bool {
        let (geometry, home) = (self.geometry, self.start.wrapping_add(index));
        let Some(place) = geometry.place(index) else {
            rarely();
            assert_index(index, geometry.n);
            ram.store(home, value);
            return true;
        };
        prefetch_large_word(ram, home - index % LARGE);
        // A recoloring may overwrite the header of few roots, so their colors are kept in hand.
        let ((root, origin), few) = if self.has_few_roots() {
            let colors = few_roots::colors(ram);
            (few_roots::root(colors, geometry, place.tree), Some(*colors))
        } else {
            (self.root(ram, place.tree), None)
        };
        let old = root.color();
        // The first write makes the padding black, and then the tree can pass for complete.
        let shape = if old == Color::White {
            geometry.shape(place.tree)
        } else {
            geometry.complete_shape()
        };
        let mut tree = Tree::new(shape, Segment::<_, LARGE>::new(&mut *ram, old, origin));
        let Blackened { cell, fresh } = tree.blacken(place.leaf);

        let segment = tree.store();
        let mut address = home;
        if geometry.is_first_child(place) {
            rarely();
            address = segment.address(cell) + index % LARGE;
        }
        if !fresh {
            ram.store(address, value);
            return true;
        }
        let (new, header_lost) = (segment.root(), segment.header_lost);
        ram.zero::<LARGE>(address - index % LARGE);
        ram.store(address, value);

        match few {
            Some(colors) if new == Color::Black || header_lost => {
                let parameters = geometry.parameters();
                return few_roots::restore_header(ram, parameters, colors, place.tree, new);
            }
            _ if new == old => {}
            Some(_) => few_roots::turn_gray(ram, place.tree),
            None => ManyRoots::new(ram, geometry).set_color(place.tree, new),
        }
        true
    }
}

/// Starts loading each cache line of the large word at `address`, which a first write fills.
#[cfg_attr(not(debug_assertions), inline(always))]
fn prefetch_large_word<W: Word>(ram: &(impl Ram<Word = W> + ?Sized), address: usize) {
    let words_per_line = 64 / size_of::<W>();
    for line in 0..=(LARGE - 1).div_ceil(words_per_line) {
        ram.prefetch(address + (line * words_per_line).min(LARGE - 1));
    }
}
