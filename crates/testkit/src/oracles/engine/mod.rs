//! The engine on the checking store, against the plain tree.

pub mod checking_store;
pub mod lean;
mod plain_tree;

use std::ops::Range;

use arbitrary::Arbitrary;
use lightpath::{CellId, Color, Compact, Flat, Shape, Tree, Uniform};
use serde::{Deserialize, Serialize};

use self::checking_store::{CheckingStore, Contents};
use self::lean::Lean;
use self::plain_tree::PlainTree;
use crate::{Key, Script, THOROUGH, describe, expect, expect_items, paced, panic_message, reach};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    shape: u8,
    /// `None` for a complete tree.
    leaves: Option<u16>,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Blacken(Key),
    Whiten(Key),
    WhitenRange(Key, Key),
    /// With the number of runs that are supplied before a panic, if there is one.
    BlackenRange(Key, Key, Option<u8>),
    /// Up to 12 leaves, that far apart.
    Scatter(Key, u8),
    BlackenAll,
    BlackenAllBut(Key),
    Reset,
    Resize(Key, u8),
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let leaves = |most: usize| setup.leaves.map_or(most, |leaves| usize::from(leaves) % most + 1);
    // A resize picks one of three heights, as far as the leaves allow.
    let uniform = |degree: usize, height: u32| {
        let resized = |leaves, lower: u8| {
            let heights = height.saturating_sub(u32::from(lower % 4)) + 1..;
            let mut shapes =
                heights.take(4).chain([height]).map(|it| Uniform::try_new(degree, it, leaves));
            shapes.find_map(Result::ok).unwrap()
        };
        let most = degree.pow(height);
        replay(Uniform::new(degree, height, leaves(most)), most, &resized, operations);
    };
    let lean = |bottom, upper, most| {
        let resized = |leaves, _| Lean { bottom, upper, leaves };
        replay(resized(leaves(most), 0), most, &resized, operations);
    };
    match setup.shape % 13 {
        0 => uniform(2, 4),
        1 => uniform(2, 7),
        2 => uniform(4, 3),
        3 => uniform(8, 2),
        4 => uniform(8, 3),
        5 => uniform(512, 1),
        6 => uniform(32, 2),
        7 => lean(2, 2, 64),
        8 => lean(8, 4, 128),
        9 => lean(128, 2, 512),
        10 => lean(2, 128, 256),
        11 => replay(Compact::new(leaves(400)), 400, &|it, _| Compact::new(it), operations),
        _ => replay(Flat::new(leaves(512)), 512, &|it, _| Flat::new(it), operations),
    }
}

fn replay<S: Shape>(
    shape: S,
    most: usize,
    resized: &dyn Fn(usize, u8) -> S,
    operations: &[Operation],
) {
    let bottom = 1 << shape.bottom_degree_log2();
    let units = [1, 5, bottom, bottom << shape.upper_degree_log2()];
    let (name, upper) = (std::any::type_name::<S>(), 1 << shape.upper_degree_log2());
    describe(format_args!("{name}, {} leaves, height {}", shape.leaves(), shape.height()));
    describe(format_args!("degrees {bottom} and {upper}, all white"));
    let mut pair = Pair::new(shape);
    let costly = |it: &Operation| !matches!(it, Operation::Blacken(_) | Operation::Whiten(_));
    for operation in paced(operations, costly) {
        let leaves = pair.tree.shape().leaves();
        let leaf = |key: Key| key.below(leaves, &units);
        match *operation {
            Operation::Resize(key, lower) => {
                pair.resize(resized(key.below(most, &units) + 1, lower))
            }
            Operation::Blacken(key) => pair.blacken(leaf(key)),
            Operation::Whiten(key) => pair.whiten(leaf(key)..leaf(key) + 1),
            Operation::WhitenRange(start, end) => pair.whiten(start.range_to(end, leaves, &units)),
            Operation::BlackenRange(start, end, runs) => {
                pair.blacken_range(start.range_to(end, leaves, &units), runs.map(|it| it % 8));
            }
            Operation::Scatter(key, stride) => {
                (0..12).for_each(|step| {
                    pair.blacken((leaf(key) + step * usize::from(stride / 8)) % leaves)
                });
            }
            Operation::BlackenAll => pair.blacken_all(),
            Operation::BlackenAllBut(key) => {
                pair.blacken_all();
                pair.whiten(leaf(key)..leaf(key) + 1);
            }
            Operation::Reset => {
                pair.tree.reset();
                pair.plain.paint(0..leaves, Color::White);
                pair.settle();
            }
        }
        if THOROUGH {
            pair.compare_searches();
        }
    }
    pair.settle();
    pair.compare_searches();
}

