//! Maps, graphs and A*, shared by the examples and the benchmarks.

mod graph;
mod grid;
mod query;
mod scratch;
mod search;
mod text;
mod town;

pub use graph::Graph;
pub use grid::{Cell, Grid};
pub use query::{LengthClass, Query};
pub use scratch::{Fill, Scratch, Stamps};
pub use search::{Search, UNREACHED};
pub use text::{InputError, Text};
pub use town::town;
