//! The trie method, with its five instances and Navarro's two.
//!
//! Level l has a bit for each node of height l + 1, which says whether the node's children are
//! initialized. The nodes above the top level are preprocessed, or replaced by the folklore method.

use workloads::{Fill, Reusable};

use super::folklore::Folklore;

/// A degree sequence, with w = 64 and n rounded up to a power of two.
pub(super) trait Degrees {
    /// Where the words of the top level are.
    type Top: Reusable<u64>;

    const LEVELS: usize;

    /// The logarithm of the number of entries below a node of that level.
    #[inline(always)]
    fn span_log2(level: usize, _len_log2: u32) -> u32 {
        6 * level as u32
    }
}

/// (nb), with the root preprocessed.
pub(super) type Plain = Preprocessed<0>;
/// (b, n), with the root preprocessed.
pub(super) type Simple = Preprocessed<1>;
/// (b, w, n/w), with the root preprocessed.
pub(super) type Shv = Preprocessed<2>;
pub(super) struct Preprocessed<const LEVELS: usize>;
/// (b, w, …, w).
pub(super) struct Hierarchic<const LEVELS: usize>;
/// (b, n/w, w).
pub(super) struct SimpleH;
/// Hierarchic, with the folklore method in place of the nodes of height H + 2 and more.
pub(super) struct Navarro<const H: usize>;

impl<const LEVELS: usize> Degrees for Preprocessed<LEVELS> {
    type Top = Fill<u64>;
    const LEVELS: usize = LEVELS;
}

/// Here and in Simple-H the root's children fit in one word. Zeroing it is as cheap as zeroing the
/// root's own bit, and spares every access a level.
impl<const LEVELS: usize> Degrees for Hierarchic<LEVELS> {
    type Top = Fill<u64>;
    const LEVELS: usize = LEVELS;
}

impl Degrees for SimpleH {
    type Top = Fill<u64>;
    const LEVELS: usize = 2;

    #[inline(always)]
    fn span_log2(level: usize, len_log2: u32) -> u32 {
        if level == 0 { 0 } else { len_log2.max(12) - 6 }
    }
}

impl<const H: usize> Degrees for Navarro<H> {
    type Top = Folklore<u64>;
    const LEVELS: usize = H + 1;
}

pub(super) struct Trie<T, D: Degrees> {
    entries: Vec<T>,
    /// The levels below the top one.
    lower: [Vec<u64>; 5],
    top: D::Top,
    len_log2: u32,
    fill: T,
}

impl<T: Copy, D: Degrees> Trie<T, D> {
    /// The word and the bit of the ancestor of `index` on that level.
    #[inline(always)]
    fn node(&self, level: usize, index: usize) -> (usize, u64) {
        let node = index >> D::span_log2(level, self.len_log2);
        (node / 64, 1 << (node % 64))
    }

    /// Zeroes the bits of the children of the ancestor of `index` on that level.
    #[inline(always)]
    fn process(&mut self, level: usize, index: usize) {
        if let Some(below) = level.checked_sub(1) {
            let span_log2 = D::span_log2(level, self.len_log2);
            let words = 1 << (span_log2 - D::span_log2(below, self.len_log2) - 6);
            self.lower[below][(index >> span_log2) * words..][..words].fill(0);
        }
    }
}

impl<T: Copy + Default, D: Degrees> Reusable<T> for Trie<T, D> {
    fn new(len: usize, fill: T) -> Self {
        let len_log2 = len.next_power_of_two().ilog2();
        let levels = D::LEVELS;
        let words = |level| (1_usize << len_log2).div_ceil(64 << D::span_log2(level, len_log2));
        Self {
            entries: vec![if levels == 0 { fill } else { T::default() }; len],
            lower: std::array::from_fn(|l| vec![0; if l + 1 < levels { words(l) } else { 0 }]),
            top: D::Top::new(levels.checked_sub(1).map_or(0, words), 0),
            len_log2,
            fill,
        }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        let written = D::LEVELS.checked_sub(1).is_none_or(|top| {
            let (word, bit) = self.node(top, index);
            self.top.get(word) & bit != 0
                && (0..top).rev().all(|level| {
                    let (word, bit) = self.node(level, index);
                    self.lower[level][word] & bit != 0
                })
        });
        if written { self.entries[index] } else { self.fill }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        self.entries[index] = value;
        let Some(top) = D::LEVELS.checked_sub(1) else { return };
        let (word, bit) = self.node(top, index);
        let bits = self.top.get(word);
        if top == 0 || bits & bit == 0 {
            self.top.set(word, bits | bit);
            self.process(top, index);
        }
        for level in (0..top).rev() {
            let (word, bit) = self.node(level, index);
            let bits = self.lower[level][word];
            self.lower[level][word] = bits | bit;
            if bits & bit == 0 {
                self.process(level, index);
            }
        }
    }

    #[inline]
    fn clear(&mut self) {
        if D::LEVELS == 0 { self.entries.fill(self.fill) } else { self.top.clear() }
    }
}
