//! The root colors of an array's trees: a byte each, in groups under a generation stamp.
#![allow(unsafe_code)]

use core::fmt;
use core::hint::select_unpredictable;
use core::ops::Range;

use lightpath::blocks::Roots;
use lightpath::{Color, Flat};
use wordram::long;

const WHITE: u8 = 0;
const BLACK: u8 = 1;
/// A gray root counts its fresh blocks from here.
const GRAY: u8 = 2;

/// Where a [`ClearableArray`](crate::ClearableArray) keeps the colors of its roots: 72 bytes for
/// every 64.
#[cfg(feature = "alloc")]
pub type RootTable = StampedRoots<alloc::boxed::Box<[Group<64>]>, 64>;

/// The roots of up to `TREES` trees, in 12 bytes each, for [`from_parts`](crate::Array::from_parts).
/// They need no allocator, and clear in O(1).
///
/// A tree covers 32 KiB or more, and [`trees_needed`](crate::parts::trees_needed) counts them at
/// compile time. `InlineRoots::new()` is a `const fn` and takes O(`TREES`).
///
/// ```
/// use clearable::Clearable;
/// use clearable::parts::{InlineRoots, trees_needed};
///
/// const LEN: usize = 20_000;
/// const ROOTS: InlineRoots<{ trees_needed::<u32>(LEN) }> = InlineRoots::new();
///
/// let mut memory = [std::mem::MaybeUninit::uninit(); LEN];
/// let mut counts = Clearable::from_parts(&mut memory, ROOTS, 0_u32);
/// counts[19_999] += 1;
/// assert!(counts.changed().eq([(19_999, &1)]));
/// ```
pub type InlineRoots<const TREES: usize> = StampedRoots<[Group<1>; TREES], 1>;

/// Roots in the groups `G`, of `WIDTH` each.
pub struct StampedRoots<G, const WIDTH: usize> {
    groups: G,
    /// A group with any other stamp is all white.
    generation: u32,
    /// How many groups have that stamp.
    live: usize,
    /// The group whose stamp the next clear renews.
    oldest: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Group<const WIDTH: usize> {
    roots: [u8; WIDTH],
    stamp: u32,
    /// In group i: the number of the i-th group that came alive.
    listed: u32,
}

// SAFETY: it has only integers.
#[cfg(feature = "alloc")]
unsafe impl<const WIDTH: usize> bytemuck::Zeroable for Group<WIDTH> {}

/// Groups that keep their number and their contents between calls.
pub trait Groups<const WIDTH: usize>: AsRef<[Group<WIDTH>]> + AsMut<[Group<WIDTH>]> {}

impl<const TREES: usize> Groups<1> for [Group<1>; TREES] {}
#[cfg(feature = "alloc")]
impl Groups<64> for alloc::boxed::Box<[Group<64>]> {}

impl<G, const WIDTH: usize> StampedRoots<G, WIDTH> {
    /// The generation wraps just after the `count` zero stamps have been renewed. So a wrap is
    /// part of every table's early life, and of every test.
    const fn with_zeroed(groups: G, count: usize) -> Self {
        Self { groups, generation: (count as u32 + 2).wrapping_neg(), live: 0, oldest: 0 }
    }
}

impl<const TREES: usize> InlineRoots<TREES> {
    /// White roots.
    pub const fn new() -> Self {
        const { assert!(TREES < 1 << 31) };
        Self::with_zeroed([Group { roots: [WHITE], stamp: 0, listed: 0 }; TREES], TREES)
    }
}

impl<const TREES: usize> Default for InlineRoots<TREES> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "alloc")]
impl RootTable {
    /// `None` if the memory cannot be had.
    pub(crate) fn try_new(trees: usize) -> Option<Self> {
        let count = Some(trees.div_ceil(64)).filter(|&count| count < 1 << 31)?;
        Some(Self::with_zeroed(bytemuck::try_zeroed_slice_box(count).ok()?, count))
    }

