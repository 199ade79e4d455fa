//! Sparse matrices from Matrix Market files and from graphs.

mod array;
mod banner;

use std::collections::HashMap;

use self::banner::{Banner, Symmetry};
use crate::edge_list::matrix_market::{self, Form, Listed, Listing};
use crate::edge_list::{self, Shape};
use crate::{Graph, Hints, InputError, Text};

/// A sparse matrix. Its memory follows its entries, whatever its shape.
#[derive(Debug, PartialEq)]
pub struct Matrix {
    /// Its numbers of rows and columns.
    pub shape: Shape,
    /// They are in no order, and those at one position add up.
    pub entries: Vec<Entry>,
}

/// A value and its position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    /// Counted from 0.
    pub row: u64,
    /// Counted from 0.
    pub column: u64,
    /// It may be zero.
    pub value: f64,
}

impl Matrix {
    /// The matrix in a Matrix Market file, or `None` for a file of another format. The zeros of a
    /// file in array form are no entries.
    ///
    /// # Errors
    /// Names the first line that is broken or ambiguous.
    pub fn parse(text: &Text, hints: &Hints) -> Result<Option<Self>, InputError> {
        let Some(lines) = edge_list::matrix_lines(text, hints)? else { return Ok(None) };
        let Some(banner) = matrix_market::banner(text) else {
            let first = lines.first().ok_or_else(|| text.ends_before("its banner"))?;
            return Err(first.broken(format_args!(
                "without a banner it is not clear whether the matrix is symmetric; start the file \
                 with a line such as {}",
                banner::EXAMPLE
            )));
        };
        let banner = Banner::parse(&banner)?;
        let Listing { size_line, shape, entries: listed } = match banner.form {
            Form::Coordinate => Listing::read(text, &lines)?,
            Form::Array => array::read(text, &lines, banner.symmetry)?,
        };
        banner.symmetry.check_shape(&size_line, shape)?;
        if banner.symmetry != Symmetry::General {
            refuse_both_triangles(&listed)?;
        }

        let mut entries = Vec::new();
        for listed in &listed {
            let value = banner.value_of(listed)?;
            if banner.form == Form::Array && value == 0.0 {
                continue;
            }
            let entry = Entry { row: listed.row - 1, column: listed.column - 1, value };
            let mirrored = |value| Entry { row: entry.column, column: entry.row, value };
            let is_diagonal = entry.row == entry.column;
            entries.push(entry);
            match banner.symmetry {
                Symmetry::Symmetric if !is_diagonal => entries.push(mirrored(value)),
                Symmetry::Skew if !is_diagonal => entries.push(mirrored(-value)),
                Symmetry::Skew if value != 0.0 => {
                    let cause = "a skew-symmetric matrix has only zeros on its diagonal";
                    return Err(listed.line.broken(cause));
                }
                _ => {}
            }
        }
        Ok(Some(Self { shape, entries }))
    }

    /// The matrix with a 1 for each node and each of its neighbours.
    pub fn adjacency(graph: &Graph) -> Self {
        let mut entries = Vec::new();
        for (row, neighbours) in (0..).zip(&graph.neighbours) {
            let one = |&column: &usize| Entry { row, column: column as u64, value: 1.0 };
            entries.extend(neighbours.iter().map(one));
        }
        let nodes = graph.nodes() as u64;
        Self { shape: Shape { rows: nodes, columns: nodes }, entries }
    }
}

/// An entry that is listed along with its mirror image may be meant once or twice.
fn refuse_both_triangles(entries: &[Listed<'_>]) -> Result<(), InputError> {
    let mut lines = HashMap::new();
    for entry in entries.iter().filter(|entry| entry.row != entry.column) {
        if let Some(other) = lines.get(&[entry.column, entry.row]) {
            return Err(entry.line.broken(format_args!(
                "this entry mirrors that on line {other}; list only one of the two, or write \
                 general in the banner"
            )));
        }
        lines.insert([entry.row, entry.column], entry.line.number);
    }
    Ok(())
}
