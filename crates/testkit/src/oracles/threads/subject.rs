//! Scratch arrays of several entry types, sets and maps, behind one interface.

use std::collections::BTreeSet;

use arbitrary::Arbitrary;
use clearable::{Error, scratch};
use serde::{Deserialize, Serialize};

use crate::{HeapUse, Key, expect, within_budget};

#[derive(Arbitrary, Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Kind {
    Bytes,
    Words,
    Odd,
    Aligned,
    Set,
    Map,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(align(128))]
struct Aligned(u8);

/// An array, a set or a map, as a row of marks.
pub trait Marks: Send {
    fn len(&self) -> usize;
    fn is_marked(&self, index: usize) -> bool;
    fn mark(&mut self, index: usize);
    fn try_resize(&mut self, len: usize) -> Result<(), Error>;
    fn shrink_to_fit(&mut self);
    fn allocation_size(&self) -> usize;
    fn boxed_clone(&self) -> Box<dyn Marks>;
}

/// An array, and what a marked entry holds.
#[derive(Clone)]
struct Marked<T: Copy>(scratch::Array<T>, T);

impl<T: Copy + PartialEq + Send + 'static> Marks for Marked<T> {
    fn len(&self) -> usize {
        self.0.len()
    }
    fn is_marked(&self, index: usize) -> bool {
        assert!(
            self.0[index] == self.1 || self.0[index] == *self.0.fill_value(),
            "a foreign value"
        );
        self.0[index] == self.1
    }
    fn mark(&mut self, index: usize) {
        self.0[index] = self.1;
    }
    fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        self.0.try_resize(len)
    }
    fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit();
    }
    fn allocation_size(&self) -> usize {
        self.0.allocation_size()
    }
    fn boxed_clone(&self) -> Box<dyn Marks> {
        Box::new(self.clone())
    }
}

impl Marks for scratch::Set {
    fn len(&self) -> usize {
        self.universe()
    }
    fn is_marked(&self, index: usize) -> bool {
        self.contains(index)
    }
    fn mark(&mut self, index: usize) {
        self.insert(index);
    }
    fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        self.try_resize(len)
    }
    fn shrink_to_fit(&mut self) {
        self.shrink_to_fit();
    }
    fn allocation_size(&self) -> usize {
        self.allocation_size()
    }
    fn boxed_clone(&self) -> Box<dyn Marks> {
        Box::new(self.clone())
    }
}

impl Marks for scratch::Map<u16> {
    fn len(&self) -> usize {
        self.universe()
    }
    fn is_marked(&self, index: usize) -> bool {
        self.get(index).inspect(|&&value| expect!(value, index as u16)).is_some()
    }
    fn mark(&mut self, index: usize) {
        self.insert(index, index as u16);
    }
    fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        self.try_resize(len).map_err(|_| Error::Allocation { len, entry_bits: 16 })
    }
    fn shrink_to_fit(&mut self) {
        self.shrink_to_fit();
    }
    fn allocation_size(&self) -> usize {
        self.allocation_size()
    }
    fn boxed_clone(&self) -> Box<dyn Marks> {
        Box::new(self.clone())
    }
}

/// What the tags and the values of some arrays need, in bytes.
#[derive(Clone, Copy, Default)]
pub struct Need {
    pub tags: usize,
    pub values: usize,
}

impl Need {
    pub fn total(self) -> usize {
        self.tags + self.values
    }
}

impl std::iter::Sum for Need {
    fn sum<I: Iterator<Item = Self>>(needs: I) -> Self {
        needs.fold(Self::default(), |sum, need| Self {
            tags: sum.tags + need.tags,
            values: sum.values + need.values,
        })
    }
}

impl Kind {
    fn entry_bits(self) -> usize {
        match self {
            Self::Bytes => 8,
            Self::Words => 64,
            Self::Odd => 33 * 8,
            Self::Aligned => 128 * 8,
            Self::Set => 1,
            Self::Map => 16,
        }
    }

