//! The geometry of a tree.

use lazyblocks::plumbing::or_panic;

use crate::Error;

/// Which white child a node prefers when it has no gray one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The leftmost, as in the paper.
    Left,
    /// The rightmost, so that ascending writes leave the proxy where it is.
    Right,
}

/// The geometry of a tree: one degree for the parents of leaves and one for all nodes above.
///
/// Both degrees are powers of two, at least 2. A tree with fewer leaves than its geometry has room
/// for is *partial*: its other leaves are padding, which counts as black and has no cells.
///
/// Methods that return constants make the engine compile to constant shifts and masks. An
/// inconsistent shape gives wrong answers or a panic, never undefined behaviour.
///
/// ```
/// use lightpath::{Shape, Side};
///
/// #[derive(Clone, Copy)]
/// struct FourByFour;
///
/// impl Shape for FourByFour {
///     type History = [u64; 1];
///     const PROXY_SIDE: Side = Side::Right;
///     const LEAF_COLOR_BITS: u32 = 1;
///     fn leaves(&self) -> usize { 16 }
///     fn height(&self) -> u32 { 2 }
///     fn bottom_degree_log2(&self) -> u32 { 2 }
///     fn upper_degree_log2(&self) -> u32 { 2 }
/// }
/// assert_eq!(FourByFour.history_bits(), 4 + 8);
/// ```
pub trait Shape: Copy {
    /// An array of at least [`history_bits`](Self::history_bits) bits, zero by default.
    type History: Copy + Default + AsRef<[u64]> + AsMut<[u64]>;

    /// Where the proxy is chosen.
    const PROXY_SIDE: Side;

    /// The bits for a leaf's color: 2 as for other nodes, or 1, since a leaf is never gray.
    const LEAF_COLOR_BITS: u32;

    /// The number of leaves, without padding.
    fn leaves(&self) -> usize;

    /// The height t, at least 1.
    fn height(&self) -> u32;

    /// The logarithm of the number of leaves under one parent.
    fn bottom_degree_log2(&self) -> u32;

    /// The logarithm of the degree of the other inner nodes.
    fn upper_degree_log2(&self) -> u32;

    /// The length of a history. A cell must have room for it.
    #[inline]
    fn history_bits(&self) -> usize {
        crate::vector::offset(self, self.height() + 1)
    }

    /// That length in 64-bit words: the least `cell_words` of a [`WordStore`](crate::WordStore).
    ///
    /// ```
    /// use lightpath::{Compact, Shape};
    /// assert_eq!(Compact::new(1 << 20).history_words(), 4);
    /// ```
    #[inline]
    fn history_words(&self) -> usize {
        self.history_bits().div_ceil(64)
    }
}

/// The greatest height at which a history fits in `S::History` and leaf numbers in a `usize`.
fn greatest_height<S: Shape>(bottom_log2: u32, upper_log2: u32) -> u32 {
    let spare_bits = 8 * size_of::<S::History>() as u32 - (S::LEAF_COLOR_BITS << bottom_log2);
    let levels_in_history = spare_bits / (2 << upper_log2);
    let levels_in_usize = (usize::BITS - 1 - bottom_log2) / upper_log2;
    1 + levels_in_history.min(levels_in_usize)
}

fn degree_log2(degree: usize) -> Result<u32, Error> {
    if !degree.is_power_of_two() || !(2..=512).contains(&degree) {
        return Err(Error::Degree { degree });
    }
    Ok(degree.ilog2())
}

/// The paper's tree: degree d throughout, two bits for each color, and the leftmost white proxy.
///
/// ```
/// use lightpath::{Shape, Uniform};
/// assert_eq!(Uniform::new(4, 3, 60).history_bits(), 2 * 4 * 3);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Uniform {
    leaves: usize,
    height: u32,
    degree_log2: u32,
}

impl Uniform {
    /// The tree of that degree and height, cut to `leaves` leaves. O(1).
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[inline]
    #[track_caller]
    pub fn new(degree: usize, height: u32, leaves: usize) -> Self {
        or_panic(Self::try_new(degree, height, leaves))
    }

    /// The tree of that degree and height, cut to `leaves` leaves. O(1).
    ///
    /// # Errors
    /// If `degree` is not a power of two from 2 to 512, `height` is zero, a history would exceed
    /// 1,024 bits, or `degree` to the power `height` overflows or is less than `leaves`.
    #[inline]
    pub fn try_new(degree: usize, height: u32, leaves: usize) -> Result<Self, Error> {
        let degree_log2 = degree_log2(degree)?;
        let most = greatest_height::<Self>(degree_log2, degree_log2);
        if !(1..=most).contains(&height) {
            return Err(Error::Height { height, most });
        }
        let most = 1 << (degree_log2 * height);
        if leaves > most {
            return Err(Error::Leaves { leaves, most });
        }
        Ok(Self { leaves, height, degree_log2 })
    }
}

