//! Road networks: directed edges with weights.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::path::Path;

use crate::text::files_in;
use crate::{InputError, Text};

/// One direction of a road.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Road {
    /// The node that it leaves.
    pub from: usize,
    /// The node that it reaches.
    pub to: usize,
    /// Its length or travel time.
    pub weight: usize,
}

/// One or more equal networks side by side, with no road between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Roads {
    /// What tables call it.
    pub name: String,
    /// The nodes in each copy.
    pub nodes_per_copy: usize,
    /// The number of copies.
    pub copies: usize,
    /// The roads of all copies.
    pub roads: Vec<Road>,
}

impl Roads {
    /// Each `NAME.gr` in `folder`, by name.
    ///
    /// # Errors
    /// If there is none, or one cannot be read or parsed.
    pub fn read_folder(folder: &Path) -> Result<Vec<Self>, InputError> {
        let read = |path: &Path| {
            let name = path.file_stem().unwrap_or_default().display().to_string();
            Self::parse(name, &Text::read(path)?)
        };
        files_in(folder, "gr")?.iter().map(|path| read(path)).collect()
    }

    /// Reads lines of the form `a FROM TO WEIGHT`, and skips DIMACS's `c` and `p` lines.
    /// Loops and roads of weight 0 are dropped.
    ///
    /// # Errors
    /// Names the first line that is none of these, or the end of a file without roads.
    pub fn parse(name: String, text: &Text) -> Result<Self, InputError> {
        // Every number below the greatest id becomes a node, so ids must be about dense.
        let most = 1_000 + 100 * text.lines().count();
        let mut roads = Vec::new();
        for line in text.lines() {
            let node = |field| match line.parse(field, "a node id")? {
                id if id <= most => Ok(id),
                id => {
                    Err(line.broken(format_args!("node {id} is too great for a file this short")))
                }
            };
            match line.fields()[..] {
                ["c" | "p", ..] => {}
                ["a", from, to, weight] => {
                    let weight = line.parse::<u32>(weight, "a whole weight below 2^32")? as usize;
                    roads.push(Road { from: node(from)?, to: node(to)?, weight });
                }
                _ => return Err(line.unexpected("`a FROM TO WEIGHT`", line.text)),
            }
        }
        roads.retain(|road| road.from != road.to && road.weight > 0);
        let last = roads.iter().map(|road| road.from.max(road.to)).max();
        let last = last.ok_or_else(|| text.ends_before("its first road"))?;
        Ok(Self { name, nodes_per_copy: last + 1, copies: 1, roads })
    }

    /// A seeded grid of `side` × `side` crossings, with gaps, and with a few fast roads.
    pub fn generate(side: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(2017);
        let mut roads = Vec::new();
        for (line, step) in (0..side).flat_map(|line| (1..side).map(move |step| (line, step))) {
            let speed = 1 << line.trailing_zeros().min(5).saturating_sub(2);
            for (to, stride) in [(line * side + step, 1), (step * side + line, side)] {
                if line % 4 == 0 || rng.bool() {
                    let from = to - stride;
                    let weight = rng.usize(80..240) / speed;
                    roads.extend([Road { from, to, weight }, Road { from: to, to: from, weight }]);
                }
            }
        }
        let nodes_per_copy = roads.iter().map(|road| road.to + 1).max().unwrap_or(0);
        Self { name: "generated".into(), nodes_per_copy, copies: 1, roads }
    }

    /// That many `copies` of a single network.
    pub fn repeated(&self, copies: usize) -> Self {
        let shifted = |copy| {
            let first = copy * self.nodes_per_copy;
            self.roads.iter().map(move |road| Road {
                from: first + road.from,
                to: first + road.to,
                ..*road
            })
        };
        let name = format!("{} × {copies}", self.name);
        let roads = (0..copies).flat_map(shifted).collect();
        Self { name, nodes_per_copy: self.nodes_per_copy, copies, roads }
    }

    /// `count` seeded pairs of nodes, each in one copy, between which Dijkstra's algorithm settles
    /// that many nodes, or as many as it can.
    pub fn queries_settling(&self, settled: usize, count: usize) -> Vec<[usize; 2]> {
        let mut leaving = vec![Vec::new(); self.nodes_per_copy];
        for road in self.roads.iter().filter(|road| road.from < self.nodes_per_copy) {
            leaving[road.from].push(*road);
        }
        let in_order = |start: usize| {
            let mut order = Vec::new();
            let mut seen = HashSet::new();
            let mut open = BinaryHeap::from([Reverse((0, start))]);
            while order.len() < settled
                && let Some(Reverse((distance, node))) = open.pop()
            {
                if seen.insert(node) {
                    order.push(node);
                    open.extend(
                        leaving[node].iter().map(|road| Reverse((distance + road.weight, road.to))),
                    );
                }
            }
            order
        };
        let mut rng = fastrand::Rng::with_seed(settled as u64);
        let pair = |_| {
            // A start may lie on an island.
            let mut order = Vec::new();
            for _ in 0..8 {
                if order.len() < settled {
                    let other = in_order(rng.usize(..self.nodes_per_copy));
                    order = std::cmp::max_by_key(order, other, Vec::len);
                }
            }
            let first = rng.usize(..self.copies) * self.nodes_per_copy;
            [first + order[0], first + order[order.len() - 1]]
        };
        (0..count).map(pair).collect()
    }

    /// `count` seeded pairs of nodes, each pair in one copy.
    pub fn queries(&self, count: usize, seed: u64) -> Vec<[usize; 2]> {
        let mut rng = fastrand::Rng::with_seed(seed);
        let pair = |_| {
            let first = rng.usize(..self.copies) * self.nodes_per_copy;
            [(); 2].map(|()| first + rng.usize(..self.nodes_per_copy))
        };
        (0..count).map(pair).collect()
    }
}
