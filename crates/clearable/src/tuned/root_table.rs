//! The root colors of an array's trees, under the folklore method.
#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

use folklore::SparseMap;
use lightpath::blocks::Roots;
use lightpath::{Color, Flat};

/// The roots that are initialized together. Up to this many make the paper's few-roots case: after
/// one write the folklore tables are no longer consulted. More would slow that first write and
/// break the memory bound for small arrays.
const GROUP: usize = 256;

/// A tree is filled whole after this many writes. By then the descents have cost about as much as
/// filling does. Lower wastes work on trees that stay sparse; higher pays longer in dense ones.
const BUSY: u8 = 100;

const WHITE: u8 = 0;
const BLACK: u8 = 1;
/// A gray root counts the writes to its tree from here, and is busy at 255.
const GRAY: u8 = u8::MAX - BUSY;

/// Where a [`ClearableArray`](crate::ClearableArray) keeps the colors of its roots, a byte each.
pub struct RootTable {
    /// `GROUP` bytes for each key of `live`.
    roots: Box<[u8]>,
    /// The groups that were written since the last clear. All other roots are white.
    live: SparseMap<()>,
}

impl RootTable {
    /// `None` if the memory cannot be had.
    pub(super) fn try_new(trees: usize) -> Option<Self> {
        let groups = trees.div_ceil(GROUP);
        let roots = bytemuck::try_zeroed_slice_box(groups * GROUP).ok()?;
        Some(Self { roots, live: SparseMap::try_new(groups).ok()? })
    }

    pub(super) fn allocation_size(&self) -> usize {
        self.roots.len() + self.live.allocation_size()
    }

    #[inline(always)]
    fn root_mut(&mut self, tree: usize) -> Option<&mut u8> {
        // SAFETY: a live group is one of those that `roots` has room for.
        self.live.get(tree / GROUP).map(|()| unsafe { self.roots.get_unchecked_mut(tree) })
    }

    #[cold]
    #[inline(never)]
    fn start_group(&mut self, tree: usize) -> &mut u8 {
        let group = &mut self.roots.as_chunks_mut().0[tree / GROUP];
        *group = [WHITE; GROUP];
        self.live.get_or_insert_with(tree / GROUP, || ());
        &mut group[tree % GROUP]
    }
}

// SAFETY: a group is whitened when it comes alive, and after that only `set_color` changes the
// color of a root: counting stops at 255. Only a tree past the capacity can panic.
unsafe impl Roots for RootTable {
    type Shape = Flat;

    fn capacity(&self) -> usize {
        self.roots.len()
    }

    #[inline(always)]
    fn color(&self, tree: usize) -> Color {
        // SAFETY: as in `root_mut`.
        match self.live.get(tree / GROUP).map(|()| unsafe { *self.roots.get_unchecked(tree) }) {
            None | Some(WHITE) => Color::White,
            Some(BLACK) => Color::Black,
            Some(_) => Color::Gray,
        }
    }

    #[inline(always)]
    fn color_unless_busy(&mut self, tree: usize) -> Option<Color> {
        match self.root_mut(tree) {
            None | Some(&mut WHITE) => Some(Color::White),
            Some(&mut BLACK) => Some(Color::Black),
            Some(writes) => {
                *writes = writes.checked_add(1)?;
                Some(Color::Gray)
            }
        }
    }

    #[inline(always)]
    fn set_color(&mut self, tree: usize, color: Color) {
        let byte = match color {
            Color::White => WHITE,
            Color::Black => BLACK,
            Color::Gray => GRAY,
        };
        match self.root_mut(tree) {
            Some(root) => *root = byte,
            None => *self.start_group(tree) = byte,
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.live.clear();
    }

    fn used(&self, group: usize) -> Option<Range<usize>> {
        let (key, ()) = self.live.iter().nth(group)?;
        Some(key * GROUP..(key + 1) * GROUP)
    }
}

impl fmt::Debug for RootTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RootTable").field("capacity", &self.capacity()).finish_non_exhaustive()
    }
}
