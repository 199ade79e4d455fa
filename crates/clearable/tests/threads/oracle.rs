//! All the scratch arrays and sets of one thread: their values, and the memory that they hold.
//!
//! Its program must have one of `replay`'s allocators, and run nothing else that uses `scratch`.

use std::collections::BTreeSet;

use arbitrary::Arbitrary;
use clearable::{Error, scratch};
use replay::{Key, Script, describe, expect, paced, reach, within_budget};
use serde::{Deserialize, Serialize};

/// The documented bound: this many times the most that was needed at once, and so many bytes.
pub const FACTOR: usize = 6;
pub const CONSTANT: usize = 8 << 10;

/// A place for an array or a set.
type Place = u8;
const PLACES: usize = 24;

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    /// The power of two of places that the operations use.
    spread: u8,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    /// Drops what is in the place, and makes one of that kind and length there.
    New(Place, Kind, Key),
    /// As `New`, while the allocator has that many KiB left.
    NewOnBudget(Place, Kind, Key, u8),
    /// Makes one and drops it.
    Call(Kind, Key),
    Drop(Place),
    Write(Place, Key),
    Read(Place, Key),
    /// From the first place to the second.
    Clone(Place, Place),
    Resize(Place, Key),
    ResizeOnBudget(Place, Key, u8),
    ShrinkToFit(Place),
    /// Rare ones, which the number chooses.
    Seldom(u8, Rare),
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Rare {
    /// In KiB.
    SetLimit(u8),
    LiftLimit,
    Release,
    /// Has another thread make it.
    Receive(Place, Kind, Key),
    /// Has another thread drop it.
    Send(Place),
}

#[derive(Arbitrary, Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Kind {
    Bytes,
    Words,
    Odd,
    Aligned,
    Set,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(align(128))]
struct Aligned(u8);

/// An array or a set, as a row of marks.
trait Marks: Send {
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

impl Kind {
    /// The bits of an entry, and the entries of a block.
    fn sizes(self) -> (usize, usize) {
        match self {
            Self::Bytes => (8, 64),
            Self::Words => (64, 8),
            Self::Odd => (33 * 8, 1),
            Self::Aligned => (128 * 8, 1),
            Self::Set => (1, 512),
        }
    }

    /// A length of up to 128 KiB. Every order of magnitude is common.
    fn len(self, key: Key) -> usize {
        let most = (1 << 20) / self.sizes().0;
        key.below(most, &[0, 1, 1, most >> 11, most >> 8, most >> 2].map(|unit| unit.max(1)))
    }

    /// The blocks of that many entries, two tags for each, and room to align the three.
    fn need(self, len: usize) -> usize {
        let (bits, block) = self.sizes();
        len.div_ceil(block) * (block * bits / 8 + 8) + if len > 0 { 240 } else { 0 }
    }

    /// It is made on that `budget`. Also returns the bytes that the heap gained.
    fn try_new(self, len: usize, budget: usize) -> (Option<Box<dyn Marks>>, isize) {
        fn boxed<M: Marks + 'static>(
            budget: usize,
            new: impl FnOnce() -> Result<M, Error>,
        ) -> (Option<Box<dyn Marks>>, isize) {
            let (made, heap) = within_budget(budget, new);
            (made.ok().map(|made| Box::new(made) as _), heap.held)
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
        }
    }
}

/// One of them, and its model.
struct Held {
    marks: Box<dyn Marks>,
    kind: Kind,
    model: BTreeSet<usize>,
}

impl Held {
    fn new(marks: Box<dyn Marks>, kind: Kind) -> Self {
        let mut held = Self { marks, kind, model: BTreeSet::new() };
        // Memory that is used again has had marks at both ends.
        for index in [0, held.marks.len().saturating_sub(1)] {
            held.write(index);
        }
        held
    }

    fn read(&self, index: usize) {
        if index < self.marks.len() {
            expect!(self.marks.is_marked(index), self.model.contains(&index), "entry {index}");
        }
    }

    fn write(&mut self, index: usize) {
        self.read(index);
        if index < self.marks.len() {
            self.marks.mark(index);
            self.model.insert(index);
        }
    }

    fn compare(&self) {
        self.model.iter().flat_map(|&index| [index, index + 1]).for_each(|index| self.read(index));
    }

    fn need(&self) -> usize {
        self.kind.need(self.marks.len())
    }
}

struct Thread {
    places: Vec<Option<Held>>,
    most_needed: usize,
}

const NO_BUDGET: usize = usize::MAX;

impl Thread {
    fn at(&mut self, place: Place) -> &mut Option<Held> {
        let count = self.places.len();
        &mut self.places[usize::from(place) % count]
    }

    /// Notes that so many bytes are needed beside those of the places.
    fn needs_also(&mut self, bytes: usize) {
        let needed: usize = self.places.iter().flatten().map(Held::need).sum();
        self.most_needed = self.most_needed.max(needed + bytes);
    }

    fn empty(&mut self, place: Place) {
        if let Some(held) = self.at(place).take() {
            held.compare();
            drop(held);
            let (kept, limit) = (scratch::retained_bytes(), scratch::limit());
            assert!(kept <= limit, "{kept} bytes are kept after a drop, and the limit is {limit}");
        }
    }

