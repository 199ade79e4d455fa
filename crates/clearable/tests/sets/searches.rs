//! petgraph's searches give the same answers with our visit maps as with its own.

use clearable::petgraph::WithSet;
use petgraph::algo::{DfsSpace, has_path_connecting, kosaraju_scc, toposort};
use petgraph::graph::NodeIndex;
use petgraph::stable_graph::StableDiGraph;
use petgraph::visit::{
    Bfs, Dfs, DfsPostOrder, NodeCount, NodeIndexable, VisitMap, Visitable, Walker,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

type Graph = StableDiGraph<(), ()>;

/// Sparse, and of any size. Removed nodes leave holes among the indices.
fn graph() -> impl Strategy<Value = Graph> {
    let edges = |nodes: u32| vec((0..nodes, 0..nodes), 0..nodes as usize * 3 / 2);
    prop_oneof![1..40_u32, 1..1_500_u32].prop_flat_map(edges).prop_map(|edges| {
        let mut graph = Graph::from_edges(edges);
        graph.retain_nodes(|_, node| node.index() % 11 != 7);
        graph.add_node(());
        graph
    })
}

proptest! {
    #![proptest_config(testkit::seeded(24))]

    #[test]
    fn the_answers_are_petgraphs(graphs in vec(graph(), 1..4), ends in vec(any::<[Index; 2]>(), 1..8)) {
        macro_rules! check {
            ($wrap:path) => {
                // One space serves graphs that grow and shrink.
                let mut space = DfsSpace::default();
                for graph in &graphs {
                    let (ours, all) = ($wrap(graph), Vec::from_iter(graph.node_indices()));
                    let last = all[all.len() - 1];
                    prop_assert_eq!((ours.node_count(), ours.to_index(last)), (all.len(), last.index()));
                    let bounds = [ours.node_bound(), ours.visit_map().universe()];
                    prop_assert_eq!(bounds, [graph.node_bound(); 2]);
                    prop_assert_eq!(kosaraju_scc(ours), kosaraju_scc(graph));
                    prop_assert_eq!(toposort(ours, None), toposort(graph, None));
                    for [from, to] in ends.iter().map(|ends| ends.map(|end| *end.get(&all))) {
                        prop_assert!(Bfs::new(ours, from).iter(ours).eq(Bfs::new(graph, from).iter(graph)));
                        prop_assert!(Dfs::new(ours, from).iter(ours).eq(Dfs::new(graph, from).iter(graph)));
                        let theirs = DfsPostOrder::new(graph, from).iter(graph);
                        prop_assert!(DfsPostOrder::new(ours, from).iter(ours).eq(theirs));
                        let found = has_path_connecting(ours, from, to, Some(&mut space));
                        prop_assert_eq!(found, has_path_connecting(graph, from, to, None));
                    }
                }
            };
        }
        check!(WithSet::sparse);
        check!(WithSet::compact);
        check!(WithSet::scratch);
    }
}

#[test]
fn a_set_is_a_visit_map() {
    on_every_set!(|Set| {
        let (mut set, node) = (Set::default(), NodeIndex::<u32>::new(70));
        assert!(!set.is_visited(&node) && set.visit(node) && !set.visit(node));
        assert!(set.is_visited(&node) && set.unvisit(node) && !set.unvisit(node));
    });
}

#[test]
fn a_scratch_search_allocates_no_visit_map() {
    let graph = &Graph::from_edges([(0, 50_000)]);
    drop(WithSet::scratch(graph).visit_map());
    assert_eq!(testkit::HeapUse::of(|| WithSet::scratch(graph).visit_map()).1.requests, 0);
}

#[test]
fn ids_that_are_not_dense_are_named_as_the_cause() {
    let small = &petgraph::graphmap::DiGraphMap::<usize, ()>::from_edges([(70, 5), (5, 900)]);
    assert!(Dfs::new(WithSet::sparse(small), 70).iter(WithSet::sparse(small)).eq([70, 5, 900]));
    let vast = &petgraph::graphmap::DiGraphMap::<usize, ()>::from_edges([(usize::MAX, 5)]);
    let refusal = testkit::panic_message(|| Bfs::new(WithSet::sparse(vast), usize::MAX)).unwrap();
    assert!(refusal.contains("must be dense") && refusal.contains("HashSet"), "{refusal}");
}
