//! Visited sets from practice. Their fill value is always `false`.

use std::ops::{Add, Not};

use fixedbitset::FixedBitSet;
use hashbrown::HashSet;
use workloads::Reusable;

/// A member is present if its stamp is the current generation.
pub(super) struct Marks<G> {
    stamps: Vec<G>,
    generation: G,
}

impl<G: Copy + Eq + From<u8> + Add<Output = G> + Not<Output = G>> Reusable<bool> for Marks<G> {
    fn new(len: usize, _: bool) -> Self {
        Self { stamps: vec![G::from(0); len], generation: G::from(1) }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> bool {
        self.stamps[index] == self.generation
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: bool) {
        self.stamps[index] = if value { self.generation } else { G::from(0) };
    }

    #[inline]
    fn clear(&mut self) {
        if self.generation == !G::from(0) {
            self.stamps.fill(G::from(0));
            self.generation = G::from(0);
        }
        self.generation = self.generation + G::from(1);
    }

    fn age(&mut self) {
        self.clear();
        self.generation = !G::from(0);
    }
}

pub(crate) struct Bits(FixedBitSet);

impl Reusable<bool> for Bits {
    fn new(len: usize, _: bool) -> Self {
        Self(FixedBitSet::with_capacity(len))
    }

    #[inline(always)]
    fn get(&self, index: usize) -> bool {
        self.0.contains(index)
    }

    fn set(&mut self, index: usize, value: bool) {
        self.0.set(index, value);
    }

    #[inline(always)]
    fn replace(&mut self, index: usize, value: bool) -> bool {
        let old = self.0.put(index);
        if !value {
            self.0.remove(index);
        }
        old
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

/// Bits, and a list of the words that were written, which `clear` walks.
pub(super) struct TouchedBits {
    words: Vec<u64>,
    touched: Vec<u32>,
}

impl Reusable<bool> for TouchedBits {
    fn new(len: usize, _: bool) -> Self {
        Self { words: vec![0; len.div_ceil(64)], touched: Vec::new() }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> bool {
        self.words[index / 64] >> (index % 64) & 1 != 0
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: bool) {
        let word = &mut self.words[index / 64];
        let old = *word;
        *word = old & !(1 << (index % 64)) | u64::from(value) << (index % 64);
        if old == 0 {
            self.touched.push((index / 64) as u32);
        }
    }

    fn clear(&mut self) {
        self.touched.drain(..).for_each(|word| self.words[word as usize] = 0);
    }
}

pub(crate) struct HashedSet(HashSet<u32>);

impl Reusable<bool> for HashedSet {
    fn new(_: usize, _: bool) -> Self {
        Self(HashSet::new())
    }

    #[inline(always)]
    fn get(&self, index: usize) -> bool {
        self.0.contains(&(index as u32))
    }

    fn set(&mut self, index: usize, value: bool) {
        self.replace(index, value);
    }

    #[inline(always)]
    fn replace(&mut self, index: usize, value: bool) -> bool {
        if value { !self.0.insert(index as u32) } else { self.0.remove(&(index as u32)) }
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}
