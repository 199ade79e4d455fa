//! Our sets as the visit maps of [petgraph](https://docs.rs/petgraph/0.8)'s searches. They need
//! the feature `petgraph`.
//!
//! petgraph zeroes a bit for every node before each search. [`WithSet`] avoids that, which saves
//! time when a search sees a small part of a large graph. A search of the whole graph is slower.
//!
//! - `WithSet::scratch`, with the feature `std`, starts a new map in O(1). Use it for `Dfs`, `Bfs`
//!   and `dijkstra`, which make one for each search.
//! - [`WithSet::sparse`] and [`WithSet::compact`] allocate a new map, and reset one in O(1). Use them
//!   with a `DfsSpace` or `Dfs::reset`.
//!
//! The sets also filter nodes, in `NodeFiltered`, as a `FixedBitSet` does.
//!
//! **Node ids must be dense**, as those of `Graph`, `StableGraph`, `MatrixGraph` and `Csr` are: a set
//! reserves a bit for every number up to the greatest id. In a `GraphMap` the ids are the nodes
//! themselves, so one node 4,000,000,000 reserves half a gigabyte. If they are not small numbers, use
//! that graph without the wrapper, or turn it into a `Graph` with `into_graph`.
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

mod passed_on;

use core::fmt;
use core::marker::PhantomData;

use folklore::BlockPool;
use petgraph::graph::IndexType;
use petgraph::visit::{FilterNode, NodeIndexable, VisitMap, Visitable};

use crate::owned_store::{LightPaths, OwnedStore};
use crate::{Error, Set};

/// Each method is O(1) for a node in the universe. For any other node, `visit` enlarges the
/// universe, in amortized O(1), and panics if it cannot: node ids [must be dense](self).
impl<Ix: IndexType, S: OwnedStore<Entry = u64>> VisitMap<Ix> for Set<S> {
    #[inline]
    fn visit(&mut self, node: Ix) -> bool {
        match self.try_grow_and_insert(node.index()) {
            Ok(is_new) => is_new,
            Err(error) => not_dense(node.index(), error),
        }
    }

    #[inline]
    fn is_visited(&self, node: &Ix) -> bool {
        self.contains(node.index())
    }

    fn unvisit(&mut self, node: Ix) -> bool {
        self.remove(node.index())
    }
}

#[cold]
fn not_dense(id: usize, error: Error) -> ! {
    panic!(
        "{error}. A set has a bit for every number up to node {id}, so node ids must be dense; \
         otherwise use the graph's own visit map or a HashSet, without WithSet"
    )
}

/// Lets the members pass. O(1).
impl<Ix: IndexType, S: OwnedStore<Entry = u64>> FilterNode<Ix> for Set<S> {
    #[inline]
    fn include_node(&self, node: Ix) -> bool {
        self.contains(node.index())
    }
}

/// Lets the members pass. O(1).
impl<Ix: IndexType, S: OwnedStore<Entry = u64>> FilterNode<Ix> for &Set<S> {
    #[inline]
    fn include_node(&self, node: Ix) -> bool {
        self.contains(node.index())
    }
}

/// The graph `G`, usually a reference, with a [`Set`] on the store `S` as its visit map. Every other
/// trait of petgraph is the graph's own. It is `Copy`, so pass it by value.
///
/// Node ids must be dense. The [module](self) says why, and has an example.
pub struct WithSet<G, S> {
    graph: G,
    store: PhantomData<fn() -> S>,
}

#[cfg(feature = "std")]
impl<G> WithSet<G, crate::parts::ScratchPool<u64>> {
    /// `graph` with a [`scratch::Set`](crate::scratch::Set), so that each search starts in O(1).
    /// It needs the feature `std`.
    ///
    /// ```
    /// use clearable::petgraph::WithSet;
    /// use petgraph::{algo::dijkstra, graph::UnGraph};
    ///
    /// let roads = UnGraph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 7)]);
    /// let costs = dijkstra(WithSet::scratch(&roads), 0.into(), None, |road| *road.weight());
    /// assert_eq!(costs[&petgraph::graph::node_index(2)], 12);
    /// ```
    pub fn scratch(graph: G) -> Self {
        Self { graph, store: PhantomData }
    }
}

impl<G> WithSet<G, BlockPool<u64>> {
    /// `graph` with a [`SparseBitSet`](crate::SparseBitSet). O(1).
    pub fn sparse(graph: G) -> Self {
        Self { graph, store: PhantomData }
    }
}

impl<G> WithSet<G, LightPaths<u64>> {
    /// `graph` with a [`BitSet`](crate::BitSet), the smallest map. O(1).
    pub fn compact(graph: G) -> Self {
        Self { graph, store: PhantomData }
    }
}

impl<G, S> WithSet<G, S> {
    /// Gives the graph back. O(1).
    pub fn into_inner(self) -> G {
        self.graph
    }
}

impl<G: Default, S> Default for WithSet<G, S> {
    fn default() -> Self {
        Self { graph: G::default(), store: PhantomData }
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
