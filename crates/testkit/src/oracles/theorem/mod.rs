//! `theorem` between guard words, against a map; and on damaged memory, where it may only panic.

pub mod worst;

use std::collections::BTreeSet;

use arbitrary::Arbitrary;
use clearable::theorem::{self, Representation, Word, counted};
use clearable::{Backing, WordArray};
use serde::{Deserialize, Serialize};

use super::word_backed::{expect_entries, hash_of};
use crate::{
    Garbage, Key, Model, Script, THOROUGH, Value, describe, expect, expect_items, paced,
    panic_message, reach,
};

const LARGE: usize = 22;
const GUARD: usize = 30;

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    word: u8,
    t: u8,
    n: Key,
    /// Moves n to the border of many roots.
    many: bool,
    garbage: Garbage,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Write(Key, Value),
    /// Blackens the tree of that entry, up to 600 leaves of it.
    FillTree(Key),
    FillTreeButOneLeaf(Key),
    FillFirstTrees(u8),
    Init,
    /// Reads an entry, or for a number below 8 spoils words from now on. A small key hits the header.
    Damage(Key, Value, u8),
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    [replay::<u8>, replay::<u16>, replay::<u32>, replay::<u64>][usize::from(setup.word % 4)](
        setup, operations,
    );
}

/// The entries of a complete tree, by the paper's formula.
pub fn tree_len<W: Word>(t: usize) -> usize {
    let t = t.min(W::BITS as usize);
    let d = 1_usize << (8 * W::BITS as usize / t).ilog2();
    d.saturating_pow(t as u32).saturating_mul(LARGE)
}

/// An array and its model, in step.
pub struct Pair<W> {
    /// With guard words at both ends.
    words: Vec<W>,
    guards: Vec<W>,
    pub flag: bool,
    t: usize,
    model: Model<W>,
}

impl<W: Word> Pair<W> {
    pub fn new(n: usize, t: usize, garbage: impl FnOnce(usize) -> Vec<W>) -> Self {
        let words = garbage(theorem::words_needed::<W>(n, t).unwrap() + 2 * GUARD);
        let guards = [&words[..GUARD], &words[words.len() - GUARD..]].concat();
        let mut pair = Self { words, guards, flag: false, t, model: Model::new(n, W::ZERO) };
        pair.init();
        pair
    }

    /// It includes the rear guard, so that its length says nothing about n.
    pub fn memory(&self) -> &[W] {
        &self.words[GUARD..]
    }

    pub fn init(&mut self) {
        self.flag = theorem::init(&mut self.words[GUARD..], self.model.len, self.t).unwrap();
        self.model.written.clear();
    }

    pub fn write(&mut self, index: usize, value: u64) {
        let old = self.model.set(index, W::truncate(value));
        expect!(theorem::read(self.memory(), self.flag, index), old);
        theorem::write(&mut self.words[GUARD..], &mut self.flag, index, W::truncate(value));
    }

    pub fn compare(&self) {
        let (memory, n) = (self.memory(), self.model.len);
        theorem::check(memory, self.flag).unwrap();
        for index in self.model.probes() {
            expect!(
                Some(theorem::read(memory, self.flag, index)),
                self.model.get(index),
                "entry {index}"
            );
        }
        let leaves = self.model.written.keys().map(|index| index / LARGE);
        let black: BTreeSet<usize> = leaves.filter(|&leaf| leaf < n / LARGE).collect();
        let mut listed: Vec<usize> = theorem::written(memory, self.flag, n).collect();
        listed.sort_unstable();
        let expected = black.iter().flat_map(|leaf| leaf * LARGE..(leaf + 1) * LARGE);
        expect_items("written", listed, expected.chain(n - n % LARGE..n));

        let tree = tree_len::<W>(self.t);
        let trees = (n - n % LARGE).div_ceil(tree);
        let representation = if trees >= 2 * W::BITS as usize {
            Representation::ManyRoots
        } else if black.len() < n / LARGE {
            Representation::FewRoots
        } else {
            expect_items("the plain array", memory[..n].iter().copied(), self.model.to_vec());
            Representation::AllBlack
        };
        expect!(theorem::representation(memory, self.flag), representation);
        let first_tree_black = black.range(..tree / LARGE).count() == tree / LARGE;
        reach("all-black", representation == Representation::AllBlack && n >= LARGE);
        reach(
            "the few-roots interchange",
            representation == Representation::FewRoots && first_tree_black,
        );
        reach("many roots", representation == Representation::ManyRoots);
        reach(
            "a black root among many",
            representation == Representation::ManyRoots && first_tree_black,
        );
        self.reach_shapes(&black, representation);
        expect!(
            [&self.words[..GUARD], &self.words[self.words.len() - GUARD..]].concat(),
            self.guards
        );
    }

