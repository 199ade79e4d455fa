//! Changing the route of a light path.
//!
//! A history takes up its historian's cell. So if the historian is black, its value lies in the proxy's
//! cell, where it is called the path's *lodger*. To reroute a path, we pick up its history, bring the
//! lodger home, edit the history, and move the lodger to the new proxy as we put the history down.

use core::ops::Range;

use super::Tree;
use crate::node::Node;
use crate::vector::{Code, History, Vector, offset};
use crate::{CellId, Color, Shape, StoreMut};

/// A light path whose history is in hand. Until it is put down, the store has the old history.
pub(super) struct Path<H> {
    top: Node,
    pub(super) history: H,
    /// Whether the stored history still decides where a lodger is. If not, any lodger is at home.
    is_lodged: bool,
}

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Makes the former preferred child of `node` a top node, if it is still gray.
    pub(super) fn split_off(
        &mut self,
        node: Node,
        rank: usize,
        path: &mut Path<S::History>,
        painted: &Range<usize>,
    ) {
        let vector = Vector::upper(&self.shape, node.height);
        if vector.code(path.history.as_ref(), rank).is_gray() {
            vector.set(path.history.as_mut(), rank, Code::TOP);
            let mut own = self.pick_up(node.child(&self.shape, rank), Color::White);
            vector.splice_below(own.history.as_mut(), path.history.as_ref());
            self.put_down(&own, painted);
        }
    }

    /// The path from `top` if its `color` is gray. For any other color, the history is blank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pick_up(&self, top: Node, color: Color) -> Path<S::History> {
        let mut path =
            Path { top, history: S::History::default(), is_lodged: color == Color::Gray };
        if path.is_lodged {
            // The vectors above the top node are white, and a tree that has grown never wrote them.
            let words = offset(&self.shape, top.height + 1).div_ceil(64);
            let history = path.history.as_mut();
            each_word(
                history.len(),
                words,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |index| {
                    history[index] = self.store.history_word(top.historian(), index);
                },
            );
        }
        path
    }

    /// Stores the history. A lodger that is at home moves to the proxy first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put_down(&mut self, path: &Path<S::History>, painted: &Range<usize>) {
        let (top, history) = (path.top, path.history.as_ref());
        if !path.is_lodged && self.has_lodger(top, history, painted) {
            self.store.move_value(top.historian(), CellId(self.proxy_by(top, history)));
        }
        self.store_history(top, history);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store_history(&mut self, top: Node, history: &[u64]) {
        each_word(
            history.len(),
            self.shape.history_words(),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |index| {
                self.store.set_history_word(top.historian(), index, history[index]);
            },
        );
    }

    /// Moves the lodger, if there is one, to its home. That overwrites the stored history.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn bring_lodger_home(
        &mut self,
        path: &mut Path<S::History>,
        painted: &Range<usize>,
    ) {
        let top = path.top;
        if path.is_lodged && self.has_lodger(top, &self.history_of(top), painted) {
            self.store.move_value(CellId(self.proxy(top)), top.historian());
        }
        path.is_lodged = false;
    }

    /// Whether the path from `top` has a lodger that outlasts the recoloring of `painted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_lodger(
        &self,
        top: Node,
        history: &(impl History + ?Sized),
        painted: &Range<usize>,
    ) -> bool {
        !painted.contains(&top.first) && self.historian_is_black(top, history)
    }

    /// Whether the leftmost leaf below `node`, a gray node on the path with that `history`, is black.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn historian_is_black(&self, node: Node, history: &(impl History + ?Sized)) -> bool {
        // A gray leftmost child is always preferred, so this history covers the way down.
        let mut height = node.height;
        while height > 1 {
            let code = Vector::upper(&self.shape, height).code(history, 0);
            if !code.is_gray() {
                return code == Code::BLACK;
            }
            height -= 1;
        }
        Vector::at(&self.shape, 1).code(history, 0) == Code::BLACK
    }
}

/// Calls `visit` on each index below `words`, of a history that has `room` for that many or more.
#[cfg_attr(not(debug_assertions), inline(always))]
fn each_word(room: usize, words: usize, mut visit: impl FnMut(usize)) {
    // For the tuned shapes this loop unrolls. A loop of `words` steps would become a call of `memset`
    // or `memcpy`, and the next load of a word would have to wait for that call's stores.
    let steps = if room <= 8 { room } else { room.min(words) };
    for index in 0..steps {
        if index < words {
            visit(index);
        }
    }
}
