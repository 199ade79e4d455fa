//! A ready store over 64-bit words.

use core::ops::Range;

use lazyblocks::memory::prefetch;

use crate::{CellId, Color, Store, StoreMut};

/// A [`Store`] whose cells are runs of words in a `Vec`, a slice, an array or a mapped file.
///
/// A cell holds one of your values, or a history. So it needs at least
/// [`history_words`](crate::Shape::history_words) words. A tree on it has [`get`](crate::Tree::get),
/// [`get_mut`](crate::Tree::get_mut) and [`insert`](crate::Tree::insert). The store never allocates,
/// and all its methods but the move of a value, which copies one cell, are O(1).
///
/// Its words and its root's color are a [stored format](crate#storing-a-tree):
///
/// ```
/// use lightpath::{Color, Compact, Store, Tree, WordStore};
///
/// let garbage = [0xDEAD_BEEF; 2 * 100];
/// let mut tree = Tree::new(Compact::new(100), WordStore::new(garbage, 2));
/// tree.insert(42, &[4, 2]);
/// let (root, words) = (u8::from(tree.store().root()), tree.into_store().into_memory());
///
/// // Later, and on memory that is only readable.
/// let mut store = WordStore::new(&words[..], 2);
/// store.set_root(Color::try_from(root)?);
/// assert_eq!(Tree::try_new(Compact::new(100), store)?.get(42), Some(&[4, 2][..]));
/// # Ok::<(), lightpath::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct WordStore<M> {
    memory: M,
    pub(crate) cell_words: usize,
    root: Color,
}

impl<M> WordStore<M> {
    /// Cells of `cell_words` words each in `memory`, whatever it holds. Words after the last whole
    /// cell are not used.
    ///
    /// The root is white, and is not kept in the memory. To open a tree again, as in a file, save
    /// [`root`](Store::root) and give it to [`set_root`](Self::set_root).
    #[inline]
    pub const fn new(memory: M, cell_words: usize) -> Self {
        Self { memory, cell_words, root: Color::White }
    }

    /// Gives the root the `color` that was saved with the memory, which may be read-only.
    #[inline]
    pub fn set_root(&mut self, color: Color) {
        self.root = color;
    }

    /// The memory.
    #[inline]
    pub fn memory(&self) -> &M {
        &self.memory
    }

    /// The memory, to lengthen it before a tree [grows](crate::Tree::resize), or to shorten it
    /// after one has shrunk.
    #[inline]
    pub fn memory_mut(&mut self) -> &mut M {
        &mut self.memory
    }

    /// Gives the memory back.
    pub fn into_memory(self) -> M {
        self.memory
    }
}

impl<M: AsRef<[u64]>> WordStore<M> {
    /// The words of `cell`.
    ///
    /// # Panics
    /// If the memory has no such cell.
    #[inline]
    #[track_caller]
    pub fn cell(&self, cell: CellId) -> &[u64] {
        &self.memory.as_ref()[self.words_of(cell)]
    }

    /// Starts loading a cell, which may be any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn prefetch(&self, cell: CellId) {
        prefetch(self.memory.as_ref().as_ptr().wrapping_add(cell.0.wrapping_mul(self.cell_words)));
    }

    /// `cell`, for one that the tree named. Its place cannot overflow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn words(&self, cell: CellId) -> &[u64] {
        &self.memory.as_ref()[cell.0 * self.cell_words..][..self.cell_words]
    }

    #[inline]
    #[track_caller]
    fn words_of(&self, cell: CellId) -> Range<usize> {
        let start = cell.0.checked_mul(self.cell_words);
        let words = start.and_then(|start| Some(start..start.checked_add(self.cell_words)?));
        match words {
            Some(words) if words.end <= self.memory.as_ref().len() => words,
            _ => no_such_cell(cell, self.cell_count().unwrap_or(0)),
        }
    }
}

impl<M: AsRef<[u64]> + AsMut<[u64]>> WordStore<M> {
    /// The words of `cell`, for writing.
    ///
    /// # Panics
    /// If the memory has no such cell.
    #[inline]
    #[track_caller]
    pub fn cell_mut(&mut self, cell: CellId) -> &mut [u64] {
        let words = self.words_of(cell);
        &mut self.memory.as_mut()[words]
    }

    /// As `words`, for writing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn words_mut(&mut self, cell: CellId) -> &mut [u64] {
        &mut self.memory.as_mut()[cell.0 * self.cell_words..][..self.cell_words]
    }
}

#[cold]
#[track_caller]
fn no_such_cell(CellId(cell): CellId, cells: usize) -> ! {
    panic!("cell {cell} is out of range for a store of {cells} cells")
}

impl<M: AsRef<[u64]>> Store for WordStore<M> {
    #[inline]
    fn root(&self) -> Color {
        self.root
    }

    #[inline]
    fn history_word(&self, cell: CellId, index: usize) -> u64 {
        // A tree has made sure that a history fits in a cell, so one check of bounds is enough.
        self.memory.as_ref()[cell.0 * self.cell_words + index]
    }

    #[inline]
    fn cell_count(&self) -> Option<usize> {
        Some(self.memory.as_ref().len().checked_div(self.cell_words).unwrap_or(0))
    }

    #[inline]
    fn cell_bits(&self) -> Option<usize> {
        Some(self.cell_words.saturating_mul(64))
    }
}

impl<M: AsRef<[u64]> + AsMut<[u64]>> StoreMut for WordStore<M> {
    #[inline]
    fn set_root(&mut self, color: Color) {
        self.root = color;
    }

    #[inline]
    fn set_history_word(&mut self, cell: CellId, index: usize, word: u64) {
        self.memory.as_mut()[cell.0 * self.cell_words + index] = word;
    }

    #[inline]
    fn move_value(&mut self, from: CellId, to: CellId) {
        let (from, to) = (from.0 * self.cell_words, to.0 * self.cell_words);
        self.memory.as_mut().copy_within(from..from + self.cell_words, to);
    }
}
