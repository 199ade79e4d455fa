//! What there is to see after one write, found with the public API alone.

use lightpath::{CellId, Color, LightPath, Shape, Tree, Uniform, WordStore};

type Table = Tree<Uniform, WordStore<Vec<u64>>>;

#[derive(Clone, Copy)]
pub struct Node {
    pub color: Color,
    /// Whether a light path starts here.
    pub is_top: bool,
    /// Whether a light path comes down to it from its parent.
    pub is_on_path: bool,
}

#[derive(Clone, Copy)]
pub enum Contents {
    Nothing,
    History,
    /// The value of this leaf.
    Value(u64),
}

struct Move {
    leaf: usize,
    from: CellId,
    to: CellId,
}

pub struct Frame {
    pub written: usize,
    pub case: &'static str,
    /// Where the written value went.
    cell: Option<CellId>,
    moves: Vec<Move>,
    /// The nodes of each height, from the leaves up.
    pub levels: Vec<Vec<Node>>,
    pub paths: Vec<LightPath>,
    pub cells: Vec<Contents>,
}

/// The leaves below a node of that `height`.
fn span(tree: &Table, height: u32) -> usize {
    1 << (height * tree.shape().bottom_degree_log2())
}

/// The ancestor of `leaf` at `height`.
fn node(tree: &Table, height: u32, leaf: usize) -> Node {
    let span = span(tree, height);
    let mut paths = tree.light_paths().filter(|path| path.proxy / span == leaf / span);
    Node {
        color: tree.color(height, leaf),
        is_top: paths.clone().any(|path| path.height == height),
        is_on_path: paths.any(|path| path.height > height),
    }
}

/// The paper tells its cases apart by the highest node that changes its color.
fn case(before: &Table, after: &Table, leaf: usize) -> &'static str {
    let root = after.shape().height();
    let changes = |&height: &u32| before.color(height, leaf) != after.color(height, leaf);
    let Some(height) = (0..=root).rfind(changes) else {
        return "no case: the leaf was black already";
    };
    let (old, new) = (node(before, height, leaf), node(after, height, leaf));
    if height == root {
        "the root changes: none of the five cases applies"
    } else if new.is_on_path {
        "case 1: a node turns gray and takes over a light path"
    } else if old.is_on_path {
        "case 2: a node turns black, and its light path turns aside"
    } else if new.is_top {
        "case 4: a node turns gray and starts a light path"
    } else if old.is_top {
        "case 5: a top node turns black, and its light path ends"
    } else {
        "case 3: only the leaf changes, and no light path"
    }
}

impl Frame {
    pub fn new(before: &Table, after: &Table, written: usize) -> Self {
        let leaves = 0..after.shape().leaves();
        let level = |height| {
            let firsts = leaves.clone().step_by(span(after, height));
            firsts.map(|first| node(after, height, first)).collect()
        };
        let moved = |leaf| {
            let (from, to) = (before.locate(leaf)?, after.locate(leaf)?);
            (from != to).then_some(Move { leaf, from, to })
        };
        let paths = Vec::from_iter(after.light_paths());
        let mut cells = vec![Contents::Nothing; leaves.len()];
        paths.iter().for_each(|path| cells[path.historian] = Contents::History);
        for cell in after.black_leaves().filter_map(|leaf| after.locate(leaf)) {
            cells[cell.0] = Contents::Value(after.store().cell(cell)[0]);
        }
        Self {
            written,
            case: case(before, after, written),
            cell: after.locate(written),
            moves: leaves.clone().filter_map(moved).collect(),
            levels: (0..=after.shape().height()).map(level).collect(),
            paths,
            cells,
        }
    }

    pub fn moves(&self) -> String {
        let sentence = |Move { leaf, from, to }: &Move| {
            format!("The value of leaf {leaf} moves from cell {} to cell {}.", from.0, to.0)
        };
        let mut sentences = Vec::from_iter(self.moves.iter().map(sentence));
        if let Some(CellId(cell)) = self.cell.filter(|cell| cell.0 != self.written) {
            sentences
                .push(format!("It is a historian, so its value goes to its proxy's cell, {cell}."));
        }
        if sentences.is_empty() { "No value moves.".into() } else { sentences.join("\n") }
    }
}
