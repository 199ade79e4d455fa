//! A* on a grid, over any reusable array.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::grid::{DIAGONAL, STEPS, STRAIGHT, in_steps, octile};
use crate::{Cell, Grid, Reusable};

/// The fill value of the distances.
pub const UNREACHED: u32 = u32::MAX;

/// A* with the octile heuristic and a binary heap.
#[derive(Debug)]
pub struct Search<'a> {
    grid: &'a Grid,
    open: BinaryHeap<Open>,
}

/// A cell that waits to be expanded.
#[derive(Clone, Copy, Debug)]
struct Open {
    /// The estimated total and then the distance, arranged so that the best cell is the greatest.
    /// Among equal totals that is the one farthest along.
    priority: u64,
    cell: Cell,
}

impl Open {
    #[inline]
    fn new(cell: Cell, distance: u32, goal: Cell) -> Self {
        let total = distance.saturating_add(octile(cell, goal));
        Self { priority: u64::from(!total) << 32 | u64::from(distance), cell }
    }

    #[inline]
    fn distance(self) -> u32 {
        self.priority as u32
    }
}

impl Ord for Open {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.priority.cmp(&other.priority)
    }
}

impl PartialOrd for Open {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.priority == other.priority
    }
}

impl Eq for Open {}

impl<'a> Search<'a> {
    /// A search on `grid`.
    pub fn new(grid: &'a Grid) -> Self {
        Self { grid, open: BinaryHeap::new() }
    }

    /// The length of the shortest path, if there is one. `distances` has an entry for each cell and
    /// the fill value [`UNREACHED`].
    #[inline(never)]
    pub fn run(
        &mut self,
        distances: &mut impl Reusable<u32>,
        start: Cell,
        goal: Cell,
    ) -> Option<f64> {
        let grid = self.grid;
        distances.clear();
        distances.set(grid.index(start), 0);
        self.open.clear();
        self.open.push(Open::new(start, 0, goal));
        while let Some(open) = self.open.pop() {
            let cell = open.cell;
            let distance = distances.get(grid.index(cell));
            if cell == goal {
                return Some(in_steps(distance));
            }
            if distance < open.distance() {
                continue;
            }
            let moves = grid.moves[grid.index(cell)];
            for (direction, step) in STEPS.into_iter().enumerate() {
                if moves >> direction & 1 == 0 {
                    continue;
                }
                let next = cell.moved(step);
                let via = distance.saturating_add(if direction < 4 { STRAIGHT } else { DIAGONAL });
                if via < distances.get(grid.index(next)) {
                    distances.set(grid.index(next), via);
                    self.open.push(Open::new(next, via, goal));
                }
            }
        }
        None
    }
}
