//! All the scratch arrays, sets and maps of one thread: their values, the memory that they hold,
//! whether the thread turns warm, and whether it gives back what it no longer uses.
//!
//! Its program must have one of this crate's allocators, and run nothing else that uses `scratch`.

mod subject;

use arbitrary::Arbitrary;
use clearable::scratch;
use serde::{Deserialize, Serialize};

use self::subject::{Held, Kind, Need};
use crate::{HeapUse, Key, Script, climb, describe, expect, paced, reach, within_budget};

/// Work that repeats allocates in at most this many passes.
pub const COLD_PASSES: usize = 8;
/// This many requests free a buffer that they do not use, with time to free hundreds of others.
pub const REQUESTS_TO_AGE: usize = 5_000;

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
    Seldom(u8, Box<Rare>),
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Rare {
    /// 64 bytes times the square of the number.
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
    /// As `Repeat`, with up to five copies of each array. They are resized to the second length.
    RepeatResizing([Option<(bool, Kind, Key, Key)>; 8], u8),
    /// Makes tiny calls until all other memory must have been given back.
    Age,
    /// Drops empty sets from another thread until all other memory must have been given back.
    AgeByDrops,
}

#[derive(Default)]
struct Thread {
    places: Vec<Option<Held>>,
    /// The arrays that have left their places alive, and what they need.
    alive: Vec<Held>,
    alive_need: Need,
    /// The most arrays at once, and the most tags and the most values that they needed at once.
    most_arrays: usize,
    most_needed: Need,
    /// The bytes that other threads have handed to this one.
    received: usize,
}

/// One array of a mix that repeats.
#[derive(Clone, Copy)]
struct Use {
    starts_a_call: bool,
    kind: Kind,
    /// Its length at first, and after a resize.
    lens: [usize; 2],
}

const NO_BUDGET: usize = usize::MAX;

impl Thread {
    fn at(&mut self, place: Place) -> &mut Option<Held> {
        let count = self.places.len();
        &mut self.places[usize::from(place) % count]
    }

    /// Notes that arrays with these needs exist beside those of the places.
    fn needs_also(&mut self, others: &[Need]) {
        let placed = self.places.iter().flatten().map(Held::need);
        let arrays = placed.clone().count() + self.alive.len() + others.len();
        let now: Need = placed.chain([self.alive_need]).chain(others.iter().copied()).sum();
        self.most_arrays = self.most_arrays.max(arrays);
        self.most_needed.tags = self.most_needed.tags.max(now.tags);
        self.most_needed.values = self.most_needed.values.max(now.values);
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
        let is_affordable = kind.need(len).total() <= budget.saturating_add(kept);
        assert!(made.is_some() || !is_affordable, "a refusal, with {kept} bytes idle");
        reach("idle memory made way", size > budget && gained != 0);
        reach("memory of a full class", 2 * size > 3 * kind.need(len).total());
        assert!(size <= 2 * kind.need(len).total(), "a new one holds {size} bytes");
        self.needs_also(&[kind.need(len)]);
        made.map(|marks| Held::new(marks, kind))
    }

    fn resize(&mut self, place: Place, len: impl Fn(Kind) -> usize, budget: usize) {
        let Some(held) = self.at(place) else { return };
        let (len, old_len, kept) = (len(held.kind), held.marks.len(), scratch::retained_bytes());
        let (cost, old_need) = (held.kind.need(len).total(), held.need());
        let resized = within_budget(budget, || held.marks.try_resize(len)).0.is_ok();
        let is_affordable = len <= old_len || cost <= budget.saturating_add(kept);
        assert!(resized || !is_affordable, "a refusal, with {kept} bytes idle");
        expect!(held.marks.len(), if resized { len } else { old_len });
        held.follow_resize();
        // An array that moves has two homes for a moment.
        self.needs_also(&[old_need]);
        if budget != NO_BUDGET && len < old_len {
            // If it could not move, it keeps its memory, which the bound does not cover.
            self.empty(place);
        }
    }

    fn check_bound(&self) {
        for held in self.places.iter().flatten() {
            let (size, need) = (held.marks.allocation_size(), held.need().total());
            assert!(size <= 3 * need, "an array holds {size} bytes, but needs {need}");
        }
        let (kept, peak) = (scratch::retained_bytes(), self.most_needed.total());
        let factor = 2 * (self.most_arrays.next_power_of_two().ilog2() as usize + 2);
        let bound = factor * peak + self.received;
        assert!(kept <= bound, "{kept} bytes are kept, but at most {peak} were needed at once");
        climb(kept, bound);
    }

