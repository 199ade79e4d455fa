//! A tree that stores every color and follows the paper's definitions word for word.

use lightpath::{Color, Shape, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Node {
    height: usize,
    rank: usize,
}

#[derive(Clone)]
pub struct PlainTree {
    /// Level 0 has the leaves, padding included.
    levels: Vec<Vec<Color>>,
    leaves: usize,
    side: Side,
}

/// The ends of a light path.
pub struct LightPath {
    pub height: u32,
    pub historian: usize,
    pub proxy: usize,
}

impl PlainTree {
    pub fn new<S: Shape>(shape: &S) -> Self {
        let uppers = |height: u32| 1 << ((shape.height() - height) * shape.upper_degree_log2());
        let mut levels = vec![vec![Color::Black; uppers(1) << shape.bottom_degree_log2()]];
        levels.extend((1..=shape.height()).map(|height| vec![Color::Black; uppers(height)]));
        let mut tree = Self { levels, leaves: shape.leaves(), side: S::PROXY_SIDE };
        tree.paint(0..tree.leaves, Color::White);
        tree
    }

    pub fn is_black(&self, leaf: usize) -> bool {
        self.levels[0][leaf] == Color::Black
    }

    /// The root's color, with a tree whose only black leaves are padding taken for white.
    pub fn root(&self) -> Color {
        let empty = !self.levels[0][..self.leaves].contains(&Color::Black);
        if empty { Color::White } else { self.levels[self.levels.len() - 1][0] }
    }

    /// The color of the ancestor of `leaf` at `height`.
    pub fn color_above(&self, height: usize, leaf: usize) -> Color {
        self.levels[height][leaf / (self.levels[0].len() / self.levels[height].len())]
    }

    pub fn paint(&mut self, leaves: std::ops::Range<usize>, color: Color) {
        self.levels[0][leaves.clone()].fill(color);
        let mut nodes = leaves;
        for height in 1..self.levels.len() {
            let degree = self.degree(height);
            nodes = nodes.start / degree..nodes.end.div_ceil(degree);
            for node in nodes.clone() {
                let children = &self.levels[height - 1][node * degree..][..degree];
                let mixed = children.iter().any(|&child| child != children[0]);
                self.levels[height][node] = if mixed { Color::Gray } else { children[0] };
            }
        }
    }

    pub fn gray_nodes(&self) -> usize {
        self.levels.iter().flatten().filter(|&&color| color == Color::Gray).count()
    }

    pub fn light_paths(&self) -> Vec<LightPath> {
        let heights = (1..self.levels.len()).filter(|_| self.root() == Color::Gray);
        let nodes = heights.flat_map(|height| {
            (0..self.levels[height].len()).map(move |rank| Node { height, rank })
        });
        let path = |top: Node| {
            let end = std::iter::successors(Some(top), |&node| self.preferred_child(node)).last();
            let span = self.levels[0].len() / self.levels[top.height].len();
            LightPath {
                height: top.height as u32,
                historian: top.rank * span,
                proxy: end.unwrap().rank,
            }
        };
        nodes.filter(|&node| self.is_top(node)).map(path).collect()
    }

    /// Which of the paper's cases blackening `leaf` was, if it turned this tree into `after`.
    pub fn case(&self, after: &Self, leaf: usize) -> &'static str {
        let ancestors =
            std::iter::successors(Some(Node { height: 0, rank: leaf }), |&node| self.parent(node));
        let changed =
            ancestors.filter(|&node| self.color(node) != after.color(node)).last().unwrap();
        if self.parent(changed).is_none() {
            "the root changes"
        } else if after.is_preferred(changed) {
            "case 1"
        } else if self.is_preferred(changed) {
            "case 2"
        } else if after.is_top(changed) {
            "case 4"
        } else if self.is_top(changed) {
            "case 5"
        } else {
            assert_eq!(changed.height, 0, "the five cases cover everything");
            "case 3"
        }
    }

    fn degree(&self, height: usize) -> usize {
        self.levels[height - 1].len() / self.levels[height].len()
    }

    fn color(&self, node: Node) -> Color {
        self.levels[node.height][node.rank]
    }

    fn parent(&self, node: Node) -> Option<Node> {
        let height = node.height + 1;
        (height < self.levels.len()).then(|| Node { height, rank: node.rank / self.degree(height) })
    }

    fn preferred_child(&self, node: Node) -> Option<Node> {
        let height = node.height.checked_sub(1)?;
        let degree = self.degree(node.height);
        let children = (0..degree).map(|child| Node { height, rank: node.rank * degree + child });
        let colored = |color| children.clone().filter(move |&child| self.color(child) == color);
        colored(Color::Gray).next().or_else(|| match self.side {
            Side::Left => colored(Color::White).next(),
            Side::Right => colored(Color::White).next_back(),
        })
    }

    fn is_preferred(&self, node: Node) -> bool {
        self.parent(node).is_some_and(|parent| self.preferred_child(parent) == Some(node))
    }

    fn is_top(&self, node: Node) -> bool {
        self.color(node) == Color::Gray && !self.is_preferred(node)
    }
}
