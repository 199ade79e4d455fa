//! The invariants, as a program.

use super::Tree;
use crate::node::Node;
use crate::vector::{Code, Vector};
use crate::{Color, Shape, Store};

/// A rule that the histories of a tree obey.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rule {
    /// A gray node has both a white and a black leaf below it.
    #[error("a gray node has both a white and a black leaf below it")]
    GrayIsMixed,
    /// A leaf is white or black.
    #[error("a leaf is white or black")]
    LeafIsNotGray,
    /// The leftmost gray child, and no other, is marked as preferred.
    #[error("the leftmost gray child, and no other, is marked as preferred")]
    LeftmostGrayIsPreferred,
    /// Below its last gray node, a history has only white vectors.
    #[error("below its last gray node, a history has only white vectors")]
    PathEndsWhite,
    /// Padding leaves are black.
    #[error("padding leaves are black")]
    PaddingIsBlack,
    /// A tree whose only black leaves are padding has a white root.
    #[error("a tree whose only black leaves are padding has a white root")]
    EmptyTreeIsWhite,
}

/// A broken [`Rule`] and the node where it broke.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("broken at the node of height {height} above leaf {first_leaf}: {rule}")]
#[non_exhaustive]
pub struct Violation {
    /// The rule.
    pub rule: Rule,
    /// The node's height.
    pub height: u32,
    /// The node's leftmost leaf.
    pub first_leaf: usize,
}

fn require(holds: bool, rule: Rule, node: Node) -> Result<(), Violation> {
    if holds {
        Ok(())
    } else {
        Err(Violation { rule, height: node.height, first_leaf: node.first })
    }
}

impl<S: Shape, M: Store> Tree<S, M> {
    /// Checks every history. O(1) for each child of a gray node. The cells may hold any words: if they
    /// pass, no call will find the tree damaged. It looks at no value.
    ///
    /// # Errors
    /// Names the first broken rule. Only damage, or a store that broke its contract, can cause one.
    pub fn check(&self) -> Result<(), Violation> {
        if self.store.root() != Color::Gray {
            return Ok(());
        }
        let root = Node::root(&self.shape);
        require(self.shape.leaves() > 0, Rule::EmptyTreeIsWhite, root)?;
        self.check_gray(root, root)?;
        require(self.any_black().is_some(), Rule::EmptyTreeIsWhite, root)
    }

    fn check_gray(&self, node: Node, top: Node) -> Result<(), Violation> {
        let (shape, history) = (&self.shape, self.history_of(top));
        let vector = Vector::at(shape, node.height);
        require(vector.parent_color(&history) == Color::Gray, Rule::GrayIsMixed, node)?;
        let heir = vector.first_gray(&history);
        for rank in vector.ranks() {
            let (child, code) = (node.child(shape, rank), vector.code(&history, rank));
            if code == Code::WHITE {
                require(child.leaves(shape).end <= shape.leaves(), Rule::PaddingIsBlack, child)?;
            } else if code.is_gray() {
                let preferred = code == Code::PREFERRED;
                require(child.height > 0, Rule::LeafIsNotGray, child)?;
                require(child.first < shape.leaves(), Rule::PaddingIsBlack, child)?;
                require(preferred == (heir == Some(rank)), Rule::LeftmostGrayIsPreferred, child)?;
                self.check_gray(child, if preferred { top } else { child })?;
            }
        }
        let is_white = |height| Vector::at(shape, height).parent_color(&history) == Color::White;
        require(heir.is_some() || (1..node.height).all(is_white), Rule::PathEndsWhite, node)
    }
}
