//! The memory that a thread keeps, from the drop of one scratch array to the making of another.
//!
//! Why the bound of 6 holds. Let P be the most that the thread's arrays ever needed at once.
//!
//! 1. An array gets memory, and stays in it when resized, only if `Request::accepts` it: at most
//!    3 times its need. So the arrays that are alive hold at most 3P.
//! 2. `Peak::bytes` is at most P. Only `put` adds to the shelf, and it then frees memory until at
//!    most 3 times that is left, and 8 KiB.
//!
//! Neither rule waits for an array to come back, so one that never does cannot keep a thread cold.

use core::cell::RefCell;
use core::cmp::Reverse;

use folklore::pool::Room;

use super::limit;
use super::memory::{Memory, Request};
use super::peak::{Origin, Peak, Ticket};

/// The shelf keeps the memory of at most this many arrays.
const PLACES: usize = 16;
/// It keeps at most this many times the peak, and the allowance.
const KEPT_FACTOR: usize = 3;
const ALLOWANCE: usize = 8 << 10;

std::thread_local! {
    static SHELF: RefCell<Shelf> = RefCell::new(Shelf::new());
}

/// Runs `call` on this thread's shelf. `None` if the thread is ending, or if the shelf is in use,
/// as it is for an allocator that makes a scratch array itself.
#[inline]
pub(super) fn with_shelf<R>(call: impl FnOnce(&mut Shelf) -> R) -> Option<R> {
    let outcome = SHELF.try_with(|shelf| Some(call(&mut *shelf.try_borrow_mut().ok()?)));
    outcome.ok().flatten()
}

/// Why an array asks for memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// It is new, or shrinks.
    Fit,
    /// It has outgrown its memory, and is likely to grow again.
    Grow,
    /// It wants memory that no array has used, with none to spare.
    Untouched,
}

struct Kept {
    memory: Memory,
    /// The shelf's `clock` when it was put there.
    time: u64,
    origin: Origin,
}

pub(super) struct Shelf {
    /// The first `len` are there, in no order. The extra place is for memory that is passing through.
    places: [Option<Kept>; PLACES + 1],
    len: usize,
    bytes: usize,
    /// It ticks when memory is taken, so arrays that are dropped together have one time.
    clock: u64,
    pub(super) peak: Peak,
}

impl Shelf {
    pub(super) fn new() -> Self {
        let places = [const { None }; PLACES + 1];
        Self { places, len: 0, bytes: 0, clock: 0, peak: Peak::new() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// The smallest kept memory that serves the `request`, or else new memory; `None` if that cannot
    /// be had. Of equals it takes the latest, which may still be in the cache.
    #[inline]
    pub(super) fn take(&mut self, request: Request, purpose: Purpose) -> Option<Memory> {
        self.clock += 1;
        let kept = self.least_by(|kept| {
            let room = kept.memory.room();
            let serves = purpose != Purpose::Untouched && request.accepts(room);
            serves.then(|| (room.bytes(), Reverse(kept.time)))
        });
        // New memory comes by way of the shelf too. With one source, a warm call keeps it in registers.
        let place = kept.or_else(|| self.allocate(request, purpose))?;
        self.remove(place)
    }

    /// Puts new memory on the shelf, and names its place. After a refusal, all that is kept makes way.
    #[cold]
    fn allocate(&mut self, request: Request, purpose: Purpose) -> Option<usize> {
        let roomy = match purpose {
            Purpose::Fit => self.free_outgrown(request),
            Purpose::Grow => request.doubled().filter(|&room| self.is_within_limit(room, 0)),
            Purpose::Untouched => None,
        };
        let memory = Memory::try_new(roomy.unwrap_or(request.least)).or_else(|| {
            self.free_all();
            Memory::try_new(request.least)
        })?;
        self.push(memory, Origin::Own);
        Some(self.len - 1)
    }

    /// Frees memory that is just too small for the `request`, and returns the room that replaces it.
    fn free_outgrown(&mut self, request: Request) -> Option<Room> {
        let place = self.least_by(|kept| {
            let small = kept.memory.room();
            let room = request.in_place_of(small)?;
            self.is_within_limit(room, small.bytes()).then_some(Reverse(small.bytes()))
        })?;
        request.in_place_of(self.remove(place)?.room())
    }

    /// Whether the limit would let the shelf keep that `room` too, once it has `freed` some bytes.
    fn is_within_limit(&self, room: Room, freed: usize) -> bool {
        (self.bytes - freed).saturating_add(room.bytes()) <= limit()
    }

    /// Takes the `memory` of an array that ends.
    #[inline]
    pub(super) fn put(&mut self, memory: Memory, ticket: Ticket) {
        let (origin, room) = (self.peak.end(ticket), memory.room());
        if room.blocks > 0 {
            self.push(memory, origin);
        }
        if origin == Origin::Foreign {
            self.trim_foreign(room);
        }
        if self.bytes > limit() || self.is_overfull() {
            self.trim();
        }
    }

    /// A thread has no use for more of others' memory than it has had arrays of its own. Its own
    /// memory counts too, if it has the room that has just `arrived`.
    #[cold]
    fn trim_foreign(&mut self, arrived: Room) {
        let is_foreign = |kept: &Kept| kept.origin == Origin::Foreign;
        let alike = self.kept().filter(|kept| is_foreign(kept) || kept.memory.room() == arrived);
        if alike.count() > self.peak.arrays().max(1) {
            self.free_least_by(|kept| is_foreign(kept).then_some(kept.time));
        }
    }

    #[inline]
    fn is_overfull(&self) -> bool {
        let most = self.peak.bytes().saturating_mul(KEPT_FACTOR).saturating_add(ALLOWANCE);
        self.len > PLACES || self.bytes > most
    }

    #[cold]
    fn trim(&mut self) {
        let size = |kept: &Kept| kept.memory.room().bytes();
        // Under a limit the largest goes first, so that one outlier does not make small calls cold.
        while self.bytes > limit() {
            self.free_least_by(|kept| Some(Reverse(size(kept))));
        }
        // Of those that came together the smallest goes first, which costs least to make again.
        while self.is_overfull() {
            self.free_least_by(|kept| Some((kept.time, size(kept))));
        }
    }

    pub(super) fn free_all(&mut self) {
        self.places.fill_with(|| None);
        (self.len, self.bytes) = (0, 0);
    }

    fn free_least_by<K: Ord>(&mut self, key: impl Fn(&Kept) -> Option<K>) {
        if let Some(place) = self.least_by(key) {
            self.remove(place);
        }
    }

    /// The place with the least `key`, among those that have one.
    #[inline]
    fn least_by<K: Ord>(&self, key: impl Fn(&Kept) -> Option<K>) -> Option<usize> {
        let keyed = self.kept().enumerate().filter_map(|(place, kept)| Some((key(kept)?, place)));
        keyed.min_by(|left, right| left.0.cmp(&right.0)).map(|(_, place)| place)
    }

    #[inline]
    fn kept(&self) -> impl Iterator<Item = &Kept> {
        self.places[..self.len].iter().flatten()
    }

    #[inline]
    fn push(&mut self, memory: Memory, origin: Origin) {
        self.bytes += memory.room().bytes();
        self.places[self.len].get_or_insert(Kept { memory, time: self.clock, origin });
        self.len += 1;
    }

    #[inline]
    fn remove(&mut self, place: usize) -> Option<Memory> {
        self.len -= 1;
        if place < self.len {
            self.places.swap(place, self.len);
        }
        let memory = self.places[self.len].take()?.memory;
        self.bytes -= memory.room().bytes();
        Some(memory)
    }
}