    fn make(&mut self, kind: Kind, len: usize, budget: usize) -> Option<Held> {
        let kept = scratch::retained_bytes();
        let (made, gained) = kind.try_new(len, budget);
        let size = made.as_ref().map_or(0, |marks| marks.allocation_size());
        expect!(
            kept.checked_add_signed(gained),
            Some(scratch::retained_bytes() + size),
            "the heap"
        );
        let is_affordable = kind.need(len) <= budget.saturating_add(kept);
        assert!(made.is_some() || !is_affordable, "a refusal, with {kept} bytes idle");
        reach("idle memory made way", size > budget && gained != 0);
        reach("a loan that is far too large", size > 16 * kind.need(len) && len > 0);
        self.needs_also(if made.is_some() { kind.need(len) } else { 0 });
        made.map(|marks| Held::new(marks, kind))
    }

    fn resize(&mut self, place: Place, key: Key, budget: usize) {
        let Some(held) = self.at(place) else { return };
        let (len, old_len, kept) =
            (held.kind.len(key), held.marks.len(), scratch::retained_bytes());
        let (need, old_need) = (held.kind.need(len), held.need());
        let resized = within_budget(budget, || held.marks.try_resize(len)).0.is_ok();
        let is_affordable = len <= old_len || need <= budget.saturating_add(kept);
        assert!(resized || !is_affordable, "a refusal, with {kept} bytes idle");
        expect!(held.marks.len(), if resized { len } else { old_len });
        held.model.split_off(&held.marks.len());
        held.compare();
        // It may have moved, and then both lengths were needed at once.
        self.needs_also(if resized { old_need } else { 0 });
        if budget != NO_BUDGET && len < old_len {
            // If it could not move, it keeps its memory, which the bound does not cover.
            self.empty(place);
        }
    }

    fn check_bound(&self) {
        let lent: usize = self.places.iter().flatten().map(|it| it.marks.allocation_size()).sum();
        let (kept, needed) = (scratch::retained_bytes(), self.most_needed);
        assert!(
            lent + kept <= FACTOR * needed + CONSTANT,
            "{lent} bytes are lent and {kept} kept, but at most {needed} were needed at once"
        );
    }

    fn seldom(&mut self, operation: &Rare) {
        match *operation {
            Rare::SetLimit(kib) => scratch::set_limit(usize::from(kib) << 10),
            Rare::LiftLimit => scratch::set_limit(usize::MAX),
            Rare::Release => scratch::release(),
            // Starting a thread is code of std, which MemorySanitizer does not see.
            Rare::Receive(..) | Rare::Send(_) if cfg!(memory_sanitizer) => {}
            Rare::Receive(place, kind, key) => {
                self.empty(place);
                let len = kind.len(key);
                let made =
                    std::thread::spawn(move || kind.try_new(len, NO_BUDGET).0).join().unwrap();
                *self.at(place) = made.map(|marks| Held::new(marks, kind));
                self.needs_also(0);
            }
            Rare::Send(place) => {
                // Its slack would stay in this thread's ledger, and so affect the next script.
                let held = self.at(place).take_if(|it| it.marks.allocation_size() <= it.need());
                std::thread::spawn(move || drop(held)).join().unwrap();
            }
        }
    }
}

pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let count = PLACES.min(2 << (setup.spread % 5));
    describe(format_args!("a thread with {count} empty places, no kept memory and no limit"));
    scratch::set_limit(usize::MAX);
    scratch::release();
    let mut thread = Thread { places: (0..count).map(|_| None).collect(), most_needed: 0 };
    let kib = |count: u8| usize::from(count / 4) << 10;
    for operation in paced(operations, |it| matches!(it, Operation::Seldom(..64, _))) {
        match *operation {
            Operation::New(place, kind, key) => {
                thread.empty(place);
                *thread.at(place) = thread.make(kind, kind.len(key), NO_BUDGET);
            }
            Operation::NewOnBudget(place, kind, key, budget) => {
                thread.empty(place);
                *thread.at(place) = thread.make(kind, kind.len(key), kib(budget));
            }
            Operation::Call(kind, key) => drop(thread.make(kind, kind.len(key), NO_BUDGET)),
            Operation::Drop(place) | Operation::Seldom(64.., Rare::Send(place)) => {
                thread.empty(place)
            }
            Operation::Write(place, key) => {
                thread.at(place).iter_mut().for_each(|held| held.write(index(held, key)));
            }
            Operation::Read(place, key) => {
                thread.at(place).iter().for_each(|held| held.read(index(held, key)))
            }
            Operation::Clone(from, to) => {
                let copy = thread.at(from).as_ref().map(|held| Held {
                    marks: held.marks.boxed_clone(),
                    model: held.model.clone(),
                    kind: held.kind,
                });
                thread.needs_also(copy.as_ref().map_or(0, Held::need));
                thread.empty(to);
                *thread.at(to) = copy;
            }
            Operation::Resize(place, key) => thread.resize(place, key, NO_BUDGET),
            Operation::ResizeOnBudget(place, key, budget) => thread.resize(place, key, kib(budget)),
            Operation::ShrinkToFit(place) => {
                let Some(held) = thread.at(place) else { continue };
                held.marks.shrink_to_fit();
                let (size, need) = (held.marks.allocation_size(), held.need());
                assert!(
                    size <= need,
                    "{size} bytes are held after shrink_to_fit, and {need} needed"
                );
                thread.needs_also(need);
            }
            Operation::Seldom(..64, ref rare) => thread.seldom(rare),
            Operation::Seldom(..) => {}
        }
        thread.check_bound();
    }
    (0..count).for_each(|place| thread.empty(place as Place));
    scratch::set_limit(usize::MAX);
}

fn index(held: &Held, key: Key) -> usize {
    key.below(held.marks.len() + 1, &[1, held.kind.sizes().1])
}
