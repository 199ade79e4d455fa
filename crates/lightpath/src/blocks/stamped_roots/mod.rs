//! The two tables of root colors. Each is a name for `StampedRoots` that a user can look up.
#![allow(unsafe_code)]

mod stamps;

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use core::ops::Range;

use crate::blocks::{Root, Roots};
use crate::{Color, Flat};
use lazyblocks::blocks::End;

#[cfg(feature = "alloc")]
use self::stamps::{FEW, GROUP_LEN};
use self::stamps::{Group, StampedRoots};
#[cfg(feature = "alloc")]
use crate::Error;

/// The colors of a forest's roots, on the heap. They clear in O(1), and take 72 bytes for every 64
/// roots, and at least 256 bytes.
///
/// ```
/// use lightpath::blocks::{Blocks, Buffer, RootTable, trees_needed};
///
/// let len = 1 << 20;
/// let roots = RootTable::try_new(trees_needed::<u32>(len))?;
/// let forest = Blocks::with_roots(Buffer::<u32>::try_new(len)?, roots);
/// assert!(forest.roots().allocation_size() < 1_000);
/// # Ok::<(), lightpath::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub struct RootTable(StampedRoots<Box<[u8]>, Box<[Group]>, GROUP_LEN>);

/// The roots of up to `TREES` trees, in 9 bytes each. They need no allocator, and clear in O(1).
///
/// A tree covers 32 KiB or more, and [`trees_needed`](super::trees_needed) counts them at
/// compile time. `InlineRoots::new()` is a `const fn` and takes O(`TREES`).
///
/// ```
/// use lightpath::blocks::{Blocks, InlineRoots, trees_needed};
///
/// const LEN: usize = 20_000;
/// const ROOTS: InlineRoots<{ trees_needed::<u32>(LEN) }> = InlineRoots::new();
///
/// let mut memory = [std::mem::MaybeUninit::uninit(); LEN];
/// let mut counts = Blocks::with_roots(&mut memory, ROOTS);
/// *counts.entry_or_fill(19_999, &0_u32).unwrap() += 1;
/// assert_eq!((counts.entry_or(19_999, &0), counts.block(0)), (Some(&1), None));
/// ```
pub struct InlineRoots<const TREES: usize>(StampedRoots<[u8; TREES], [Group; TREES], 1>);

impl<const TREES: usize> InlineRoots<TREES> {
    /// White roots.
    pub const fn new() -> Self {
        const { assert!((TREES as u64) < 1 << 31) };
        Self(StampedRoots::with_zeroed([0; TREES], [Group::ZERO; TREES], TREES))
    }
}

impl<const TREES: usize> Default for InlineRoots<TREES> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "alloc")]
impl RootTable {
    /// White roots for that many `trees`. It takes up to two zeroed allocations.
    ///
    /// # Errors
    /// If the memory cannot be allocated.
    pub fn try_new(trees: usize) -> Result<Self, Error> {
        Self::allocate(trees).ok_or(Error::Allocation { len: trees, entry_size: 1 })
    }

    fn allocate(trees: usize) -> Option<Self> {
        let capacity = Self::capacity_for(trees)?;
        let count = if capacity > FEW { capacity / GROUP_LEN } else { 0 };
        // With more groups, a stamp could come round before it is renewed.
        if count as u64 >= 1 << 31 {
            return None;
        }
        let roots = match capacity {
            // Allocators serve small requests from a cache, but some do not if asked for zeros.
            ..=FEW => {
                let mut roots = Vec::new();
                roots.try_reserve_exact(capacity).ok()?;
                roots.resize(capacity, 0);
                roots.into_boxed_slice()
            }
            _ => bytemuck::try_zeroed_slice_box(capacity).ok()?,
        };
        let groups = bytemuck::try_zeroed_slice_box(count).ok()?;
        Some(Self(StampedRoots::with_zeroed(roots, groups, count)))
    }

