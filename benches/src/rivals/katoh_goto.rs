//! Katoh and Goto's in-place method.
//!
//! Blocks of two cells count as written below a border and as unwritten from it on. Two blocks on
//! opposite sides that name each other in their first cells are partners, and both count as the
//! reverse. The lower one then keeps the upper one's first entry in its second cell.

use workloads::Scratch;

use super::Entry;

pub(super) struct KatohGoto<T> {
    blocks: Vec<[T; 2]>,
    border: usize,
    fill: T,
}

impl<T: Entry> KatohGoto<T> {
    #[inline(always)]
    fn partner(&self, block: usize) -> Option<usize> {
        let other = self.blocks[block][0].into() as usize;
        let linked = (block < self.border) != (other < self.border)
            && self.blocks.get(other).is_some_and(|cells| cells[0].into() == block as u64);
        linked.then_some(other)
    }

    #[inline(always)]
    fn point(&mut self, from: usize, to: usize) {
        self.blocks[from][0] = T::truncate(to as u64);
    }

    /// Breaks a link that the data in `block` imitates.
    #[inline(always)]
    fn unlink(&mut self, block: usize) {
        if let Some(other) = self.partner(block) {
            self.point(other, other);
        }
    }

    /// Moves the border up, and returns a block below it that is free for any use.
    #[inline(always)]
    fn advance(&mut self) -> usize {
        let crossing = self.border;
        let partner = self.partner(crossing);
        self.border += 1;
        let Some(lender) = partner else { return crossing };
        self.blocks[crossing][0] = self.blocks[lender][1];
        self.unlink(crossing);
        lender
    }

    /// Makes `lender` keep `first` for `upper`.
    #[inline(always)]
    fn lend(&mut self, lender: usize, upper: usize, first: T) {
        self.blocks[lender] = [T::truncate(upper as u64), first];
        self.point(upper, lender);
    }
}

impl<T: Entry> Scratch<T> for KatohGoto<T> {
    fn new(len: usize, fill: T) -> Self {
        Self { blocks: vec![[T::default(); 2]; len.div_ceil(2)], border: 0, fill }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        let (block, cell) = (index / 2, index % 2);
        match (block < self.border, self.partner(block)) {
            (true, None) => self.blocks[block][cell],
            (false, Some(lender)) => self.blocks[if cell == 0 { lender } else { block }][1],
            _ => self.fill,
        }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        let (block, cell) = (index / 2, index % 2);
        match (block < self.border, self.partner(block)) {
            (true, None) => {
                self.blocks[block][cell] = value;
                self.unlink(block);
            }
            (false, Some(lender)) => self.blocks[if cell == 0 { lender } else { block }][1] = value,
            (_, partner) => {
                let cells = if cell == 0 { [value, self.fill] } else { [self.fill, value] };
                let free = self.advance();
                if free != block {
                    let Some(upper) = partner else {
                        self.blocks[block][1] = cells[1];
                        return self.lend(free, block, cells[0]);
                    };
                    self.lend(free, upper, self.blocks[block][1]);
                }
                self.blocks[block] = cells;
                self.unlink(block);
            }
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.border = 0;
    }
}
