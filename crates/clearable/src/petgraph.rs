//! Our sets as the visit maps of [petgraph](https://docs.rs/petgraph/0.8)'s searches.
//!
//! petgraph zeroes a bit for every node before each search. With [`WithSet`] that takes O(1), which
//! pays when a search sees a small part of a large graph. A search of the whole graph is slower.
//!
//! ```
//! use clearable::petgraph::WithSet;
//! use petgraph::algo::{DfsSpace, has_path_connecting};
//! use petgraph::graph::DiGraph;
//! use petgraph::visit::{Bfs, Walker};
//!
//! let roads = DiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (3, 0)]);
//! let graph = WithSet::sparse(&roads);
//! let mut space = DfsSpace::new(graph);
//! assert!(has_path_connecting(graph, 0.into(), 2.into(), Some(&mut space)));
//! assert_eq!(Bfs::new(graph, 1.into()).iter(graph).count(), 2);
//! ```

use core::fmt;
use core::marker::PhantomData;

use folklore::BlockPool;
use petgraph::Direction;
use petgraph::graph::IndexType;
use petgraph::visit::{self, GraphBase, GraphRef, NodeIndexable, VisitMap, Visitable};

use crate::Set;
use crate::owned_store::{LightPaths, OwnedStore};

/// Each method is O(1). `visit` enlarges the universe if it must.
impl<Ix: IndexType, S: OwnedStore<Entry = u64>> VisitMap<Ix> for Set<S> {
    #[inline]
    fn visit(&mut self, node: Ix) -> bool {
        self.grow_and_insert(node.index())
    }

    #[inline]
    fn is_visited(&self, node: &Ix) -> bool {
        self.contains(node.index())
    }

    fn unvisit(&mut self, node: Ix) -> bool {
        self.remove(node.index())
    }
}

/// The graph `G`, usually a reference, with a [`Set`] on the store `S` as its visit map. All else
/// is the graph's own. It is `Copy`, so pass it by value; the [module](self) has an example.
pub struct WithSet<G, S> {
    graph: G,
    store: PhantomData<fn() -> S>,
}

impl<G> WithSet<G, BlockPool<u64>> {
    /// `graph` with a [`SparseBitSet`](crate::SparseBitSet), the faster of the two. O(1).
    pub fn sparse(graph: G) -> Self {
        Self { graph, store: PhantomData }
    }
}

impl<G> WithSet<G, LightPaths<u64>> {
    /// `graph` with a [`BitSet`](crate::BitSet), the smaller of the two. O(1).
    pub fn compact(graph: G) -> Self {
        Self { graph, store: PhantomData }
    }
}

impl<G: NodeIndexable<NodeId: IndexType>, S: OwnedStore<Entry = u64>> Visitable for WithSet<G, S> {
    type Map = Set<S>;

    fn visit_map(&self) -> Set<S> {
        Set::new(self.graph.node_bound())
    }

    fn reset_map(&self, map: &mut Set<S>) {
        map.clear();
        map.grow(self.graph.node_bound());
    }
}

impl<G: Copy, S> Copy for WithSet<G, S> {}

impl<G: Copy, S> Clone for WithSet<G, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: fmt::Debug, S> fmt::Debug for WithSet<G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WithSet").field(&self.graph).finish()
    }
}

impl<G: GraphBase, S> GraphBase for WithSet<G, S> {
    type EdgeId = G::EdgeId;
    type NodeId = G::NodeId;
}

impl<G: GraphRef, S> GraphRef for WithSet<G, S> {}

impl<G: visit::Data, S> visit::Data for WithSet<G, S> {
    type NodeWeight = G::NodeWeight;
    type EdgeWeight = G::EdgeWeight;
}

impl<G: visit::GraphProp, S> visit::GraphProp for WithSet<G, S> {
    type EdgeType = G::EdgeType;
}

impl<G: visit::NodeCount, S> visit::NodeCount for WithSet<G, S> {
    fn node_count(&self) -> usize {
        self.graph.node_count()
    }
}

impl<G: NodeIndexable, S> NodeIndexable for WithSet<G, S> {
    fn node_bound(&self) -> usize {
        self.graph.node_bound()
    }

    fn to_index(&self, node: G::NodeId) -> usize {
        self.graph.to_index(node)
    }

    fn from_index(&self, index: usize) -> G::NodeId {
        self.graph.from_index(index)
    }
}

impl<G: visit::IntoNeighbors, S> visit::IntoNeighbors for WithSet<G, S> {
    type Neighbors = G::Neighbors;

    #[inline]
    fn neighbors(self, node: G::NodeId) -> G::Neighbors {
        self.graph.neighbors(node)
    }
}

impl<G: visit::IntoNeighborsDirected, S> visit::IntoNeighborsDirected for WithSet<G, S> {
    type NeighborsDirected = G::NeighborsDirected;

    fn neighbors_directed(self, node: G::NodeId, direction: Direction) -> G::NeighborsDirected {
        self.graph.neighbors_directed(node, direction)
    }
}

impl<G: visit::IntoNodeIdentifiers, S> visit::IntoNodeIdentifiers for WithSet<G, S> {
    type NodeIdentifiers = G::NodeIdentifiers;

    fn node_identifiers(self) -> G::NodeIdentifiers {
        self.graph.node_identifiers()
    }
}

impl<G: visit::IntoEdgeReferences, S> visit::IntoEdgeReferences for WithSet<G, S> {
    type EdgeRef = G::EdgeRef;
    type EdgeReferences = G::EdgeReferences;

    fn edge_references(self) -> G::EdgeReferences {
        self.graph.edge_references()
    }
}

impl<G: visit::IntoEdges, S> visit::IntoEdges for WithSet<G, S> {
    type Edges = G::Edges;

    fn edges(self, node: G::NodeId) -> G::Edges {
        self.graph.edges(node)
    }
}
