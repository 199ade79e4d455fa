//! Deciding a table's separator, its header, and the columns of the two ends.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

use super::{counts_the_rows, has_ids, looks_numeric};
use crate::InputError;
use crate::edge_list::rows::Separator::{self, Bar, Blanks, Comma, Semicolon, Tab};
use crate::edge_list::rows::{Record, Row, split};
use crate::edge_list::{FirstRow, Hints, is_id};

/// What headers call the two ends, and what may follow that. All is in lower case, without separators.
const ENDS: [[&str; 2]; 8] = [
    ["source", "target"],
    ["source", "destination"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["id1", "id2"],
];
const SUFFIXES: [&str; 4] = ["", "id", "node", "nodeid"];
/// What they call columns that are no ends.
const NO_ENDS: [&str; 7] = ["", "unnamed0", "index", "row", "edge", "edgeid", "weight"];
/// This many rows decide the separator.
const SAMPLE: usize = 100;

pub(super) type Columns = [usize; 2];

pub(super) struct Layout<'a> {
    pub(super) separator: Separator,
    pub(super) columns: Columns,
    /// Whether the user or a header named the columns, so that they are no guess.
    pub(super) is_stated: bool,
    /// Those of the edges.
    pub(super) rows: Vec<Row<'a>>,
    pub(super) notes: Vec<String>,
}

impl<'a> Layout<'a> {
    /// There must be a record beside one that is skipped.
    pub(super) fn decide(
        records: &[Record<'a>],
        comments: &[Record<'a>],
        hints: &Hints,
    ) -> Result<Self, InputError> {
        let first_row = hints.first_row;
        let chosen = hints.columns.as_ref();
        let numbered = chosen.and_then(|chosen| chosen_columns(chosen, &[]));
        // The columns that a header names: as the user calls them, or else as headers mostly do.
        let ends_in = |row: &Row<'_>| match chosen {
            Some(chosen) if numbered.is_none() => chosen_columns(chosen, &headings(row)),
            _ => named_ends(row),
        };
        let likely = numbered.unwrap_or([0, 1]);
        let (skipped, records) = records.split_at(usize::from(first_row == FirstRow::Skip));
        let separator = separator(records, likely, &|row| ends_in(row).is_some())?;
        let mut rows = split(records, separator)?;
        let mut notes = Vec::new();
        let width = rows[0].fields.len();

        // A skipped row is the header, unless it is narrow and so a title.
        let skipped = skipped.first().and_then(|record| fields_of(record, separator));
        let is_title = |row: &Row<'_>| row.fields.iter().filter(|it| !it.is_empty()).count() < 2;
        let is_open = skipped.as_ref().is_none_or(|row| is_title(row) && !is_id(&row.fields[0]));
        let has_header = first_row != FirstRow::Keep
            && (ends_in(&rows[0]).is_some()
                || (chosen.is_none() || numbered.is_some())
                    && is_header(&rows, likely, is_open, first_row, &mut notes)?);
        let header = if has_header {
            Some(rows.remove(0))
        } else {
            let above = comments.iter().rfind(|comment| comment.line.number < rows[0].line.number);
            let commented = above.and_then(|comment| fields_of(comment, separator));
            let commented =
                commented.filter(|row| row.fields.len() == width && ends_in(row).is_some());
            skipped.filter(|row| !is_title(row) && !has_ids(row, [0, 1])).or(commented)
        };
        if let Some(header) = &header {
            drop_repeats(header, &mut rows)?;
        }
        let named = header.as_ref().and_then(ends_in);
        let columns = match (chosen, &header) {
            (Some([from, to]), _) => {
                numbered.or(named).filter(|[from, to]| from != to).ok_or_else(|| {
                    let line = header.as_ref().map_or(records[0].line, |header| header.line);
                    line.unexpected(format_args!("two columns {from} and {to}"), line.text)
                })?
            }
            (None, Some(header)) if !rows.is_empty() => columns_under(header, &rows)?,
            _ => [0, 1],
        };
        Ok(Self { separator, columns, is_stated: chosen.is_some() || named.is_some(), rows, notes })
    }
}

/// Each of the two is a number from 1, or one of the `headings`.
fn chosen_columns(chosen: &[String; 2], headings: &[String]) -> Option<Columns> {
    let column = |name: &String| match name.parse::<usize>() {
        Ok(number) => number.checked_sub(1),
        Err(_) => headings.iter().position(|heading| *heading == plain(name)),
    };
    Some([column(&chosen[0])?, column(&chosen[1])?])
}

/// Files that were joined have their `header` again. It must be the same.
fn drop_repeats(header: &Row<'_>, rows: &mut Vec<Row<'_>>) -> Result<(), InputError> {
    let own = headings(header);
    rows.retain(|row| has_ids(row, [0, 1]) || headings(row) != own);
    match rows.iter().find(|row| !has_ids(row, [0, 1]) && named_ends(row).is_some()) {
        Some(other) => Err(other.line.broken(format_args!(
            "this looks like a header, but differs from that on line {}; if it is an edge, remove \
             that one and pass --keep-first-row",
            header.line.number
        ))),
        None => Ok(()),
    }
}

pub(super) fn fields_of<'a>(record: &Record<'a>, separator: Separator) -> Option<Row<'a>> {
    split(std::slice::from_ref(record), separator).ok()?.pop()
}