    /// Whether it has room for that many `trees`, and is no larger than a new table for three times
    /// as many. A forest that is resized should then keep it. O(1).
    pub fn suits(&self, trees: usize) -> bool {
        let most = Self::capacity_for(trees.saturating_mul(3)).unwrap_or(usize::MAX);
        (trees..=most).contains(&self.capacity())
    }

    /// The bytes of heap held. O(1).
    pub fn allocation_size(&self) -> usize {
        self.0.table_bytes()
    }

    fn capacity_for(trees: usize) -> Option<usize> {
        if trees == 0 {
            return Some(0);
        }
        Some(trees.checked_next_multiple_of(GROUP_LEN)?.max(FEW))
    }
}

macro_rules! pass_on_to_the_stamps {
    ([$($generics:tt)*] $table:ty) => {
        // SAFETY: every call goes to a `StampedRoots`, which nothing else can reach.
        unsafe impl<$($generics)*> Roots for $table {
            type Shape = Flat;

            #[inline]
            fn capacity(&self) -> usize {
                self.0.capacity()
            }
            #[inline]
            fn color(&self, tree: usize) -> Color {
                self.0.color(tree)
            }
            #[cfg_attr(not(debug_assertions), inline(always))]
            unsafe fn root(&self, tree: usize) -> Root {
                // SAFETY: the caller meets the same contract.
                unsafe { self.0.root(tree) }
            }
            #[inline]
            unsafe fn count_fresh(&mut self, tree: usize, root: Root) {
                // SAFETY: the caller meets the same contract.
                unsafe { self.0.count_fresh(tree, root) }
            }
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn set_color(&mut self, tree: usize, color: Color) {
                self.0.set_color(tree, color);
            }
            #[inline]
            fn clear(&mut self) {
                self.0.clear();
            }
            #[inline]
            fn used(&self, group: usize) -> Option<Range<usize>> {
                self.0.used(group)
            }
            #[inline]
            fn nearest_used(&self, trees: Range<usize>, end: End) -> Option<usize> {
                self.0.nearest_used(trees, end)
            }
        }

        impl<$($generics)*> fmt::Debug for $table {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut table = f.debug_struct("RootTable");
                table.field("capacity", &self.capacity()).finish_non_exhaustive()
            }
        }
    };
}

#[cfg(feature = "alloc")]
pass_on_to_the_stamps!([] RootTable);
pass_on_to_the_stamps!([const TREES: usize] InlineRoots<TREES>);

#[cfg(feature = "alloc")]
#[test]
fn one_root_is_listed_alone_at_any_size() {
    for trees in [1, FEW, FEW + 1, 1 << 17] {
        let mut roots = RootTable::try_new(trees).unwrap();
        (0..trees).for_each(|tree| roots.set_color(tree, Color::Black));
        roots.clear();
        roots.set_color(trees / 2, Color::Gray);
        let groups = alloc::vec::Vec::from_iter((0..).map_while(|group| roots.used(group)));
        assert!(groups.len() <= FEW / GROUP_LEN);
        assert!(groups.into_iter().flatten().eq([trees / 2]));
    }
}

#[test]
fn the_nearest_used_tree_is_the_one_that_a_scan_finds() {
    fn check(mut roots: impl Roots) {
        let trees = roots.capacity();
        for stride in [1, 7, 64, 200, trees] {
            roots.clear();
            (3..trees).step_by(stride).for_each(|tree| roots.set_color(tree, Color::Gray));
            (3..trees).step_by(3 * stride + 1).for_each(|tree| roots.set_color(tree, Color::White));
            for start in (0..trees).step_by(13) {
                for range in [0..start, start..trees, start..start + (trees - start) / 3] {
                    for end in [End::Front, End::Back] {
                        let mut used = range.clone().filter(|&at| roots.color(at) != Color::White);
                        assert_eq!(roots.nearest_used(range.clone(), end), end.next(&mut used));
                    }
                }
            }
        }
    }
    check(InlineRoots::<100>::new());
    check(InlineRoots::<700>::new());
    #[cfg(feature = "alloc")]
    check(RootTable::try_new(3_000).unwrap());
}
