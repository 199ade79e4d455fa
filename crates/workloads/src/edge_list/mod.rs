//! Edge lists as people have them: plain, CSV, Matrix Market and DIMACS.

mod columns;
mod headed;
mod rows;

use crate::text::Line;
use crate::{InputError, Text};

/// What to make of the first row of a plain list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FirstRow {
    /// It is skipped if it is plainly a header, and is an error if it may be one.
    #[default]
    Detect,
    /// It is a header, or the counts of nodes and edges.
    Skip,
    /// It is an edge.
    Keep,
}

/// Each edge's ends as the file spells them, and what the user should know about the reading.
#[derive(Default)]
pub(crate) struct EdgeList {
    pub(crate) edges: Vec<[String; 2]>,
    pub(crate) notes: Vec<String>,
}

impl EdgeList {
    pub(crate) fn parse(text: &Text, first_row: FirstRow) -> Result<Self, InputError> {
        if let Some(line) = text.lines().find(|line| line.text.contains('\0')) {
            return Err(
                line.broken("a NUL byte: this is no text, or UTF-16 without a byte-order mark")
            );
        }
        let lines = Vec::from_iter(text.lines().filter_map(without_comment));
        let banner = text
            .lines()
            .next()
            .filter(|line| line.text.to_lowercase().starts_with("%%matrixmarket"));
        let list = match banner {
            Some(banner) => headed::matrix_market(text, banner, &lines)?,
            None if lines.iter().any(headed::is_dimacs) => headed::dimacs(&lines)?,
            None => columns::read(&lines, first_row)?,
        };
        if list.edges.is_empty() { Err(text.ends_before("its first edge")) } else { Ok(list) }
    }
}

/// What a spreadsheet writes in place of a value.
const ERROR_CELLS: [&str; 7] = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

/// A `#` inside a name, such as `C#`, between quotes or in an error cell starts no comment.
fn without_comment(line: Line<'_>) -> Option<Line<'_>> {
    let starts_comment = |&(at, _): &(usize, &str)| {
        let before = &line.text[..at];
        let in_name =
            before.contains(char::is_alphabetic) && !before.ends_with(char::is_whitespace);
        !in_name
            && !ERROR_CELLS.iter().any(|cell| line.text[at..].starts_with(cell))
            && before.matches('"').count().is_multiple_of(2)
            && !before.trim_end().ends_with([',', ';'])
    };
    let end =
        line.text.match_indices('#').find(starts_comment).map_or(line.text.len(), |(at, _)| at);
    let text = line.text[..end].trim_end();
    let is_blank = text.chars().all(|symbol| ",;\" \t".contains(symbol));
    // Spreadsheets may name their separator on a line of its own.
    (!is_blank && !text.starts_with('%') && !text.starts_with("sep="))
        .then_some(Line { text, ..line })
}

fn is_id(field: &str) -> bool {
    field.parse::<u64>().is_ok()
}
