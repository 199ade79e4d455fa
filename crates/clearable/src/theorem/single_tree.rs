//! The two single-tree lemmas.

use core::marker::PhantomData;
use core::ops::Deref;

use lightpath::{Color, Shape, Store, Tree, Uniform};

use super::Word;
use super::ram::{Ram, RamMut};
use super::segment::{Origin, Segment};
use crate::Error;
use crate::error::{assert_index, or_panic};

/// The paper's basic structure: one tree of degree d and height t, with a word for each leaf. It
/// stores n ≤ d^t words in n·w + 2 bits.
///
/// This value holds only the parameters d and t. The state is the caller's `memory` and the two
/// bits of `root`. A partial tree keeps n in its first word until the first write, and then needs
/// it no more.
///
/// ```
/// use clearable::theorem::SingleTree;
///
/// let tree = SingleTree::<u32>::new(4, 4);
/// let mut memory = [0xBAD; 200];
/// let mut root = tree.init(&mut memory, 200)?;
/// tree.write(&mut memory, &mut root, 150, 7);
/// assert_eq!((tree.read(&memory, root, 150), tree.read(&memory, root, 0)), (7, 0));
/// assert_eq!(tree.next_written(&memory, root, 200, 0), Some(150));
/// # Ok::<(), clearable::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SingleTree<W> {
    complete: Uniform,
    word: PhantomData<W>,
}

impl<W: Word> SingleTree<W> {
    /// The parameters for degree `d` and height `t`. O(1).
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(d: usize, t: usize) -> Self {
        or_panic(Self::try_new(d, t))
    }

    /// The parameters for degree `d` and height `t`. O(1).
    ///
    /// # Errors
    /// Unless `d` is a power of two from 2 on, `t` is at least 1, and 2dt is at most w.
    pub fn try_new(d: usize, t: usize) -> Result<Self, Error> {
        let refusal = Error::TreeShape { d, t, word_bits: W::BITS };
        // A history has 2dt bits, and must fit in one word.
        if d < 2 || d.saturating_mul(t) > W::BITS as usize / 2 {
            return Err(refusal);
        }
        let complete = Uniform::try_new(d, t as u32, d.pow(t as u32)).map_err(|_| refusal)?;
        Ok(Self { complete, word: PhantomData })
    }

    /// Makes `memory` an array of `n` zeros and returns the root's color. It writes at most one word.
    ///
    /// # Errors
    /// If `n` exceeds d^t or `memory`. The memory is unchanged then.
    pub fn init(&self, memory: &mut [W], n: usize) -> Result<Color, Error> {
        if n > self.complete.leaves() {
            return Err(Error::TooManyWords { n, most: self.complete.leaves() });
        }
        if n > memory.len() {
            return Err(Error::MemoryTooShort { needed: n, given: memory.len() });
        }
        if n > 0 {
            memory.store_number(0, n);
        }
        Ok(Color::White)
    }

    /// Entry `index`, which must be below n. O(t).
    ///
    /// # Panics
    /// If `index` is past `memory` or d^t. Another bad index gives a wrong value.
    #[track_caller]
    pub fn read(&self, memory: &[W], root: Color, index: usize) -> W {
        assert_index(index, memory.len());
        self.tree(memory, root, self.complete.leaves())
            .locate(index)
            .map_or(W::ZERO, |cell| memory[cell.0])
    }

    /// Sets entry `index`, which must be below n, to `value`. O(t).
    ///
    /// # Panics
    /// If `index` is past `memory` or d^t. Another bad index panics or writes past the array.
    #[track_caller]
    pub fn write(&self, memory: &mut [W], root: &mut Color, index: usize, value: W) {
        assert_index(index, memory.len());
        // After the first write the padding is black, and the tree can pass for complete.
        let n = if *root == Color::White { memory.load_number(0) } else { self.complete.leaves() };
        let mut tree = self.tree(&mut *memory, *root, n);
        let cell = tree.blacken(index).cell;
        *root = tree.store().root();
        memory[cell.0] = value;
    }

    /// The first written position at or after `from`, exactly. O(t).
    ///
    /// # Panics
    /// If `n` exceeds d^t.
    #[track_caller]
    pub fn next_written(&self, memory: &[W], root: Color, n: usize, from: usize) -> Option<usize> {
        self.tree(memory, root, n).next_black(from)
    }

    #[track_caller]
    fn tree<P>(&self, ram: P, root: Color, n: usize) -> Tree<Uniform, Segment<P, 1>>
    where
        P: Deref<Target = [W]>,
    {
        let shape = Uniform::new(1 << self.complete.upper_degree_log2(), self.complete.height(), n);
        Tree::new(shape, Segment::new(ram, root, Origin { start: 0, first: 0 }))
    }
}
