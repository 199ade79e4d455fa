//! Undirected graphs from edge lists.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::edge_list::EdgeList;
use crate::{FirstRow, Hints, InputError, Text};

/// How a program is told its graph.
#[derive(clap::Args, Debug, Default)]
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
    /// The graph. A line on how its file was read, and any notes, go to standard error.
    ///
    /// # Errors
    /// If the file cannot be read, or as [`Graph::parse`].
    pub fn load(&self) -> Result<Graph, InputError> {
        let Some(path) = &self.edges else { return Ok(Graph::generate(30_000, 8)) };
        let first_row = match (self.skip_first_row, self.keep_first_row) {
            (true, _) => FirstRow::Skip,
            (_, true) => FirstRow::Keep,
            _ => FirstRow::Detect,
        };
        let hints = Hints { first_row, columns: self.columns.clone() };
        let EdgeList { edges, how, notes } = EdgeList::parse(&Text::read(path)?, &hints)?;
        eprintln!("{}: read as {how}", path.display());
        notes.iter().for_each(|note| eprintln!("note: {note}"));
        Ok(Graph::new(&edges))
    }
}

/// An undirected graph without loops or repeated edges.
#[derive(Debug, PartialEq, Eq)]
pub struct Graph {
    /// The neighbours of each node, ascending.
    pub neighbours: Vec<Vec<usize>>,
    /// What the file calls each node.
    pub names: Vec<String>,
}

/// Numbers go by their value and come first; names go by their spelling.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key<'a> {
    Number(u64),
    Name(&'a str),
}

impl<'a> Key<'a> {
    fn of(name: &'a str) -> Self {
        name.parse().map_or(Self::Name(name), Self::Number)
    }
}

impl Graph {
    /// Reads an edge list, and also returns notes on any doubt about it. The nodes that occur are
    /// numbered from 0 in ascending order. Directions and weights are dropped.
    ///
    /// # Errors
    /// Names the first line that is broken or ambiguous, or the end of a file without edges.
    pub fn parse(text: &Text, hints: impl Into<Hints>) -> Result<(Self, Vec<String>), InputError> {
        let EdgeList { edges, notes, .. } = EdgeList::parse(text, &hints.into())?;
        Ok((Self::new(&edges), notes))
    }

    /// The graph in a file, which is read as a program given no flags would read it.
    ///
    /// # Errors
    /// As for [`GraphArguments::load`].
    pub fn read(path: &Path) -> Result<Self, InputError> {
        GraphArguments { edges: Some(path.into()), ..GraphArguments::default() }.load()
    }

    /// A seeded graph in which each of `nodes` nodes picks `degree` neighbours nearby.
    fn generate(nodes: u64, degree: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(2017);
        let ends = (0..nodes).flat_map(|node| std::iter::repeat_n(node, degree));
        let edge = |node| [node, (node + rng.u64(1..100)) % nodes].map(|end: u64| end.to_string());
        Self::new(&Vec::from_iter(ends.map(edge)))
    }

    pub(crate) fn new(edges: &[[String; 2]]) -> Self {
        let spellings: HashMap<_, _> =
            edges.as_flattened().iter().rev().map(|name| (Key::of(name), name)).collect();
        let mut nodes = Vec::from_iter(spellings);
        nodes.sort_unstable();
        let mut neighbours = vec![Vec::new(); nodes.len()];
        for edge in edges {
            let number = |key| nodes.partition_point(|&(other, _)| other < key);
            let [from, to] = edge.each_ref().map(|name| number(Key::of(name)));
            if from != to {
                neighbours[from].push(to);
                neighbours[to].push(from);
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        Self { neighbours, names: nodes.into_iter().map(|(_, name)| name.clone()).collect() }
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.neighbours.len()
    }

    /// The neighbours of `node` that have greater numbers, ascending.
    fn above(&self, node: usize) -> &[usize] {
        let list = &self.neighbours[node];
        &list[list.partition_point(|&other| other < node)..]
    }

    /// Each edge once, with its smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.nodes()).flat_map(|from| self.above(from).iter().map(move |&to| (from, to)))
    }
}
