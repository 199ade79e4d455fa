//! Lending a thread's memory to its arrays.
//!
//! A pool needs a table of tags and room for its slots, in a ratio that depends on its entry type.
//! So each part has a shelf of its own, and any table pairs with any slots.

use core::cell::RefCell;
use core::sync::atomic::{AtomicUsize, Ordering};

use folklore::BlockPool;
use folklore::pool::{Needs, SpareTags};
use wordram::plumbing::Allocation;

use super::ledger::Fit;
use super::limit;
use super::shelf::{Request, Shelf};

std::thread_local! {
    static LENDER: RefCell<Lender> = RefCell::new(Lender::new());
}

/// Runs `call` on this thread's lender. `None` if the thread is ending, or if the lender is in use,
/// as it is for an allocator that makes a scratch array itself.
#[inline]
pub(super) fn with_lender<R>(call: impl FnOnce(&mut Lender) -> R) -> Option<R> {
    let outcome = LENDER.try_with(|lender| Some(call(&mut *lender.try_borrow_mut().ok()?)));
    outcome.ok().flatten()
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct LenderId(usize);

/// What an array knows of its memory.
#[derive(Clone, Copy)]
pub(super) struct Loan {
    lender: LenderId,
    pub(super) needs: Needs,
}

impl Loan {
    /// For memory that no ledger knows of.
    pub(super) fn unrecorded(needs: Needs) -> Self {
        Self { lender: LenderId(0), needs }
    }
}

/// The memory of one pool. It all comes from [`Allocation::try_new`], so that its size alone says
/// what it can hold once it is aligned.
pub(super) struct Parts {
    pub(super) table: SpareTags,
    pub(super) slots: Allocation,
}

impl Parts {
    #[inline]
    fn room(&self) -> Needs {
        Needs { blocks: self.table.capacity(), slot_bytes: self.slots.size() }
    }
}

/// Where on their shelves the two parts are.
#[derive(Clone, Copy)]
struct Places {
    table: usize,
    slots: usize,
}

/// How the table and the slots fit, in that order.
#[inline]
fn fits(room: Needs, needs: Needs) -> [Fit; 2] {
    [
        Fit { capacity: room.blocks, need: needs.blocks },
        Fit { capacity: room.slot_bytes, need: needs.slot_bytes },
    ]
}

pub(super) struct Lender {
    id: LenderId,
    tables: Shelf<SpareTags>,
    slots: Shelf<Allocation>,
}

impl Lender {
    pub(super) fn new() -> Self {
        static NEXT_ID: AtomicUsize = AtomicUsize::new(1);
        let id = LenderId(NEXT_ID.fetch_add(1, Ordering::Relaxed));
        Self { id, tables: Shelf::EMPTY, slots: Shelf::EMPTY }
    }

    pub(super) fn bytes(&self) -> usize {
        self.tables.bytes() + self.slots.bytes()
    }

    /// Memory for a pool, kept or new; `None` if it cannot be had. An array that grows says what it
    /// has `outgrown`.
    #[inline]
    pub(super) fn lend(&mut self, needs: Needs, outgrown: Needs) -> Option<(Parts, Loan)> {
        let places = self.choose(needs, outgrown).or_else(|| self.stock_after_freeing(needs))?;
        self.lend_from(places, needs)
    }

    /// New memory, with none to spare.
    pub(super) fn lend_new(&mut self, needs: Needs) -> Option<(Parts, Loan)> {
        let places = self.stock(needs).or_else(|| self.stock_after_freeing(needs))?;
        self.lend_from(places, needs)
    }

    /// The slots are the larger part, so an impossible size fails before a table is made.
    #[inline]
    fn choose(&mut self, needs: Needs, outgrown: Needs) -> Option<Places> {
        let is_within_limit = limit() == usize::MAX || self.could_keep(needs);
        let request = |need, outgrown| Request { need, outgrown, is_within_limit };
        let slots = self.slots.choose(request(needs.slot_bytes, outgrown.slot_bytes))?;
        let table = self.tables.choose(request(needs.blocks, outgrown.blocks))?;
        Some(Places { table, slots })
    }

    fn stock(&mut self, needs: Needs) -> Option<Places> {
        let slots = self.slots.stock(needs.slot_bytes)?;
        Some(Places { table: self.tables.stock(needs.blocks)?, slots })
    }

    /// After a refusal, all that is kept makes way.
    #[cold]
    fn stock_after_freeing(&mut self, needs: Needs) -> Option<Places> {
        self.free_all();
        let places = self.stock(needs);
        if places.is_none() {
            self.free_all();
        }
        places
    }

    /// Whether the limit has room for one more array, with its table and its quarter to spare.
    fn could_keep(&self, needs: Needs) -> bool {
        self.bytes().saturating_add(needs.slot_bytes.saturating_mul(2)) <= limit()
    }

    #[inline]
    fn lend_from(&mut self, places: Places, needs: Needs) -> Option<(Parts, Loan)> {
        self.tables.move_to_the_end(places.table)?;
        self.slots.move_to_the_end(places.slots)?;
        let slots = self.slots.take_the_end()?;
        let parts = Parts { table: self.tables.take_the_end()?, slots };
        let [table, slots] = fits(parts.room(), needs);
        self.tables.ledger.lend(table);
        self.slots.ledger.lend(slots);
        Some((parts, Loan { lender: self.id, needs }))
    }

    /// Ends the loan of memory with that `room`. Says whether this thread had made it.
    #[inline]
    pub(super) fn settle(&mut self, loan: Loan, room: Needs) -> bool {
        let [table, slots] = fits(room, loan.needs);
        if loan.lender == self.id {
            self.tables.ledger.take_back(table);
            self.slots.ledger.take_back(slots);
        }
        loan.lender == self.id
    }

    /// Ends a loan, and takes what it may keep of the memory of `pool`.
    #[inline]
    pub(super) fn take_back<T>(&mut self, pool: &mut BlockPool<T>, loan: Loan) {
        let room = pool.room();
        let is_foreign = !self.settle(loan, room);
        let needs = loan.needs;
        let most = is_foreign
            .then(|| (self.tables.admit(needs.blocks), self.slots.admit(needs.slot_bytes)));
        self.tables.put(room.blocks, || pool.take_table());
        self.slots.put(room.slot_bytes, || pool.take_slots());
        if let Some((tables, slots)) = most {
            self.tables.keep_at_most(tables);
            self.slots.keep_at_most(slots);
        }
        let limit = limit();
        if limit < usize::MAX {
            self.free_beyond(limit);
        }
    }

    /// Whether an array may stay in its `room`, which is enough, when it comes to have these `needs`.
    pub(super) fn allows_refit(&self, loan: Loan, room: Needs, needs: Needs) -> bool {
        let ([old_table, old_slots], [table, slots]) = (fits(room, loan.needs), fits(room, needs));
        if loan.lender != self.id {
            // Its ledger is out of reach, so its slack must not grow.
            return table.slack() <= old_table.slack() && slots.slack() <= old_slots.slack();
        }
        self.tables.allows_refit(old_table, table) && self.slots.allows_refit(old_slots, slots)
    }

    /// The loan of an array that stays in its `room`, and now has these `needs`.
    pub(super) fn refit(&mut self, loan: Loan, room: Needs, needs: Needs) -> Loan {
        let ([old_table, old_slots], [table, slots]) = (fits(room, loan.needs), fits(room, needs));
        if loan.lender != self.id {
            // Should it go home, it would not match the ledger there.
            return Loan::unrecorded(needs);
        }
        self.tables.ledger.refit(old_table, table);
        self.slots.ledger.refit(old_slots, slots);
        Loan { needs, ..loan }
    }

    /// The largest parts go first, so that one outlier does not make the small calls cold.
    fn free_beyond(&mut self, limit: usize) {
        while self.bytes() > limit {
            if self.tables.largest_bytes() > self.slots.largest_bytes() {
                self.tables.free_largest();
            } else {
                self.slots.free_largest();
            }
        }
    }

    fn free_all(&mut self) {
        self.tables.free_all();
        self.slots.free_all();
    }

    pub(super) fn release(&mut self) {
        self.free_all();
        self.tables.ledger.forget();
        self.slots.ledger.forget();
    }
}
