//! Path queries, and `.scen` files of them.

use std::fmt;

use crate::grid::Terrain;
use crate::text::Line;
use crate::{Cell, Grid, InputError, Text};

/// Two cells and the length of the shortest path between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Query {
    /// Where the path starts.
    pub start: Cell,
    /// Where it ends.
    pub goal: Cell,
    /// Its published length.
    pub length: f64,
    /// The line of its file, or its number if it was generated.
    pub line: usize,
}

/// The classes that timings are reported by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LengthClass {
    /// Under 64.
    Short,
    /// From 64 to 256.
    Medium,
    /// Above 256.
    Long,
}

impl Query {
    /// Reads a `.scen` file for `grid`.
    ///
    /// # Errors
    /// Names the first line that breaks the format or does not fit the grid.
    pub fn parse_all(text: &Text, grid: &Grid) -> Result<Vec<Self>, InputError> {
        let mut lines = text.lines();
        let header = lines.next().ok_or_else(|| text.ends_before("`version 1`"))?;
        if !matches!(header.fields()[..], ["version", "1" | "1.0"]) {
            return Err(header.unexpected("`version 1`", header.text));
        }
        let queries: Vec<_> =
            lines.map(|line| Self::parse(line, grid)).collect::<Result<_, _>>()?;
        if queries.is_empty() { Err(text.ends_before("its first query")) } else { Ok(queries) }
    }

    fn parse(line: Line<'_>, grid: &Grid) -> Result<Self, InputError> {
        // The name of the map may hold spaces.
        let [bucket, _, .., width, height, start_x, start_y, goal_x, goal_y, length] =
            line.fields()[..]
        else {
            return Err(line.broken(format_args!("{} fields, not 9", line.fields().len())));
        };
        line.parse::<u64>(bucket, "a bucket number")?;
        let (width, height) = (line.parse(width, "a width")?, line.parse(height, "a height")?);
        if (grid.width, grid.height) != (width, height) {
            return Err(line.broken(format_args!(
                "the query is for a map of {width} x {height}, not {} x {}",
                grid.width, grid.height
            )));
        }
        let cell = |name, x, y| {
            let cell = Cell { x: line.parse(x, "a column")?, y: line.parse(y, "a row")? };
            if grid.terrain(cell) == Terrain::Blocked {
                return Err(line.broken(format!("the {name} ({x}, {y}) is blocked or off the map")));
            }
            Ok(cell)
        };
        let start = cell("start", start_x, start_y)?;
        let goal = cell("goal", goal_x, goal_y)?;
        match length.parse() {
            Ok(length @ 0.0..f64::INFINITY) => Ok(Self { start, goal, length, line: line.number }),
            _ => Err(line.unexpected("a length", length)),
        }
    }

    /// Whether `found` is the published length, which may have only two decimals. Published scenarios
    /// write 0 if there is no path.
    pub fn accepts(&self, found: Option<f64>) -> bool {
        found.map_or(self.length == 0.0, |found| (found - self.length).abs() <= 0.01)
    }

    /// The class of the published length.
    pub fn class(&self) -> LengthClass {
        match self.length {
            ..64.0 => LengthClass::Short,
            ..=256.0 => LengthClass::Medium,
            _ => LengthClass::Long,
        }
    }
}

impl LengthClass {
    /// Every class, ascending.
    pub const ALL: [Self; 3] = [Self::Short, Self::Medium, Self::Long];

    /// The `queries` of this class.
    pub fn select(self, queries: &[Query]) -> Vec<Query> {
        queries.iter().filter(|query| query.class() == self).copied().collect()
    }
}

impl fmt::Display for LengthClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Short => "under 64",
            Self::Medium => "64 to 256",
            Self::Long => "above 256",
        })
    }
}
