//! The operations with a count of their loads and stores, for the tests and `cargo xtask paper`.
//! This module may change in any release.
#![allow(clippy::missing_errors_doc, reason = "it has no page")]

use core::cell::Cell;
use core::ops::{Deref, DerefMut, Range};

use super::forest::Forest;
use super::geometry::Geometry;
use super::ram::{Ram, RamMut};
use super::written::Walk;
use super::{Word, dispatch};
use crate::Error;

/// The words that each operation touches. A word counts each time that it is loaded or stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Touched {
    /// By `init`.
    pub init: usize,
    /// By `read`.
    pub read: usize,
    /// By `write`.
    pub write: usize,
}

/// The degree and the height of an array's trees.
pub fn degree_and_height<W: Word>(n: usize, t: usize) -> Result<(usize, u32), Error> {
    Ok(Geometry::<W>::new(n, t)?.degree_and_height())
}

/// The limits that `docs/paper.md` states and explains.
pub fn limits<W: Word>(n: usize, t: usize) -> Result<Touched, Error> {
    let (degree, height) = degree_and_height::<W>(n, t)?;
    let pass = height as usize * (64 + (2 * degree).max(64)) / W::BITS as usize;
    Ok(Touched { init: 27, read: 7 + pass, write: 255 + 2 * pass })
}

struct Counted<P> {
    words: P,
    accesses: Cell<usize>,
}

impl<P> Counted<P> {
    fn new(words: P) -> Self {
        Self { words, accesses: Cell::new(0) }
    }
}

impl<W: Word, P: Deref<Target = [W]>> Ram for Counted<P> {
    type Word = W;

    fn words(&self, address: usize, len: usize) -> &[W] {
        self.accesses.update(|count| count + len);
        self.words.words(address, len)
    }

    fn load(&self, address: usize) -> W {
        self.accesses.update(|count| count + 1);
        self.words[address]
    }
}

impl<W: Word, P: DerefMut<Target = [W]>> RamMut for Counted<P> {
    fn part_mut<const C: usize>(&mut self, address: usize, part: Range<usize>) -> &mut [W] {
        self.accesses.update(|count| count + part.len());
        self.words.part_mut::<C>(address, part)
    }

    fn store(&mut self, address: usize, word: W) {
        self.accesses.update(|count| count + 1);
        self.words[address] = word;
    }
}

/// [`init`](super::init): the flag, and the count.
pub fn init<W: Word>(memory: &mut [W], n: usize, t: usize) -> Result<(bool, usize), Error> {
    let mut ram = Counted::new(memory);
    let flag = Forest::new(Geometry::new(n, t)?).init(&mut ram);
    Ok((flag, ram.accesses.get()))
}

/// [`read`](super::read): the entry, and the count.
pub fn read<W: Word>(memory: &[W], flag: bool, index: usize) -> (W, usize) {
    let ram = Counted::new(memory);
    let entry = if flag { dispatch::read(&ram, index) } else { ram.load(index) };
    (entry, ram.accesses.get())
}

/// [`write`](super::write), and its count.
pub fn write<W: Word>(memory: &mut [W], flag: &mut bool, index: usize, value: W) -> usize {
    let mut ram = Counted::new(memory);
    if *flag {
        *flag = dispatch::write(&mut ram, index, value);
    } else {
        ram.store(index, value);
    }
    ram.accesses.get()
}

/// How many entries [`written`](super::written) lists, and the count.
pub fn written<W: Word>(memory: &[W], flag: bool, n: usize) -> (usize, usize) {
    let ram = Counted::new(memory);
    let mut walk = Walk::new(&ram, flag, n);
    (core::iter::from_fn(|| walk.next(&ram)).count(), ram.accesses.get())
}
