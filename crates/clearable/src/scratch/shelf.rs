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
    /// is taken first, while it is still in the cache.
    places: [Option<P>; KEPT],
    len: usize,
    /// That of all its parts.
    capacity: usize,
    pub(super) ledger: Ledger,
}

impl<P: Part> Shelf<P> {
    pub(super) const EMPTY: Self =
        Self { places: [const { None }; KEPT], len: 0, capacity: 0, ledger: Ledger::EMPTY };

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

    /// The smallest part that is enough, if the ledger allows it, or else a new one.
    #[inline]
    pub(super) fn take(&mut self, request: Request) -> Option<P> {
        let need = request.need;
        if need == 0 {
            return P::try_with_capacity(0);
        }
        let Some(place) = self.count_at_least(need).checked_sub(1) else {
            return self.outgrow(request);
        };
        let capacity = self.places[place].as_ref().map_or(0, P::capacity);
        if self.ledger.allows_slack(Fit { capacity, need }.slack()) {
            return self.remove(place);
        }
        // Small arrays of many lengths then share a few parts.
        self.allocate(need.next_power_of_two())
    }

    /// A new part in place of the largest, which it can stand in for.
    #[cold]
    fn outgrow(&mut self, request: Request) -> Option<P> {
        // With a quarter to spare, lengths that creep upward seldom allocate.
        let outgrown = self.parts().next().map_or(0, P::capacity).max(request.outgrown);
        let part = self.allocate(request.need.max(outgrown.saturating_add(outgrown / 4)))?;
        if request.is_within_limit {
            self.free_largest();
        }
        Some(part)
    }

    #[cold]
    fn allocate(&mut self, capacity: usize) -> Option<P> {
        self.ledger.note_allocation();
        P::try_with_capacity(capacity)
    }

    #[inline]
    fn remove(&mut self, place: usize) -> Option<P> {
        let part = self.places[place].take()?;
        self.len -= 1;
        self.capacity -= part.capacity();
        for gap in place..self.len {
            self.places.swap(gap, gap + 1);
        }
        Some(part)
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

    /// Keeps `part`, if it may. To make room the smallest go, which cost least to make again.
    #[inline]
    pub(super) fn put(&mut self, part: P) {
        let capacity = part.capacity();
        let place = self.count_at_least(capacity);
        let has_room = self.len < KEPT && self.ledger.allows_keeping(self.capacity + capacity);
        if capacity == 0 || !has_room && !self.make_room(place, capacity) {
            return;
        }
        let place = place.min(self.len);
        for gap in (place..self.len).rev() {
            self.places.swap(gap, gap + 1);
        }
        self.places[place] = Some(part);
        self.len += 1;
        self.capacity += capacity;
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

    /// Keeps a `part` that another thread lent, but no more parts than this one has a use for.
    #[cold]
    pub(super) fn adopt(&mut self, part: P, need: usize) {
        let most = self.ledger.most_loans().max(self.len).max(1);
        self.ledger.adopt(need);
        self.put(part);
        if self.len > most {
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
