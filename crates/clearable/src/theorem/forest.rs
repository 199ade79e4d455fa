//! The many-trees lemma: large words divided among trees, with either kind of root bits.

use core::ops::Deref;

use folklore::TablesMut;
use lightpath::{Store, Tree, Uniform};
use wordram::LargeWord;

use super::Word;
use super::few_roots::FewRoots;
use super::geometry::{Geometry, LARGE, Place};
use super::many_roots::{ManyRoots, header_words};
use super::ram::{Ram, RamMut};
use super::segment::Segment;
use crate::error::assert_index;

/// What one operation has read from the header of an array that is not all-black.
#[derive(Clone, Copy, Debug)]
pub(super) struct Forest<W: Word> {
    pub(super) geometry: Geometry<W>,
    /// `None` with many roots.
    few: Option<FewRoots<W>>,
}

/// The address of entry 0.
pub(super) fn data_start<W: Word>(geometry: &Geometry<W>) -> usize {
    if geometry.has_few_roots() { 0 } else { header_words(geometry) }
}

impl<W: Word> Forest<W> {
    /// Writes the header and the leftover words, and returns the flag.
    pub(super) fn init(ram: &mut (impl RamMut<Word = W> + ?Sized), geometry: Geometry<W>) -> bool {
        for index in geometry.covered()..geometry.n {
            ram.store(data_start(&geometry) + index, W::ZERO);
        }
        if geometry.trees == 0 {
            return false;
        }
        if geometry.has_few_roots() {
            FewRoots::default().store(ram, &geometry);
        } else {
            geometry.store(ram);
            ManyRoots::new(ram, &geometry).set_count(0);
        }
        true
    }

    pub(super) fn open(ram: &(impl Ram<Word = W> + ?Sized)) -> Self {
        let geometry = Geometry::load(ram);
        Self { geometry, few: geometry.has_few_roots().then(|| FewRoots::load(ram)) }
    }

    #[inline]
    pub(super) fn tree<R, P>(&self, ram: P, tree: usize) -> Tree<Uniform, Segment<P, LARGE>>
    where
        R: Ram<Word = W> + ?Sized,
        P: Deref<Target = R>,
    {
        let geometry = &self.geometry;
        let shape = geometry.shape(tree);
        let start = data_start(geometry) + geometry.first_entry(Place { tree, leaf: 0 });
        let (root, first) = match &self.few {
            Some(few) => (few.bits.get(tree), few.interchanged(geometry, start)),
            None => (ManyRoots::new(&*ram, geometry).color(tree), start),
        };
        Tree::new(shape, Segment { ram, root, start, first })
    }

    #[track_caller]
    pub(super) fn read(&self, ram: &(impl Ram<Word = W> + ?Sized), index: usize) -> W {
        assert_index(index, self.geometry.n);
        let Some(Place { tree, leaf }) = self.geometry.place(index) else {
            return ram.load(data_start(&self.geometry) + index);
        };
        let tree = self.tree(ram, tree);
        tree.locate(leaf)
            .map_or(W::ZERO, |cell| ram.load(tree.store().address(cell) + index % LARGE))
    }

    /// Returns the flag.
    #[track_caller]
    pub(super) fn write(
        self,
        ram: &mut (impl RamMut<Word = W> + ?Sized),
        index: usize,
        value: W,
    ) -> bool {
        let geometry = &self.geometry;
        assert_index(index, geometry.n);
        let Some(place) = geometry.place(index) else {
            ram.store(data_start(geometry) + index, value);
            return true;
        };
        let mut tree = self.tree(&mut *ram, place.tree);
        let old = tree.store().root();
        let blackened = tree.blacken(place.leaf);
        let (address, new) = (tree.store().address(blackened.cell), tree.store().root());
        if blackened.fresh {
            ram.store_large(address, LargeWord::<W, LARGE>::ZERO);
        }
        ram.store(address + index % LARGE, value);
        match self.few {
            Some(few) if blackened.fresh => return few.finish(ram, geometry, place.tree, new),
            None if new != old => ManyRoots::new(ram, geometry).set_color(place.tree, new),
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
        match &self.few {
            Some(few) => few.bits.next_nonwhite(*cursor).inspect(|tree| *cursor = tree + 1),
            None => ManyRoots::new(ram, &self.geometry).next_nonwhite(cursor),
        }
    }
}
