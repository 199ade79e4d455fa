//! The many-trees lemma: large words divided among trees, with either kind of root bits.

use core::ops::Deref;

use folklore::TablesMut;
use lightpath::{Store, Tree};
use wordram::LargeWord;

use super::Word;
use super::few_roots::FewRoots;
use super::geometry::{Geometry, LARGE, Place, TreeShape};
use super::many_roots::{ManyRoots, header_words};
use super::ram::{Ram, RamMut};
use super::segment::Segment;
use crate::error::assert_index;

/// What the header says of an array that is not all-black.
#[derive(Clone, Copy)]
pub(super) struct Forest<W> {
    pub(super) geometry: Geometry<W>,
    /// The address of entry 0.
    start: usize,
    /// `None` with many roots.
    few: Option<FewRoots<W>>,
}

/// The address of entry 0.
#[inline]
pub(super) fn data_start<W: Word>(geometry: &Geometry<W>) -> usize {
    if geometry.has_few_roots() { 0 } else { header_words(geometry) }
}

impl<W: Word> Forest<W> {
    /// A forest of white trees.
    #[inline]
    pub(super) fn new(geometry: Geometry<W>) -> Self {
        let few = if geometry.has_few_roots() { Some(FewRoots::WHITE) } else { None };
        Self { geometry, start: data_start(&geometry), few }
    }

    /// Writes the header of a new forest and the leftover words, and returns the flag.
    #[inline]
    pub(super) fn init(&self, ram: &mut (impl RamMut<Word = W> + ?Sized)) -> bool {
        let geometry = &self.geometry;
        for index in geometry.covered()..geometry.n {
            ram.store(self.start + index, W::ZERO);
        }
        match &self.few {
            _ if geometry.trees == 0 => return false,
            Some(few) => few.store(ram, geometry),
            None => {
                geometry.store(ram);
                ManyRoots::new(ram, geometry).set_count(0);
            }
        }
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(ram: &(impl Ram<Word = W> + ?Sized)) -> Self {
        let geometry = Geometry::load(ram);
        let few =
            if geometry.has_few_roots() { Some(FewRoots::load(ram, &geometry)) } else { None };
        Self { geometry, start: data_start(&geometry), few }
    }

    /// `FLAT` may be set if t = 1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tree<const FLAT: bool, R, P>(
        &self,
        ram: P,
        tree: usize,
    ) -> Tree<TreeShape<W, FLAT>, Segment<P, LARGE>>
    where
        R: Ram<Word = W> + ?Sized,
        P: Deref<Target = R>,
    {
        let geometry = &self.geometry;
        let start = self.start + geometry.first_entry::<FLAT>(Place { tree, leaf: 0 });
        let (root, first) = match &self.few {
            Some(few) => (few.bits.get(tree), few.interchanged(start)),
            None => (ManyRoots::new(&*ram, geometry).color(tree), start),
        };
        Tree::new(geometry.shape(tree), Segment::new(ram, root, start, first))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn read(&self, ram: &(impl Ram<Word = W> + ?Sized), index: usize) -> W {
        assert_index(index, self.geometry.n);
        if self.geometry.t == 1 {
            self.read_as::<true>(ram, index)
        } else {
            self.read_as::<false>(ram, index)
        }
    }

    /// Returns the flag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn write(
        &mut self,
        ram: &mut (impl RamMut<Word = W> + ?Sized),
        index: usize,
        value: W,
    ) -> bool {
        assert_index(index, self.geometry.n);
        if self.geometry.t == 1 {
            self.write_as::<true>(ram, index, value)
        } else {
            self.write_as::<false>(ram, index, value)
        }
    }

    #[inline]
    fn read_as<const FLAT: bool>(&self, ram: &(impl Ram<Word = W> + ?Sized), index: usize) -> W {
        let Some(Place { tree, leaf }) = self.geometry.place::<FLAT>(index) else {
            return ram.load(self.start + index);
        };
        let tree = self.tree::<FLAT, _, _>(ram, tree);
        tree.locate(leaf)
            .map_or(W::ZERO, |cell| ram.load(tree.store().address(cell) + index % LARGE))
    }

    #[inline]
    fn write_as<const FLAT: bool>(
        &mut self,
        ram: &mut (impl RamMut<Word = W> + ?Sized),
        index: usize,
        value: W,
    ) -> bool {
        let Some(place) = self.geometry.place::<FLAT>(index) else {
            ram.store(self.start + index, value);
            return true;
        };
        let mut tree = self.tree::<FLAT, _, _>(&mut *ram, place.tree);
        let old = tree.store().root();
        let blackened = tree.blacken(place.leaf);
        let store = tree.store();
        let address = store.address(blackened.cell);
        let new = store.root();
        let header_lost = store.first_overwritten;
        if blackened.fresh {
            ram.store_large(address, LargeWord::<W, LARGE>::ZERO);
        }
        ram.store(address + index % LARGE, value);
        match &mut self.few {
            Some(few) if new != old || header_lost => {
                return few.finish(ram, &self.geometry, place.tree, new);
            }
            None if new != old => ManyRoots::new(ram, &self.geometry).set_color(place.tree, new),
            _ => {}
        }
        true
    }

    /// The next tree that is not white, in O(1). `cursor` starts at zero.
    pub(super) fn next_nonwhite(
        &self,
        ram: &(impl Ram<Word = W> + ?Sized),
        cursor: &mut usize,
    ) -> Option<usize> {
        let tree = match &self.few {
            Some(few) => few.bits.next_nonwhite(*cursor).inspect(|tree| *cursor = tree + 1),
            None => ManyRoots::new(ram, &self.geometry).next_nonwhite(cursor),
        }?;
        assert!(tree < self.geometry.trees, "damaged memory: there is no tree {tree}");
        Some(tree)
    }
}
