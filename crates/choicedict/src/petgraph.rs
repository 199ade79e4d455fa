//! The dictionary as a visit map and a filter of petgraph's searches.

use lightpath::blocks::Memory;
use petgraph::graph::IndexType;
use petgraph::visit::{FilterNode, VisitMap};

use crate::ChoiceDict;

/// Each method is O(t). `visit` panics for a node outside the universe, so node ids must be dense.
impl<Ix: IndexType, M: Memory<u64>> VisitMap<Ix> for ChoiceDict<M> {
    fn visit(&mut self, node: Ix) -> bool {
        let (id, universe) = (node.index(), self.universe());
        assert!(
            id < universe,
            "index out of bounds: the len is {universe} but the index is {id}. Node ids must be \
             dense, and below the universe; otherwise use a HashSet"
        );
        self.insert(id)
    }

    fn is_visited(&self, node: &Ix) -> bool {
        self.contains(node.index())
    }

    fn unvisit(&mut self, node: Ix) -> bool {
        self.remove(node.index())
    }
}

/// Lets the members pass. O(t).
impl<Ix: IndexType, M: Memory<u64>> FilterNode<Ix> for ChoiceDict<M> {
    fn include_node(&self, node: Ix) -> bool {
        self.contains(node.index())
    }
}

/// Lets the members pass. O(t).
impl<Ix: IndexType, M: Memory<u64>> FilterNode<Ix> for &ChoiceDict<M> {
    fn include_node(&self, node: Ix) -> bool {
        self.contains(node.index())
    }
}
