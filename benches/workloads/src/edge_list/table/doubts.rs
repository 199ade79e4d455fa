//! Refusing a table that could mean two graphs. Each message names the flags that settle it.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::{Columns, counts_the_rows, has_ids, looks_numeric};
use crate::edge_list::rows::Row;
use crate::edge_list::{Format, is_id, matrix_market, uncommented};
use crate::{InputError, Text};

const REMEDY: &str = "name the two ends, as in --columns";

/// `rows` is not empty.
pub(super) fn refuse_doubtful(rows: &[Row<'_>], columns: Columns) -> Result<(), InputError> {
    let line = rows[0].line;
    if is_matrix(rows) {
        return Err(line.broken(format_args!(
            "the rows look like an adjacency matrix; list the edges, or if these are edges, {REMEDY} 1,2"
        )));
    }
    if is_no_end(rows, columns) {
        let [first, second] = columns.map(|column| column + 1);
        let value = &rows[0].fields[columns[1]];
        return Err(line.broken(format_args!(
            "column {second}, with {value:?}, does not look like an end of an edge; {REMEDY} {first},{}",
            second + 1
        )));
    }
    // An integer weight may be missing from some rows. Anything more ragged lists neighbours.
    let is_numbers = |row: &&Row<'_>| row.fields.iter().all(|it| is_id(uncommented(it)));
    let widths = rows.iter().filter(|row| row.fields.len() >= 2).filter(is_numbers);
    let mut widths = widths.map(|row| (row.line, row.fields.len()));
    let Some((top, width)) = widths.next() else { return Ok(()) };
    let is_heading = rows.len() > 2 && rows[1..].iter().all(|row| row.fields.len() > width);
    match widths.find(|&(_, other)| other != width && (other.max(width) > 3 || is_heading)) {
        Some((line, other)) => Err(line.broken(format_args!(
            "{other} numbers, but line {} has {width}. For METIS, name the file *.graph; for a row \
             of counts, pass --skip-first-row; for edges, {REMEDY} 1,2",
            top.number
        ))),
        None => Ok(()),
    }
}

/// Numbers after the first two may be weights, but also further neighbours, or the ends of edges
/// whose rows are numbered.
pub(super) fn refuse_extra_numbers(rows: &[Row<'_>], is_headless: bool) -> Result<(), InputError> {
    let ids = |row: &Row<'_>| row.fields.iter().take_while(|it| is_id(uncommented(it))).count();
    let first = &rows[0];
    let has_only_ids = |row: &Row<'_>| ids(row) == row.fields.len();
    let is_ragged = |row: &&Row<'_>| row.fields.len() != first.fields.len() && has_only_ids(row);
    if has_only_ids(first)
        && let Some(other) = rows.iter().find(is_ragged)
    {
        return Err(other.line.broken(format_args!(
            "{} numbers, but line {} has {}, so this may be an adjacency list; if each row is one \
             edge, {REMEDY} 1,2",
            ids(other),
            first.line.number,
            ids(first)
        )));
    }
    if is_headless && rows.iter().all(|row| ids(row) >= 3) && counts_the_rows(rows) {
        return Err(first.line.broken(format_args!(
            "the first column may number the rows or be a node; {REMEDY} 2,3 or --columns 1,2"
        )));
    }
    Ok(())
}

/// The `first` row may state the size of the graph whose edges are the `rest`. In a file that claims
/// a format with such a row, its count need not be right, since the file may have been cut short.
pub(super) fn refuse_a_row_of_counts(
    text: &Text,
    first: &Row<'_>,
    columns: Columns,
    rest: &[[String; 2]],
) -> Result<(), InputError> {
    let numbers = first.fields.iter().map_while(|field| uncommented(field).parse().ok());
    let numbers: Vec<usize> = numbers.collect();
    let all_within = |ids: RangeInclusive<usize>| {
        rest.as_flattened().iter().all(|end| end.parse().is_ok_and(|id| ids.contains(&id)))
    };
    let has_banner = matrix_market::banner(text).is_some();
    let claimed = if has_banner { Some(Format::MatrixMarket) } else { Format::by_name(text) };

    let may_count_edges = matches!(numbers[..], [nodes, count, ..]
        // The edges may be listed in both directions.
        if [count, count.saturating_mul(2)].contains(&rest.len())
            && HashSet::<&String>::from_iter(rest.as_flattened()).len() <= nodes);
    let may_count_entries = matches!(numbers[..], [height, width, count, ..]
        // Rows and columns may count from 0 or from 1.
        if count == rest.len() && all_within(0..=height.max(width)));
    let is_in_doubt = match (claimed, &numbers[..]) {
        (Some(Format::MatrixMarket), [_, _, _, ..]) => true,
        (Some(Format::Metis), &[nodes, _, ..]) if all_within(1..=nodes) => true,
        // After a banner, a row of two numbers shows that the size line is missing.
        _ if has_banner || rest.is_empty() => false,
        _ => matches!(columns, [0, 1] | [1, 0]) && (may_count_edges || may_count_entries),
    };
    if is_in_doubt {
        return Err(first.line.broken(
            "this row may be an edge, or a size line that counts the nodes and edges; pass \
             --skip-first-row or --keep-first-row",
        ));
    }
    Ok(())
}

/// Whether the rows, perhaps after a label, are all 0 and 1, or a square that is symmetric or has
/// an empty diagonal. Three weighted edges are a symmetric square too often for that to count.
fn is_matrix(rows: &[Row<'_>]) -> bool {
    let size = rows.len();
    let labels = usize::from(rows[0].fields.len() == size + 1);
    let numbers =
        |row: &Row<'_>| row.fields.iter().skip(labels).map(|it| it.parse().ok()).collect();
    let Some(matrix) = rows.iter().map(numbers).collect::<Option<Vec<Vec<f64>>>>() else {
        return false;
    };
    if size < 3 || matrix.iter().any(|row| row.len() < 3) {
        return false;
    }
    let is_square = matrix.iter().all(|row| row.len() == size);
    let is_symmetric =
        || (0..size).all(|row| (0..row).all(|at| matrix[row][at] == matrix[at][row]));
    matrix.iter().flatten().all(|&entry| entry == 0.0 || entry == 1.0)
        || is_square && ((0..size).all(|at| matrix[at][at] == 0.0) || size > 3 && is_symmetric())
}

/// Whether the second of `columns` is an arrow, or is less like the first than the next one is, as
/// the relation between two nodes would be.
fn is_no_end(rows: &[Row<'_>], [from, to]: Columns) -> bool {
    if has_ids(&rows[0], [from, to]) || rows[0].fields.len() <= to + 1 {
        return false;
    }
    let values = |column: usize| -> HashSet<&str> {
        rows.iter().filter_map(|row| Some(row.fields.get(column)?.as_str())).collect()
    };
    let [first, second, third] = [from, to, to + 1].map(values);
    let is_arrow = |value: &&str| value.chars().all(|symbol| symbol.is_ascii_punctuation());
    let has_names = |values: &HashSet<&str>| {
        let is_name =
            |it: &&str| !looks_numeric(it) && !it.starts_with(|c: char| c.is_numeric() || c == '{');
        values.iter().all(is_name)
    };
    let shared = |values: &HashSet<&str>| values.intersection(&first).count();
    let is_third_like_first = has_names(&third) == has_names(&first)
        && !third.contains("")
        && (shared(&third) > shared(&second)
            || shared(&second) == 0 && third.len() >= second.len());
    second.iter().all(is_arrow) || is_third_like_first
}