impl Shape for Uniform {
    type History = [u64; 16];
    const PROXY_SIDE: Side = Side::Left;
    const LEAF_COLOR_BITS: u32 = 2;

    #[inline]
    fn leaves(&self) -> usize {
        self.leaves
    }
    #[inline]
    fn height(&self) -> u32 {
        self.height
    }
    #[inline]
    fn bottom_degree_log2(&self) -> u32 {
        self.degree_log2
    }
    #[inline]
    fn upper_degree_log2(&self) -> u32 {
        self.degree_log2
    }
}

/// A tuned tree of up to 2^41 leaves. Each navigation vector is one word, and so a history fits in a
/// 64-byte cache line: a parent of leaves has degree 64, and every node above has degree 32.
///
/// ```
/// use lightpath::{Compact, Shape};
/// assert_eq!([64, 1 << 16, 1 << 20].map(|leaves| Compact::new(leaves).height()), [1, 3, 4]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Compact {
    leaves: usize,
    height: u32,
}

impl Compact {
    const BOTTOM_LOG2: u32 = 6;
    const UPPER_LOG2: u32 = 5;

    /// The lowest tree with `leaves` leaves. O(1).
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[inline]
    #[track_caller]
    pub fn new(leaves: usize) -> Self {
        or_panic(Self::try_new(leaves))
    }

    /// The lowest tree with `leaves` leaves. O(1).
    ///
    /// # Errors
    /// If `leaves` exceeds 2^41, or 2^31 where a `usize` has 32 bits.
    #[inline]
    pub fn try_new(leaves: usize) -> Result<Self, Error> {
        let upper_levels = greatest_height::<Self>(Self::BOTTOM_LOG2, Self::UPPER_LOG2) - 1;
        let most = 1 << (Self::BOTTOM_LOG2 + upper_levels * Self::UPPER_LOG2);
        if leaves > most {
            return Err(Error::Leaves { leaves, most });
        }
        let upper_bits = leaves.next_power_of_two().ilog2().saturating_sub(Self::BOTTOM_LOG2);
        Ok(Self { leaves, height: 1 + upper_bits.div_ceil(Self::UPPER_LOG2) })
    }
}

impl Shape for Compact {
    type History = [u64; 8];
    const PROXY_SIDE: Side = Side::Right;
    const LEAF_COLOR_BITS: u32 = 1;

    #[inline]
    fn leaves(&self) -> usize {
        self.leaves
    }
    #[inline]
    fn height(&self) -> u32 {
        self.height
    }
    #[inline]
    fn bottom_degree_log2(&self) -> u32 {
        Self::BOTTOM_LOG2
    }
    #[inline]
    fn upper_degree_log2(&self) -> u32 {
        Self::UPPER_LOG2
    }
}

/// The fastest tree: a root with up to 512 leaves, fixed at compile time, and 64-byte histories.
///
/// ```
/// use lightpath::{Flat, Shape};
/// assert_eq!(Flat::new(100).history_bits(), 512);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flat {
    leaves: usize,
}

impl Flat {
    /// The leaves of a complete tree.
    pub const LEAVES: usize = 512;

    /// The tree cut to `leaves` leaves. O(1).
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[inline]
    #[track_caller]
    pub fn new(leaves: usize) -> Self {
        or_panic(Self::try_new(leaves))
    }

    /// The tree cut to `leaves` leaves. O(1).
    ///
    /// # Errors
    /// If `leaves` exceeds [`LEAVES`](Self::LEAVES).
    #[inline]
    pub fn try_new(leaves: usize) -> Result<Self, Error> {
        if leaves > Self::LEAVES {
            return Err(Error::Leaves { leaves, most: Self::LEAVES });
        }
        Ok(Self { leaves })
    }
}

impl Shape for Flat {
    type History = [u64; 8];
    const PROXY_SIDE: Side = Side::Right;
    const LEAF_COLOR_BITS: u32 = 1;

    #[inline]
    fn leaves(&self) -> usize {
        self.leaves
    }
    #[inline]
    fn height(&self) -> u32 {
        1
    }
    #[inline]
    fn bottom_degree_log2(&self) -> u32 {
        Self::LEAVES.ilog2()
    }
    #[inline]
    fn upper_degree_log2(&self) -> u32 {
        // There is no upper level, so any degree would do.
        1
    }
}
