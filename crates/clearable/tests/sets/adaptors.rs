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

type Roads = DiGraph<u32, u32>;

fn roads() -> Roads {
    let mut rng = fastrand::Rng::with_seed(2);
    let ring = (0..30).map(|node| (node, (node + 1) % 30, 9));
    Roads::from_edges(ring.chain((0..60).map(|_| (rng.u32(..30), rng.u32(..30), rng.u32(1..9)))))
}

#[test]
fn the_algorithms_give_the_graphs_answers() {
    let graph = &roads();
    let (from, to) = (node_index(0), node_index(17));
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

#[test]
fn a_graph_is_built_and_changed_through_the_wrapper() {
    fn build<G>(mut graph: G) -> [G; 3]
    where
        G: FromElements<NodeId = NodeIndex, NodeWeight = u32, EdgeWeight = u32> + DataMapMut,
    {
        let [first, second] = [7, 8].map(|weight| Build::add_node(&mut graph, weight));
        let edge = Build::add_edge(&mut graph, first, second, 1).unwrap();
        Build::update_edge(&mut graph, second, first, 2);
        *graph.edge_weight_mut(edge).unwrap() += 10;
        *graph.node_weight_mut(first).unwrap() += 10;
        [graph, Create::with_capacity(5, 6), G::from_elements(algo::min_spanning_tree(&roads()))]
    }
    let describe = |graph: Roads| (Dot::new(&graph).to_string(), graph.capacity());
    let ours = build(WithSet::sparse(Roads::new())).map(|graph| describe(graph.into_inner()));
    assert_eq!(ours, build(Roads::new()).map(describe));
}

#[test]
fn our_sets_filter_nodes_as_a_fixed_bit_set_does() {
    let (graph, kept) = (&roads(), [0, 1, 2, 9, 20]);
    let mut theirs = graph.visit_map();
    kept.iter().for_each(|&node| _ = theirs.visit(node_index::<u32>(node)));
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
            [seen!(Set::from_iter(kept)), seen!(&Set::from_iter(kept))],
            [seen!(&theirs), seen!(&theirs)]
        );
    });
    assert_eq!(seen!(ChoiceDict::from_iter(kept)), seen!(&theirs));
    assert_eq!(seen!(&ChoiceDict::from_iter(kept)), seen!(&theirs));
}
