//! A shape with the tuned shapes' choices and any degrees, so that small trees can be tall.

use lightpath::{Shape, Side};

#[derive(Clone, Copy)]
pub struct Lean {
    pub bottom: usize,
    pub upper: usize,
    pub leaves: usize,
}

impl Shape for Lean {
    type History = [u64; 8];
    const PROXY_SIDE: Side = Side::Right;
    const LEAF_COLOR_BITS: u32 = 1;

    fn leaves(&self) -> usize {
        self.leaves
    }
    fn height(&self) -> u32 {
        let parents = self.leaves.div_ceil(self.bottom).next_power_of_two();
        1 + parents.ilog2().div_ceil(self.upper.ilog2())
    }
    fn bottom_degree_log2(&self) -> u32 {
        self.bottom.ilog2()
    }
    fn upper_degree_log2(&self) -> u32 {
        self.upper.ilog2()
    }
}
