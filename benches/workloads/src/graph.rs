//! Undirected graphs from edge lists.

use std::collections::HashMap;
use std::path::Path;

use crate::edge_list::EdgeList;
use crate::{Hints, InputError, Text};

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

    /// As [`parse`](Self::parse), but how the file was read and any notes go to standard error.
    ///
    /// # Errors
    /// As for `parse`.
    pub fn load(text: &Text, hints: &Hints) -> Result<Self, InputError> {
        let EdgeList { edges, how, notes } = EdgeList::parse(text, hints)?;
        eprintln!("{}: read as {how}", text.path().display());
        notes.iter().for_each(|note| eprintln!("note: {note}"));
        Ok(Self::new(&edges))
    }

    /// The graph in a file, which is read as a program given no flags would read it.
    ///
    /// # Errors
    /// If the file cannot be read, or as for [`parse`](Self::parse).
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::load(&Text::read(path)?, &Hints::default())
    }

    /// A seeded graph in which each of `nodes` nodes picks `degree` neighbours nearby.
    pub(crate) fn generate(nodes: u64, degree: usize) -> Self {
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
