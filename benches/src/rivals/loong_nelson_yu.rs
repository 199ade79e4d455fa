//! The amortized method of Loong, Nelson and Yu (arXiv:1709.09574).
//!
//! One bit says whether the cells are the plain array. If not, they hold linked lists of the written
//! entries, one list for every `SPAN` indices, and the lists' heads under the folklore method. As
//! with our own types, the fill value and the counters are kept in the handle.
//!
//! The step that turns the lists into the plain array is ours; we have not seen theirs.

use workloads::Reusable;

use super::Entry;

/// The indices that share a list. At 6 or less the tables would not fit in the array.
const SPAN: usize = 8;
/// A node is an index, a value, and one more than the number of the next node, or zero.
const NODE: usize = 3;

/// In list mode the cells are: a node for each list; each list's code; each code's list and head.
pub(super) struct LoongNelsonYu<T> {
    cells: Vec<T>,
    plain: bool,
    lists: usize,
    nodes: usize,
    codes: usize,
    fill: T,
}

impl<T: Entry> LoongNelsonYu<T> {
    #[inline(always)]
    fn number(&self, cell: usize) -> usize {
        self.cells[cell].low_u64() as usize
    }

    #[inline(always)]
    fn set_number(&mut self, cell: usize, number: usize) {
        self.cells[cell] = T::truncate(number as u64);
    }

    /// The cell with the head of `list`, if that has a node.
    #[inline(always)]
    fn head(&self, list: usize) -> Option<usize> {
        let code = self.number(NODE * self.lists + list);
        let owner = (NODE + 1) * self.lists + 2 * code;
        (code < self.codes && self.number(owner) == list).then_some(owner + 1)
    }

    /// The cell with the value of `index`, in the list with that `head`.
    #[inline(always)]
    fn find(&self, head: usize, index: usize) -> Option<usize> {
        let mut link = head;
        loop {
            let node = NODE * self.number(link).checked_sub(1)?;
            if self.number(node) == index {
                return Some(node + 1);
            }
            link = node + 2;
        }
    }

    #[inline(always)]
    fn start_list(&mut self, list: usize) -> usize {
        let owner = (NODE + 1) * self.lists + 2 * self.codes;
        self.set_number(NODE * self.lists + list, self.codes);
        self.set_number(owner, list);
        self.set_number(owner + 1, 0);
        self.codes += 1;
        owner + 1
    }

    /// In place and in O(n). Entries that belong after the nodes go straight there. The others are
    /// parked, as a chain, in triples of cells there that hold only the fill value. There are as
    /// many triples as nodes, and a node takes or spoils just one.
    #[cold]
    fn make_plain(&mut self) {
        let (front, fill) = (NODE * self.lists, self.fill);
        self.cells[front..].fill(fill);
        for node in (0..NODE * self.nodes).step_by(NODE) {
            let index = self.number(node);
            if index >= front {
                self.cells[index] = self.cells[node + 1];
            }
        }
        let (mut spot, mut chain) = (front, 0);
        for node in (0..NODE * self.nodes).step_by(NODE) {
            if self.number(node) < front {
                while self.cells[spot..spot + NODE] != [fill; NODE] {
                    spot += NODE;
                }
                self.cells.copy_within(node..node + 2, spot);
                self.set_number(spot + 2, chain);
                chain = spot;
                spot += NODE;
            }
        }
        self.cells[..front].fill(fill);
        while chain != 0 {
            let (index, next) = (self.number(chain), self.number(chain + 2));
            self.cells[index] = self.cells[chain + 1];
            self.cells[chain..chain + NODE].fill(fill);
            chain = next;
        }
        self.plain = true;
    }
}

impl<T: Entry> Reusable<T> for LoongNelsonYu<T> {
    fn new(len: usize, fill: T) -> Self {
        let (cells, lists) = (vec![T::ZERO; len], len.div_ceil(SPAN));
        let mut array = Self { cells, plain: false, lists, nodes: 0, codes: 0, fill };
        array.clear();
        array
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        if self.plain {
            return self.cells[index];
        }
        let found = self.head(index / SPAN).and_then(|head| self.find(head, index));
        found.map_or(self.fill, |cell| self.cells[cell])
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        if self.plain {
            self.cells[index] = value;
            return;
        }
        let head = self.head(index / SPAN);
        if let Some(cell) = head.and_then(|head| self.find(head, index)) {
            self.cells[cell] = value;
            return;
        }
        let head = head.unwrap_or_else(|| self.start_list(index / SPAN));
        let node = [T::truncate(index as u64), value, self.cells[head]];
        self.cells[NODE * self.nodes..][..NODE].copy_from_slice(&node);
        self.nodes += 1;
        self.set_number(head, self.nodes);
        if self.nodes == self.lists {
            self.make_plain();
        }
    }

    #[inline]
    fn clear(&mut self) {
        // Only an array of under 20 entries has no room for the tables.
        self.plain = (NODE + 3) * self.lists > self.cells.len();
        self.nodes = 0;
        self.codes = 0;
        if self.plain {
            self.cells.fill(self.fill);
        }
    }
}
