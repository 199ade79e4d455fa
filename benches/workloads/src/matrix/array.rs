//! Matrix Market's array form: a size line, and then a value on each line, column by column.

use super::banner::Symmetry;
use crate::edge_list::matrix_market::{Listed, Listing, fields};
use crate::text::Line;
use crate::{InputError, Shape, Text};

/// `lines` are those of `text` that are neither blank nor comments.
pub(super) fn read<'a>(
    text: &Text,
    lines: &[Line<'a>],
    symmetry: Symmetry,
) -> Result<Listing<'a>, InputError> {
    let (&size_line, lines) =
        lines.split_first().ok_or_else(|| text.ends_before("its size line"))?;
    let [rows, columns] = fields(&size_line)[..] else {
        return Err(size_line.unexpected("the numbers of rows and columns", size_line.text));
    };
    let shape = Shape::parse(&size_line, rows, columns)?;
    symmetry.check_shape(&size_line, shape)?;
    if let Some(line) = lines.iter().find(|line| fields(line).len() != 1) {
        return Err(line.unexpected("one value on each line, column by column", line.text));
    }

    // A matrix with a symmetry lists only its lower triangle.
    let cells = u128::from(shape.rows) * u128::from(shape.columns);
    let count = match symmetry {
        Symmetry::General => cells,
        Symmetry::Symmetric => (cells + u128::from(shape.rows)) / 2,
        Symmetry::Skew => (cells - u128::from(shape.rows)) / 2,
    };
    if lines.len() as u128 != count {
        let cause =
            format!("this {shape} array needs {count} values, but there are {}", lines.len());
        return Err(size_line.broken(cause));
    }
    let top_row = |column| match symmetry {
        Symmetry::General => 1,
        Symmetry::Symmetric => column,
        Symmetry::Skew => column + 1,
    };
    let positions = (1..=shape.columns)
        .flat_map(|column| (top_row(column)..=shape.rows).map(move |row| (row, column)));
    let listed = |(&line, (row, column))| Listed { line, row, column, values: fields(&line) };
    Ok(Listing { size_line, shape, entries: lines.iter().zip(positions).map(listed).collect() })
}