    /// Notes which copy of the code serves this array, and which ways out of its quick path the
    /// `black` leaves have taken.
    fn reach_shapes(&self, black: &BTreeSet<usize>, representation: Representation) {
        if representation == Representation::AllBlack {
            return;
        }
        let (n, t) = (self.model.len, self.t);
        let (_, height) = counted::degree_and_height::<W>(n, t).unwrap();
        let is_constant = t <= 3 && height as usize == t;
        let is_used = black.len() > 1;
        reach("the constant shape of t = 1", is_used && is_constant && t == 1);
        reach("the constant shape of t = 2", is_used && is_constant && t == 2);
        reach("the constant shape of t = 3", is_used && is_constant && t == 3);
        reach("a variable shape", is_used && !is_constant);
        if is_constant {
            let has_leftover = self.model.written.keys().any(|index| index / LARGE == n / LARGE);
            reach("a black historian in a constant shape", black.contains(&0));
            reach("a black last leaf in a constant shape", black.contains(&(n / LARGE - 1)));
            reach("a leftover word in a constant shape", has_leftover);
        }
    }
}

fn replay<W: Word>(setup: &Setup, operations: &[Operation]) {
    let t = [1, 1, 1, 1, 2, 2, 3, 5, 8, 16, 64, 200, 2, 3, 3][usize::from(setup.t % 15)];
    let tree = tree_len::<W>(t).min(600 * LARGE);
    let units = [1, LARGE, 8 * LARGE, tree];
    let few = setup.n.below((4 * tree).min(W::MAX.low_u64() as usize), &units) + 1;
    // Words of 64 bits would need 11 MB for many roots, which a fuzzer cannot afford in each run.
    let many = setup.many && t == 1 && (W::BITS == 32 || THOROUGH && W::BITS == 64);
    let n = if many { (2 * W::BITS as usize - 1) * tree + few } else { few };
    describe(format_args!(
        "theorem, w = {}, n = {n}, t = {t}, garbage {:?}",
        W::BITS,
        setup.garbage
    ));
    let index = |key: Key| key.below(n, &units);
    let mut pair = Pair::new(n, t, |len| setup.garbage.words(len, W::truncate));
    // The handle keeps what the free functions decode, so it gets the same writes.
    let mut handle = (!many).then(|| WordArray::<W>::new(n, t));
    let fill = |pair: &mut Pair<W>,
                handle: &mut Option<WordArray<W>>,
                inside: usize,
                spared: Option<usize>| {
        let start = inside - inside % tree;
        for index in (start..n.min(start + tree))
            .step_by(LARGE)
            .filter(|index| Some(index / LARGE) != spared)
        {
            write(pair, handle, index, !(index as u64));
        }
        if THOROUGH {
            pair.compare();
        }
    };
    let costly = |it: &Operation| !matches!(it, Operation::Write(..) | Operation::Damage(.., 8..));
    let mut operations = paced(operations, costly);
    while let Some(operation) = operations.next() {
        match *operation {
            Operation::Write(key, value) => write(&mut pair, &mut handle, index(key), value.get()),
            Operation::FillTree(key) => fill(&mut pair, &mut handle, index(key), None),
            Operation::FillTreeButOneLeaf(key) => {
                fill(&mut pair, &mut handle, index(key), Some(index(key) / LARGE))
            }
            Operation::FillFirstTrees(count) => {
                (0..n)
                    .step_by(tree)
                    .take(usize::from(count % 5))
                    .for_each(|start| fill(&mut pair, &mut handle, start, None));
            }
            Operation::Init => {
                pair.compare();
                pair.init();
                handle.iter_mut().for_each(WordArray::clear);
            }
            Operation::Damage(.., ..8) => {
                pair.compare();
                return survive_damage(pair, &units, std::iter::once(operation).chain(operations));
            }
            Operation::Damage(key, ..) => expect!(
                Some(theorem::read(pair.memory(), pair.flag, index(key))),
                pair.model.get(index(key))
            ),
        }
    }
    pair.compare();
    if let Some(handle) = handle {
        for index in pair.model.probes() {
            expect!(handle.get(index), pair.model.get(index), "entry {index} of the WordArray");
        }
        // Whole passes over a long array take too long.
        if n < if THOROUGH { 12_000 } else { 600 } {
            expect_bulk_calls(&handle, &pair.model.to_vec());
        }
    }
}