    pub fn block_len(self) -> usize {
        match self {
            Self::Bytes | Self::Words | Self::Set => 512 / self.entry_bits(),
            Self::Odd | Self::Aligned | Self::Map => 1,
        }
    }

    /// The length of 128 KiB.
    pub fn most(self) -> usize {
        (1 << 20) / self.entry_bits()
    }

    /// A length below the `most`. Every order of magnitude is common.
    pub fn len(self, key: Key) -> usize {
        let most = self.most();
        key.below(most, &[0, 1, 1, most >> 11, most >> 8, most >> 2].map(|unit| unit.max(1)))
    }

    /// The blocks and two tags for each. Each buffer also has a node, and bytes to align it.
    pub fn need(self, len: usize) -> Need {
        const OVERHEAD: usize = 300;
        let (bits, block) = (self.entry_bits(), self.block_len());
        match len.div_ceil(block) {
            0 => Need::default(),
            blocks => {
                Need { tags: blocks * 8 + OVERHEAD, values: blocks * block * bits / 8 + OVERHEAD }
            }
        }
    }

    /// It is made on that `budget`. Also returns what that took of the heap.
    pub fn try_new(self, len: usize, budget: usize) -> (Option<Box<dyn Marks>>, HeapUse) {
        fn boxed<M: Marks + 'static, E>(
            budget: usize,
            new: impl FnOnce() -> Result<M, E>,
        ) -> (Option<Box<dyn Marks>>, HeapUse) {
            let (made, heap) = within_budget(budget, new);
            (made.ok().map(|made| Box::new(made) as _), heap)
        }
        fn array<T: Copy>(len: usize, fill: T, mark: T) -> Result<Marked<T>, Error> {
            Ok(Marked(scratch::Array::try_new(len, fill)?, mark))
        }
        match self {
            Self::Bytes => boxed(budget, || array(len, 1_u8, 2)),
            Self::Words => boxed(budget, || array(len, 3_u64, u64::MAX)),
            Self::Odd => boxed(budget, || array(len, [4_u8; 33], [5; 33])),
            Self::Aligned => boxed(budget, || array(len, Aligned(6), Aligned(7))),
            Self::Set => boxed(budget, || scratch::Set::try_new(len)),
            Self::Map => boxed(budget, || scratch::Map::<u16>::try_new(len)),
        }
    }
}

/// One of them, and its model.
pub struct Held {
    pub marks: Box<dyn Marks>,
    pub kind: Kind,
    pub model: BTreeSet<usize>,
    /// The greatest length that it has had in its present memory.
    pub longest: usize,
}

impl Held {
    pub fn new(marks: Box<dyn Marks>, kind: Kind) -> Self {
        let mut held = Self { longest: marks.len(), marks, kind, model: BTreeSet::new() };
        // Memory that is used again has had marks at both ends.
        for index in [0, held.marks.len().saturating_sub(1)] {
            held.write(index);
        }
        held
    }

    pub fn read(&self, index: usize) {
        if index < self.marks.len() {
            expect!(self.marks.is_marked(index), self.model.contains(&index), "entry {index}");
        }
    }

    pub fn write(&mut self, index: usize) {
        self.read(index);
        if index < self.marks.len() {
            self.marks.mark(index);
            self.model.insert(index);
        }
    }

    pub fn compare(&self) {
        self.model.iter().flat_map(|&index| [index, index + 1]).for_each(|index| self.read(index));
    }

    /// Takes note that its length may have changed.
    pub fn follow_resize(&mut self) {
        self.longest = self.longest.max(self.marks.len());
        self.model.split_off(&self.marks.len());
        self.compare();
    }

    /// A map may double when it grows, and keeps its memory when it shrinks.
    pub fn need(&self) -> Need {
        let is_map = matches!(self.kind, Kind::Map);
        self.kind.need(if is_map { 2 * self.longest } else { self.marks.len() })
    }
}
