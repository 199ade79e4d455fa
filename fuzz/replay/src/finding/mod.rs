//! A script that fails: running it again, shrinking it, and printing it.
//!
//! All of this works on scripts in JSON, so it is written once for every oracle.

mod child;
mod draft;
mod run;
mod shrink;

use std::fmt;

pub use child::{Patience, run_in_child};
pub use draft::Draft;
pub use run::Run;
pub use shrink::{Progress, TIME_LIMIT, shrink};

use self::run::Failure;

/// The folder of a target's committed findings, from the root of the workspace.
pub fn folder(target: &str) -> String {
    format!("{}/{target}", crate::drivers::FINDINGS)
}

/// Whether `file` has a script in JSON, as [`Finding::file`] writes it, and not a fuzzer's bytes.
pub fn is_script(file: &[u8]) -> bool {
    crate::script::is_json(file)
}

/// A script, and how it failed. It prints as the report.
#[derive(Debug)]
pub struct Finding {
    script: Draft,
    /// The operations that ran, with the positions that their keys stood for.
    plain: Draft,
    setup: Vec<String>,
    failure: Failure,
}

impl Finding {
    /// `None` if that `run` of the `script` passed.
    pub fn new(script: Draft, run: Run) -> Option<Self> {
        let plain = run.plain(&script);
        Some(Self { script, plain, failure: run.failure?, setup: run.setup })
    }

    /// Whether the run did not end.
    pub fn is_hang(&self) -> bool {
        self.failure.kind == child::HANG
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
            writeln!(f, "  {}", draft::render(operation))?;
        }
        writeln!(f, "Failure {}:", self.failure.moment)?;
        self.failure.text.lines().try_for_each(|line| writeln!(f, "  {line}"))
    }
}
