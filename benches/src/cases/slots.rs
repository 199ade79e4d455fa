//! Tables of 64-byte records that hand out slots: the engine's example, `slab`, and tags in a bit set.

#[path = "../../../crates/lightpath/examples/slots/table.rs"]
mod example;

use std::cell::RefCell;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use race::{Contest, Effort, Entrant, Outcome};
use slab::Slab;

use self::example::{Record, SlotTable};
use super::Indices;
use crate::rivals::SLOT_TABLE;

const SLAB: &str = "slab";
/// Churn removes this many records before it inserts as many.
const BATCH: usize = 64;
const BATCHES: usize = 256;

trait Slots: 'static {
    fn new() -> Self;
    fn insert(&mut self, record: Record) -> usize;
    fn remove(&mut self, slot: usize) -> Option<Record>;
    fn clear(&mut self);
}

macro_rules! by_its_own_methods {
    ($($table:ty, $remove:ident;)*) => {$(
        impl Slots for $table {
            fn new() -> Self {
                Self::new()
            }
            #[inline]
            fn insert(&mut self, record: Record) -> usize {
                self.insert(record)
            }
            #[inline]
            fn remove(&mut self, slot: usize) -> Option<Record> {
                self.$remove(slot)
            }
            fn clear(&mut self) {
                self.clear();
            }
        }
    )*};
}

// `slab` hands out the slot that was freed last, not the lowest.
by_its_own_methods! {
    SlotTable, remove;
    Slab<Record>, try_remove;
}

/// The bit set finds the lowest free slot, from the same hint as the example has.
struct Tagged {
    records: Vec<Option<Record>>,
    freed: FixedBitSet,
    freed_count: usize,
    lowest_free: usize,
}

impl Slots for Tagged {
    fn new() -> Self {
        Self { records: Vec::new(), freed: FixedBitSet::new(), freed_count: 0, lowest_free: 0 }
    }

    #[inline]
    fn insert(&mut self, record: Record) -> usize {
        if self.freed_count == 0 {
            self.records.push(Some(record));
            self.lowest_free = self.records.len();
            return self.records.len() - 1;
        }
        let (bits, words) = (usize::BITS as usize, self.freed.as_slice());
        let first = self.lowest_free / bits;
        let word =
            first + words[first..].iter().position(|&word| word != 0).expect("a slot is free");
        let slot = word * bits + words[word].trailing_zeros() as usize;
        self.freed.remove(slot);
        (self.records[slot], self.freed_count, self.lowest_free) =
            (Some(record), self.freed_count - 1, slot);
        slot
    }

    #[inline]
    fn remove(&mut self, slot: usize) -> Option<Record> {
        let record = self.records.get_mut(slot)?.take()?;
        self.freed.grow(self.records.capacity());
        self.freed.insert(slot);
        (self.freed_count, self.lowest_free) = (self.freed_count + 1, self.lowest_free.min(slot));
        Some(record)
    }

    fn clear(&mut self) {
        if self.freed_count > 0 {
            self.freed.clear();
        }
        self.records.clear();
        (self.freed_count, self.lowest_free) = (0, 0);
    }
}

/// A full table loses a batch of random records, and takes them back. Each knows its own number.
fn churn<S: Slots>(name: &str, len: usize) -> Entrant {
    // The slot of each record is the caller's memory, so it is allocated before any is measured.
    let slots = Rc::new(RefCell::new(Vec::new()));
    let (for_setup, for_build) = (slots.clone(), slots.clone());
    let build = move || {
        let (mut table, mut slots) = (S::new(), for_build.borrow_mut());
        slots.clear();
        slots.extend((0..len).map(|number| table.insert([number as u64; 8])));
        table
    };
    let run = move |table: &mut S, seed| {
        let (mut indices, mut slots, mut sum) =
            (Indices::new(len / BATCH, seed), slots.borrow_mut(), 0);
        Outcome::of(|| {
            for _ in 0..BATCHES {
                let numbers: [usize; BATCH] =
                    std::array::from_fn(|lane| indices.pair()[0] * BATCH + lane);
                for number in numbers {
                    sum += table.remove(slots[number]).expect("it was inserted")[7];
                }
                for number in numbers {
                    slots[number] = table.insert([number as u64; 8]);
                }
            }
            sum
        })
    };
    Entrant::new(name, build, run).after(move || for_setup.borrow_mut().resize(len, 1))
}

fn fill_and_clear<S: Slots>(name: &str, len: usize) -> Entrant {
    let run = move |table: &mut S, _| {
        Outcome::of(|| {
            table.clear();
            (0..len).map(|number| table.insert([number as u64; 8]) as u64).sum()
        })
    };
    Entrant::new(name, S::new, run)
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    const TAGGED: &str = "Vec<Option> and fixedbitset";
    let contest = |workload, len: usize, operations, entrants| Contest {
        workload,
        cell: format!("n=2^{}", len.ilog2()),
        len,
        data_bytes: len * size_of::<Record>(),
        operations,
        baseline: SLAB,
        entrants,
    };
    let lens = effort.pick(&[1 << 12][..], &[1 << 12, 1 << 16, 1 << 21]).iter().copied();
    let churned = lens.clone().map(|len| {
        let entrants = vec![
            churn::<SlotTable>(SLOT_TABLE, len),
            churn::<Slab<_>>(SLAB, len),
            churn::<Tagged>(TAGGED, len),
        ];
        contest("slots-churn", len, BATCH * BATCHES, entrants)
    });
    let filled = lens.map(|len| {
        let entrants = vec![
            fill_and_clear::<SlotTable>(SLOT_TABLE, len),
            fill_and_clear::<Slab<_>>(SLAB, len),
            fill_and_clear::<Tagged>(TAGGED, len),
        ];
        contest("slots-fill", len, len, entrants)
    });
    churned.chain(filled).collect()
}
