//! The root colors of an array's trees, under the folklore method.
#![allow(unsafe_code)]

use core::ops::Range;

use folklore::SparseMap;
use lightpath::blocks::Roots;
use lightpath::{Color, Flat};

/// The roots that are initialized together. Up to this many make the paper's few-roots case: after
/// one write the folklore tables are no longer consulted. More would slow that first write and
/// break the memory bound for small arrays.
const GROUP: usize = 256;

/// Where a [`ClearableArray`](crate::ClearableArray) keeps the colors of its roots, a byte each.
#[derive(Debug)]
pub struct RootTable {
    groups: SparseMap<[Color; GROUP]>,
}

impl RootTable {
    pub(super) fn try_new(trees: usize) -> Result<Self, folklore::Error> {
        Ok(Self { groups: SparseMap::try_new(trees.div_ceil(GROUP))? })
    }

    pub(super) fn allocation_size(&self) -> usize {
        self.groups.allocation_size()
    }
}

// SAFETY: the map gives back what was stored since its `clear`, and an absent group reads as white.
// Only a tree past the capacity can panic.
unsafe impl Roots for RootTable {
    type Shape = Flat;

    fn capacity(&self) -> usize {
        self.groups.universe() * GROUP
    }

    #[inline(always)]
    fn color(&self, tree: usize) -> Color {
        self.groups.get(tree / GROUP).map_or(Color::White, |group| group[tree % GROUP])
    }

    #[inline]
    fn set_color(&mut self, tree: usize, color: Color) {
        self.groups.get_or_insert_with(tree / GROUP, || [Color::White; GROUP])[tree % GROUP] =
            color;
    }

    #[inline]
    fn clear(&mut self) {
        self.groups.clear();
    }

    fn used(&self, group: usize) -> Option<Range<usize>> {
        let (key, _) = self.groups.iter().nth(group)?;
        Some(key * GROUP..(key + 1) * GROUP)
    }
}