/// A row of the table in the README, for a tree of height t: the most cells whose histories are
/// read and written, and the most values moved.
type Cost = fn(usize) -> [usize; 3];

const LOCATE: Cost = |t| [t, 0, 0];
const ANY_WHITE: Cost = |_| [1, 0, 0];
const SEARCH: Cost = |t| [2 * t, 0, 0];
const BLACKEN: Cost = |t| [t + 1, t + 1, 3];
const WHITEN: Cost = |t| [2 * t, t + 1, 3];
const WHITEN_RANGE: Cost = |t| [3 * t, 2 * t, 6];
const BLACKEN_RANGE: Cost = |t| [3 * t, 2 * t, 6];
const RESIZE: Cost = |t| [3 * t, 2 * t, 6];

/// The two trees, in step. The value of each black leaf is its own number.
#[derive(Clone)]
pub struct Pair<S> {
    pub tree: Tree<S, CheckingStore>,
    plain: PlainTree,
}

impl<S: Shape> Pair<S> {
    pub fn new(shape: S) -> Self {
        Self {
            tree: Tree::new(shape, CheckingStore::new(shape.leaves())),
            plain: PlainTree::new(&shape),
        }
    }

    pub fn blacken(&mut self, leaf: usize) {
        let blackened = self.bounded(BLACKEN, |tree| tree.blacken(leaf));
        expect!(blackened.fresh, !self.plain.is_black(leaf));
        expect!(self.bounded(LOCATE, |tree| tree.locate(leaf)), Some(blackened.cell));
        if blackened.fresh {
            self.tree.store_mut().cells[blackened.cell.0] = Contents::Value(leaf);
        }
        let before = (blackened.fresh && self.is_thorough()).then(|| self.plain.clone());
        self.plain.paint(leaf..leaf + 1, Color::Black);
        self.check_near(leaf);
        // That check has found the plain tree's paths in the store.
        before.inspect(|before| reach(before.case(&self.plain, leaf), true));
        reach("black root", self.tree.store().root == Color::Black);
    }

    pub fn whiten(&mut self, leaves: Range<usize>) {
        self.spoil(leaves.clone());
        match leaves.len() {
            1 => self.bounded(WHITEN, |tree| tree.whiten(leaves.start)),
            _ => self.bounded(WHITEN_RANGE, |tree| tree.whiten_range(leaves.clone())),
        }
        self.plain.paint(leaves.clone(), Color::White);
        self.check_near(leaves.start);
    }

    fn blacken_range(&mut self, leaves: Range<usize>, runs_before_panic: Option<u8>) {
        self.spoil(leaves.clone());
        let (mut supplied, mut runs) = (Vec::new(), 0);
        let supply = |store: &mut CheckingStore, cells: Range<usize>, first_leaf: usize| {
            assert_ne!(Some(runs), runs_before_panic, "no values");
            runs += 1;
            for (cell, leaf) in cells.zip(first_leaf..) {
                store.cells[cell] = Contents::Value(leaf);
                supplied.push(leaf);
            }
        };
        let blacken = |tree: &mut Tree<S, _>| tree.blacken_range(leaves.clone(), supply);
        let has_panicked = match runs_before_panic {
            None => {
                self.bounded(BLACKEN_RANGE, blacken);
                false
            }
            Some(_) => panic_message(|| blacken(&mut self.tree))
                .inspect(|message| assert!(message.contains("no values"), "{message}"))
                .is_some(),
        };
        assert!(u32::from(runs) <= 3 * self.tree.shape().height());
        assert!(has_panicked || supplied.into_iter().eq(leaves.clone()));
        reach("a supply that panics", has_panicked);
        self.plain.paint(leaves, if has_panicked { Color::White } else { Color::Black });
        self.settle();
    }

