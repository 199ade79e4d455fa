//! The root colors of an array's trees: a byte each, in groups under a generation stamp.
#![allow(unsafe_code)]

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

use lightpath::blocks::{Root, Roots};
use lightpath::{Color, Flat};
use wordram::{long, rarely};

const WHITE: u8 = Root::WHITE.to_byte();
/// A clear whitens a table of up to this many roots outright, and so no access needs a stamp.
const FEW: usize = 256;
/// The roots that are listed together, and in a `RootTable` share a stamp.
const LINE: usize = 64;

/// Where a [`ClearableArray`](crate::ClearableArray) keeps the colors of its roots: 72 bytes for
/// every 64, and at least 256.
#[cfg(feature = "alloc")]
pub type RootTable = StampedRoots<Box<[u8]>, Box<[Group]>, LINE>;

/// The roots of up to `TREES` trees, in 9 bytes each, for [`from_parts`](crate::Array::from_parts).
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
pub type InlineRoots<const TREES: usize> = StampedRoots<[u8; TREES], [Group; TREES], 1>;

/// The `roots`, and unless they are few, one of `groups` for every `WIDTH` of them.
pub struct StampedRoots<R, G, const WIDTH: usize> {
    roots: R,
    groups: G,
    /// A group with any other stamp is all white, whatever its bytes.
    generation: u32,
    /// How many groups have that stamp.
    live: usize,
    /// The group whose stamp the next clear renews.
    oldest: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Group {
    stamp: u32,
    /// In group i: the number of the i-th group that came alive.
    listed: u32,
}

// SAFETY: it has only integers.
#[cfg(feature = "alloc")]
unsafe impl bytemuck::Zeroable for Group {}

/// Entries that keep their number and their contents between calls.
pub trait Table<T>: AsRef<[T]> + AsMut<[T]> {}

impl<T, const LEN: usize> Table<T> for [T; LEN] {}
#[cfg(feature = "alloc")]
impl<T> Table<T> for Box<[T]> {}

impl<R, G, const WIDTH: usize> StampedRoots<R, G, WIDTH> {
    /// The generation wraps just after the `count` zero stamps have been renewed. So a wrap is
    /// part of every table's early life, and of every test.
    const fn with_zeroed(roots: R, groups: G, count: usize) -> Self {
        Self { roots, groups, generation: (count as u32 + 2).wrapping_neg(), live: 0, oldest: 0 }
    }
}

impl<const TREES: usize> InlineRoots<TREES> {
    /// White roots.
    pub const fn new() -> Self {
        const { assert!(TREES < 1 << 31) };
        Self::with_zeroed([WHITE; TREES], [Group { stamp: 0, listed: 0 }; TREES], TREES)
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
        let capacity = Self::capacity_for(trees);
        let count = Some(if capacity > FEW { capacity / LINE } else { 0 })
            .filter(|&count| count < 1 << 31)?;
        let roots = bytemuck::try_zeroed_slice_box(capacity).ok()?;
        Some(Self::with_zeroed(roots, bytemuck::try_zeroed_slice_box(count).ok()?, count))
    }

    /// Whether it serves that many trees within the array's memory bound, which is 4 bytes a tree.
    pub(crate) fn suits(&self, trees: usize) -> bool {
        (trees..=Self::capacity_for(3 * trees)).contains(&self.roots.len())
    }

    pub(crate) fn allocation_size(&self) -> usize {
        self.roots.len() + size_of_val(&*self.groups)
    }

    fn capacity_for(trees: usize) -> usize {
        if trees == 0 { 0 } else { trees.next_multiple_of(LINE).max(FEW) }
    }
}

impl<R: Table<u8>, G: Table<Group>, const WIDTH: usize> StampedRoots<R, G, WIDTH> {
    #[inline(always)]
    fn has_stamps(&self) -> bool {
        self.capacity() > FEW
    }

    /// Whitens and lists a stale group.
    #[inline]
    fn revive(&mut self, group: usize) {
        self.roots.as_mut().as_chunks_mut().0[group] = [WHITE; WIDTH];
        let groups = self.groups.as_mut();
        groups[group].stamp = self.generation;
        groups[self.live].listed = group as u32;
        self.live += 1;
    }
}

// SAFETY: a group is whitened when it gets the current stamp, and after that only `set_color`
// changes a color. Each clear renews one stamp in rotation, so none is older than the table is long
// and none comes round. The tables are this value's own. Only a tree past the capacity can panic.
unsafe impl<R: Table<u8>, G: Table<Group>, const WIDTH: usize> Roots for StampedRoots<R, G, WIDTH> {
    type Shape = Flat;

