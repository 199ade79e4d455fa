//! A run's input, as a fuzzer's bytes or as a file that a person can edit.

use arbitrary::{Arbitrary, Unstructured};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A setup or an operation: it derives `Arbitrary`, `Serialize` and `Deserialize`.
pub trait Input: for<'a> Arbitrary<'a> + Serialize + DeserializeOwned {}

impl<T: for<'a> Arbitrary<'a> + Serialize + DeserializeOwned> Input for T {}

/// A structure's parameters, and what is done to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Script<S, O> {
    /// The parameters.
    pub setup: S,
    /// The operations.
    pub operations: Vec<O>,
}

/// A fuzzer prefers short inputs, whose time would all go to building and checking the structure.
/// So its input is read again, with other bytes each time, until it has given this many operations.
const LEAST: usize = 500;
const MOST: usize = 1_000;

/// Whether a file has a script in JSON, and not a fuzzer's bytes.
pub(crate) fn is_json(file: &[u8]) -> bool {
    let mut symbols = file.iter().filter(|byte| !byte.is_ascii_whitespace());
    b"{\"setup\"".iter().all(|expected| symbols.next() == Some(expected))
}

impl<S: Input, O: Input> Script<S, O> {
    /// The setup at the start of `bytes`, and then operations until they end.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self::decode(bytes, 0)
    }

    pub(crate) fn from_fuzzer(bytes: &[u8]) -> Self {
        Self::decode(bytes, LEAST)
    }

    /// The script in a file of either kind.
    pub(crate) fn from_file(file: &[u8]) -> serde_json::Result<Self> {
        if is_json(file) { serde_json::from_slice(file) } else { Ok(Self::from_fuzzer(file)) }
    }

    fn decode(bytes: &[u8], least: usize) -> Self {
        let mut input = Unstructured::new(bytes);
        let setup = input.arbitrary().expect("any bytes decode");
        let mut bytes = input.take_rest().to_vec();
        let mut operations = Vec::new();
        loop {
            let mut reading = Unstructured::new(&bytes);
            while !reading.is_empty() && operations.len() < MOST {
                operations.push(reading.arbitrary().expect("any bytes decode"));
            }
            if operations.is_empty() || operations.len() >= least {
                return Self { setup, operations };
            }
            bytes.iter_mut().for_each(|byte| *byte = byte.wrapping_mul(5).wrapping_add(37));
        }
    }
}

/// A script whose types are not known.
pub type Draft = Script<Value, Value>;

impl Draft {
    pub(crate) fn of<S: Input, O: Input>(script: &Script<S, O>) -> Self {
        serde_json::to_value(script).and_then(serde_json::from_value).expect("a script is JSON")
    }

    /// `None` if it is no script of these types.
    pub(crate) fn typed<S: Input, O: Input>(&self) -> Option<Script<S, O>> {
        serde_json::to_value(self).and_then(serde_json::from_value).ok()
    }

    /// It in JSON, with one operation to a line.
    pub fn file(&self) -> String {
        let lines =
            Vec::from_iter(self.operations.iter().map(|operation| format!("\n{operation}")));
        format!("{{\"setup\":{},\"operations\":[{}\n]}}\n", self.setup, lines.join(","))
    }
}
