//! METIS: a header, and then the neighbours of each node on a line, which may be empty.

use std::collections::HashSet;

use super::{EdgeList, FirstRow, headed, is_comment, table};
use crate::text::Line;
use crate::{Graph, InputError, Text};

/// `NODES EDGES [FLAGS [WEIGHTS]]`.
struct Header {
    nodes: usize,
    edges: usize,
    /// The numbers before a node's neighbours: its size and its weights.
    leading: usize,
    /// The numbers for each neighbour: its id, and perhaps the edge's weight.
    stride: usize,
}

impl Header {
    fn parse(line: &Line<'_>) -> Option<Self> {
        let numbers = line.fields().into_iter().map(|field| field.parse().ok());
        let (nodes, edges, flags, weights) = match numbers.collect::<Option<Vec<usize>>>()?[..] {
            [nodes, edges] => (nodes, edges, 0, 1),
            [nodes, edges, flags] => (nodes, edges, flags, 1),
            [nodes, edges, flags, weights] => (nodes, edges, flags, weights),
            _ => return None,
        };
        let [has_sizes @ 0..=1, has_weights @ 0..=1, has_edge_weights @ 0..=1] =
            [flags / 100, flags / 10 % 10, flags % 10]
        else {
            return None;
        };
        let leading = has_sizes.saturating_add(has_weights * weights.max(1));
        Some(Self { nodes, edges, leading, stride: 1 + has_edge_weights })
    }
}

/// The graph if the file is METIS, and `None` if it is a table. METIS has no mark of its own, but
/// its counts must add up and each edge must stand twice.
pub(super) fn read_if_meant(
    text: &Text,
    first_row: FirstRow,
) -> Result<Option<EdgeList>, InputError> {
    let is_blank = |line: &Line<'_>| line.text.trim().is_empty();
    let mut lines = text.raw_lines().filter(|line| !is_comment(line)).skip_while(is_blank);
    let Some((top, header)) = lines.next().and_then(|top| Some((top, Header::parse(&top)?))) else {
        return Ok(None);
    };
    let mut lines = Vec::from_iter(lines);
    while lines.len() > header.nodes && lines.last().is_some_and(is_blank) {
        lines.pop();
    }
    let is_named = text.path().extension().is_some_and(|it| it == "graph" || it == "metis");
    let widths: HashSet<_> =
        lines.iter().filter(|it| !is_blank(it)).map(|it| it.fields().len()).collect();
    let may_be_table = widths.len() <= 1 && !widths.contains(&1);

    let list = match read(&top, &header, &lines) {
        Ok(list) => list,
        Err(error) if !may_be_table && (is_named || lines.len() == header.nodes) => {
            return Err(error);
        }
        Err(_) => return Ok(None),
    };
    // In a table, the first row would be an edge like the others, or would count them.
    let top_fits = widths.contains(&top.fields().len()) || header.edges == lines.len();
    if !may_be_table || !top_fits || (is_named && first_row == FirstRow::Detect) {
        return Ok(Some(list));
    }
    match table::read(text, first_row) {
        Ok(table) if first_row != FirstRow::Detect => Ok(Some(table)),
        Ok(table) if Graph::new(&table.edges) != Graph::new(&list.edges) => Err(top.broken(
            "this may be METIS or a list of edges; name the file *.graph for METIS, or else pass \
             --skip-first-row or --keep-first-row",
        )),
        _ => Ok(Some(list)),
    }
}

fn read(top: &Line<'_>, header: &Header, lines: &[Line<'_>]) -> Result<EdgeList, InputError> {
    let Header { nodes, edges, leading, stride } = *header;
    let broken =
        |line: &Line<'_>, cause: String| Err(line.broken(format_args!("as METIS, {cause}")));
    if let Some(extra) = lines.get(nodes) {
        return broken(extra, format!("the adjacency lists are more than the {nodes} nodes"));
    }
    let mut arcs = Vec::new();
    for (node, line) in (1..).zip(lines) {
        let fields = line.fields();
        let Some(listed) = fields.get(leading..).filter(|listed| listed.len() % stride == 0) else {
            return broken(
                line,
                "this adjacency list lacks a weight that the header promises".into(),
            );
        };
        for field in listed.iter().step_by(stride) {
            match field.parse() {
                Ok(neighbour) if (1..=nodes).contains(&neighbour) => arcs.push([node, neighbour]),
                _ => {
                    return broken(
                        line,
                        format!("{field:.40} in this adjacency list is no node from 1 to {nodes}"),
                    );
                }
            }
        }
    }
    let all = HashSet::<&[usize; 2]>::from_iter(&arcs);
    if let Some([from, to]) = arcs.iter().find(|&&[from, to]| !all.contains(&[to, from])) {
        return broken(
            &lines[from - 1],
            format!("node {from} lists {to}, whose adjacency list lacks it"),
        );
    }
    if edges.checked_mul(2) != Some(arcs.len()) {
        return broken(
            top,
            format!("{edges} edges are stated, but the adjacency lists have {}", arcs.len() / 2),
        );
    }

    // A loop gives the graph a node and no edge.
    let loops = (1..=lines.len()).map(|node| [node, node]);
    let edges =
        Vec::from_iter(arcs.into_iter().chain(loops).map(|ends| ends.map(|end| end.to_string())));
    let notes = Vec::from_iter(headed::note_on_nodes(top, nodes as u64, &edges));
    Ok(EdgeList { edges, how: "METIS".into(), notes })
}
