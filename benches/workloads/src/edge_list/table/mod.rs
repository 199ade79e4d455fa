//! Plain lists and CSV: a row for each edge, perhaps after a header.

mod doubts;
mod layout;

use self::layout::{Columns, Layout};
use super::rows::{self, Record, Row, Separator};
use super::{EdgeList, FirstRow, Hints, is_id, metis, uncommented};
use crate::{InputError, Text};

pub(super) fn read(text: &Text, hints: &Hints) -> Result<EdgeList, InputError> {
    let first_row = hints.first_row;
    let [records, comments] = rows::records(text)?;
    if records.len() <= usize::from(first_row == FirstRow::Skip) {
        return Err(text.ends_before("its first edge"));
    }
    let Layout { separator, columns, is_stated, rows, notes } =
        Layout::decide(&records, &comments, hints)?;
    let first = rows.first().ok_or_else(|| text.ends_before("its first edge"))?;

    if !is_stated {
        doubts::refuse_doubtful(&rows, columns)?;
    }

    let is_numbered = has_ids(first, columns);
    let mut edges = Vec::new();
    for row in &rows {
        let ends = columns.map(|column| row.fields.get(column).filter(|field| !field.is_empty()));
        let [Some(from), Some(to)] = ends else {
            let is_top = row.line.number == records[0].line.number;
            let hint = if is_top { " (or pass --skip-first-row)" } else { "" };
            return Err(row.line.unexpected(format_args!("two nodes{hint}"), row.line.text.trim()));
        };
        let ends = [from, to].map(|end| if is_numbered { uncommented(end) } else { end });
        if !is_numbered {
            check_names(row, first, columns, separator, hints.columns.is_some())?;
        }
        if let Some(odd) =
            ends.iter().find(|end| !is_id(end) && (is_numbered || looks_numeric(end)))
        {
            return Err(row.line.unexpected("a node id", odd));
        }
        edges.push(ends.map(String::from));
    }

    let is_headless = first.line.number == records[0].line.number;
    if !is_numbered {
        check_comments(&comments, first, is_headless, separator)?;
    }
    let may_have_header = is_headless && first_row == FirstRow::Detect;
    if first_row == FirstRow::Detect && hints.columns.is_none() {
        metis::refuse_if_it_fits_too(text, &edges)?;
    }
    if is_numbered && !is_stated {
        doubts::refuse_extra_numbers(&rows, may_have_header)?;
    }
    if is_numbered && may_have_header {
        doubts::refuse_a_row_of_counts(text, first, columns, &edges[1..])?;
    }
    let [from, to] = columns.map(|column| column + 1);
    let line = first.line.number;
    let how = format!(
        "edges from line {line} on, with their ends in columns {from} and {to}, between {separator}"
    );
    Ok(EdgeList { edges, how, notes })
}

fn has_ids(row: &Row<'_>, columns: Columns) -> bool {
    columns
        .iter()
        .all(|&column| row.fields.get(column).is_some_and(|field| is_id(uncommented(field))))
}

/// A number that is no id, such as -1, 1.0 or 1,000, is more likely a mistake than a name.
fn looks_numeric(field: &str) -> bool {
    let has_digit = field.contains(|symbol: char| symbol.is_ascii_digit());
    let is_grouped =
        |symbol: char| symbol.is_ascii_digit() || ",;'".contains(symbol) || symbol.is_whitespace();
    has_digit && (field.parse::<f64>().is_ok() || field.chars().all(is_grouped))
}

/// Whether the first column is 0, 1, 2, … or 1, 2, 3, …
fn counts_the_rows(rows: &[Row<'_>]) -> bool {
    let counts_from =
        |first: u64| (first..).zip(rows).all(|(number, row)| row.fields[0].parse() == Ok(number));
    rows.len() >= 3 && (counts_from(0) || counts_from(1))
}

/// Names can hold anything, so a row of them must leave no doubt about where they end.
fn check_names(
    row: &Row<'_>,
    first: &Row<'_>,
    columns: Columns,
    separator: Separator,
    has_chosen_columns: bool,
) -> Result<(), InputError> {
    let fields = &row.fields;
    let ends = columns.map(|column| &row.fields[column]);
    let model = first.line.number;
    let is_attribute = |field: &String| looks_numeric(field) || field.starts_with('{');
    let has_blanks = separator == Separator::Blanks;
    let cause = if ends.iter().any(|end| end.contains('\u{FFFD}')) {
        "a name is not in UTF-8; save the file as UTF-8".into()
    } else if ends.iter().all(|end| is_id(end)) {
        format!(
            "the nodes are numbers here, but names on line {model}; if that is no edge, remove it"
        )
    } else if has_blanks
        && !has_chosen_columns
        && columns == [0, 1]
        && fields.get(2).is_some_and(|it| !is_attribute(it))
    {
        "it is not clear where the names end, and this may be an adjacency list; quote the names, \
         separate them with commas or tabs, or pass --columns"
            .into()
    } else if has_blanks
        && !row.line.text.contains('"')
        && ends.iter().any(|end| end.contains([',', ';']))
    {
        "commas or semicolons separate this row, but blanks separate others".into()
    } else if !has_blanks && fields.len() != first.fields.len() {
        format!(
            "{} fields, but line {model} has {}; this may be an adjacency list",
            fields.len(),
            first.fields.len()
        )
    } else {
        return Ok(());
    };
    Err(row.line.broken(cause))
}

/// Among names, `#rust,#go` is as likely an edge as a comment.
fn check_comments(
    comments: &[Record<'_>],
    first: &Row<'_>,
    is_headless: bool,
    separator: Separator,
) -> Result<(), InputError> {
    for comment in comments.iter().filter(|comment| comment.text.starts_with(char::is_alphanumeric))
    {
        let Some(row) = layout::fields_of(comment, separator) else { continue };
        let is_among_edges = is_headless || comment.line.number + 1 >= first.line.number;
        if is_among_edges
            && row.fields.len() == first.fields.len()
            && layout::named_ends(&row).is_none()
        {
            return Err(comment.line.broken(
                "this may be a comment or an edge; put a blank after the mark, or quote the name",
            ));
        }
    }
    Ok(())
}
