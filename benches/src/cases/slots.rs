//! Tables of four-word records that hand out their lowest free slot: the engine, and bitmaps.

use lightpath::{Compact, Tree, WordStore};
use race::{Contest, Effort, Entrant, Outcome, Seed};

use crate::rivals::{BitmapTable, ENGINE, Record};

const BITMAPS: &str = "bitmaps";
/// The slots that a run frees and takes, or reads.
const STEPS: usize = 1 << 15;

trait Slots: 'static {
    fn new(len: usize) -> Self;
    fn clear(&mut self);
    fn take_lowest(&mut self, record: Record) -> usize;
    fn free(&mut self, slot: usize);
    /// A word of the record in `slot`.
    fn read(&self, slot: usize) -> Option<u64>;
}

impl<const LEVELS: usize> Slots for BitmapTable<LEVELS> {
    fn new(len: usize) -> Self {
        Self::new(len)
    }
    fn clear(&mut self) {
        self.clear();
    }
    #[inline(always)]
    fn take_lowest(&mut self, record: Record) -> usize {
        self.take_lowest(record)
    }
    #[inline(always)]
    fn free(&mut self, slot: usize) {
        self.free(slot);
    }
    #[inline(always)]
    fn read(&self, slot: usize) -> Option<u64> {
        Some(self.get(slot)?[3])
    }
}

impl Slots for Tree<Compact, WordStore<Vec<u64>>> {
    fn new(len: usize) -> Self {
        Tree::new(Compact::new(len), WordStore::new(vec![0; 4 * len], 4))
    }
    fn clear(&mut self) {
        self.reset();
    }
    #[inline(always)]
    fn take_lowest(&mut self, record: Record) -> usize {
        let slot = self.next_white(0).expect("a slot is free");
        self.insert(slot, &record);
        slot
    }
    #[inline(always)]
    fn free(&mut self, slot: usize) {
        self.whiten(slot);
    }
    #[inline(always)]
    fn read(&self, slot: usize) -> Option<u64> {
        Some(self.get(slot)?[3])
    }
}

#[derive(Clone, Copy)]
enum Work {
    /// Clears the table, and takes three quarters of its slots.
    Fill,
    /// Frees that many scattered slots, and takes the lowest free ones again.
    Churn { holes: usize },
    /// Reads at random, after random removals.
    Get,
}

#[derive(Clone, Copy)]
struct Table {
    len: usize,
    work: Work,
}

impl Table {
    fn used(self) -> usize {
        self.len / 4 * 3
    }

    fn operations(self) -> usize {
        match self.work {
            Work::Fill => STEPS.next_multiple_of(self.used()),
            _ => STEPS,
        }
    }

    #[inline(always)]
    fn take<S: Slots>(table: &mut S, count: usize) -> u64 {
        (0..count).map(|number| table.take_lowest([number as u64; 4]) as u64).sum()
    }

    fn build<S: Slots>(self) -> S {
        let (mut table, mut rng) = (S::new(self.len), fastrand::Rng::with_seed(2017));
        Self::take(&mut table, self.used());
        if let Work::Get = self.work {
            (0..self.used() / 4).for_each(|_| table.free(rng.usize(..self.used())));
        }
        table
    }

    #[inline(never)]
    fn run<S: Slots>(self, table: &mut S, Seed(seed): Seed) -> Outcome {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut below = |bound: usize| ((u64::from(rng.u32(..)) * bound as u64) >> 32) as usize;
        Outcome::of(|| match self.work {
            Work::Fill => {
                let round = |_| {
                    table.clear();
                    Self::take(table, self.used())
                };
                (0..self.operations() / self.used()).map(round).sum()
            }
            Work::Churn { holes } => {
                // Each hole has a lane of its own, so that none comes up twice.
                let lane_len = self.used() / holes;
                let round = |_| {
                    (0..holes).for_each(|lane| table.free(below(lane_len) * holes + lane));
                    Self::take(table, holes)
                };
                (0..STEPS / holes).map(round).sum()
            }
            Work::Get => (0..STEPS).filter_map(|_| table.read(below(self.len))).sum(),
        })
    }

    fn entrant<S: Slots>(self, name: &str) -> Entrant {
        Entrant::new(name, move || self.build::<S>(), move |table, seed| self.run(table, seed))
    }

    fn contest(self, workload: &'static str) -> Contest {
        let bitmaps = match self.len.next_power_of_two().ilog2().div_ceil(6) {
            ..=2 => self.entrant::<BitmapTable<2>>(BITMAPS),
            3 => self.entrant::<BitmapTable<3>>(BITMAPS),
            _ => self.entrant::<BitmapTable<4>>(BITMAPS),
        };
        Contest {
            workload,
            cell: format!("n={}", self.len),
            len: self.len,
            data_bytes: self.len * size_of::<Record>(),
            operations: self.operations(),
            baseline: BITMAPS,
            entrants: vec![self.entrant::<Tree<Compact, WordStore<Vec<u64>>>>(ENGINE), bitmaps],
        }
    }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let works = [
        ("slots-fill", Work::Fill),
        ("slots-churn-1", Work::Churn { holes: 1 }),
        ("slots-churn-64", Work::Churn { holes: 64 }),
        ("slots-get", Work::Get),
    ];
    let lens = effort.pick(&[60_000][..], &[2_000, 60_000, 2_000_000]);
    let cells = |(name, work)| lens.iter().map(move |&len| Table { len, work }.contest(name));
    works.into_iter().flat_map(cells).collect()
}
