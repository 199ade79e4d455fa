//! Breadth-first search in two bits a node.

use choicedict::ColorDict;

const WHITE: u8 = 0;
/// The frontiers at even and at odd depths.
const GRAYS: [u8; 2] = [1, 2];
const BLACK: u8 = 3;

/// Calls `visit` on each node that `source` reaches, with its depth. All state is in `colors`, which
/// has four colors and an element for each node.
pub fn colored_search<I: IntoIterator<Item = usize>>(
    colors: &mut ColorDict,
    source: usize,
    neighbours: impl Fn(usize) -> I,
    mut visit: impl FnMut(usize, u32),
) {
    colors.clear();
    colors.set_color(source, GRAYS[0]);
    let [mut frontier, mut next] = GRAYS;
    let mut depth = 0;
    while colors.count(frontier) > 0 {
        while let Some(node) = colors.choice(frontier) {
            colors.set_color(node, BLACK);
            visit(node, depth);
            for neighbour in neighbours(node) {
                if colors.color(neighbour) == Some(WHITE) {
                    colors.set_color(neighbour, next);
                }
            }
        }
        std::mem::swap(&mut frontier, &mut next);
        depth += 1;
    }
}