    #[inline(always)]
    fn capacity(&self) -> usize {
        self.roots.as_ref().len()
    }

    #[inline(always)]
    fn color(&self, tree: usize) -> Color {
        assert!(tree < self.capacity(), "the table has no such tree");
        // SAFETY: that was just checked.
        unsafe { self.root(tree) }.color()
    }

    #[inline(always)]
    unsafe fn root(&self, tree: usize) -> Root {
        // SAFETY: a tree below the capacity has a root and, if there are stamps, a group.
        unsafe {
            let stamp = || (*self.groups.as_ref().as_ptr().add(tree / WIDTH)).stamp;
            let root = Root::from_byte(*self.roots.as_ref().as_ptr().add(tree));
            if self.has_stamps() {
                // An array this large waits for memory anyway, so it is the one to take the jump.
                rarely();
                if stamp() != self.generation {
                    return Root::WHITE;
                }
            }
            root
        }
    }

    #[inline(always)]
    unsafe fn count_fresh(&mut self, tree: usize, root: Root) {
        // SAFETY: a tree below the capacity has a root.
        unsafe { *self.roots.as_mut().get_unchecked_mut(tree) = root.to_byte() }
    }

    #[inline(always)]
    fn set_color(&mut self, tree: usize, color: Color) {
        if self.has_stamps() && self.groups.as_ref()[tree / WIDTH].stamp != self.generation {
            self.revive(tree / WIDTH);
        }
        self.roots.as_mut()[tree] = Root::from(color).to_byte();
    }

    #[inline(always)]
    fn isolates_large_entries() -> bool {
        true
    }

    #[inline]
    fn clear(&mut self) {
        if !self.has_stamps() {
            // With the length as a constant, this is a few vector stores.
            return match self.roots.as_mut().first_chunk_mut() {
                Some(roots) => *roots = [WHITE; FEW],
                None => self.roots.as_mut().fill(WHITE),
            };
        }
        let groups = self.groups.as_mut();
        groups[self.oldest].stamp = self.generation;
        self.oldest = if self.oldest + 1 < groups.len() { self.oldest + 1 } else { 0 };
        (self.generation, self.live) = (self.generation.wrapping_add(1), 0);
    }

    /// From the first to the last root of a live group that is not white.
    #[inline]
    fn used(&self, group: usize) -> Option<Range<usize>> {
        let (width, number) = match self.has_stamps() {
            true => (WIDTH, self.groups.as_ref()[..self.live].get(group)?.listed as usize),
            false => (LINE, group),
        };
        let roots = self.roots.as_ref().chunks(width).nth(number)?;
        let start = number * width;
        let (words, []) = roots.as_chunks() else { return Some(start..start + roots.len()) };
        let word = |index: usize| u64::from_le_bytes(words[index]);
        let first = long::lowest_bit(0..words.len(), word).map_or(0, |bit| bit / 8);
        let end = long::highest_bit(0..words.len(), word).map_or(0, |bit| bit / 8 + 1);
        Some(start + first..start + end)
    }
}

impl<R: Table<u8>, G: Table<Group>, const WIDTH: usize> fmt::Debug for StampedRoots<R, G, WIDTH> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RootTable").field("capacity", &self.capacity()).finish_non_exhaustive()
    }
}

#[test]
fn no_root_comes_back_when_the_generation_wraps() {
    const TREES: usize = FEW + 1;
    for gray in [0, 1, TREES - 1] {
        let mut roots = InlineRoots::<TREES>::new();
        roots.set_color(gray, Color::Gray);
        for clears in 1..TREES + 20 {
            roots.clear();
            let age = |group: &Group| roots.generation.wrapping_sub(group.stamp) as usize;
            assert!((0..TREES).all(|tree| roots.color(tree) == Color::White));
            assert!(clears < TREES || roots.groups.iter().all(|group| age(group) <= TREES));
        }
        assert!(roots.generation < 20, "the generation has wrapped");
    }
}

#[cfg(feature = "alloc")]
#[test]
fn one_root_is_listed_alone_at_any_size() {
    for trees in [1, FEW, FEW + 1, 1 << 17] {
        let mut roots = RootTable::try_new(trees).unwrap();
        (0..trees).for_each(|tree| roots.set_color(tree, Color::Black));
        roots.clear();
        roots.set_color(trees / 2, Color::Gray);
        let groups = alloc::vec::Vec::from_iter((0..).map_while(|group| roots.used(group)));
        assert!(groups.len() <= FEW / LINE);
        assert!(groups.into_iter().flatten().eq([trees / 2]));
    }
}
