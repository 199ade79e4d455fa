//! The dictionary as a visit map of petgraph's searches.

use lightpath::blocks::Memory;
use petgraph::graph::IndexType;
use petgraph::visit::VisitMap;

use crate::ChoiceDict;

/// Each method is O(t). `visit` panics for a node outside the universe.
impl<Ix: IndexType, M: Memory<u64>> VisitMap<Ix> for ChoiceDict<M> {
    fn visit(&mut self, node: Ix) -> bool {
        self.insert(node.index())
    }

    fn is_visited(&self, node: &Ix) -> bool {
        self.contains(node.index())
    }

    fn unvisit(&mut self, node: Ix) -> bool {
        self.remove(node.index())
    }
}
