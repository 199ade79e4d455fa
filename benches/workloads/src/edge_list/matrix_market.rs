//! Matrix Market's coordinate form: a banner, a size line, and a line for each entry.

use std::fmt;

use super::{EdgeList, note_on_nodes};
use crate::text::Line;
use crate::{InputError, Text};

/// The size of a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The number of rows.
    pub rows: u64,
    /// The number of columns.
    pub columns: u64,
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} x {}", self.rows, self.columns)
    }
}

/// The lines of a file, checked against its size line.
pub(crate) struct Listing<'a> {
    pub(crate) banner: Option<Line<'a>>,
    pub(crate) size_line: Line<'a>,
    pub(crate) shape: Shape,
    pub(crate) entries: Vec<Listed<'a>>,
}

/// The line of an entry. Its row and its column count from 1.
pub(crate) struct Listed<'a> {
    pub(crate) line: Line<'a>,
    pub(crate) row: u64,
    pub(crate) column: u64,
    /// The fields after those two.
    pub(crate) values: Vec<&'a str>,
}

pub(super) fn banner(text: &Text) -> Option<Line<'_>> {
    text.lines().next().filter(|line| {
        let words = line.text.trim_start_matches(['%', ' ']).to_lowercase();
        line.text.starts_with('%') && words.starts_with("matrixmarket")
    })
}

/// The fields of `line` before any comment.
fn fields<'a>(line: &Line<'a>) -> Vec<&'a str> {
    let end = line.text.find(['#', '%']).unwrap_or(line.text.len());
    line.text[..end].split_whitespace().collect()
}

/// Whether the first of `lines` has three numbers, of which the last counts the other lines.
pub(super) fn has_size_line(lines: &[Line<'_>]) -> bool {
    let Some((size, entries)) = lines.split_first() else { return false };
    matches!(fields(size)[..], [_, _, count] if count.parse() == Ok(entries.len()))
}

impl<'a> Listing<'a> {
    /// `lines` are those of `text` that are neither blank nor comments.
    pub(super) fn read(text: &'a Text, lines: &[Line<'a>]) -> Result<Self, InputError> {
        let banner = banner(text);
        if let Some(banner) = banner
            && !banner.text.to_lowercase().contains("coordinate")
        {
            return Err(banner.broken("only Matrix Market's coordinate form can be read"));
        }
        let (&size_line, lines) =
            lines.split_first().ok_or_else(|| text.ends_before("its size line"))?;
        let [rows, columns, count, ..] = fields(&size_line)[..] else {
            let expected = "the numbers of rows, columns and entries";
            return Err(size_line.unexpected(expected, size_line.text));
        };
        let size = |field| size_line.parse::<u64>(field, "a size from 0 to 2^64 - 1");
        let shape = Shape { rows: size(rows)?, columns: size(columns)? };
        let count = size(count)?;
        let entries = lines.iter().map(|&line| Listed::read(line, shape));
        let entries = entries.collect::<Result<Vec<_>, _>>()?;
        if entries.len() as u64 != count {
            let cause = format!("{count} entries are stated, but there are {}", entries.len());
            return Err(size_line.broken(cause));
        }
        Ok(Self { banner, size_line, shape, entries })
    }

    pub(super) fn into_edges(self) -> Result<EdgeList, InputError> {
        if self.shape.rows != self.shape.columns {
            let cause = "the matrix is not square, so its rows and columns are different nodes";
            return Err(self.size_line.broken(cause));
        }
        let ends = |entry: &Listed<'_>| [entry.row, entry.column].map(|end| end.to_string());
        let edges = Vec::from_iter(self.entries.iter().map(ends));
        let notes = Vec::from_iter(note_on_nodes(&self.size_line, self.shape.rows, &edges));
        Ok(EdgeList { edges, how: "Matrix Market".into(), notes })
    }
}

impl<'a> Listed<'a> {
    fn read(line: Line<'a>, shape: Shape) -> Result<Self, InputError> {
        let [row, column, ref values @ ..] = fields(&line)[..] else {
            return Err(line.unexpected("a row and a column", line.text));
        };
        let index = |kind: &str, field: &str, most: u64| {
            let index = line.parse(field, &format!("the number of a {kind}"))?;
            if !(1..=most).contains(&index) {
                let cause = format!("{kind} {index} is not among the stated 1 to {most}");
                return Err(line.broken(cause));
            }
            Ok(index)
        };
        Ok(Self {
            line,
            row: index("row", row, shape.rows)?,
            column: index("column", column, shape.columns)?,
            values: values.to_vec(),
        })
    }
}