    pub fn resize(&mut self, shape: S) {
        let (old, new) = (self.tree.shape().leaves(), shape.leaves());
        self.spoil(new..old);
        self.tree.store_mut().cells.resize(old.max(new), Contents::Stale);
        self.bounded(RESIZE, |tree| tree.resize(shape));
        self.tree.store_mut().cells.truncate(new);
        let before = std::mem::replace(&mut self.plain, PlainTree::new(&shape));
        for leaf in (0..old.min(new)).filter(|&leaf| before.is_black(leaf)) {
            self.plain.paint(leaf..leaf + 1, Color::Black);
        }
        self.settle();
    }

    /// Spoils the values of `leaves`, which the engine must not move any more.
    fn spoil(&mut self, leaves: Range<usize>) {
        for cell in Vec::from_iter(leaves.filter_map(|leaf| self.tree.locate(leaf))) {
            self.tree.store_mut().cells[cell.0] = Contents::Stale;
        }
    }

    pub fn blacken_all(&mut self) {
        let plain = &mut self.plain;
        self.tree.blacken_all(|store, leaves| {
            assert!(leaves.clone().all(|leaf| !plain.is_black(leaf)));
            leaves.for_each(|leaf| store.cells[leaf] = Contents::Value(leaf));
        });
        plain.paint(0..self.tree.shape().leaves(), Color::Black);
        self.settle();
    }

    pub fn compare_searches(&mut self) {
        let leaves = self.tree.shape().leaves();
        let black: Vec<usize> = (0..leaves).filter(|&leaf| self.plain.is_black(leaf)).collect();
        self.tree.store().accesses.set(0);
        expect_items("black_leaves", self.tree.black_leaves(), black.iter().copied());
        // A step may look twice at a word, and a gray node is left once for each of its words.
        let (shape, accesses) = (self.tree.shape(), self.tree.store().accesses.get());
        let words =
            (2_usize << shape.bottom_degree_log2().max(shape.upper_degree_log2())).div_ceil(64);
        assert!(accesses <= 2 * black.len() + (2 + words) * self.plain.gray_nodes() + 2);
        expect!(
            self.tree.any_black().map(|leaf| self.plain.is_black(leaf)),
            black.first().map(|_| true)
        );
        let white = self.bounded(ANY_WHITE, |tree| tree.any_white());
        expect!(
            white.map(|leaf| self.plain.is_black(leaf)),
            (black.len() < leaves).then_some(false)
        );
        for from in (0..leaves).step_by(leaves / 32 + 1).chain([leaves, usize::MAX]) {
            let expected = black.get(black.partition_point(|&leaf| leaf < from)).copied();
            expect!(self.bounded(SEARCH, |tree| tree.next_black(from)), expected);
            let before = black[..black.partition_point(|&leaf| leaf <= from)].last().copied();
            expect!(self.bounded(SEARCH, |tree| tree.previous_black(from)), before);
            let white = (from..leaves).find(|&leaf| !self.plain.is_black(leaf));
            expect!(self.bounded(SEARCH, |tree| tree.next_white(from)), white);
            let white =
                (0..leaves).take(from.saturating_add(1)).rfind(|&leaf| !self.plain.is_black(leaf));
            expect!(self.bounded(SEARCH, |tree| tree.previous_white(from)), white);
        }
        self.compare_colors_and_paths();
    }

