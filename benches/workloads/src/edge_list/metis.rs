//! METIS: a header, and then the neighbours of each node on a line, which may be empty.

use std::collections::HashSet;

use super::{EdgeList, is_comment, note_on_nodes};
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

/// A file's first line, what that says, and the lines of the nodes.
struct Parts<'a> {
    top: Line<'a>,
    header: Header,
    lines: Vec<Line<'a>>,
}

fn is_blank(line: &Line<'_>) -> bool {
    line.text.trim().is_empty()
}

fn parts(text: &Text) -> Result<Parts<'_>, InputError> {
    let mut lines = text.raw_lines().filter(|line| !is_comment(line)).skip_while(is_blank);
    let top = lines.next().ok_or_else(|| text.ends_before("its header"))?;
    let header = Header::parse(&top)
        .ok_or_else(|| top.unexpected("the numbers of nodes and edges", top.text))?;
    let mut lines = Vec::from_iter(lines);
    while lines.len() > header.nodes && lines.last().is_some_and(is_blank) {
        lines.pop();
    }
    Ok(Parts { top, header, lines })
}

/// METIS has no mark of its own. But no table has a row for each node that its first row states,
/// with those rows ragged, or with as many numbers in all as the stated edges need.
pub(super) fn has_its_shape(text: &Text) -> bool {
    let Ok(Parts { top, header, lines }) = parts(text) else { return false };
    let widths =
        Vec::from_iter(lines.iter().filter(|it| !is_blank(it)).map(|it| it.fields().len()));
    let is_ragged = widths.iter().any(|&width| width == 1 || width != widths[0]);
    let listed = header.edges.saturating_mul(2 * header.stride);
    let adds_up = widths.iter().sum::<usize>()
        == listed.saturating_add(header.leading.saturating_mul(lines.len()));
    // In a table, the first row would be an edge like the others, or would count them.
    let may_be_table =
        !is_ragged && (widths.contains(&top.fields().len()) || header.edges == lines.len());
    is_ragged && lines.len() == header.nodes
        || adds_up && lines.len() <= header.nodes && !may_be_table
}

/// The METIS of a cycle, say, is a `table` of edges too.
pub(super) fn refuse_if_it_fits_too(text: &Text, edges: &[[String; 2]]) -> Result<(), InputError> {
    match read(text) {
        Ok(metis) if Graph::new(&metis.edges) != Graph::new(edges) => Err(parts(text)?.top.broken(
            "this may be METIS or a list of edges; name the file *.graph for METIS, or else pass \
             --skip-first-row or --keep-first-row",
        )),
        _ => Ok(()),
    }
}

pub(super) fn read(text: &Text) -> Result<EdgeList, InputError> {
    let Parts { top, header: Header { nodes, edges, leading, stride }, lines } = parts(text)?;
    let broken = |line: &Line<'_>, cause: String| Err(line.broken(cause));
    if let Some(extra) = lines.get(nodes) {
        return broken(extra, format!("the adjacency lists are more than the {nodes} nodes"));
    }
    let mut arcs = Vec::new();
    for (node, line) in (1..).zip(&lines) {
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
    // The empty lines of the last nodes are easily lost, but only if no list names those.
    if let Some([_, missing]) = arcs.iter().find(|&&[_, to]| to > lines.len()) {
        return Err(text.ends_before(format_args!("the line of node {missing}, of {nodes}")));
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
            &top,
            format!("{edges} edges are stated, but the adjacency lists have {}", arcs.len() / 2),
        );
    }

    // A loop gives the graph a node and no edge.
    let loops = (1..=lines.len()).map(|node| [node, node]);
    let edges =
        Vec::from_iter(arcs.into_iter().chain(loops).map(|ends| ends.map(|end| end.to_string())));
    let notes = Vec::from_iter(note_on_nodes(&top, nodes as u64, &edges));
    Ok(EdgeList { edges, how: "METIS".into(), notes })
}
