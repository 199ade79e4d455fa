//! The memory that a thread keeps.
//!
//! A pool needs a table of tags and room for its slots, in a ratio that depends on its entry type.
//! So each part has a shelf of its own, and any table pairs with any slots.

use core::cell::RefCell;

use folklore::pool::{Needs, SpareTags};
use wordram::plumbing::Allocation;

/// The most parts on a shelf.
const KEPT: usize = 16;

std::thread_local! {
    static SHELVES: RefCell<Shelves> = const { RefCell::new(Shelves::EMPTY) };
}

/// Runs `call` on this thread's shelves. `None` if the thread is ending, or if they are in use, as
/// they are for an allocator that makes a scratch array itself.
#[inline]
pub(super) fn with_shelves<R>(call: impl FnOnce(&mut Shelves) -> R) -> Option<R> {
    let outcome = SHELVES.try_with(|shelves| Some(call(&mut *shelves.try_borrow_mut().ok()?)));
    outcome.ok().flatten()
}

pub(super) struct Shelves {
    tables: Shelf<SpareTags>,
    slots: Shelf<Allocation>,
}

impl Shelves {
    pub(super) const EMPTY: Self = Self { tables: Shelf::EMPTY, slots: Shelf::EMPTY };

    /// Memory for a pool, kept or new; `None` if it cannot be had.
    #[inline]
    pub(super) fn take(&mut self, needs: Needs) -> Option<(SpareTags, Allocation)> {
        // The slots are the larger part, so an impossible size fails before a table is made.
        let slots = self.slots.take(needs.slot_bytes)?;
        Some((self.tables.take(needs.blocks)?, slots))
    }

    #[inline]
    pub(super) fn put(&mut self, (table, slots): (SpareTags, Allocation)) {
        self.tables.put(table);
        self.slots.put(slots);
    }

    pub(super) fn bytes(&self) -> usize {
        let tables = self.tables.parts().map(SpareTags::allocation_size);
        tables.chain(self.slots.parts().map(Allocation::size)).sum()
    }
}

/// Memory that serves any need up to its capacity.
trait Part: Sized {
    fn try_with_capacity(capacity: usize) -> Option<Self>;
    fn capacity(&self) -> usize;
}

impl Part for SpareTags {
    fn try_with_capacity(blocks: usize) -> Option<Self> {
        Self::try_new(blocks)
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.capacity()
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
}

struct Shelf<P> {
    /// The first `len` are there, by descending capacity. Among equals the last put is last, so it
    /// is taken first, while it is still in the cache.
    places: [Option<P>; KEPT],
    len: usize,
}

impl<P: Part> Shelf<P> {
    const EMPTY: Self = Self { places: [const { None }; KEPT], len: 0 };

    fn parts(&self) -> impl Iterator<Item = &P> {
        self.places[..self.len].iter().flatten()
    }

    /// How many parts have at least that `capacity`.
    #[inline]
    fn count_at_least(&self, capacity: usize) -> usize {
        self.parts().take_while(|part| part.capacity() >= capacity).count()
    }

    /// The smallest part that has that `capacity`, or else a new one.
    #[inline]
    fn take(&mut self, capacity: usize) -> Option<P> {
        if capacity == 0 {
            return P::try_with_capacity(0);
        }
        match self.count_at_least(capacity).checked_sub(1) {
            Some(place) => self.remove(place),
            None => self.outgrow(capacity),
        }
    }

    /// A new part in place of the largest, so that a thread never has more than it used at once.
    #[cold]
    fn outgrow(&mut self, capacity: usize) -> Option<P> {
        // With a quarter to spare, lengths that creep upward seldom allocate.
        let largest = self.parts().next().map_or(0, P::capacity);
        let roomy = capacity.max(largest.saturating_add(largest / 4));
        let part = P::try_with_capacity(roomy).or_else(|| P::try_with_capacity(capacity))?;
        if self.len > 0 {
            self.remove(0);
        }
        Some(part)
    }

    #[inline]
    fn remove(&mut self, place: usize) -> Option<P> {
        let part = self.places[place].take();
        self.len -= 1;
        for gap in place..self.len {
            self.places.swap(gap, gap + 1);
        }
        part
    }

    /// Keeps `part`. On a full shelf, the smallest is freed.
    #[inline]
    fn put(&mut self, part: P) {
        let place = self.count_at_least(part.capacity());
        if part.capacity() == 0 || place == KEPT {
            return;
        }
        self.len = KEPT.min(self.len + 1);
        for gap in (place + 1..self.len).rev() {
            self.places.swap(gap, gap - 1);
        }
        self.places[place] = Some(part);
    }
}
