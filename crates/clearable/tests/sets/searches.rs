//! petgraph's searches give the same answers with our visit maps as with its own.

use clearable::petgraph::WithSet;
use petgraph::algo::{DfsSpace, has_path_connecting, kosaraju_scc, toposort};
use petgraph::graph::NodeIndex;
use petgraph::stable_graph::StableDiGraph;
use petgraph::visit::{
    Bfs, Dfs, DfsPostOrder, NodeCount, NodeIndexable, VisitMap, Visitable, Walker,
};

/// Removed nodes leave holes among the indices.
fn random_graph(nodes: u32, rng: &mut fastrand::Rng) -> StableDiGraph<(), ()> {
    let edges = (0..nodes + nodes / 3).map(|_| (rng.u32(..nodes), rng.u32(..nodes)));
    let mut graph = StableDiGraph::from_edges(edges);
    graph.retain_nodes(|_, node| node.index() % 11 != 7);
    graph
}

#[test]
fn the_answers_are_petgraphs() {
    macro_rules! check {
        ($wrap:path) => {
            let (mut rng, mut space) = (fastrand::Rng::with_seed(1), DfsSpace::default());
            // One space serves graphs that grow and shrink.
            for nodes in [3, 700, 40, 3_000] {
                let graph = &random_graph(nodes, &mut rng);
                let (ours, all) = ($wrap(graph), Vec::from_iter(graph.node_indices()));
                let last = all[all.len() - 1];
                assert_eq!((ours.node_count(), ours.to_index(last)), (all.len(), last.index()));
                assert_eq!(
                    [ours.node_bound(), ours.visit_map().universe()],
                    [graph.node_bound(); 2]
                );
                assert_eq!(kosaraju_scc(ours), kosaraju_scc(graph));
                assert_eq!(toposort(ours, None), toposort(graph, None));
                for _ in 0..40 {
                    let [from, to] = [(); 2].map(|()| all[rng.usize(..all.len())]);
                    assert!(Bfs::new(ours, from).iter(ours).eq(Bfs::new(graph, from).iter(graph)));
                    assert!(Dfs::new(ours, from).iter(ours).eq(Dfs::new(graph, from).iter(graph)));
                    let theirs = DfsPostOrder::new(graph, from).iter(graph);
                    assert!(DfsPostOrder::new(ours, from).iter(ours).eq(theirs));
                    let found = has_path_connecting(ours, from, to, Some(&mut space));
                    assert_eq!(found, has_path_connecting(graph, from, to, None));
                }
            }
        };
    }
    check!(WithSet::sparse);
    check!(WithSet::compact);
    check!(WithSet::scratch);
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
    let graph = &random_graph(50_000, &mut fastrand::Rng::with_seed(1));
    drop(WithSet::scratch(graph).visit_map());
    assert_eq!(replay::HeapUse::of(|| WithSet::scratch(graph).visit_map()).1.requests, 0);
}

#[test]
fn ids_that_are_not_dense_are_named_as_the_cause() {
    let small = &petgraph::graphmap::DiGraphMap::<usize, ()>::from_edges([(70, 5), (5, 900)]);
    assert!(Dfs::new(WithSet::sparse(small), 70).iter(WithSet::sparse(small)).eq([70, 5, 900]));
    let vast = &petgraph::graphmap::DiGraphMap::<usize, ()>::from_edges([(usize::MAX, 5)]);
    let refusal = replay::panic_message(|| Bfs::new(WithSet::sparse(vast), usize::MAX)).unwrap();
    assert!(refusal.contains("must be dense") && refusal.contains("HashSet"), "{refusal}");
}
