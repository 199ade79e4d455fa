//! A script with its failure, and how they are printed.

use std::fmt;

use super::draft::render;
use super::run::{Failure, HANG, Moment, Run};
use crate::checker::script::Draft;

/// A script, and how it failed. It prints as the report.
#[derive(Debug)]
pub struct Finding {
    pub(super) script: Draft,
    /// The operations that ran, with the positions that their keys stood for.
    pub(super) plain: Draft,
    setup: Vec<String>,
    pub(super) failure: Failure,
}

impl Finding {
    /// `None` if that `run` of the `script` passed.
    pub fn new(script: Draft, run: Run) -> Option<Self> {
        let plain = run.plain(&script);
        Some(Self { script, plain, failure: run.failure?, setup: run.setup })
    }

    /// Whether the run did not end.
    pub fn is_hang(&self) -> bool {
        self.failure.kind == HANG
    }

    /// The script in JSON, with one operation to a line.
    pub fn file(&self) -> String {
        self.script.file()
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Shrunk to {} operations", self.plain.operations.len())?;
        writeln!(f, "Setup: {}", self.setup.join(", "))?;
        for operation in &self.plain.operations {
            writeln!(f, "  {}", render(operation))?;
        }
        let moment = match self.failure.moment {
            Moment::Setup if self.plain.operations.is_empty() => "in the setup",
            Moment::Setup => "in the setup, or in an oracle that loops without `testkit::paced`",
            Moment::Operation => "in the last operation",
            Moment::End => "in the checks after the last operation",
        };
        writeln!(f, "Failure {moment}:")?;
        self.failure.text.lines().try_for_each(|line| writeln!(f, "  {line}"))
    }
}
