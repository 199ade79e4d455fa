//! Any bytes, read in one of the stored forms, give an error or a sound value.
//!
//! Its program must have one of this crate's allocators.

pub mod forms;
mod trees;

use arbitrary::Arbitrary;
use serde::{Deserialize, Serialize};

use self::forms::{Contents, Format, SERDE_FORMS};
use self::trees::TREE_FORMS;
use crate::{Key, Script, Value, describe, paced, reach};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    form: u8,
    format: Format,
    len: Key,
    variety: u8,
    /// Else an edit that is refused is taken back, so that most edits start from valid bytes.
    keeps_damage: bool,
}

/// Each changes the bytes, which are then read.
#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    /// Writes entries, and starts again from the valid bytes of all that was written.
    Write([(Key, Value); 4]),
    FlipBit(Key, u8),
    SetByte(Key, u8),
    /// Replaces a number in a text, or else eight bytes.
    SetNumber(Key, Value),
    /// Replaces up to that many bytes by these.
    Splice(Key, u8, Vec<u8>),
    /// Inserts a copy of some bytes.
    Repeat(Key, Key, u8),
    Truncate(Key),
    Replace(Vec<u8>),
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let forms = [SERDE_FORMS, TREE_FORMS, TREE_FORMS].concat();
    let (form, format) = (forms[usize::from(setup.form) % forms.len()], setup.format);
    let len = setup.len.below(2_200, &[1, 8, 64]);
    describe(format_args!("{}, in {format:?}, of length {len}", form.name));
    let mut contents = Contents { len, variety: setup.variety, writes: Vec::new() };
    let mut kept = (form.write)(&contents, format);

    for operation in paced(operations, |it| matches!(it, Operation::Write(_))) {
        let mut bytes = kept.clone();
        let place = |key: Key| key.below(kept.len() + 1, &[1, 8, 64, 512]);
        let span = |key, len: u8| place(key)..kept.len().min(place(key) + usize::from(len % 32));
        match *operation {
            Operation::Write(writes) => {
                let index = |key: Key| key.below(len + 1, &[1, 8, 64]);
                contents.writes.extend(writes.map(|(key, value)| (index(key), value.get())));
                bytes = (form.write)(&contents, format);
            }
            Operation::FlipBit(key, bit) => {
                bytes[span(key, 1)].iter_mut().for_each(|byte| *byte ^= 1 << (bit % 8));
            }
            Operation::SetByte(key, byte) => bytes[span(key, 1)].fill(byte),
            Operation::SetNumber(key, value) if bytes.starts_with(b"{") => {
                let is_digit = |at: &usize| kept[*at].is_ascii_digit();
                let Some(start) = (place(key)..kept.len()).find(is_digit) else { continue };
                let digits = (start..kept.len()).take_while(is_digit).count();
                bytes.splice(start..start + digits, value.get().to_string().into_bytes());
            }
            Operation::SetNumber(key, value) => {
                _ = bytes.splice(span(key, 8), value.get().to_le_bytes());
            }
            Operation::Splice(key, len, ref new) => _ = bytes.splice(span(key, len), new.clone()),
            Operation::Repeat(to, from, len) => {
                _ = bytes.splice(span(to, 0), kept[span(from, len)].to_vec());
            }
            Operation::Truncate(key) => bytes.truncate(place(key)),
            Operation::Replace(ref new) => bytes.clone_from(new),
        }
        let is_accepted = (form.read)(&bytes, format);
        let is_valid = matches!(operation, Operation::Write(_));
        assert!(is_accepted || !is_valid, "valid bytes are refused");
        reach("edited bytes that are accepted", is_accepted && !is_valid && bytes != kept);
        reach("bytes that are refused", !is_accepted);
        if is_accepted || setup.keeps_damage {
            kept = bytes;
        }
    }
}
