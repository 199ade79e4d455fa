//! Matrix Market's banner, and its coordinate form: a size line, and a line for each entry.

use std::fmt;

use super::{EdgeList, is_comment, note_on_nodes};
use crate::text::Line;
use crate::{InputError, Text};

const A_SIZE: &str = "a size from 0 to 2^64 - 1";

/// The size of a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The number of rows.
    pub rows: u64,
    /// The number of columns.
    pub columns: u64,
}

impl Shape {
    pub(crate) fn parse(line: &Line<'_>, rows: &str, columns: &str) -> Result<Self, InputError> {
        Ok(Self { rows: line.parse(rows, A_SIZE)?, columns: line.parse(columns, A_SIZE)? })
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} x {}", self.rows, self.columns)
    }
}

/// The lines of a file, checked against its size line.
pub(crate) struct Listing<'a> {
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

/// How a file lists its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Coordinate,
    Array,
}

impl Form {
    /// The form that `banner` names, and the words after that, in lower case.
    pub(crate) fn parse(banner: &Line<'_>) -> Result<(Self, Vec<String>), InputError> {
        let text = banner.text.trim_start_matches(['%', ' ']).to_lowercase();
        let mut words = text.split_whitespace().skip(1);
        match words.next().unwrap_or_default() {
            "matrix" => {}
            object => return Err(banner.unexpected("the word matrix after MatrixMarket", object)),
        }
        let form = match words.next().unwrap_or_default() {
            "coordinate" => Self::Coordinate,
            "array" => Self::Array,
            form => return Err(banner.unexpected("coordinate or array", form)),
        };
        Ok((form, words.map(String::from).collect()))
    }
}

/// It may follow comments. There it must be spelled exactly, or else it is one more comment.
pub(crate) fn banner(text: &Text) -> Option<Line<'_>> {
    let is_loosely_spelled = |line: &Line<'_>| {
        let words = line.text.trim_start_matches(['%', ' ']).to_lowercase();
        line.text.starts_with('%') && words.starts_with("matrixmarket")
    };
    let is_exact = |line: &Line<'_>| line.text.to_lowercase().starts_with("%%matrixmarket");
    let exact = text.lines().take_while(is_comment).find(is_exact);
    exact.or_else(|| text.lines().next().filter(is_loosely_spelled))
}

/// The fields of `line` before any comment.
pub(crate) fn fields<'a>(line: &Line<'a>) -> Vec<&'a str> {
    let end = line.text.find(['#', '%']).unwrap_or(line.text.len());
    line.text[..end].split_whitespace().collect()
}

/// Whether `text` cannot be a table: it has a banner, and is an array or has a size line that counts
/// the other `lines`.
pub(super) fn is_certain(text: &Text, lines: &[Line<'_>]) -> bool {
    let Some(banner) = banner(text) else { return false };
    if matches!(Form::parse(&banner), Ok((Form::Array, _))) {
        return true;
    }
    let Some((size, entries)) = lines.split_first() else { return false };
    matches!(fields(size)[..], [_, _, count] if count.parse() == Ok(entries.len()))
}

impl<'a> Listing<'a> {
    /// `lines` are those of `text` that are neither blank nor comments.
    pub(crate) fn read(text: &Text, lines: &[Line<'a>]) -> Result<Self, InputError> {
        let (&size_line, lines) =
            lines.split_first().ok_or_else(|| text.ends_before("its size line"))?;
        let [rows, columns, count] = fields(&size_line)[..] else {
            let expected = "the numbers of rows, columns and entries";
            return Err(size_line.unexpected(expected, size_line.text));
        };
        let shape = Shape::parse(&size_line, rows, columns)?;
        let count: u64 = size_line.parse(count, A_SIZE)?;
        let entries = lines.iter().map(|&line| Listed::read(line, shape));
        let entries = entries.collect::<Result<Vec<_>, _>>()?;
        if entries.len() as u64 != count {
            let cause = format!("{count} entries are stated, but there are {}", entries.len());
            return Err(size_line.broken(cause));
        }
        Ok(Self { size_line, shape, entries })
    }
}

/// The graph whose edges are the entries. `lines` are as for [`Listing::read`].
pub(super) fn read_edges(text: &Text, lines: &[Line<'_>]) -> Result<EdgeList, InputError> {
    if let Some(banner) = banner(text) {
        let (form, _) = Form::parse(&banner)?;
        if form == Form::Array {
            return Err(
                banner.broken("only Matrix Market's coordinate form can be read as a graph")
            );
        }
    }
    let Listing { size_line, shape, entries } = Listing::read(text, lines)?;
    if shape.rows != shape.columns {
        let cause = "the matrix is not square, so its rows and columns are different nodes";
        return Err(size_line.broken(cause));
    }
    let ends = |entry: &Listed<'_>| [entry.row, entry.column].map(|end| end.to_string());
    let edges = Vec::from_iter(entries.iter().map(ends));
    let notes = Vec::from_iter(note_on_nodes(&size_line, shape.rows, &edges));
    Ok(EdgeList { edges, how: "Matrix Market".into(), notes })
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