    fn repeat(&mut self, mix: &[Use]) {
        let calls = Vec::from_iter(mix.chunk_by(|_, next| !next.starts_a_call));
        let make = |&Use { kind, lens, .. }: &Use| {
            let (made, new) = kind.try_new(lens[0], NO_BUDGET);
            let mut made = made.unwrap();
            let ((), resize) = HeapUse::of(|| made.try_resize(lens[1]).unwrap());
            (made, new.requests + resize.requests)
        };
        let call = |uses: &&[Use]| {
            let (made, requests): (Vec<_>, Vec<_>) = uses.iter().map(make).unzip();
            let ((), dropping) = HeapUse::of(|| drop(made));
            assert!(dropping.requests == 0, "a drop allocates");
            requests.iter().sum::<usize>()
        };
        let pass = || calls.iter().map(call).sum::<usize>();
        let is_warm = (0..=COLD_PASSES).any(|_| pass() == 0 && pass() == 0);

        // A map that grows may ask for twice its length.
        let needs = |it: &Use| [it.kind.need(it.lens[0]), it.kind.need(2 * it.lens[1])];
        let enough = 2 * mix.iter().flat_map(needs).sum::<Need>().total();
        assert!(is_warm || scratch::limit() < enough, "the thread stays cold");
        reach(
            "a warm mix under a limit",
            enough > 0 && (enough..usize::MAX).contains(&scratch::limit()),
        );
        for uses in calls {
            self.needs_also(&Vec::from_iter(uses.iter().flat_map(needs)));
        }
    }

    /// Drops what `make` gives, again and again.
    fn age(&mut self, mut make: impl FnMut() -> scratch::Set) {
        let (before, tiny) = (scratch::retained_bytes(), Kind::Set.need(1));
        (0..REQUESTS_TO_AGE).for_each(|_| drop(make()));
        let kept = scratch::retained_bytes();
        assert!(kept <= tiny.total(), "{kept} bytes are kept that nothing uses");
        reach("memory that was given back", before > tiny.total());
        self.needs_also(&[tiny]);
    }

    fn seldom(&mut self, operation: &Rare) {
        match *operation {
            Rare::SetLimit(root) => scratch::set_limit(usize::from(root).pow(2) << 6),
            Rare::LiftLimit => scratch::set_limit(usize::MAX),
            Rare::Release => scratch::release(),
            // Starting a thread is code of std, which MemorySanitizer does not see.
            Rare::Receive(..) | Rare::Send(_) | Rare::ResizeElsewhere(..) | Rare::AgeByDrops
                if cfg!(memory_sanitizer) => {}
            Rare::Receive(place, kind, key) => {
                self.empty(place);
                let len = kind.len(key);
                let made =
                    std::thread::spawn(move || kind.try_new(len, NO_BUDGET).0).join().unwrap();
                self.received += made.as_ref().map_or(0, |marks| marks.allocation_size());
                *self.at(place) = made.map(|marks| Held::new(marks, kind));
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
                held.follow_resize();
                self.received += held.marks.allocation_size();
            }
            Rare::Repeat(mix) => {
                let uses = mix.iter().flatten().map(|&(starts_a_call, kind, key)| Use {
                    starts_a_call,
                    kind,
                    lens: [kind.len(key); 2],
                });
                self.repeat(&Vec::from_iter(uses));
            }
            Rare::RepeatResizing(mix, copies) => {
                let mut uses = Vec::new();
                for &(starts_a_call, kind, first, second) in mix.iter().flatten() {
                    let lens = [kind.len(first), kind.len(second)];
                    uses.push(Use { starts_a_call, kind, lens });
                    uses.extend((0..copies % 5).map(|_| Use { starts_a_call: false, kind, lens }));
                }
                self.repeat(&uses);
            }
            Rare::Age => self.age(|| scratch::Set::new(1)),
            Rare::AgeByDrops => {
                let make = || Vec::from_iter((0..REQUESTS_TO_AGE).map(|_| scratch::Set::new(0)));
                let mut received = std::thread::spawn(make).join().unwrap();
                self.age(|| received.pop().unwrap());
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
            Operation::Drop(place) => thread.empty(place),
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
                    longest: held.marks.len(),
                });
                thread.needs_also(copy.as_ref().map(Held::need).as_slice());
                thread.empty(to);
                *thread.at(to) = copy;
            }
            Operation::Resize(place, key) => thread.resize(place, |kind| kind.len(key), NO_BUDGET),
            Operation::ResizeOnBudget(place, key, budget) => {
                thread.resize(place, |kind| kind.len(key), kib(budget))
            }
            Operation::Scale(place, share) => {
                let Some(held) = thread.at(place) else { continue };
                let len = held.marks.len() * usize::from(share % 128) / 64 + held.kind.block_len();
                thread.resize(place, |kind| len.min(2 * kind.most()), NO_BUDGET);
            }
            Operation::ShrinkToFit(place) => {
                let Some(held) = thread.at(place) else { continue };
                held.marks.shrink_to_fit();
                held.longest = held.marks.len();
                let (size, cost) =
                    (held.marks.allocation_size(), held.kind.need(held.longest).total());
                assert!(size <= cost, "{size} bytes are held after shrink_to_fit, not {cost}");
            }
            Operation::Keep(place) => {
                let Some(held) = thread.at(place).take() else { continue };
                thread.alive_need = [thread.alive_need, held.need()].into_iter().sum();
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
    key.below(held.marks.len() + 1, &[1, held.kind.block_len()])
}
