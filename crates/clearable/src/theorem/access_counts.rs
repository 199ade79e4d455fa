//! The theorem's time bounds, as counts of the words touched.

extern crate std;

use core::cell::Cell;
use std::vec;
use std::vec::Vec;

use super::forest::Forest;
use super::geometry::{Geometry, LARGE};
use super::ram::{Ram, RamMut};
use super::written::Walk;
use super::{Word, words_needed};

const INIT_MOST: usize = 27;

fn read_most(t: usize) -> usize {
    48 + 16 * t
}

fn write_most(t: usize) -> usize {
    400 + 64 * t
}

struct Counted<W> {
    words: Vec<W>,
    accesses: Cell<usize>,
}

impl<W: Word> Ram for Counted<W> {
    type Word = W;

    fn load(&self, address: usize) -> W {
        self.accesses.update(|count| count + 1);
        self.words[address]
    }
}

impl<W: Word> RamMut for Counted<W> {
    fn store(&mut self, address: usize, word: W) {
        self.accesses.update(|count| count + 1);
        self.words[address] = word;
    }
}

fn initialized<W: Word>(n: usize, t: usize) -> (Counted<W>, bool) {
    let words = vec![W::MAX; words_needed::<W>(n, t).unwrap()];
    let mut ram = Counted { words, accesses: Cell::new(0) };
    let flag = Forest::new(Geometry::new(n, t).unwrap()).init(&mut ram);
    assert!(ram.accesses.take() <= INIT_MOST);
    (ram, flag)
}

/// Blackens every large word, in the order of that stride.
fn count_accesses<W: Word>(n: usize, t: usize, stride: usize) {
    let (mut ram, mut flag) = initialized::<W>(n, t);
    let large_words = n / LARGE;
    for step in 0..large_words {
        let index = (step as u64 * stride as u64 % large_words as u64) as usize * LARGE;
        if !flag {
            break;
        }
        flag = Forest::open(&ram).write(&mut ram, index, W::ONE);
        let writing = ram.accesses.take();
        assert!(writing <= write_most(t), "n = {n}, t = {t}: a write touched {writing} words");
        for probe in [index, 0, n - 1 - index].into_iter().filter(|_| flag) {
            Forest::open(&ram).read(&ram, probe);
            let reading = ram.accesses.take();
            assert!(reading <= read_most(t), "n = {n}, t = {t}: a read touched {reading} words");
        }
    }
}

#[test]
fn accesses_follow_t_and_not_n() {
    for t in [1, 2, 3, 5, 8, 21, 64] {
        for stride in [1, 7_919] {
            (0..=255).step_by(15).for_each(|n| count_accesses::<u8>(n, t, stride));
            count_accesses::<u16>(65_535, t, stride);
            count_accesses::<u32>(400_000, t, stride);
            count_accesses::<u64>(1_000, t, stride);
        }
        count_accesses::<u64>(3_000_000, t, 7_919);
    }
}

#[test]
fn iteration_follows_what_was_written() {
    for (n, t) in [(10_000, 1), (4_000_000, 1), (4_000_000, 2), (4_000_000, 22)] {
        let (mut ram, flag) = initialized::<u32>(n, t);
        let writes = 10;
        for step in 0..writes {
            Forest::open(&ram).write(&mut ram, step * (n / writes), 1);
        }
        ram.accesses.take();
        let mut walk = Walk::new(&ram, flag, n);
        assert_eq!(core::iter::from_fn(|| walk.next(&ram)).count(), writes * LARGE + n % LARGE);
        assert!(ram.accesses.take() <= writes * read_most(t), "n = {n}, t = {t}");
    }
}