    /// Whether it serves that many trees within the array's memory bound, which is 4 bytes a tree.
    pub(crate) fn suits(&self, trees: usize) -> bool {
        (trees.div_ceil(64)..=3 * trees.div_ceil(64)).contains(&self.groups.len())
    }

    pub(crate) fn allocation_size(&self) -> usize {
        size_of_val(&*self.groups)
    }
}

// SAFETY: a group is whitened when it gets the current stamp, and after that only `set_color`
// changes a color. Each clear renews one stamp in rotation, so none is older than the table is long
// and none comes round. The groups are this value's own. Only a tree past the capacity can panic.
unsafe impl<G: Groups<WIDTH>, const WIDTH: usize> Roots for StampedRoots<G, WIDTH> {
    type Shape = Flat;

    #[inline(always)]
    fn capacity(&self) -> usize {
        self.groups.as_ref().len() * WIDTH
    }

    #[inline(always)]
    fn color(&self, tree: usize) -> Color {
        let group = &self.groups.as_ref()[tree / WIDTH];
        match select_unpredictable(group.stamp == self.generation, group.roots[tree % WIDTH], WHITE)
        {
            WHITE => Color::White,
            BLACK => Color::Black,
            _ => Color::Gray,
        }
    }

    #[inline(always)]
    fn set_color(&mut self, tree: usize, color: Color) {
        let groups = self.groups.as_mut();
        let group = &mut groups[tree / WIDTH];
        let stale = group.stamp != self.generation;
        if stale {
            (group.roots, group.stamp) = ([WHITE; WIDTH], self.generation);
        }
        group.roots[tree % WIDTH] = match color {
            Color::White => WHITE,
            Color::Black => BLACK,
            Color::Gray => GRAY,
        };
        if stale {
            groups[self.live].listed = (tree / WIDTH) as u32;
            self.live += 1;
        }
    }

    #[inline(always)]
    fn count_fresh(&mut self, tree: usize) -> u8 {
        let root = &mut self.groups.as_mut()[tree / WIDTH].roots[tree % WIDTH];
        *root += u8::from((GRAY..u8::MAX).contains(root));
        root.wrapping_sub(GRAY)
    }

    #[inline(always)]
    fn isolates_large_entries() -> bool {
        true
    }

    #[inline]
    fn clear(&mut self) {
        let groups = self.groups.as_mut();
        if let Some(oldest) = groups.get_mut(self.oldest) {
            oldest.stamp = self.generation;
        }
        self.oldest = if self.oldest + 1 < groups.len() { self.oldest + 1 } else { 0 };
        (self.generation, self.live) = (self.generation.wrapping_add(1), 0);
    }

    /// From the first to the last root of a live group that is not white.
    #[inline]
    fn used(&self, group: usize) -> Option<Range<usize>> {
        let groups = self.groups.as_ref();
        let number = groups[..self.live].get(group)?.listed as usize;
        let (words, _) = groups[number].roots.as_chunks();
        let word = |index: usize| u64::from_le_bytes(words[index]);
        let first = long::lowest_bit(0..words.len(), word).map_or(0, |bit| bit / 8);
        let end = long::highest_bit(0..words.len(), word).map_or(1, |bit| bit / 8 + 1);
        Some(number * WIDTH + first..number * WIDTH + end)
    }
}

impl<G: Groups<WIDTH>, const WIDTH: usize> fmt::Debug for StampedRoots<G, WIDTH> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RootTable").field("capacity", &self.capacity()).finish_non_exhaustive()
    }
}

#[test]
fn no_root_comes_back_when_the_generation_wraps() {
    const TREES: usize = 5;
    for gray in 0..TREES {
        let mut roots = InlineRoots::<TREES>::new();
        roots.set_color(gray, Color::Gray);
        for clears in 1..20 {
            roots.clear();
            let age = |group: &Group<1>| roots.generation.wrapping_sub(group.stamp) as usize;
            assert!((0..TREES).all(|tree| roots.color(tree) == Color::White));
            assert!(clears < TREES || roots.groups.iter().all(|group| age(group) <= TREES));
        }
        assert!(roots.generation < 20, "the generation has wrapped");
    }
}