    fn compare_colors_and_paths(&mut self) {
        let (shape, is_white) = (self.tree.shape(), self.plain.root() == Color::White);
        for leaf in (0..shape.leaves()).step_by(shape.leaves() / 16 + 1) {
            for height in 0..=shape.height() {
                let color = self.plain.color_above(height as usize, leaf);
                let found = self.bounded(LOCATE, |tree| tree.color(height, leaf));
                expect!(
                    found,
                    if is_white { Color::White } else { color },
                    "color({height}, {leaf})"
                );
            }
        }
        let mut paths = self.plain.light_paths();
        paths.sort_by_key(|path| path.historian);
        expect_items(
            "light_paths",
            self.tree.light_paths().map(|path| (path.height, path.historian, path.proxy)),
            paths.iter().map(|path| (path.height, path.historian, path.proxy)),
        );
    }

    fn is_thorough(&self) -> bool {
        THOROUGH || self.tree.shape().leaves() <= 16
    }

    /// Checks the values that recoloring `leaf` is most likely to have moved: its ancestors' historians.
    fn check_near(&mut self, leaf: usize) {
        if self.is_thorough() {
            return self.settle();
        }
        let shape = self.tree.shape();
        let spans = (0..shape.height())
            .map(|above| shape.bottom_degree_log2() + above * shape.upper_degree_log2());
        for near in spans
            .map(|span| leaf >> span << span)
            .chain([leaf])
            .filter(|&near| near < shape.leaves())
        {
            let found = self.tree.locate(near).map(|cell| &self.tree.store().cells[cell.0]);
            expect!(found, self.plain.is_black(near).then_some(&Contents::Value(near)));
        }
    }

    /// Runs an operation that must take O(t) accesses, and keep to its stated `cost`.
    fn bounded<T>(
        &mut self,
        cost: Cost,
        operation: impl FnOnce(&mut Tree<S, CheckingStore>) -> T,
    ) -> T {
        let (before, store) = (self.tree.shape(), self.tree.store_mut());
        store.moves = 0;
        *store.accesses.get_mut() = 0;
        store.read.get_mut().clear();
        store.written.clear();
        let outcome = operation(&mut self.tree);

        let (after, store) = (self.tree.shape(), self.tree.store());
        let taller = if before.height() > after.height() { before } else { after };
        let height = taller.height() as usize;
        // A tree that shrinks is painted twice.
        let strokes = if after.leaves() < before.leaves() { 2 } else { 1 };
        assert!(store.accesses.get() <= strokes * 12 * height * taller.history_words());
        let spent = [store.read.borrow().len(), store.written.len(), store.moves];
        let stated = cost(height);
        assert!(
            (0..3).all(|at| spent[at] <= stated[at]),
            "{spent:?} is over {stated:?} at height {height}"
        );
        outcome
    }

    /// Checks the paper's storage invariants, and spoils every cell that they leave free.
    fn settle(&mut self) {
        let leaves = self.tree.shape().leaves();
        let mut homes: Vec<_> =
            (0..leaves).map(|leaf| self.plain.is_black(leaf).then_some(CellId(leaf))).collect();
        let store = self.tree.store_mut();
        expect!(store.root, self.plain.root());
        let mut live = vec![Contents::Stale; leaves];
        for path in self.plain.light_paths() {
            live[path.historian] = store.cells[path.historian].clone();
            homes[path.historian] = homes[path.historian].and(Some(CellId(path.proxy)));
        }
        for (leaf, home) in homes.iter().enumerate() {
            if let Some(CellId(cell)) = *home {
                expect!(store.cells[cell], Contents::Value(leaf));
                live[cell] = Contents::Value(leaf);
            }
        }
        store.cells = live;
        self.tree.check().unwrap();
        expect_items("locate", (0..leaves).map(|leaf| self.tree.locate(leaf)), homes);
    }
}