/// The separator under which the header names the ends, or else most rows have two ids, or else the
/// only one that most rows have.
fn separator(
    records: &[Record<'_>],
    columns: Columns,
    is_header: &dyn Fn(&Row<'_>) -> bool,
) -> Result<Separator, InputError> {
    let sample = &records[usize::from(records.len() > 1)..records.len().min(SAMPLE)];
    let for_most = |test: &dyn Fn(&Record<'_>) -> bool| {
        2 * sample.iter().filter(|it| test(it)).count() >= sample.len()
    };
    // Tabs that only some rows have, or that follow another separator, are blanks.
    let has_tabs = records.iter().all(|it| it.has(Tab))
        && !for_most(&|it| it.text.contains(",\t") || it.text.contains(";\t"));
    let mut candidates = vec![Tab, Comma, Semicolon, Bar, Blanks];
    candidates.retain(|&it| if it == Tab { has_tabs } else { for_most(&|record| record.has(it)) });

    let names_the_ends = |it| fields_of(&records[0], it).is_some_and(|row| is_header(&row));
    let rows_of_ids = |it| {
        let rows = records.iter().take(SAMPLE).filter_map(|record| fields_of(record, it));
        rows.filter(|row| has_ids(row, columns)).count()
    };
    let by_header = candidates.iter().copied().find(|&it| names_the_ends(it));
    // An empty field must not count against tabs, since blanks would hide it.
    let by_tabs = Some(Tab).filter(|_| has_tabs && 2 * rows_of_ids(Tab) >= sample.len());
    let by_ids = candidates.iter().copied().rev().max_by_key(|&it| rows_of_ids(it));
    if let Some(found) =
        by_header.or(by_tabs).or(by_ids.filter(|&it| 2 * rows_of_ids(it) >= sample.len()))
    {
        return Ok(found);
    }
    match candidates[..] {
        [Comma, Semicolon, ..] => Err(sample[0]
            .line
            .broken("both commas and semicolons could separate the names; quote them")),
        [found @ (Tab | Comma | Semicolon), ..] => Ok(found),
        _ => Ok(Blanks),
    }
}

fn plain(heading: &str) -> String {
    String::from_iter(heading.nfc()).to_lowercase().replace(|it: char| !it.is_alphanumeric(), "")
}

fn headings(row: &Row<'_>) -> Vec<String> {
    row.fields.iter().map(|field| plain(field)).collect()
}

/// The columns of the two ends, if `row` names them.
pub(super) fn named_ends(row: &Row<'_>) -> Option<Columns> {
    let headings = headings(row);
    let column = |end, suffix| headings.iter().position(|it| it.strip_prefix(end) == Some(suffix));
    let with = |suffix| {
        ENDS.iter().find_map(|&[from, to]| Some([column(from, suffix)?, column(to, suffix)?]))
    };
    SUFFIXES.into_iter().find_map(with)
}

/// Whether the first of `rows`, which has no known headings, is a header all the same. Only if the
/// question `is_open` can a row of names above other names be one.
fn is_header(
    rows: &[Row<'_>],
    columns: Columns,
    is_open: bool,
    first_row: FirstRow,
    notes: &mut Vec<String>,
) -> Result<bool, InputError> {
    let [first, second, ..] = rows else { return Ok(false) };
    // pandas and R leave the heading of their row numbers empty.
    if first.fields.len() > 2 && first.fields[0].is_empty() {
        return Ok(true);
    }
    let own = Vec::from_iter(columns.iter().filter_map(|&column| first.fields.get(column)));
    // A row that is the same again tells nothing: it may be the header of a file that was joined on.
    let others = rows[1..].iter().filter(|row| row.fields != first.fields);
    let mut later_ends =
        others.flat_map(|row| columns.iter().filter_map(|&column| row.fields.get(column)));
    if own.iter().any(|field| looks_numeric(field)) || later_ends.any(|end| own.contains(&end)) {
        return Ok(false);
    }
    let has_number = |row: &Row<'_>| row.fields.iter().any(|field| looks_numeric(field));
    let is_above_numbers = has_number(second)
        && !has_number(first)
        && (first.fields.len() > 2 || is_id(&second.fields[0]));
    if has_ids(second, columns) || (is_open && is_above_numbers && second.fields.len() > 2) {
        notes.push(first.line.note("this row is taken for a header"));
        return Ok(true);
    }
    if !is_open || own.len() < 2 {
        return Ok(false);
    }
    // Its names occur nowhere else. That is how a header looks.
    let remedy = match first_row {
        FirstRow::Skip => "remove the title, and pass --skip-first-row or --keep-first-row",
        _ => "pass --skip-first-row or --keep-first-row",
    };
    Err(first.line.broken(format_args!("this row may be a header or an edge; {remedy}")))
}

fn columns_under(header: &Row<'_>, rows: &[Row<'_>]) -> Result<Columns, InputError> {
    let headings = headings(header);
    let mut unknown = (0..headings.len()).filter(|&column| !NO_ENDS.contains(&&*headings[column]));
    let named = named_ends(header);
    let columns = named.or_else(|| Some([unknown.next()?, unknown.next()?])).unwrap_or([0, 1]);

    // R gives its row names no heading. Those are distinct, as an `id` of the edges is.
    let is_distinct =
        HashSet::<&String>::from_iter(rows.iter().map(|row| &row.fields[0])).len() == rows.len();
    let shifted = columns.map(|column| column + 1);
    let may_have_row_names = rows.iter().all(|row| {
        let is_number = |column: usize| looks_numeric(&row.fields[column]);
        row.fields.len() == headings.len() + 1
            && shifted
                .iter()
                .all(|&column| column < row.fields.len() && !row.fields[column].is_empty())
            && (has_ids(row, shifted) || !shifted.into_iter().any(is_number))
    });
    let may_have_edge_ids = named.is_none() && headings.len() > 2 && headings[0] == "id";
    if !is_distinct || !(may_have_row_names || may_have_edge_ids) {
        return Ok(columns);
    }
    let is_quoted = rows.iter().all(|row| row.line.text.trim_start().starts_with('"'));
    if may_have_row_names && (is_quoted || counts_the_rows(rows)) {
        return Ok(shifted);
    }
    Err(header.line.broken("the first column may name the rows or be a node; give each column a heading, and call the ends source and target"))
}
