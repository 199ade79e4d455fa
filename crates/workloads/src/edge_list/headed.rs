//! The two formats that state their own size.

use super::{EdgeList, is_id};
use crate::text::Line;
use crate::{InputError, Text};

/// The ends of an edge, which must be numbers from `least` to `most`.
fn ends(
    line: &Line<'_>,
    fields: [&str; 2],
    least: u64,
    most: u64,
) -> Result<[String; 2], InputError> {
    for field in fields {
        if !(least..=most).contains(&line.parse(field, "a node id")?) {
            return Err(
                line.broken(format_args!("node {field} is not among the stated {least} to {most}"))
            );
        }
    }
    Ok(fields.map(String::from))
}

pub(super) fn matrix_market(
    text: &Text,
    banner: Line<'_>,
    lines: &[Line<'_>],
) -> Result<EdgeList, InputError> {
    if !banner.text.to_lowercase().contains("coordinate") {
        return Err(banner.broken("only Matrix Market's coordinate form lists edges"));
    }
    let (size, entries) = lines.split_first().ok_or_else(|| text.ends_before("its size line"))?;
    let [rows, columns, count] = size.fields()[..] else {
        return Err(size.unexpected("the numbers of rows, columns and entries", size.text));
    };
    let (nodes, count) = (size.parse(rows, "a size")?, size.parse::<usize>(count, "a size")?);
    if nodes != size.parse(columns, "a size")? {
        return Err(
            size.broken("the matrix is not square, so its rows and columns are different nodes")
        );
    }
    let edge = |line: &Line<'_>| match line.fields()[..] {
        [row, column, ..] => ends(line, [row, column], 1, nodes),
        _ => Err(line.unexpected("a row and a column", line.text)),
    };
    let edges = entries.iter().map(edge).collect::<Result<Vec<_>, _>>()?;
    if edges.len() != count {
        return Err(
            size.broken(format_args!("{count} entries are stated, but there are {}", edges.len()))
        );
    }
    Ok(EdgeList { edges, notes: Vec::new() })
}

/// Whether only a DIMACS file would have this line.
pub(super) fn is_dimacs(line: &Line<'_>) -> bool {
    line.text.starts_with(['a', 'e', 'p'])
        && match line.fields()[..] {
            ["a" | "e", first, second, ..] | ["p", _, first, second] => {
                is_id(first) && is_id(second)
            }
            _ => false,
        }
}

pub(super) fn dimacs(lines: &[Line<'_>]) -> Result<EdgeList, InputError> {
    let (mut list, mut nodes, mut stated) = (EdgeList::default(), u64::MAX, None);
    for line in lines {
        match line.fields()[..] {
            // An `n` line gives a node a weight or a role.
            ["c" | "n", ..] => {}
            ["p", _, count, edges] => {
                (nodes, stated) =
                    (line.parse(count, "a size")?, Some((line, line.parse(edges, "a size")?)));
            }
            ["a" | "e", from, to, ..] => list.edges.push(ends(line, [from, to], 0, nodes)?),
            _ => {
                return Err(
                    line.unexpected("a DIMACS line (c, p, a or e), as others here are", line.text)
                );
            }
        }
    }
    // Some files count an edge for both directions, or list it for both.
    let found = list.edges.len();
    if let Some((line, count)) =
        stated.filter(|(_, count)| ![found, 2 * found, found / 2].contains(count))
    {
        list.notes.push(line.note(format_args!("{count} edges are stated, but there are {found}")));
    }
    Ok(list)
}
