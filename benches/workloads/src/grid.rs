//! Grid maps in the Moving AI format.

use crate::text::Line;
use crate::{InputError, Text};

/// Costs in fixed point. Their ratio is √2 to seven digits, and a path may have a million steps.
pub(crate) const STRAIGHT: u32 = 2378;
pub(crate) const DIAGONAL: u32 = 3363;

/// The eight moves as (x, y) steps, the straight ones first.
pub(crate) const STEPS: [(i32, i32); 8] =
    [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)];

/// A place on a grid. (0, 0) is the upper left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    /// The column.
    pub x: u16,
    /// The row.
    pub y: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Terrain {
    Land,
    Water,
    Blocked,
}

/// A map on which a move goes to one of eight neighbours and cuts no corner.
#[derive(Debug, PartialEq, Eq)]
pub struct Grid {
    /// The number of columns.
    pub width: u16,
    /// The number of rows.
    pub height: u16,
    terrain: Vec<Terrain>,
    /// For each cell, a bit for each of `STEPS` that is allowed.
    pub(crate) moves: Vec<u8>,
}

impl Grid {
    /// Reads a `.map` file.
    ///
    /// # Errors
    /// Names the first line that breaks the format.
    pub fn parse(text: &Text) -> Result<Self, InputError> {
        let mut lines = text.lines();
        let mut header = |form: &str| {
            let line = lines.next().ok_or_else(|| text.ends_before(format_args!("`{form}`")))?;
            parse_header(line, form)
        };
        header("type octile")?;
        let height = header("height N")?;
        let width = header("width N")?;
        header("map")?;
        let mut terrain = Vec::new();
        for row in 1..=height {
            let missing = || text.ends_before(format_args!("row {row} of {height}"));
            terrain.extend(parse_row(lines.next().ok_or_else(missing)?, width)?);
        }
        match lines.next() {
            Some(extra) => Err(extra.broken(format_args!("more rows than the height, {height}"))),
            None => Ok(Self::new(width, height, terrain)),
        }
    }

    pub(crate) fn new(width: u16, height: u16, terrain: Vec<Terrain>) -> Self {
        let mut grid = Self { width, height, terrain, moves: Vec::new() };
        let cells = (0..height).flat_map(|y| (0..width).map(move |x| Cell { x, y }));
        grid.moves = cells.map(|cell| grid.moves_from(cell)).collect();
        grid
    }

    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.terrain.len()
    }

    /// The cells one move from `cell`, each with the cost of that move.
    #[inline]
    pub fn neighbours(&self, cell: Cell) -> impl Iterator<Item = (Cell, u32)> + use<> {
        let moves = self.moves[self.index(cell)];
        let allowed = (0..STEPS.len()).filter(move |direction| moves >> direction & 1 == 1);
        allowed.map(move |direction| {
            (cell.moved(STEPS[direction]), if direction < 4 { STRAIGHT } else { DIAGONAL })
        })
    }

    /// The number of `cell`, which is below [`cells`](Self::cells).
    #[inline]
    pub fn index(&self, cell: Cell) -> usize {
        usize::from(cell.y) * usize::from(self.width) + usize::from(cell.x)
    }

    /// Everything outside the map is blocked.
    pub(crate) fn terrain(&self, cell: Cell) -> Terrain {
        let inside = cell.x < self.width && cell.y < self.height;
        if inside { self.terrain[self.index(cell)] } else { Terrain::Blocked }
    }

    fn moves_from(&self, from: Cell) -> u8 {
        let can_enter = |step| match self.terrain(from.moved(step)) {
            Terrain::Land => true,
            Terrain::Water => self.terrain(from) == Terrain::Water,
            Terrain::Blocked => false,
        };
        let allowed = STEPS.map(|(x, y)| [(x, y), (x, 0), (0, y)].into_iter().all(can_enter));
        allowed.into_iter().rev().fold(0, |moves, allowed| moves << 1 | u8::from(allowed))
    }
}

impl Cell {
    /// A step off the upper or left edge wraps to a place outside the map.
    #[inline]
    pub(crate) fn moved(self, (x, y): (i32, i32)) -> Self {
        Self { x: self.x.wrapping_add(x as u16), y: self.y.wrapping_add(y as u16) }
    }
}

/// The length of a path of that `cost`, in straight moves.
pub fn in_steps(cost: u32) -> f64 {
    f64::from(cost) / f64::from(STRAIGHT)
}

/// The cost of the shortest path on an empty grid.
#[inline]
pub fn octile(from: Cell, to: Cell) -> u32 {
    let (across, down) = (u32::from(from.x.abs_diff(to.x)), u32::from(from.y.abs_diff(to.y)));
    STRAIGHT * across.max(down) + (DIAGONAL - STRAIGHT) * across.min(down)
}

/// Matches `line` against `form`, and returns the number that stands for its `N`, or zero.
fn parse_header(line: Line<'_>, form: &str) -> Result<u16, InputError> {
    match (&Vec::from_iter(form.split(' '))[..], &line.fields()[..]) {
        ([key, "N"], [found, number]) if key == found => {
            line.parse(number, &format!("a {key} from 0 to {}", u16::MAX))
        }
        (words, found) if words == found => Ok(0),
        _ => Err(line.unexpected(format_args!("`{form}`"), line.text)),
    }
}

fn parse_row(line: Line<'_>, width: u16) -> Result<Vec<Terrain>, InputError> {
    let terrain = |(column, symbol)| match symbol {
        '.' | 'G' | 'S' => Ok(Terrain::Land),
        'W' => Ok(Terrain::Water),
        '@' | 'O' | 'T' => Ok(Terrain::Blocked),
        _ => Err(line.broken(format_args!("{symbol:?} in column {column} is not one of .GSW@OT"))),
    };
    let row: Vec<_> = (1..).zip(line.text.chars()).map(terrain).collect::<Result<_, _>>()?;
    if row.len() != usize::from(width) {
        return Err(line.broken(format_args!("the row has {} cells, not {width}", row.len())));
    }
    Ok(row)
}