/// The calls of a `WordArray` that work on whole stretches.
pub fn expect_bulk_calls<W: Word>(array: &WordArray<W>, entries: &[W]) {
    expect_entries(array.iter(), entries);
    let mut listed = Vec::from_iter(array.nonzero_words());
    listed.sort_unstable();
    let words = entries.iter().map(|word| word.low_u64()).enumerate();
    expect_items("nonzero_words", listed, words.filter(|&(_, word)| word != 0));
    let folded = array.written().fold(0, |count, _| count + 1);
    expect!(folded, Vec::from_iter(array.written()).len());

    // The copy goes over other contents, and must then take writes as the original would.
    let n = entries.len();
    let mut copy = WordArray::new(n, array.t());
    (0..n).step_by(97).for_each(|index| copy.set(index, W::MAX));
    copy.clone_from(array);
    expect_items("the copy's written", copy.written(), array.written());
    assert!(copy == *array && array.clone() == copy);
    for index in (0..n).step_by(LARGE).rev() {
        expect!(copy.replace(index, entries[index]), entries[index], "entry {index} of the copy");
    }
    // Now it is all black, unless it has many roots.
    assert!(copy == *array);
    assert!(*array == copy);
    expect!(hash_of(&copy), hash_of(array));
    copy.set(n / 2, !entries[n / 2]);
    assert!(copy != *array && hash_of(&copy) != hash_of(array));
    assert!(*array != copy);
}

fn write<W: Word>(pair: &mut Pair<W>, handle: &mut Option<WordArray<W>>, index: usize, value: u64) {
    if let Some(handle) = handle {
        expect!(Some(handle.replace(index, W::truncate(value))), pair.model.get(index));
    }
    pair.write(index, value);
}

fn survive_damage<'a, W: Word>(
    Pair { mut words, mut flag, model, .. }: Pair<W>,
    units: &[usize],
    operations: impl Iterator<Item = &'a Operation>,
) {
    let (memory, n) = (&mut words[GUARD..], model.len);
    for operation in operations.take(20) {
        match *operation {
            Operation::Damage(key, value, _) => {
                memory[key.below(memory.len(), units)] = W::truncate(value.get())
            }
            Operation::Write(key, _)
            | Operation::FillTree(key)
            | Operation::FillTreeButOneLeaf(key) => {
                let index = key.below(n, units);
                let panic = panic_message(|| {
                    let value = theorem::read(memory, true, index);
                    theorem::write(memory, &mut flag, index, !value);
                });
                reach("a panic on damaged memory", panic.is_some());
            }
            Operation::FillFirstTrees(_) => _ = panic_message(|| theorem::check(memory, true)),
            Operation::Init => {
                _ = panic_message(|| theorem::written(memory, true, n).take(2_000).count())
            }
        }
    }
}
