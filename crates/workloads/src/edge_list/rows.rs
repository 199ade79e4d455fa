//! Cutting lines into fields.

use super::is_id;
use crate::InputError;
use crate::text::Line;

/// Stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';

pub(super) struct Row<'a> {
    pub(super) line: Line<'a>,
    pub(super) fields: Vec<String>,
}

/// The separator that gives `sample` two node ids, or else the only one that it has.
pub(super) fn separator(sample: Line<'_>) -> Result<u8, InputError> {
    for separator in [BLANKS, b',', b';', b'|'] {
        if let [from, to, ..] = &split(&[sample], separator)?[0].fields[..]
            && is_id(from)
            && is_id(to)
        {
            return Ok(separator);
        }
    }
    let unquoted = String::from_iter(sample.text.split('"').step_by(2));
    match [b'\t', b',', b';'].map(|separator| unquoted.contains(char::from(separator))) {
        [_, true, true] => {
            Err(sample.broken("both commas and semicolons could separate the names; quote them"))
        }
        [true, false, _] => Ok(if unquoted.contains(";\t") { b';' } else { b'\t' }),
        [true, true, _] => Ok(if unquoted.contains(",\t") { b',' } else { b'\t' }),
        [_, true, _] => Ok(b','),
        [_, _, true] => Ok(b';'),
        _ => Ok(BLANKS),
    }
}

pub(super) fn split<'a>(lines: &[Line<'a>], separator: u8) -> Result<Vec<Row<'a>>, InputError> {
    let mut text = String::new();
    for line in lines {
        if line.text.matches('"').count() % 2 != 0 {
            return Err(line.broken("a quote is not closed"));
        }
        // The reader sees a quote only at the very start of a field.
        let tidy = match separator {
            BLANKS => line.text.replace(char::is_whitespace, " "),
            _ => line.text.replace(
                &format!("{} \"", char::from(separator)),
                &format!("{}\"", char::from(separator)),
            ),
        };
        text.extend([&tidy, "\n"]);
    }
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    let mut records = reader.from_reader(text.as_bytes()).into_records();
    let row = |&line: &Line<'a>| {
        let record =
            records.next().and_then(Result::ok).filter(|record| !record.as_slice().contains('\n'));
        let record =
            record.ok_or_else(|| line.broken("a quote stands in the middle of a field"))?;
        let fields = record.iter().filter(|field| separator != BLANKS || !field.is_empty());
        Ok(Row { line, fields: fields.map(String::from).collect() })
    };
    lines.iter().map(row).collect()
}
