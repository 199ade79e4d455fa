//! The command line of the programs that take a graph.

use std::path::{Path, PathBuf};

use crate::{FirstRow, Graph, Hints, InputError, Text};

/// How a program is told its graph.
#[derive(clap::Args, Debug)]
pub struct GraphArguments {
    /// An edge list: plain, CSV, Matrix Market, DIMACS or METIS, with numbers or names [default: a generated graph]
    edges: Option<PathBuf>,
    /// The first row of a plain or CSV list is a header, a title, or the counts of nodes and edges
    #[arg(long, requires = "edges")]
    skip_first_row: bool,
    /// The first row is an edge, though it looks like a header
    #[arg(long, requires = "edges", conflicts_with = "skip_first_row")]
    keep_first_row: bool,
    /// Read it as a table whose ends are in these two columns, each a number from 1 or a heading
    #[arg(long, value_name = "A,B", requires = "edges", value_parser = two_columns)]
    columns: Option<[String; 2]>,
}

fn two_columns(text: &str) -> Result<[String; 2], &'static str> {
    match Vec::from_iter(text.split(',').map(str::trim))[..] {
        [from, to] if from == to => Err("the two columns must differ"),
        ["0", _] | [_, "0"] => Err("columns are numbered from 1"),
        [from, to] if !from.is_empty() && !to.is_empty() => Ok([from.into(), to.into()]),
        _ => Err("name two columns, as in 1,3 or source,target"),
    }
}

impl GraphArguments {
    /// The file, if one was named.
    pub fn path(&self) -> Option<&Path> {
        self.edges.as_deref()
    }

    /// What the flags say about a table.
    pub fn hints(&self) -> Hints {
        let first_row = match (self.skip_first_row, self.keep_first_row) {
            (true, _) => FirstRow::Skip,
            (_, true) => FirstRow::Keep,
            _ => FirstRow::Detect,
        };
        Hints { first_row, columns: self.columns.clone() }
    }

    /// The graph in the file, or else a generated one.
    ///
    /// # Errors
    /// If the file cannot be read, or as [`Graph::parse`].
    pub fn load(&self) -> Result<Graph, InputError> {
        match self.path() {
            Some(path) => Graph::load(&Text::read(path)?, &self.hints()),
            None => Ok(Graph::generate(30_000, 8)),
        }
    }
}
