//! The paper's closing remark: iteration over the written positions.

use core::iter::FusedIterator;
use core::mem;
use core::ops::Range;

use super::Word;
use super::forest::Forest;
use super::geometry::{LARGE, Place};
use super::ram::Ram;

/// The positions that may have been written since [`init`](super::init), each once, in any order.
///
/// The array knows only which large words were written, so this lists all 22 positions of each, and
/// the n mod 22 leftover ones. The trees are walked depth-first, in O(1) for each written large
/// word and each gray node, whatever `n` is. `n` is an argument because all-black memory does not
/// store it.
///
/// # Panics
/// If `n` exceeds `memory` or differs from what the header holds.
///
/// ```
/// use clearable::theorem::{init, write, written};
///
/// let mut memory = [7_u16; 2_200];
/// let mut flag = init(&mut memory, 2_200, 2)?;
/// write(&mut memory, &mut flag, 50, 0);
/// assert!(written(&memory, flag, 2_200).eq(44..66));
/// # Ok::<(), clearable::Error>(())
/// ```
#[track_caller]
pub fn written<W: Word>(memory: &[W], flag: bool, n: usize) -> Written<'_, W> {
    assert!(n <= memory.len(), "{} words of memory cannot hold {n} entries", memory.len());
    Written { memory, walk: Walk::new(memory, flag, n) }
}

/// The iterator that [`written`] returns.
#[derive(Clone)]
pub struct Written<'a, W: Word> {
    memory: &'a [W],
    walk: Walk<W>,
}

impl<W: Word> Iterator for Written<'_, W> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.walk.next(self.memory)
    }

    #[inline]
    fn fold<T, F: FnMut(T, usize) -> T>(mut self, mut folded: T, mut fold: F) -> T {
        loop {
            folded = mem::take(&mut self.walk.positions).fold(folded, &mut fold);
            if self.walk.advance(self.memory).is_none() {
                return folded;
            }
        }
    }
}

impl<W: Word> FusedIterator for Written<'_, W> {}

impl<W: Word> core::fmt::Debug for Written<'_, W> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Written").finish_non_exhaustive()
    }
}

#[derive(Clone)]
pub(super) struct Walk<W: Word> {
    /// `None` if all is black.
    forest: Option<Forest<W>>,
    positions: Range<usize>,
    /// The current tree, and the place in it.
    inside: Option<(usize, lightpath::Walk)>,
    root_cursor: usize,
}

impl<W: Word> Walk<W> {
    #[track_caller]
    pub(super) fn new(ram: &(impl Ram<Word = W> + ?Sized), flag: bool, n: usize) -> Self {
        let forest = if flag { Some(Forest::open(ram)) } else { None };
        // The positions from `plain` on lie in no tree, and are always listed.
        let (stored, plain) = match &forest {
            Some(forest) => (forest.geometry.n, forest.geometry.covered()),
            None => (n, 0),
        };
        assert!(stored == n, "the array has {stored} entries, not {n}");
        Self { forest, positions: plain..n, inside: None, root_cursor: 0 }
    }

    #[inline]
    pub(super) fn next(&mut self, ram: &(impl Ram<Word = W> + ?Sized)) -> Option<usize> {
        if self.positions.is_empty() {
            self.advance(ram)?;
        }
        self.positions.next()
    }

    /// Finds more positions, once these are used up; `None` at the end.
    fn advance(&mut self, ram: &(impl Ram<Word = W> + ?Sized)) -> Option<()> {
        while self.positions.is_empty() {
            let forest = self.forest.as_ref()?;
            let Some((tree, walk)) = &mut self.inside else {
                let tree = forest.next_nonwhite(ram, &mut self.root_cursor)?;
                self.inside = Some((tree, lightpath::Walk::new(0)));
                continue;
            };
            match forest.tree(ram, *tree).step(walk) {
                Some(leaves) => {
                    let first =
                        forest.geometry.first_entry(Place { tree: *tree, leaf: leaves.start });
                    self.positions = first..first + leaves.len() * LARGE;
                }
                None => self.inside = None,
            }
        }
        Some(())
    }
}
