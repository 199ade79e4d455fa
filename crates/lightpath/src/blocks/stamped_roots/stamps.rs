//! The root colors of an array's trees: a byte each, in groups under a generation stamp.
#![allow(unsafe_code)]

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::ops::Range;

use crate::blocks::{Root, Roots};
use crate::{Color, Flat};
use lazyblocks::blocks::End;
use lazyblocks::plumbing::rarely;
use wordram::long;

const WHITE: u8 = Root::WHITE.to_byte();
/// A clear whitens a table of up to this many roots outright, and so no access needs a stamp.
pub(super) const FEW: usize = 256;
/// The roots that are listed together, and in a `RootTable` share a stamp.
pub(super) const GROUP_LEN: usize = 64;

/// The `roots`, and unless they are few, one of `groups` for every `WIDTH` of them.
pub(super) struct StampedRoots<R, G, const WIDTH: usize> {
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
pub(super) struct Group {
    stamp: u32,
    /// In group i: the number of the i-th group that came alive.
    listed: u32,
}

impl Group {
    pub(super) const ZERO: Self = Self { stamp: 0, listed: 0 };
}

// SAFETY: it has only integers.
#[cfg(feature = "alloc")]
unsafe impl bytemuck::Zeroable for Group {}

/// Entries that keep their number and their contents between calls.
pub(super) trait Table<T>: AsRef<[T]> + AsMut<[T]> {}

impl<T, const LEN: usize> Table<T> for [T; LEN] {}
#[cfg(feature = "alloc")]
impl<T> Table<T> for Box<[T]> {}

impl<R, G, const WIDTH: usize> StampedRoots<R, G, WIDTH> {
    /// The generation wraps just after the `count` zero stamps have been renewed. So a wrap is
    /// part of every table's early life, and of every test.
    pub(super) const fn with_zeroed(roots: R, groups: G, count: usize) -> Self {
        Self { roots, groups, generation: (count as u32 + 2).wrapping_neg(), live: 0, oldest: 0 }
    }
}

impl<R: Table<u8>, G: Table<Group>, const WIDTH: usize> StampedRoots<R, G, WIDTH> {
    #[inline]
    fn has_stamps(&self) -> bool {
        self.capacity() > FEW
    }

    #[cfg(feature = "alloc")]
    pub(super) fn table_bytes(&self) -> usize {
        self.roots.as_ref().len() + size_of_val(self.groups.as_ref())
    }

    #[inline]
    fn is_live(&self, group: usize) -> bool {
        self.groups.as_ref()[group].stamp == self.generation
    }

    /// Finds the live group that is nearest to that `end` of `groups`, and shortens `groups` to
    /// start after it. It costs O(1) for each group passed, or for each live group if those are fewer.
    fn take_live(&self, groups: &mut Range<usize>, end: End) -> Option<usize> {
        for _ in 0..self.live {
            let group = end.next(groups)?;
            if self.is_live(group) {
                return Some(group);
            }
        }
        let listed = self.groups.as_ref()[..self.live].iter().map(|group| group.listed as usize);
        let ahead = listed.filter(|group| groups.contains(group));
        let nearest = if end == End::Front { ahead.min()? } else { ahead.max()? };
        match end {
            End::Front => groups.start = nearest + 1,
            End::Back => groups.end = nearest,
        }
        Some(nearest)
    }

    /// As `nearest_used`, for `trees` that are in live groups or have no stamps.
    #[inline]
    fn nearest_by_bytes(&self, trees: Range<usize>, end: End) -> Option<usize> {
        let mut roots = self.roots.as_ref().get(trees.clone())?.iter();
        let offset = match end {
            End::Front => roots.position(|&root| root != WHITE),
            End::Back => roots.rposition(|&root| root != WHITE),
        };
        Some(trees.start + offset?)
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

    #[inline]
    fn capacity(&self) -> usize {
        self.roots.as_ref().len()
    }

    #[inline]
    fn color(&self, tree: usize) -> Color {
        assert!(tree < self.capacity(), "the table has no such tree");
        // SAFETY: that was just checked.
        unsafe { self.root(tree) }.color()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn root(&self, tree: usize) -> Root {
        // SAFETY: a tree below the capacity has a root.
        let byte = unsafe { *self.roots.as_ref().get_unchecked(tree) };
        if self.has_stamps() {
            // An array this large waits for memory anyway, so it is the one to take the jump.
            rarely();
            // SAFETY: if there are stamps, such a tree has a group.
            let group = unsafe { self.groups.as_ref().get_unchecked(tree / WIDTH) };
            if group.stamp != self.generation {
                return Root::WHITE;
            }
        }
        Root::from_byte(byte)
    }

    #[inline]
    unsafe fn count_fresh(&mut self, tree: usize, root: Root) {
        // SAFETY: a tree below the capacity has a root.
        unsafe { *self.roots.as_mut().get_unchecked_mut(tree) = root.to_byte() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_color(&mut self, tree: usize, color: Color) {
        if self.has_stamps() && !self.is_live(tree / WIDTH) {
            self.revive(tree / WIDTH);
        }
        self.roots.as_mut()[tree] = Root::from(color).to_byte();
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
        self.generation = self.generation.wrapping_add(1);
        self.live = 0;
    }

    /// The trees of a live group, without the white ones at its two ends.
    #[inline]
    fn used(&self, group: usize) -> Option<Range<usize>> {
        let (width, number) = match self.has_stamps() {
            true => (WIDTH, self.groups.as_ref()[..self.live].get(group)?.listed as usize),
            false => (GROUP_LEN, group),
        };
        let roots = self.roots.as_ref().chunks(width).nth(number)?;
        let start = number * width;
        let (words, []) = roots.as_chunks() else { return Some(start..start + roots.len()) };
        let word = |index: usize| u64::from_le_bytes(words[index]);
        let first = long::lowest_bit(0..words.len(), word).map_or(0, |bit| bit / 8);
        let end = long::highest_bit(0..words.len(), word).map_or(0, |bit| bit / 8 + 1);
        Some(start + first..start + end)
    }

    #[inline]
    fn nearest_used(&self, trees: Range<usize>, end: End) -> Option<usize> {
        if !self.has_stamps() || trees.is_empty() {
            return self.nearest_by_bytes(trees, end);
        }
        let mut groups = trees.start / WIDTH..trees.end.div_ceil(WIDTH);
        loop {
            let first = self.take_live(&mut groups, end)? * WIDTH;
            let in_group = trees.start.max(first)..trees.end.min(first + WIDTH);
            if let Some(tree) = self.nearest_by_bytes(in_group, end) {
                return Some(tree);
            }
        }
    }
}

#[test]
fn no_root_comes_back_when_the_generation_wraps() {
    const TREES: usize = FEW + 1;
    for gray in [0, 1, TREES - 1] {
        let mut roots = super::InlineRoots::<TREES>::new().0;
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
