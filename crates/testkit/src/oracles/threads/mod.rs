//! All the scratch arrays and sets of one thread: their values, the memory that they hold, and
//! whether the thread turns warm.
//!
//! Its program must have one of this crate's allocators, and run nothing else that uses `scratch`.

mod subject;

use arbitrary::Arbitrary;
use clearable::scratch;
use serde::{Deserialize, Serialize};

use self::subject::{Held, Kind};
use crate::{HeapUse, Key, Script, climb, describe, expect, paced, reach, within_budget};

/// The documented bound: this many times the most that was needed at once, and so many bytes. Half
/// of the factor is for the arrays, and half for what is kept.
pub const FACTOR: usize = 6;
pub const CONSTANT: usize = 8 << 10;
/// A mix of up to eight arrays allocates in at most this many passes.
pub const COLD_PASSES: usize = 5;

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
    /// Resizes it to so many 64ths of its length, and one block more.
    Scale(Place, u8),
    ShrinkToFit(Place),
    /// Takes it out of its place, and keeps it alive to the end.
    Keep(Place),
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
    /// Has another thread resize it and hand it back.
    ResizeElsewhere(Place, Key),
    /// Repeats calls until they must be warm. All arrays are dropped before each one that says `true`.
    Repeat([Option<(bool, Kind, Key)>; 8]),
}

