//! DIMACS, and PACE's variant of it.

use super::{EdgeList, is_id, note_on_nodes, uncommented};
use crate::InputError;
use crate::text::Line;

/// The ends of an edge, which must be among the stated `nodes`.
fn ends(line: &Line<'_>, fields: [&str; 2], nodes: u64) -> Result<[String; 2], InputError> {
    let fields = fields.map(uncommented);
    for field in fields {
        if line.parse::<u64>(field, "a node id")? > nodes {
            let cause = format!("node {field} is not among the stated 0 to {nodes}");
            return Err(line.broken(cause));
        }
    }
    Ok(fields.map(String::from))
}

/// Whether only a DIMACS file would have this line.
pub(super) fn is_its_line(line: &Line<'_>) -> bool {
    match line.fields()[..] {
        ["a" | "e", first, second, ..] | ["p", _, first, second] => is_id(first) && is_id(second),
        _ => false,
    }
}

pub(super) fn read(lines: &[Line<'_>]) -> Result<EdgeList, InputError> {
    let mut edges = Vec::new();
    let mut nodes = u64::MAX;
    let mut problem = None;
    // PACE's variant has no letter before an edge. A file has one kind or the other.
    let has_letters = lines.iter().any(|line| matches!(line.fields()[0], "a" | "e"));
    for line in lines.iter().filter(|line| !line.text.starts_with('c')) {
        match line.fields()[..] {
            // The weights, roles and places of nodes.
            ["n" | "d" | "v" | "x", ..] => {}
            ["p", _, node_count, edge_count, ..] if problem.is_none() => {
                nodes = line.parse(node_count, "a size")?;
                problem = Some((line, line.parse::<usize>(edge_count, "a size")?));
            }
            ["p", _, _, _, ..] => return Err(line.broken("a second p line")),
            ["a" | "e", from, to, ..] => edges.push(ends(line, [from, to], nodes)?),
            [from, to] | [from, to, _] if !has_letters => {
                edges.push(ends(line, [from, to], nodes)?)
            }
            _ if has_letters => {
                return Err(line.unexpected("a DIMACS line (c, p, a or e)", line.text));
            }
            _ => {
                return Err(
                    line.unexpected("a DIMACS line (c, p, or the ends of an edge)", line.text)
                );
            }
        }
    }
    let mut notes = Vec::new();
    if let Some((line, stated)) = problem {
        // Some files number their nodes from 0, but none may do both.
        let has = |id| edges.as_flattened().iter().any(|end| end.parse() == Ok(id));
        if has(0) && has(nodes) {
            return Err(line.broken(format_args!(
                "{nodes} nodes are stated, but their numbers run from 0 to {nodes}"
            )));
        }
        if stated != edges.len() {
            notes.push(
                line.note(format_args!("{stated} edges are stated, but there are {}", edges.len())),
            );
        }
        notes.extend(note_on_nodes(line, nodes, &edges));
    }
    Ok(EdgeList { edges, how: "DIMACS".into(), notes })
}
