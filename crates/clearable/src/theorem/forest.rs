//! The many-trees lemma: large words divided among trees, with either kind of root bits.

use core::ops::Deref;

use folklore::TablesMut;
use lightpath::Tree;

use super::geometry::{ANY, Geometry, LARGE, Parameters, Place, TreeShape};
use super::many_roots::{ManyRoots, header_words};
use super::ram::{Ram, RamMut};
use super::root_bits::{RootBits, RootCode};
use super::segment::{Origin, Segment};
use super::{Word, few_roots};
use crate::Error;

/// What n and t say of an array that is not all-black. The colors of its roots are in the memory.
#[derive(Clone, Copy)]
pub(super) struct Forest<W, const T: u32 = ANY> {
    pub(super) geometry: Geometry<W, T>,
    /// The address of entry 0, which is zero exactly with few roots.
    pub(super) start: usize,
}

impl<W: Word> Forest<W> {
    #[inline]
    pub(super) fn open(ram: &(impl Ram<Word = W> + ?Sized)) -> Self {
        Self::new(Geometry::decode(Parameters::load(ram)))
    }

    /// The words of memory that the array takes.
    #[inline]
    pub(super) fn words(self) -> Result<usize, Error> {
        let n = self.geometry.n;
        n.checked_add(self.start).ok_or(Error::TooManyWords { n, most: usize::MAX - self.start })
    }

    /// Writes the header of a forest of white trees and the leftover words, and returns the flag.
    #[inline]
    pub(super) fn init(self, ram: &mut (impl RamMut<Word = W> + ?Sized)) -> bool {
        let geometry = self.geometry;
        for index in geometry.covered()..geometry.n {
            ram.store(self.start + index, W::ZERO);
        }
        if geometry.covered() == 0 {
            return false;
        }
        if self.has_few_roots() {
            few_roots::store_header(ram, geometry.parameters(), [W::ZERO; 4]);
        } else {
            geometry.parameters().store(ram);
            ManyRoots::new(ram, geometry).set_count(0);
        }
        true
    }

    /// The next tree that is not white, in O(1). `cursor` starts at zero.
    pub(super) fn next_nonwhite(
        self,
        ram: &(impl Ram<Word = W> + ?Sized),
        cursor: &mut usize,
    ) -> Option<usize> {
        let tree = if self.has_few_roots() {
            few_roots::colors(ram).next_nonwhite(*cursor).inspect(|tree| *cursor = tree + 1)
        } else {
            ManyRoots::new(ram, self.geometry).next_nonwhite(cursor)
        }?;
        assert!(tree < self.geometry.trees(), "damaged memory: there is no tree {tree}");
        Some(tree)
    }
}

impl<W: Word, const T: u32> Forest<W, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(geometry: Geometry<W, T>) -> Self {
        Self { geometry, start: if geometry.has_few_roots() { 0 } else { header_words(geometry) } }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_few_roots(self) -> bool {
        self.start == 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn root(
        self,
        ram: &(impl Ram<Word = W> + ?Sized),
        tree: usize,
    ) -> (RootCode, Origin) {
        if self.has_few_roots() {
            return few_roots::root(few_roots::colors(ram), self.geometry, tree);
        }
        let start = self.start + self.geometry.first_entry(Place { tree, leaf: 0 });
        (ManyRoots::new(ram, self.geometry).root_code(tree), Origin { start, first: start })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tree<R, P>(self, ram: P, tree: usize) -> Tree<TreeShape<W, T>, Segment<P, LARGE>>
    where
        R: Ram<Word = W> + ?Sized,
        P: Deref<Target = R>,
    {
        let (root, origin) = self.root(&*ram, tree);
        Tree::new(self.geometry.shape(tree), Segment::new(ram, root.color(), origin))
    }
}