#[derive(Default)]
struct Thread {
    places: Vec<Option<Held>>,
    /// The arrays that have left their places alive, the bytes that they hold, and those that they need.
    alive: Vec<Held>,
    alive_bytes: usize,
    alive_need: usize,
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
        self.most_needed = self.most_needed.max(needed + self.alive_need + bytes);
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
        let (made, HeapUse { held: gained, .. }) = kind.try_new(len, budget);
        let size = made.as_ref().map_or(0, |marks| marks.allocation_size());
        expect!(
            kept.checked_add_signed(gained),
            Some(scratch::retained_bytes() + size),
            "the heap"
        );
        let is_affordable = kind.cost(len) <= budget.saturating_add(kept);
        assert!(made.is_some() || !is_affordable, "a refusal, with {kept} bytes idle");
        reach("idle memory made way", size > budget && gained != 0);
        reach("memory of over twice the need", size > 2 * kind.need(len));
        assert!(size <= FACTOR / 2 * kind.need(len), "a new one holds {size} bytes");
        self.needs_also(if made.is_some() { kind.need(len) } else { 0 });
        made.map(|marks| Held::new(marks, kind))
    }

    fn resize(&mut self, place: Place, len: impl Fn(Kind) -> usize, budget: usize) {
        let Some(held) = self.at(place) else { return };
        let (len, old_len, kept) = (len(held.kind), held.marks.len(), scratch::retained_bytes());
        let cost = held.kind.cost(len);
        let resized = within_budget(budget, || held.marks.try_resize(len)).0.is_ok();
        let is_affordable = len <= old_len || cost <= budget.saturating_add(kept);
        assert!(resized || !is_affordable, "a refusal, with {kept} bytes idle");
        expect!(held.marks.len(), if resized { len } else { old_len });
        held.model.split_off(&held.marks.len());
        held.compare();
        self.needs_also(0);
        if budget != NO_BUDGET && len < old_len {
            // If it could not move, it keeps its memory, which the bound does not cover.
            self.empty(place);
        }
    }

    fn check_bound(&self) {
        let mut lent = self.alive_bytes;
        for held in self.places.iter().flatten() {
            let (size, need) = (held.marks.allocation_size(), held.need());
            assert!(size <= FACTOR / 2 * need, "an array holds {size} bytes, but needs {need}");
            lent += size;
        }
        let (kept, peak) = (scratch::retained_bytes(), self.most_needed);
        assert!(
            kept <= FACTOR / 2 * peak + CONSTANT,
            "{kept} bytes are kept, but at most {peak} were needed at once"
        );
        climb(lent + kept, FACTOR * peak + CONSTANT);
    }

    /// Each of the `mix` says whether it starts a call, and has a kind and a length.
    fn repeat(&mut self, mix: &[(bool, Kind, usize)]) {
        let calls = Vec::from_iter(mix.chunk_by(|_, &(is_first, ..)| !is_first));
        let pass = || {
            let mut requests = 0;
            for call in &calls {
                let made =
                    Vec::from_iter(call.iter().map(|&(_, kind, len)| kind.try_new(len, NO_BUDGET)));
                requests += made.iter().map(|(_, heap)| heap.requests).sum::<usize>();
            }
            requests
        };
        let is_warm = (0..=COLD_PASSES).any(|_| pass() == 0);
        assert!(is_warm || scratch::limit() < usize::MAX, "the thread stays cold");
        for call in calls {
            self.needs_also(call.iter().map(|&(_, kind, len)| kind.need(len)).sum());
        }
    }

    fn seldom(&mut self, operation: &Rare) {
        match *operation {
            Rare::SetLimit(kib) => scratch::set_limit(usize::from(kib) << 10),
            Rare::LiftLimit => scratch::set_limit(usize::MAX),
            Rare::Release => scratch::release(),
            // Starting a thread is code of std, which MemorySanitizer does not see.
            Rare::Receive(..) | Rare::Send(_) | Rare::ResizeElsewhere(..)
                if cfg!(memory_sanitizer) => {}
            Rare::Receive(place, kind, key) => {
                self.empty(place);
                let len = kind.len(key);
                let made =
                    std::thread::spawn(move || kind.try_new(len, NO_BUDGET).0).join().unwrap();
                *self.at(place) = made.map(|marks| Held::new(marks, kind));
                self.needs_also(0);
            }
            Rare::Send(place) => {
                let held = self.at(place).take();
                std::thread::spawn(move || drop(held)).join().unwrap();
            }
            Rare::ResizeElsewhere(place, key) => {
                let Some(held) = self.at(place) else { return };
                let len = held.kind.len(key);
                let resize = || held.marks.try_resize(len).unwrap();
                std::thread::scope(|scope| scope.spawn(resize).join().unwrap());
                held.model.split_off(&len);
                held.compare();
                self.needs_also(0);
            }
            Rare::Repeat(mix) => {
                let mix = mix
                    .iter()
                    .flatten()
                    .map(|&(is_first, kind, key)| (is_first, kind, kind.len(key)));
                self.repeat(&Vec::from_iter(mix));
            }
        }
    }
}

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let count = PLACES.min(2 << (setup.spread % 5));
    describe(format_args!("a thread with {count} empty places, no kept memory and no limit"));
    scratch::set_limit(usize::MAX);
    scratch::release();
    let mut thread = Thread { places: (0..count).map(|_| None).collect(), ..Thread::default() };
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
            Operation::Resize(place, key) => thread.resize(place, |kind| kind.len(key), NO_BUDGET),
            Operation::ResizeOnBudget(place, key, budget) => {
                thread.resize(place, |kind| kind.len(key), kib(budget))
            }
            Operation::Scale(place, share) => {
                let Some(held) = thread.at(place) else { continue };
                let len = held.marks.len() * usize::from(share % 128) / 64 + held.kind.sizes().1;
                thread.resize(place, |kind| len.min(2 * kind.most()), NO_BUDGET);
            }
            Operation::ShrinkToFit(place) => {
                let Some(held) = thread.at(place) else { continue };
                held.marks.shrink_to_fit();
                let (size, cost) = (held.marks.allocation_size(), held.kind.cost(held.marks.len()));
                assert!(size <= cost, "{size} bytes are held after shrink_to_fit, not {cost}");
            }
            Operation::Keep(place) => {
                let Some(held) = thread.at(place).take() else { continue };
                thread.alive_bytes += held.marks.allocation_size();
                thread.alive_need += held.need();
                thread.alive.push(held);
            }
            Operation::Seldom(..64, ref rare) => thread.seldom(rare),
            Operation::Seldom(..) => {}
        }
        thread.check_bound();
    }
    (0..count).for_each(|place| thread.empty(place as Place));
    thread.alive.iter().for_each(Held::compare);
    scratch::set_limit(usize::MAX);
}

fn index(held: &Held, key: Key) -> usize {
    key.below(held.marks.len() + 1, &[1, held.kind.sizes().1])
}
