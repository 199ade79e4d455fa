//! A* on a grid, over any scratch array.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grid::STEPS;
use crate::{Cell, Grid, Scratch};

/// The fill value of the distances.
pub const UNREACHED: u32 = u32::MAX;

/// Costs in fixed point. Their ratio is √2 to seven digits, and a path may have a million steps.
const STRAIGHT: u32 = 2378;
const DIAGONAL: u32 = 3363;

/// A* with the octile heuristic and a binary heap.
#[derive(Debug)]
pub struct Search<'a> {
    grid: &'a Grid,
    open: BinaryHeap<Reverse<Open>>,
}

/// A cell and its estimated total, packed so that one comparison orders two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Open(u64);

impl Open {
    #[inline]
    fn new(estimate: u32, cell: Cell) -> Self {
        Self(u64::from(estimate) << 32 | u64::from(cell.y) << 16 | u64::from(cell.x))
    }

    #[inline]
    fn estimate(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    fn cell(self) -> Cell {
        Cell { x: self.0 as u16, y: (self.0 >> 16) as u16 }
    }
}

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
        distances: &mut impl Scratch<u32>,
        start: Cell,
        goal: Cell,
    ) -> Option<f64> {
        let grid = self.grid;
        distances.clear();
        distances.set(grid.index(start), 0);
        self.open.clear();
        self.open.push(Reverse(Open::new(octile(start, goal), start)));
        while let Some(Reverse(open)) = self.open.pop() {
            let cell = open.cell();
            let distance = distances.get(grid.index(cell));
            if cell == goal {
                return Some(f64::from(distance) / f64::from(STRAIGHT));
            }
            if distance.saturating_add(octile(cell, goal)) < open.estimate() {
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
                    self.open
                        .push(Reverse(Open::new(via.saturating_add(octile(next, goal)), next)));
                }
            }
        }
        None
    }
}

/// The distance on an empty grid.
#[inline]
fn octile(from: Cell, to: Cell) -> u32 {
    let (across, down) = (u32::from(from.x.abs_diff(to.x)), u32::from(from.y.abs_diff(to.y)));
    STRAIGHT * across.max(down) + (DIAGONAL - STRAIGHT) * across.min(down)
}
