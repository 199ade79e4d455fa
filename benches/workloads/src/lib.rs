//! Maps, graphs, matrices, road networks and searches, shared by the examples and the benchmarks.

mod arguments;
#[cfg(feature = "choicedict")]
mod colored_search;
mod edge_list;
mod generated_map;
mod graph;
mod grid;
mod matrix;
mod query;
mod reusable;
mod roads;
mod search;
mod text;

use std::fmt::Display;
use std::process::ExitCode;

pub use arguments::GraphArguments;
#[cfg(feature = "choicedict")]
pub use colored_search::colored_search;
pub use edge_list::{FirstRow, Hints, Shape};
pub use generated_map::generated_map;
pub use graph::Graph;
pub use grid::{Cell, Grid, in_steps, octile};
pub use matrix::{Entry, Matrix};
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
