//! Graph files: tables of edges, Matrix Market, DIMACS and METIS.
//!
//! The format is chosen once, before anything is read, and the file is then read strictly. One that
//! could mean two graphs is refused.

mod headed;
mod metis;
mod rows;
mod table;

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
        let extension = text.path().extension().unwrap_or_default().to_ascii_lowercase();
        // A flag that is about tables says more than a name does.
        let is_named = |names: &[&str]| {
            hints.first_row == FirstRow::Detect && names.iter().any(|&it| extension == it)
        };
        if headed::has_banner(text) && (hints.columns.is_none() || headed::has_size_line(lines)) {
            Self::MatrixMarket
        } else if hints.columns.is_some() {
            Self::Table
        } else if lines.iter().any(headed::is_dimacs) || is_named(&["gr", "dimacs", "col", "clq"]) {
            Self::Dimacs
        } else if is_named(&["mtx"]) {
            Self::MatrixMarket
        } else if is_named(&["graph", "metis"]) || metis::has_its_shape(text) {
            Self::Metis
        } else {
            Self::Table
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
        if let Some(line) = text.lines().find(|line| line.text.contains('\0')) {
            return Err(
                line.broken("a NUL byte: this is no text, or UTF-16 without a byte-order mark")
            );
        }
        let lines = Vec::from_iter(text.lines().filter(|line| !is_comment(line)));
        if let Some(line) =
            lines.iter().find(|line| line.text.to_lowercase().starts_with("*vertices"))
        {
            return Err(line.broken("this is a Pajek file; export its edges as CSV"));
        }
        let format = Format::of(text, &lines, hints);
        let list = match format {
            Format::MatrixMarket => headed::matrix_market(text, &lines),
            Format::Dimacs => headed::dimacs(&lines),
            Format::Metis => metis::read(text),
            Format::Table => table::read(text, hints),
        };
        let list = list.and_then(|list| match list.edges.is_empty() {
            true => Err(text.ends_before("its first edge")),
            false => Ok(list),
        });
        let columns_cannot_help =
            format == Format::Table || headed::has_banner(text) && headed::has_size_line(&lines);
        let hint =
            if columns_cannot_help { "" } else { "; for a table of edges, pass --columns 1,2" };
        list.map_err(|error| error.with_remark(format_args!("read as {}{hint}", format.name())))
    }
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
