//! The parts of one kind that a thread keeps: tables of tags, or room for slots.

use folklore::pool::SpareTags;
use wordram::plumbing::Allocation;

use super::ledger::{Fit, Ledger};

/// The most parts on a shelf.
const KEPT: usize = 16;

/// Memory that serves any need up to its capacity.
pub(super) trait Part: Sized {
    fn try_with_capacity(capacity: usize) -> Option<Self>;
    fn capacity(&self) -> usize;
    fn bytes(&self) -> usize;
}

impl Part for SpareTags {
    fn try_with_capacity(blocks: usize) -> Option<Self> {
        Self::try_new(blocks)
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.capacity()
    }

    fn bytes(&self) -> usize {
        self.allocation_size()
    }
}

impl Part for Allocation {
    fn try_with_capacity(bytes: usize) -> Option<Self> {
        Self::try_new(bytes)
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.size()
    }

    fn bytes(&self) -> usize {
        self.size()
    }
}

/// What an array asks of a shelf.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub(super) need: usize,
    /// What it needed before, if it grows; else zero.
    pub(super) outgrown: usize,
    /// Whether a new part could be kept, and so may replace one that is too small.
    pub(super) is_within_limit: bool,
}

pub(super) struct Shelf<P> {
    /// The first `len` are there, by descending capacity. Among equals the last put is last, so it
    /// is taken first, while it is still in the cache. One more place is for a part that is about to be lent.
    places: [Option<P>; KEPT + 1],
    len: usize,
    /// That of all its parts.
    capacity: usize,
    pub(super) ledger: Ledger,
}

impl<P: Part> Shelf<P> {
    pub(super) const EMPTY: Self =
        Self { places: [const { None }; KEPT + 1], len: 0, capacity: 0, ledger: Ledger::EMPTY };

    fn parts(&self) -> impl Iterator<Item = &P> {
        self.places[..self.len].iter().flatten()
    }

    pub(super) fn bytes(&self) -> usize {
        self.parts().map(P::bytes).sum()
    }

    pub(super) fn largest_bytes(&self) -> usize {
        self.parts().next().map_or(0, P::bytes)
    }

    /// How many parts have at least that `capacity`.
    #[inline]
    fn count_at_least(&self, capacity: usize) -> usize {
        self.parts().take_while(|part| part.capacity() >= capacity).count()
    }

    /// The place of the smallest part that is enough, if the ledger allows it, or else of a new one.
    /// A [`remove`](Self::remove) must follow.
    #[inline]
    pub(super) fn choose(&mut self, request: Request) -> Option<usize> {
        let need = request.need;
        if need == 0 {
            return self.stock(0);
        }
        let Some(place) = self.count_at_least(need).checked_sub(1) else {
            return self.outgrow(request);
        };
        let capacity = self.places[place].as_ref().map_or(0, P::capacity);
        if self.ledger.allows_slack(Fit { capacity, need }.slack()) {
            return Some(place);
        }
        // Small arrays of many lengths then share a few parts.
        self.stock(need.next_power_of_two())
    }

    /// A new part in place of the largest, which it can stand in for.
    #[cold]
    fn outgrow(&mut self, request: Request) -> Option<usize> {
        // With a quarter to spare, lengths that creep upward seldom allocate.
        let outgrown = self.parts().next().map_or(0, P::capacity).max(request.outgrown);
        let place = self.stock(request.need.max(outgrown.saturating_add(outgrown / 4)))?;
        if request.is_within_limit {
            self.remove(place + 1);
        }
        Some(place)
    }

    /// Shelves a new part, and returns its place. A warm call then has just one way to get its part,
    /// which keeps that in registers.
    #[cold]
    pub(super) fn stock(&mut self, capacity: usize) -> Option<usize> {
        if capacity > 0 {
            self.ledger.note_allocation();
        }
        let (place, part) = (self.count_at_least(capacity), P::try_with_capacity(capacity)?);
        self.insert(place, capacity, || part);
        Some(place)
    }

    /// The `part` is fetched last, so that it goes straight to its place.
    #[inline(always)]
    fn insert(&mut self, place: usize, capacity: usize, part: impl FnOnce() -> P) {
        for gap in (place..self.len).rev() {
            self.places.swap(gap, gap + 1);
        }
        self.len += 1;
        self.capacity += capacity;
        self.places[place].get_or_insert_with(part);
    }

    #[inline]
    fn remove(&mut self, place: usize) -> Option<P> {
        self.move_to_the_end(place)?;
        self.take_the_end()
    }

    /// The first half of a removal. It leaves the part just past the others, so that no part is in
    /// hand while they shift.
    #[inline]
    pub(super) fn move_to_the_end(&mut self, place: usize) -> Option<()> {
        self.capacity -= self.places[place].as_ref()?.capacity();
        self.len -= 1;
        for gap in place..self.len {
            self.places.swap(gap, gap + 1);
        }
        Some(())
    }

    #[inline]
    pub(super) fn take_the_end(&mut self) -> Option<P> {
        self.places.get_mut(self.len)?.take()
    }

    pub(super) fn free_largest(&mut self) {
        self.remove(0);
    }

    #[cold]
    fn free_smallest(&mut self) {
        self.remove(self.len.saturating_sub(1));
    }

    pub(super) fn free_all(&mut self) {
        (self.places, self.len, self.capacity) = (Self::EMPTY.places, 0, 0);
    }

    /// Takes a `part` of that `capacity`, if it may keep it. To make room the smallest go, which
    /// cost least to make again.
    #[inline(always)]
    pub(super) fn put(&mut self, capacity: usize, part: impl FnOnce() -> P) {
        let place = self.count_at_least(capacity);
        let has_room = self.len < KEPT && self.ledger.allows_keeping(self.capacity + capacity);
        if capacity == 0 || !has_room && !self.make_room(place, capacity) {
            return;
        }
        self.insert(place.min(self.len), capacity, part);
    }

    /// Frees parts for one of that `capacity`, which belongs in that `place`. Says whether it fits.
    #[cold]
    fn make_room(&mut self, place: usize, capacity: usize) -> bool {
        if place == KEPT || !self.ledger.allows_keeping(capacity) {
            return false;
        }
        while self.len == KEPT || !self.ledger.allows_keeping(self.capacity + capacity) {
            self.free_smallest();
        }
        true
    }

    /// Before a part that another thread lent for that `need` is put: how many may be kept with it.
    #[cold]
    pub(super) fn admit(&mut self, need: usize) -> usize {
        self.ledger.adopt(need);
        self.ledger.most_loans().max(self.len).max(1)
    }

    #[cold]
    pub(super) fn keep_at_most(&mut self, parts: usize) {
        while self.len > parts {
            self.free_smallest();
        }
    }

    /// Whether an array may keep its part when its fit changes from `old` to `new`.
    pub(super) fn allows_refit(&self, old: Fit, new: Fit) -> bool {
        let more = new.slack().saturating_sub(old.slack());
        more == 0
            || self.ledger.allows_slack(more) && self.ledger.allows_keeping(self.capacity + more)
    }
}
