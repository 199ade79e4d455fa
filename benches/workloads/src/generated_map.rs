//! A generated map, for runs without input files.

use fastrand::Rng;

use crate::grid::Terrain;
use crate::{Cell, Fill, Grid, LengthClass, Query, Reusable, Search, UNREACHED};

const SIDE: u16 = 1024;
/// Each lot has one building and a street on two sides, so all land is connected.
const LOT: usize = 32;

/// A seeded map of 1024 × 1024 cells, with `per_class` queries of each [`LengthClass`]. Their
/// lengths come from a search on a plain `Vec`.
pub fn generated_map(per_class: usize) -> (Grid, Vec<Query>) {
    let mut rng = Rng::with_seed(2017);
    let grid = Grid::new(SIDE, SIDE, buildings(&mut rng));
    let mut search = Search::new(&grid);
    let mut distances = Fill::new(grid.cells(), UNREACHED);
    let mut queries = Vec::new();
    for (class, reach) in LengthClass::ALL.into_iter().zip([48, 200, 700]) {
        let wanted = queries.len() + per_class;
        while queries.len() < wanted {
            let start = Cell { x: rng.u16(..SIDE), y: rng.u16(..SIDE) };
            let goal = start.moved((rng.i32(-reach..=reach), rng.i32(-reach..=reach)));
            if [start, goal].map(|cell| grid.terrain(cell)) == [Terrain::Land; 2] {
                let length = search.run(&mut distances, start, goal).expect("land is connected");
                let query = Query { start, goal, length, line: queries.len() + 1 };
                queries.extend((query.class() == class).then_some(query));
            }
        }
    }
    (grid, queries)
}

fn buildings(rng: &mut Rng) -> Vec<Terrain> {
    let side = usize::from(SIDE);
    let mut terrain = vec![Terrain::Land; side * side];
    for top in (0..side).step_by(LOT) {
        for left in (0..side).step_by(LOT) {
            let mut extent = |from| from + rng.usize(1..LOT / 3)..from + rng.usize(LOT / 2..=LOT);
            let (rows, columns) = (extent(top), extent(left));
            rows.for_each(|row| terrain[row * side..][columns.clone()].fill(Terrain::Blocked));
        }
    }
    terrain
}
