//! Matrix Market and DIMACS, which state their own size.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::{EdgeList, is_id, uncommented};
use crate::text::Line;
use crate::{InputError, Text};

/// The ends of an edge, which must be among the stated `ids`.
fn ends(
    line: &Line<'_>,
    fields: [&str; 2],
    ids: RangeInclusive<u64>,
) -> Result<[String; 2], InputError> {
    let fields = fields.map(uncommented);
    for field in fields {
        if !ids.contains(&line.parse(field, "a node id")?) {
            let (least, most) = ids.into_inner();
            return Err(
                line.broken(format_args!("node {field} is not among the stated {least} to {most}"))
            );
        }
    }
    Ok(fields.map(String::from))
}

/// A note if the `edges` have fewer or more nodes than `line` has `stated`.
pub(super) fn note_on_nodes(line: &Line<'_>, stated: u64, edges: &[[String; 2]]) -> Option<String> {
    let ids: HashSet<u64> =
        edges.as_flattened().iter().filter_map(|end| end.parse().ok()).collect();
    let found = ids.len() as u64;
    if found == stated {
        return None;
    }
    Some(line.note(format_args!("{stated} nodes are stated, but {found} occur and are counted")))
}

fn is_banner(line: &Line<'_>) -> bool {
    let banner = line.text.trim_start_matches(['%', ' ']).to_lowercase();
    line.text.starts_with('%') && banner.starts_with("matrixmarket")
}

pub(super) fn has_banner(text: &Text) -> bool {
    text.lines().next().is_some_and(|line| is_banner(&line))
}

/// Whether the first of `lines` has three numbers, of which the last counts the other lines.
pub(super) fn has_size_line(lines: &[Line<'_>]) -> bool {
    let Some((size, entries)) = lines.split_first() else { return false };
    matches!(size.fields()[..], [_, _, count] if count.parse() == Ok(entries.len()))
}

pub(super) fn matrix_market(text: &Text, lines: &[Line<'_>]) -> Result<EdgeList, InputError> {
    if let Some(banner) = text.lines().next().filter(is_banner)
        && !banner.text.to_lowercase().contains("coordinate")
    {
        return Err(banner.broken("only Matrix Market's coordinate form lists edges"));
    }
    let (size, entries) = lines.split_first().ok_or_else(|| text.ends_before("its size line"))?;
    let [rows, columns, count, ..] = size.fields()[..] else {
        return Err(size.unexpected("the numbers of rows, columns and entries", size.text));
    };
    let (nodes, count) = (size.parse(rows, "a size")?, size.parse::<usize>(count, "a size")?);
    if nodes != size.parse(columns, "a size")? {
        return Err(
            size.broken("the matrix is not square, so its rows and columns are different nodes")
        );
    }
    let edge = |line: &Line<'_>| match line.fields()[..] {
        [row, column, ..] => ends(line, [row, column], 1..=nodes),
        _ => Err(line.unexpected("a row and a column", line.text)),
    };
    let edges = entries.iter().map(edge).collect::<Result<Vec<_>, _>>()?;
    if edges.len() != count {
        return Err(
            size.broken(format_args!("{count} entries are stated, but there are {}", edges.len()))
        );
    }
    let notes = Vec::from_iter(note_on_nodes(size, nodes, &edges));
    Ok(EdgeList { edges, how: "Matrix Market".into(), notes })
}

/// Whether only a DIMACS file would have this line.
pub(super) fn is_dimacs(line: &Line<'_>) -> bool {
    match line.fields()[..] {
        ["a" | "e", first, second, ..] | ["p", _, first, second] => is_id(first) && is_id(second),
        _ => false,
    }
}

pub(super) fn dimacs(lines: &[Line<'_>]) -> Result<EdgeList, InputError> {
    let (mut edges, mut nodes, mut problem) = (Vec::new(), u64::MAX, None);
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
            ["a" | "e", from, to, ..] => edges.push(ends(line, [from, to], 0..=nodes)?),
            [from, to] | [from, to, _] if !has_letters => {
                edges.push(ends(line, [from, to], 0..=nodes)?)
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
