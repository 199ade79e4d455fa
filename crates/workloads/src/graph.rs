//! Undirected graphs from edge lists.

use std::path::Path;

use crate::{InputError, Text};

/// An undirected graph without loops or repeated edges.
#[derive(Debug, PartialEq, Eq)]
pub struct Graph {
    /// The neighbours of each node, ascending.
    pub neighbours: Vec<Vec<usize>>,
}

impl Graph {
    /// Reads two node ids from each line; `#` starts a comment. The ids that occur are renumbered
    /// from 0 in ascending order.
    ///
    /// # Errors
    /// Names the first line that is no edge, or the end of a file without edges.
    pub fn parse(text: &Text) -> Result<Self, InputError> {
        let mut edges = Vec::new();
        for line in text.lines() {
            let edge = line.text.split_once('#').map_or(line.text, |(edge, _)| edge);
            let id = |field| line.parse::<u64>(field, "a node id");
            match Vec::from_iter(edge.split_whitespace())[..] {
                [] => {}
                [from, to] => edges.push([id(from)?, id(to)?]),
                _ => return Err(line.unexpected("two node ids", edge)),
            }
        }
        if edges.is_empty() {
            Err(text.ends_before("its first edge"))
        } else {
            Ok(Self::new(&edges))
        }
    }

    /// The graph in the file at `path`, or a generated one if there is no path.
    ///
    /// # Errors
    /// If the file cannot be read, or as [`parse`](Self::parse).
    pub fn read_or_generate(path: Option<&Path>) -> Result<Self, InputError> {
        match path {
            Some(path) => Self::parse(&Text::read(path)?),
            None => Ok(Self::generate(30_000, 8)),
        }
    }

    /// A seeded graph in which each of `nodes` nodes picks `degree` neighbours nearby.
    fn generate(nodes: u64, degree: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(2017);
        let ends = (0..nodes).flat_map(|node| std::iter::repeat_n(node, degree));
        Self::new(&Vec::from_iter(ends.map(|node| [node, (node + rng.u64(1..100)) % nodes])))
    }

    fn new(edges: &[[u64; 2]]) -> Self {
        let mut ids = edges.as_flattened().to_vec();
        ids.sort_unstable();
        ids.dedup();
        let mut neighbours = vec![Vec::new(); ids.len()];
        for edge in edges.iter().filter(|[from, to]| from != to) {
            let [from, to] = edge.map(|id| ids.partition_point(|&other| other < id));
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        Self { neighbours }
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.neighbours.len()
    }

    /// The neighbours of `node` that have greater numbers, ascending.
    pub fn above(&self, node: usize) -> &[usize] {
        let list = &self.neighbours[node];
        &list[list.partition_point(|&other| other < node)..]
    }

    /// Each edge once, with its smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.nodes()).flat_map(|from| self.above(from).iter().map(move |&to| (from, to)))
    }
}
