//! Graph files: tables of edges, Matrix Market, DIMACS and METIS.
//!
//! The format, the separator and the two end columns are decided once for the whole file, which is
//! then read strictly. A file that could mean two graphs is refused.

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

impl EdgeList {
    pub(crate) fn parse(text: &Text, first_row: FirstRow) -> Result<Self, InputError> {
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
        let list = if let Some(banner) = text.lines().next().filter(headed::is_matrix_market) {
            headed::matrix_market(text, banner, &lines)?
        } else if lines.iter().any(headed::is_dimacs) {
            headed::dimacs(&lines)?
        } else if let Some(list) = metis::read_if_meant(text, first_row)? {
            list
        } else {
            table::read(text, first_row)?
        };
        if list.edges.is_empty() { Err(text.ends_before("its first edge")) } else { Ok(list) }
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
