//! A script that fails: running it again, shrinking it, and printing it.
//!
//! All of this works on scripts in JSON, so it is written once for every oracle.

mod child;
mod draft;
mod report;
mod run;
mod shrink;

pub use child::{Patience, run_in_child};
pub use report::Finding;
pub use run::Run;
pub use shrink::{Progress, TIME_LIMIT, shrink};

pub use crate::checker::script::Draft;

/// The folder of a target's committed findings, from the root of the workspace.
pub fn folder(target: &str) -> String {
    format!("fuzz/findings/{target}")
}

/// Whether `file` has a script in JSON, as [`Finding::file`] writes it, and not a fuzzer's bytes.
pub fn is_script(file: &[u8]) -> bool {
    crate::checker::script::is_json(file)
}
