//! Plain lists and CSV: a row for each edge, perhaps after a header.

use std::collections::HashSet;

use super::rows::{self, BLANKS, Row};
use super::{EdgeList, FirstRow, is_id};
use crate::InputError;
use crate::text::Line;

/// What headers call the two ends, in lower case and without separators.
const HEADINGS: [[&str; 2]; 12] = [
    ["source", "target"],
    ["source", "destination"],
    ["sourceid", "targetid"],
    ["from", "to"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["src", "dst"],
    ["src", "dest"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["id1", "id2"],
];

const FLAGS: &str = "pass --skip-first-row or --keep-first-row";

pub(super) fn read(lines: &[Line<'_>], first_row: FirstRow) -> Result<EdgeList, InputError> {
    let Some(&sample) = lines.get(1).or(lines.first()) else { return Ok(EdgeList::default()) };
    let separator = rows::separator(sample)?;
    let rows = rows::split(lines, separator)?;
    let (first, rest) = (&rows[0], &rows[1..]);
    let named_columns = headed_columns(first).filter(|_| first_row != FirstRow::Keep);
    let mut list = EdgeList::default();
    let skipped = match first_row {
        FirstRow::Detect => {
            named_columns.is_some() || is_header(first, rest, separator, &mut list.notes)?
        }
        _ => first_row == FirstRow::Skip,
    };

    let (rows, columns) = (if skipped { rest } else { &rows }, named_columns.unwrap_or([0, 1]));
    let numbered = rows.first().is_some_and(|row| has_ids(row, columns));
    for row in rows {
        let [Some(from), Some(to)] =
            columns.map(|column| row.fields.get(column).filter(|field| !field.is_empty()))
        else {
            let hint = if row.line.number == first.line.number {
                " (or pass --skip-first-row)"
            } else {
                ""
            };
            return Err(row.line.unexpected(format_args!("two nodes{hint}"), row.line.text));
        };
        if !numbered {
            check_names(row, &rows[0], columns, separator)?;
        }
        if let Some(odd) =
            [from, to].into_iter().find(|end| !is_id(end) && (numbered || looks_numeric(end)))
        {
            return Err(row.line.unexpected("a node id", odd));
        }
        list.edges.push([from.clone(), to.clone()]);
    }
    if first_row == FirstRow::Detect && !skipped && numbered && counts_fit(&list.edges) {
        let hint =
            "this row is read as an edge; if it counts the nodes and edges, pass --skip-first-row";
        list.notes.push(first.line.note(hint));
    }
    Ok(list)
}

fn has_ids(row: &Row<'_>, columns: [usize; 2]) -> bool {
    columns.iter().all(|&column| row.fields.get(column).is_some_and(|field| is_id(field)))
}

/// A number that is no id, such as -1, 1.0 or 1,000, is more likely a mistake than a name.
fn looks_numeric(field: &str) -> bool {
    let is_float =
        field.parse::<f64>().is_ok() && field.contains(|symbol: char| symbol.is_ascii_digit());
    is_float
        || field.chars().all(|symbol| {
            symbol.is_ascii_digit() || ",;'".contains(symbol) || symbol.is_whitespace()
        })
}

/// The columns of the two ends, if `row` names them.
fn headed_columns(row: &Row<'_>) -> Option<[usize; 2]> {
    let plain =
        |field: &String| field.to_lowercase().replace(|symbol: char| !symbol.is_alphanumeric(), "");
    let fields = Vec::from_iter(row.fields.iter().map(plain));
    let column = |heading| fields.iter().position(|field| field == heading);
    HEADINGS.iter().find_map(|&[from, to]| Some([column(from)?, column(to)?]))
}

/// Whether `first`, which has no known headings, is a header all the same.
fn is_header(
    first: &Row<'_>,
    rest: &[Row<'_>],
    separator: u8,
    notes: &mut Vec<String>,
) -> Result<bool, InputError> {
    let Some(second) = rest.first() else { return Ok(false) };
    if first.fields.iter().take(2).any(|field| looks_numeric(field) && !field.is_empty()) {
        return Ok(false);
    }
    let mut ends = rest.iter().flat_map(|row| row.fields.iter().take(2));
    if ends.any(|end| first.fields.iter().take(2).any(|field| field == end)) {
        return Ok(false);
    }
    let has_number = |row: &Row<'_>| {
        row.fields.iter().skip(2).any(|field| !field.is_empty() && looks_numeric(field))
    };
    if has_ids(second, [0, 1])
        || (has_number(second) && !has_number(first) && first.fields.len() > 2)
    {
        notes.push(
            first
                .line
                .note("this row is taken for a header, and the first two columns for the nodes"),
        );
        return Ok(true);
    }
    // Its names occur nowhere else. That is how a header looks, and headers are usual in CSV.
    let doubt = format!("this row may be a header or an edge; {FLAGS}");
    if separator != BLANKS {
        return Err(first.line.broken(doubt));
    }
    notes.push(first.line.note(format_args!("{doubt}. It is read as an edge")));
    Ok(false)
}

/// Names can hold anything, so a row of them must leave no doubt about where they end.
fn check_names(
    row: &Row<'_>,
    model: &Row<'_>,
    columns: [usize; 2],
    separator: u8,
) -> Result<(), InputError> {
    let (line, fields) = (row.line, &row.fields);
    let is_attribute = |field: &String| looks_numeric(field) || field.starts_with('{');
    let cause = if columns.iter().any(|&column| fields[column].contains('\u{FFFD}')) {
        "a name is not in UTF-8; save the file as UTF-8".into()
    } else if has_ids(row, columns) {
        format!(
            "the nodes are numbers here, but names on line {}; if that is no edge, remove it",
            model.line.number
        )
    } else if separator == BLANKS
        && columns == [0, 1]
        && fields.get(2).is_some_and(|field| !is_attribute(field))
    {
        "it is not clear where the names end; quote them, or separate them with commas or tabs"
            .into()
    } else if separator == BLANKS
        && !line.text.contains('"')
        && columns.iter().any(|&column| fields[column].contains([',', ';']))
    {
        "commas or semicolons separate this row, but blanks separate others".into()
    } else if separator != BLANKS && fields.len() != model.fields.len() {
        format!(
            "{} fields, but line {} has {}",
            fields.len(),
            model.line.number,
            model.fields.len()
        )
    } else {
        return Ok(());
    };
    Err(line.broken(cause))
}

/// Whether the first edge could be the numbers of the nodes and of the other edges.
fn counts_fit(edges: &[[String; 2]]) -> bool {
    let ([nodes, count], rest) =
        (edges[0].each_ref().map(|end| end.parse().unwrap_or(usize::MAX)), &edges[1..]);
    !rest.is_empty()
        && [count, count.saturating_mul(2)].contains(&rest.len())
        && HashSet::<&String>::from_iter(rest.as_flattened()).len() <= nodes
}
