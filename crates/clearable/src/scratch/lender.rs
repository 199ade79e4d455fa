//! Lending a thread's memory to its arrays.
//!
//! A pool needs a table of tags and room for its slots, in a ratio that depends on its entry type.
//! So each part has a shelf of its own, and any table pairs with any slots.

use core::cell::RefCell;
use core::sync::atomic::{AtomicUsize, Ordering};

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
    /// New memory, with none to spare.
    pub(super) fn exact(needs: Needs) -> Option<Self> {
        // The slots are the larger part, so an impossible size fails before a table is made.
        let slots = Allocation::try_new(needs.slot_bytes)?;
        Some(Self { table: SpareTags::try_new(needs.blocks)?, slots })
    }

    #[inline]
    fn room(&self) -> Needs {
        Needs { blocks: self.table.capacity(), slot_bytes: self.slots.size() }
    }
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
    fn new() -> Self {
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
        match self.take(needs, outgrown) {
            Some(parts) => Some(self.record(parts, needs)),
            None => self.lend_new(needs),
        }
    }

    /// New memory, with none to spare. If it is refused, all that is kept makes way.
    #[cold]
    pub(super) fn lend_new(&mut self, needs: Needs) -> Option<(Parts, Loan)> {
        let parts = Parts::exact(needs).or_else(|| {
            self.free_all();
            Parts::exact(needs)
        })?;
        self.tables.ledger.note_allocation();
        self.slots.ledger.note_allocation();
        Some(self.record(parts, needs))
    }

    #[inline]
    fn take(&mut self, needs: Needs, outgrown: Needs) -> Option<Parts> {
        let is_within_limit = limit() == usize::MAX || self.could_keep(needs);
        let request = |need, outgrown| Request { need, outgrown, is_within_limit };
        let slots = self.slots.take(request(needs.slot_bytes, outgrown.slot_bytes))?;
        let table = self.tables.take(request(needs.blocks, outgrown.blocks))?;
        Some(Parts { table, slots })
    }

    /// Whether the limit has room for one more array, with its table and its quarter to spare.
    fn could_keep(&self, needs: Needs) -> bool {
        self.bytes().saturating_add(needs.slot_bytes.saturating_mul(2)) <= limit()
    }

    #[inline]
    fn record(&mut self, parts: Parts, needs: Needs) -> (Parts, Loan) {
        let [table, slots] = fits(parts.room(), needs);
        self.tables.ledger.lend(table);
        self.slots.ledger.lend(slots);
        (parts, Loan { lender: self.id, needs })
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

    /// Ends a loan, and keeps what it may of the memory.
    #[inline]
    pub(super) fn take_back(&mut self, parts: Parts, loan: Loan) {
        if self.settle(loan, parts.room()) {
            self.tables.put(parts.table);
            self.slots.put(parts.slots);
        } else {
            self.tables.adopt(parts.table, loan.needs.blocks);
            self.slots.adopt(parts.slots, loan.needs.slot_bytes);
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
