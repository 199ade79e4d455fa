//! Frames for a terminal.

use lightpath::{Color, LightPath};

use super::frame::{Contents, Frame, Node};

const LEGEND: &str = "\
W is white, B black and G gray. A light path starts at a * and goes on through each =.
A cell holds a history (H), the value of the leaf with that number, or nothing (.).
";
/// The columns of one leaf.
const WIDTH: usize = 4;

pub fn draw(frames: &[Frame]) -> String {
    frames.iter().fold(LEGEND.into(), |text, frame| text + &draw_frame(frame))
}

fn draw_frame(frame: &Frame) -> String {
    let mut lines =
        vec![format!("\nWrite leaf {}, {}.\n{}\n", frame.written, frame.case, frame.moves())];
    let mut row =
        |name: &str, fields: String| lines.push(format!("  {name:<12}{fields}").trim_end().into());
    for (height, level) in frame.levels.iter().enumerate().rev() {
        let span = frame.cells.len() / level.len();
        row(&format!("height {height}"), level.iter().map(|node| draw_node(node, span)).collect());
    }
    let field = |text: String| format!("{text:>WIDTH$}");
    row("leaf", (0..frame.cells.len()).map(|leaf| field(leaf.to_string())).collect());
    row("cell holds", frame.cells.iter().map(|&contents| field(label(contents))).collect());
    for LightPath { height, historian, proxy, .. } in &frame.paths {
        lines.push(format!(
            "  light path from height {height}: historian {historian}, proxy {proxy}"
        ));
    }
    lines.join("\n") + "\n"
}

pub fn label(contents: Contents) -> String {
    match contents {
        Contents::Nothing => ".".into(),
        Contents::History => "H".into(),
        Contents::Value(leaf) => leaf.to_string(),
    }
}

/// An inner node has a bracket over its `span` of leaves.
fn draw_node(node: &Node, span: usize) -> String {
    let letter = match node.color {
        Color::White => 'W',
        Color::Black => 'B',
        Color::Gray => 'G',
    };
    let mark = match node {
        Node { is_top: true, .. } => "*",
        Node { is_on_path: true, .. } => "=",
        _ => "",
    };
    let name = format!("{mark}{letter}");
    match span {
        1 => format!("{name:>WIDTH$}"),
        _ => format!("{:>WIDTH$}{name:─^inside$}┐", '┌', inside = (span - 1) * WIDTH - 1),
    }
}
