//! Cutting a table into rows and fields.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use super::is_comment;
use crate::text::Line;
use crate::{InputError, Text};

/// What stands between the fields of every row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Tab = b'\t' as isize,
    Comma = b',' as isize,
    Semicolon = b';' as isize,
    Bar = b'|' as isize,
    /// Any run of spaces and tabs.
    Blanks = b' ' as isize,
}

impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Tab => "tabs",
            Self::Comma => "commas",
            Self::Semicolon => "semicolons",
            Self::Bar => "bars",
            Self::Blanks => "blanks",
        })
    }
}

/// A line, or several if a quoted name has line breaks.
#[derive(Clone)]
pub(super) struct Record<'a> {
    pub(super) line: Line<'a>,
    pub(super) text: String,
}

impl Record<'_> {
    /// Whether `separator` stands outside its quotes.
    pub(super) fn has(&self, separator: Separator) -> bool {
        self.text.split('"').step_by(2).any(|unquoted| match separator {
            Separator::Blanks => unquoted.contains(char::is_whitespace),
            _ => unquoted.contains(char::from(separator as u8)),
        })
    }

    /// Its text as the `csv` crate wants it: with no blanks before a quote, and none doubled.
    fn tidied(&self, separator: Separator) -> String {
        let blanks = separator == Separator::Blanks;
        let text = if blanks { self.text.trim() } else { &self.text };
        let tidy = |(place, part): (usize, &str)| match place % 2 {
            1 => part.to_owned(),
            _ if !blanks => part.trim_end_matches(' ').to_owned(),
            _ => {
                let mut symbols = Vec::from_iter(part.replace(char::is_whitespace, " ").chars());
                symbols.dedup_by(|left, right| [*left, *right] == [' '; 2]);
                String::from_iter(symbols)
            }
        };
        Vec::from_iter(text.split('"').enumerate().map(tidy)).join("\"")
    }
}

pub(super) struct Row<'a> {
    pub(super) line: Line<'a>,
    pub(super) fields: Vec<String>,
}

/// The records of a file, and its comments without their marks.
pub(super) fn records(text: &Text) -> Result<[Vec<Record<'_>>; 2], InputError> {
    let mut records = Vec::new();
    let mut comments = Vec::new();
    let mut lines = text.raw_lines();
    let is_open = |text: &str| text.matches('"').count() % 2 == 1;
    while let Some(line) = lines.next() {
        if is_comment(&line) {
            comments.push(Record { line, text: line.text.trim()[1..].into() });
            continue;
        }
        // Spreadsheets write rows of empty cells, and may name their separator on a line.
        let is_empty =
            line.text.chars().all(|symbol| ",;\"".contains(symbol) || symbol.is_whitespace());
        if is_empty || line.text.starts_with("sep=") {
            continue;
        }
        let mut text = line.text.to_owned();
        let mut in_quotes = is_open(line.text);
        while in_quotes {
            let next = lines.next().ok_or_else(|| line.broken("a quote is not closed"))?;
            text.extend(["\n", next.text]);
            in_quotes ^= is_open(next.text);
        }
        records.push(Record { line, text });
    }
    // A tab before every row is an indent, and no empty column.
    if records.iter().all(|record| record.text.starts_with('\t')) {
        records.iter_mut().for_each(|record| record.text = record.text.trim_start().into());
    }
    comments.retain(|comment| !is_open(&comment.text));
    Ok([records, comments])
}

pub(super) fn split<'a>(
    records: &[Record<'a>],
    separator: Separator,
) -> Result<Vec<Row<'a>>, InputError> {
    // The reader skips an empty line, so each ends with a space.
    let texts = Vec::from_iter(records.iter().map(|record| record.tidied(separator) + " \n"));
    let whole = texts.concat();
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator as u8).has_headers(false).flexible(true).trim(csv::Trim::All);
    let mut reader = builder.from_reader(whole.as_bytes());
    let mut read = csv::StringRecord::new();
    let mut rows = Vec::new();
    let mut end = 0;
    for (&Record { line, .. }, text) in records.iter().zip(&texts) {
        end += text.len() as u64;
        if reader.read_record(&mut read).is_err() || reader.position().byte() != end {
            return Err(line.broken("a quote stands in the middle of a field"));
        }
        // An accent may be a character of its own, and the name is the same.
        let mut fields = Vec::from_iter(read.iter().map(|field| String::from_iter(field.nfc())));
        if separator == Separator::Blanks {
            // That space made one more field, and a comment may follow the two ends.
            let comment = fields.iter().skip(2).position(|field| field.starts_with('#'));
            fields.truncate(comment.map_or(fields.len() - 1, |place| place + 2));
        }
        rows.push(Row { line, fields });
    }
    Ok(rows)
}
