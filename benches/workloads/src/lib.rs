//! Maps, graphs, road networks and searches, shared by the examples and the benchmarks.

#[cfg(feature = "choicedict")]
mod colored_search;
mod edge_list;
mod generated_map;
mod graph;
mod grid;
mod query;
mod reusable;
mod roads;
mod search;
mod text;

use std::fmt::Display;
use std::process::ExitCode;

#[cfg(feature = "choicedict")]
pub use colored_search::colored_search;
pub use edge_list::{FirstRow, Hints};
pub use generated_map::generated_map;
pub use graph::{Graph, GraphArguments};
pub use grid::{Cell, Grid, in_steps, octile};
pub use query::{LengthClass, Query};
pub use reusable::{Fill, Reusable, Stamps};
pub use roads::{Road, Roads};
pub use search::{Search, UNREACHED};
pub use text::{InputError, Text, files_in};

/// Ends a program. Unlike an `Err` from `main`, it prints the message alone and never a backtrace.
pub fn exit_code(outcome: Result<(), impl Display>) -> ExitCode {
    let outcome = outcome.inspect_err(|error| eprintln!("error: {error:#}"));
    outcome.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
