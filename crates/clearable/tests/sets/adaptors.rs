//! For each trait that `WithSet` passes on, an algorithm that needs it, with and without the wrapper.

use choicedict::ChoiceDict;
use clearable::petgraph::WithSet;
use petgraph::algo::{self, bidirectional_dijkstra, dijkstra, ford_fulkerson};
use petgraph::data::{Build, Create, DataMap, DataMapMut, FromElements};
use petgraph::dot::Dot;
use petgraph::graph::{DiGraph, NodeIndex, edge_index, node_index};
use petgraph::visit::{
    Dfs, EdgeFiltered, EdgeRef, IntoNodeIdentifiers, NodeFiltered, Reversed, VisitMap, Visitable,
    Walker,
};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

type Roads = DiGraph<u32, u32>;

/// A ring of 30 nodes, with shortcuts.
fn roads() -> impl Strategy<Value = Roads> {
    let ring = || (0..30).map(|node| (node, (node + 1) % 30, 9));
    let shortcuts = vec((0..30_u32, 0..30_u32, 1..9_u32), 0..60);
    shortcuts.prop_map(move |shortcuts| Roads::from_edges(ring().chain(shortcuts)))
}

proptest! {
    #![proptest_config(testkit::seeded(24))]

    #[test]
    fn the_algorithms_give_the_graphs_answers(graph in roads(), from in 0..15_usize, to in 15..30_usize) {
        compare_algorithms(&graph, node_index(from), node_index(to));
    }

    #[test]
    fn a_graph_is_built_and_changed_through_the_wrapper(source in roads()) {
        let describe = |graph: Roads| (Dot::new(&graph).to_string(), graph.capacity());
        let ours = build(WithSet::sparse(Roads::new()), &source).map(|it| describe(it.into_inner()));
        prop_assert_eq!(ours, build(Roads::new(), &source).map(describe));
    }

    #[test]
    fn our_sets_filter_nodes_as_a_fixed_bit_set_does(graph in roads(), kept in btree_set(0..30_usize, 0..30)) {
        compare_filters(&graph, &Vec::from_iter(kept));
    }
}

fn compare_algorithms(graph: &Roads, from: NodeIndex, to: NodeIndex) {
    macro_rules! compare {
        (|$name:ident| $answer:expr) => {
            assert_eq!(
                {
                    let $name = WithSet::sparse(graph);
                    $answer
                },
                {
                    let $name = graph;
                    $answer
                }
            )
        };
    }
    // IntoEdgesDirected
    compare!(|it| bidirectional_dijkstra(it, from, to, |edge| *edge.weight()));
    compare!(|it| dijkstra(Reversed(it), from, None, |edge| *edge.weight()));
    // DataMap, EdgeCount and EdgeIndexable
    compare!(|it| ford_fulkerson(it, from, to));
    compare!(|it| (
        DataMap::node_weight(&it, to).copied(),
        DataMap::edge_weight(&it, edge_index(40)).copied()
    ));
    compare!(|it| petgraph::visit::EdgeIndexable::from_index(&it, 7));
    // IntoNodeReferences
    compare!(|it| Dot::new(it).to_string());
    compare!(|it| algo::min_spanning_tree(it).collect::<Vec<_>>());
    // NodeCompactIndexable
    compare!(|it| algo::connected_components(it));
    compare!(|it| algo::floyd_warshall(it, |edge| *edge.weight()).unwrap());
    // GetAdjacencyMatrix
    compare!(|it| algo::is_isomorphic(it, graph));
    compare!(|it| {
        let short = &EdgeFiltered::from_fn(it, |edge| *edge.weight() < 5);
        Dfs::new(short, from).iter(short).collect::<Vec<_>>()
    });
}

fn build<G>(mut graph: G, source: &Roads) -> [G; 3]
where
    G: FromElements<NodeId = NodeIndex, NodeWeight = u32, EdgeWeight = u32> + DataMapMut,
{
    let [first, second] = [7, 8].map(|weight| Build::add_node(&mut graph, weight));
    let edge = Build::add_edge(&mut graph, first, second, 1).unwrap();
    Build::update_edge(&mut graph, second, first, 2);
    *graph.edge_weight_mut(edge).unwrap() += 10;
    *graph.node_weight_mut(first).unwrap() += 10;
    [graph, Create::with_capacity(5, 6), G::from_elements(algo::min_spanning_tree(source))]
}

fn compare_filters(graph: &Roads, kept: &[usize]) {
    let mut theirs = graph.visit_map();
    for &node in kept {
        theirs.visit(node_index::<u32>(node));
    }
    macro_rules! seen {
        ($filter:expr) => {{
            let filter = $filter;
            let part = &NodeFiltered(graph, filter);
            let reached = Dfs::new(part, node_index(0)).iter(part);
            Vec::from_iter(part.node_identifiers().chain(reached))
        }};
    }
    on_every_set!(|Set| {
        assert_eq!(
            [
                seen!(Set::from_iter(kept.iter().copied())),
                seen!(&Set::from_iter(kept.iter().copied()))
            ],
            [seen!(&theirs), seen!(&theirs)]
        );
    });
    assert_eq!(seen!(ChoiceDict::from_iter(kept.iter().copied())), seen!(&theirs));
    assert_eq!(seen!(&ChoiceDict::from_iter(kept.iter().copied())), seen!(&theirs));
}
