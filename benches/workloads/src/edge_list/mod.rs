//! Graph files: tables of edges, Matrix Market, DIMACS and METIS.
//!
//! The format is chosen once, before anything is read, and the file is then read strictly. One that
//! could mean two graphs is refused.

mod dimacs;
pub(crate) mod matrix_market;
mod metis;
mod rows;
mod table;

use std::collections::HashSet;

pub use self::matrix_market::Shape;
use crate::text::Line;
use crate::{InputError, Text};

/// What to make of the first row of a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FirstRow {
    /// It is skipped if it is plainly a header, and is an error if it may be one.
    #[default]
    Detect,
    /// It is a header, a title, or the counts of nodes and edges.
    Skip,
    /// It is an edge.
    Keep,
}

/// Each edge's ends as the file spells them, and what the user should know about the reading.
pub(crate) struct EdgeList {
    pub(crate) edges: Vec<[String; 2]>,
    /// It completes "read as".
    pub(crate) how: String,
    pub(crate) notes: Vec<String>,
}

/// What the user says about a table.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// What its first row is.
    pub first_row: FirstRow,
    /// The columns of the two ends, each a number from 1 or a heading.
    pub columns: Option<[String; 2]>,
}

impl From<FirstRow> for Hints {
    fn from(first_row: FirstRow) -> Self {
        Self { first_row, columns: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    MatrixMarket,
    Dimacs,
    Metis,
    Table,
}

impl Format {
    /// `lines` are those of `text` that are neither blank nor comments.
    fn of(text: &Text, lines: &[Line<'_>], hints: &Hints) -> Self {
        // A flag that is about tables says more than a name does.
        let named = Self::by_name(text).filter(|_| hints.first_row == FirstRow::Detect);
        let has_banner = matrix_market::banner(text).is_some();
        if has_banner && hints.columns.is_none() || matrix_market::is_certain(text, lines) {
            Self::MatrixMarket
        } else if hints.columns.is_some() {
            Self::Table
        } else if lines.iter().any(dimacs::is_its_line) {
            Self::Dimacs
        } else if let Some(named) = named {
            named
        } else if metis::has_its_shape(text) {
            Self::Metis
        } else {
            Self::Table
        }
    }

    fn by_name(text: &Text) -> Option<Self> {
        match text.path().extension()?.to_ascii_lowercase().to_str()? {
            "gr" | "dimacs" | "col" | "clq" => Some(Self::Dimacs),
            "mtx" => Some(Self::MatrixMarket),
            "graph" | "metis" => Some(Self::Metis),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::MatrixMarket => "Matrix Market",
            Self::Dimacs => "DIMACS",
            Self::Metis => "METIS",
            Self::Table => "a table of edges",
        }
    }
}

impl EdgeList {
    pub(crate) fn parse(text: &Text, hints: &Hints) -> Result<Self, InputError> {
        let lines = content(text)?;
        let format = Format::of(text, &lines, hints);
        let list = match format {
            Format::MatrixMarket => matrix_market::read_edges(text, &lines),
            Format::Dimacs => dimacs::read(&lines),
            Format::Metis => metis::read(text),
            Format::Table => table::read(text, hints),
        };
        let list = list.and_then(|list| match list.edges.is_empty() {
            true => Err(text.ends_before("its first edge")),
            false => Ok(list),
        });
        let columns_cannot_help =
            format == Format::Table || matrix_market::is_certain(text, &lines);
        let hint =
            if columns_cannot_help { "" } else { "; for a table of edges, pass --columns 1,2" };
        list.map_err(|error| error.with_remark(format_args!("read as {}{hint}", format.name())))
    }
}

/// The lines of `text` that are neither blank nor comments, if its format is Matrix Market.
pub(crate) fn matrix_lines<'a>(
    text: &'a Text,
    hints: &Hints,
) -> Result<Option<Vec<Line<'a>>>, InputError> {
    let lines = content(text)?;
    let is_matrix = Format::of(text, &lines, hints) == Format::MatrixMarket;
    Ok(is_matrix.then_some(lines))
}

/// The lines that are neither blank nor comments, unless no format here could have them.
fn content(text: &Text) -> Result<Vec<Line<'_>>, InputError> {
    if let Some(line) = text.lines().find(|line| line.text.contains('\0')) {
        return Err(line.broken(
            "a NUL byte: the file is compressed or binary, or is UTF-16 without a byte-order mark",
        ));
    }
    let lines = Vec::from_iter(text.lines().filter(|line| !is_comment(line)));
    if let Some(line) = lines.iter().find(|line| line.text.to_lowercase().starts_with("*vertices"))
    {
        return Err(line.broken("this is a Pajek file; export its edges as CSV"));
    }
    Ok(lines)
}

/// A note if the `edges` have fewer or more nodes than `line` has `stated`.
fn note_on_nodes(line: &Line<'_>, stated: u64, edges: &[[String; 2]]) -> Option<String> {
    let ids: HashSet<u64> =
        edges.as_flattened().iter().filter_map(|end| end.parse().ok()).collect();
    let found = ids.len() as u64;
    if found == stated {
        return None;
    }
    Some(line.note(format_args!("{stated} nodes are stated, but {found} occur and are counted")))
}

fn is_comment(line: &Line<'_>) -> bool {
    // A spreadsheet writes these in place of a value.
    const ERROR_CELLS: [&str; 7] =
        ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];
    let text = line.text.trim_start();
    text.starts_with(['#', '%']) && !ERROR_CELLS.iter().any(|cell| text.starts_with(cell))
}

fn is_id(field: &str) -> bool {
    field.parse::<u64>().is_ok()
}

/// `field` without the comment that may follow a number. After a name, a `#` is part of the name.
fn uncommented(field: &str) -> &str {
    match field.split_once('#') {
        Some((number, _)) if is_id(number.trim_end()) => number.trim_end(),
        _ => field,
    }
}
