//! Frames as a picture. It has a ground of its own, so that black and white keep their meaning on
//! a light page and on a dark one.

use lightpath::Color;

use super::frame::{Contents, Frame};
use super::text::label;

const INK: &str = "#1f2328";
const FAINT: &str = "#aab1b9";
const PATH: &str = "#e36209";
const PALE_PATH: &str = "#ffdfc2";
const GROUND: &str = "#f6f8fa";

/// Sizes, in pixels.
const LEAF: usize = 26;
const LEVEL: usize = 40;
const LINE: usize = 18;
const MARGIN: usize = 20;
/// The title of a frame needs this much.
const LEAST_WIDTH: usize = 16 * LEAF;
/// A frame has a title, its case, and up to two moves.
const HEAD: usize = 4 * LINE;

const LEGEND: [&str; 3] = [
    "A leaf is black once it is written, and a node is gray if it has leaves of both colors.",
    "An orange line is a light path, from its top node down to its proxy (p).",
    "The boxes are the memory. H is a path's history, in the cell of its historian (h). A number is that leaf's value.",
];

fn text(x: usize, y: usize, style: &str, words: &str) -> String {
    format!("<text x=\"{x}\" y=\"{y}\" {style}>{words}</text>\n")
}

pub fn draw(frames: &[Frame]) -> String {
    let (leaves, levels) = frames.first().map_or((0, 0), |it| (it.cells.len(), it.levels.len()));
    let width = LEAST_WIDTH.max(leaves * LEAF) + 2 * MARGIN;
    let height = HEAD + levels * LEVEL + 3 * LINE + MARGIN;
    let columns = if leaves <= 16 { 2 } else { 1 };
    let top = MARGIN + LEGEND.len() * LINE;

    let mut body = String::new();
    for (place, line) in LEGEND.iter().enumerate() {
        body += &text(MARGIN, MARGIN + 6 + place * LINE, "", line);
    }
    for (place, frame) in frames.iter().enumerate() {
        let (x, y) = (MARGIN + place % columns * width, top + place / columns * height);
        body += &format!(
            "<g transform=\"translate({x} {y})\">\n{}</g>\n",
            draw_frame(frame, place + 1)
        );
    }
    let (width, height) = (columns * width, top + frames.len().div_ceil(columns) * height);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"13\" fill=\"{INK}\">\n\
         <rect width=\"100%\" height=\"100%\" rx=\"8\" fill=\"{GROUND}\"/>\n{body}</svg>\n"
    )
}

fn draw_frame(frame: &Frame, number: usize) -> String {
    let title = format!("{number}. Write leaf {}", frame.written);
    let mut drawn = text(0, LINE, "font-weight=\"bold\"", &title);
    for (place, line) in [frame.case].into_iter().chain(frame.moves().lines()).enumerate() {
        drawn += &text(0, (place + 2) * LINE, "", line);
    }
    drawn + &draw_tree(frame) + &draw_memory(frame)
}

/// The centre of the node with that `rank` on its level.
fn centre(frame: &Frame, height: usize, rank: usize) -> (usize, usize) {
    let span = frame.cells.len() / frame.levels[height].len();
    ((2 * rank + 1) * span * LEAF / 2, HEAD + (frame.levels.len() - 1 - height) * LEVEL + 12)
}

fn draw_tree(frame: &Frame) -> String {
    let mut edges = String::new();
    let mut nodes = String::new();
    for (height, level) in frame.levels.iter().enumerate() {
        for (rank, node) in level.iter().enumerate() {
            let (x, y) = centre(frame, height, rank);
            if let Some(above) = frame.levels.get(height + 1) {
                let (x2, y2) = centre(frame, height + 1, rank * above.len() / level.len());
                let (color, width) = if node.is_on_path { (PATH, 4) } else { (FAINT, 1) };
                edges += &format!(
                    "<path d=\"M{x} {y}L{x2} {y2}\" stroke=\"{color}\" stroke-width=\"{width}\"/>\n"
                );
            }
            let fill = match node.color {
                Color::White => "#fff",
                Color::Black => INK,
                Color::Gray => "#9aa1a9",
            };
            let (rim, width) = if node.is_top { (PATH, 3) } else { (INK, 1) };
            nodes += &format!(
                "<circle cx=\"{x}\" cy=\"{y}\" r=\"8\" fill=\"{fill}\" stroke=\"{rim}\" stroke-width=\"{width}\"/>\n"
            );
        }
    }
    edges + &nodes
}

fn draw_memory(frame: &Frame) -> String {
    const CENTRED: &str = "text-anchor=\"middle\"";
    let mut drawn = String::new();
    for (leaf, &contents) in frame.cells.iter().enumerate() {
        let (x, y) = centre(frame, 0, leaf);
        drawn += &text(
            x,
            y + 22,
            &format!("{CENTRED} font-size=\"10\" fill=\"#59636e\""),
            &leaf.to_string(),
        );
        let (fill, words) = match contents {
            Contents::Nothing => (GROUND, String::new()),
            Contents::History => (PALE_PATH, label(contents)),
            Contents::Value(_) => ("#fff", label(contents)),
        };
        let (left, top) = (leaf * LEAF, y + 28);
        drawn += &format!(
            "<rect x=\"{left}\" y=\"{top}\" width=\"{LEAF}\" height=\"22\" fill=\"{fill}\" stroke=\"{FAINT}\"/>\n"
        );
        let is_historian = frame.paths.iter().any(|path| path.historian == leaf);
        let is_proxy = frame.paths.iter().any(|path| path.proxy == leaf);
        let roles = "h".repeat(is_historian.into()) + &"p".repeat(is_proxy.into());
        for (y, style, words) in
            [(top + 16, String::new(), words), (top + 37, format!(" fill=\"{PATH}\""), roles)]
        {
            if !words.is_empty() {
                drawn += &text(x, y, &format!("{CENTRED}{style}"), &words);
            }
        }
    }
    drawn
}
