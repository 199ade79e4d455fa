//! Every trait of petgraph's `visit` and `data` modules but `Visitable`: each is the graph's own.

use core::marker::PhantomData;

use petgraph::visit::{self, GraphBase, GraphRef, NodeIndexable};
use petgraph::{Direction, data};

use super::WithSet;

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

    #[inline]
    fn edges(self, node: G::NodeId) -> G::Edges {
        self.graph.edges(node)
    }
}

impl<G: visit::IntoEdgesDirected, S> visit::IntoEdgesDirected for WithSet<G, S> {
    type EdgesDirected = G::EdgesDirected;

    fn edges_directed(self, node: G::NodeId, direction: Direction) -> G::EdgesDirected {
        self.graph.edges_directed(node, direction)
    }
}

impl<G: visit::IntoNodeReferences, S> visit::IntoNodeReferences for WithSet<G, S> {
    type NodeRef = G::NodeRef;
    type NodeReferences = G::NodeReferences;

    fn node_references(self) -> G::NodeReferences {
        self.graph.node_references()
    }
}

impl<G: visit::NodeCompactIndexable, S> visit::NodeCompactIndexable for WithSet<G, S> {}

impl<G: visit::EdgeCount, S> visit::EdgeCount for WithSet<G, S> {
    fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }
}

impl<G: visit::EdgeIndexable, S> visit::EdgeIndexable for WithSet<G, S> {
    fn edge_bound(&self) -> usize {
        self.graph.edge_bound()
    }

    fn to_index(&self, edge: G::EdgeId) -> usize {
        self.graph.to_index(edge)
    }

    fn from_index(&self, index: usize) -> G::EdgeId {
        self.graph.from_index(index)
    }
}

impl<G: visit::GetAdjacencyMatrix, S> visit::GetAdjacencyMatrix for WithSet<G, S> {
    type AdjMatrix = G::AdjMatrix;

    fn adjacency_matrix(&self) -> G::AdjMatrix {
        self.graph.adjacency_matrix()
    }

    fn is_adjacent(&self, matrix: &G::AdjMatrix, from: G::NodeId, to: G::NodeId) -> bool {
        self.graph.is_adjacent(matrix, from, to)
    }
}

impl<G: data::DataMap, S> data::DataMap for WithSet<G, S> {
    fn node_weight(&self, node: G::NodeId) -> Option<&G::NodeWeight> {
        self.graph.node_weight(node)
    }

    fn edge_weight(&self, edge: G::EdgeId) -> Option<&G::EdgeWeight> {
        self.graph.edge_weight(edge)
    }
}

impl<G: data::DataMapMut, S> data::DataMapMut for WithSet<G, S> {
    fn node_weight_mut(&mut self, node: G::NodeId) -> Option<&mut G::NodeWeight> {
        self.graph.node_weight_mut(node)
    }

    fn edge_weight_mut(&mut self, edge: G::EdgeId) -> Option<&mut G::EdgeWeight> {
        self.graph.edge_weight_mut(edge)
    }
}

impl<G: data::Build, S> data::Build for WithSet<G, S> {
    fn add_node(&mut self, weight: G::NodeWeight) -> G::NodeId {
        self.graph.add_node(weight)
    }

    fn add_edge(
        &mut self,
        from: G::NodeId,
        to: G::NodeId,
        weight: G::EdgeWeight,
    ) -> Option<G::EdgeId> {
        self.graph.add_edge(from, to, weight)
    }

    fn update_edge(&mut self, from: G::NodeId, to: G::NodeId, weight: G::EdgeWeight) -> G::EdgeId {
        self.graph.update_edge(from, to, weight)
    }
}

impl<G: data::Create, S> data::Create for WithSet<G, S> {
    fn with_capacity(nodes: usize, edges: usize) -> Self {
        Self { graph: G::with_capacity(nodes, edges), store: PhantomData }
    }
}

impl<G: data::FromElements, S> data::FromElements for WithSet<G, S> {
    fn from_elements<I>(elements: I) -> Self
    where
        I: IntoIterator<Item = data::Element<G::NodeWeight, G::EdgeWeight>>,
    {
        Self { graph: G::from_elements(elements), store: PhantomData }
    }
}
