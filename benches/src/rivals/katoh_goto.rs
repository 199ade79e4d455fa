//! Katoh and Goto's in-place method.
//!
//! Blocks of two cells count as written below a border and as unwritten from it on. Two blocks on
//! opposite sides that name each other in their first cells are partners, and both count as the
//! reverse. The lower one then keeps the upper one's first entry in its second cell.

use workloads::Reusable;

use super::Entry;

pub(crate) struct KatohGoto<T> {
    blocks: Vec<[T; 2]>,
    border: usize,
    fill: T,
}

impl<T: Entry> KatohGoto<T> {
    #[inline(always)]
    fn partner(&self, block: usize) -> Option<usize> {
        let other = self.blocks[block][0].low_u64() as usize;
        let linked = (block < self.border) != (other < self.border)
            && self.blocks.get(other).is_some_and(|cells| cells[0].low_u64() == block as u64);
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

impl<T: Entry> Reusable<T> for KatohGoto<T> {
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

/// A choice dictionary on those chains: O(1), in no order, on initialized memory.
///
/// A block of two words is written exactly while it has a member. So the written blocks match the
/// *slots*, which are the blocks below the border, one to one.
pub(crate) struct ChainDict(KatohGoto<u64>);

impl ChainDict {
    pub(crate) fn new(universe: usize) -> Self {
        Self(KatohGoto::new(universe.div_ceil(64), 0))
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, member: usize) {
        self.0.set(member / 64, self.0.get(member / 64) | 1 << (member % 64));
    }

    /// The written block of `slot`, and its members as bits.
    #[inline(always)]
    fn written(&self, slot: usize) -> (usize, u128) {
        let blocks = &self.0.blocks;
        let (block, [low, high]) = match self.0.partner(slot) {
            Some(upper) => (upper, [blocks[slot][1], blocks[upper][1]]),
            None => (slot, blocks[slot]),
        };
        (block, u128::from(high) << 64 | u128::from(low))
    }

    /// It takes from the last slot, whose block can go without moving another.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<usize> {
        let last = self.0.border.checked_sub(1)?;
        let (block, bits) = self.written(last);
        let (bit, rest) = (bits.trailing_zeros() as usize, bits & (bits - 1));
        if rest == 0 {
            self.0.border = last;
            self.0.point(last, last);
        } else {
            self.0.set(2 * block + bit / 64, (rest >> (bit / 64 * 64)) as u64);
        }
        Some(128 * block + bit)
    }

    /// Calls `visit` on every member, and clears.
    #[inline(always)]
    pub(crate) fn drain(&mut self, mut visit: impl FnMut(usize)) {
        for slot in 0..self.0.border {
            let (block, mut bits) = self.written(slot);
            while bits != 0 {
                visit(128 * block + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
        self.0.clear();
    }
}
