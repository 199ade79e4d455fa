//! Taking memory from the thread's shelf, and putting it back.

use core::cell::{Cell, RefCell};
use core::sync::atomic::{AtomicUsize, Ordering};
use core::{fmt, mem};

use lazyblocks::memory::Allocation;

use super::limit;
use super::shelf::{Kept, Shelf, allocate, bytes_of};
use crate::key_table::KeyTable;
use crate::memory::{Lend, Room};
use crate::tags::Tags;

std::thread_local! {
    static SHELF: RefCell<Shelf> = const { RefCell::new(Shelf::new()) };
    /// A thread gets a number with its first table. Until then nothing touches its shelf, because a
    /// shelf that is first touched while the thread ends might never be freed.
    static THREAD: Cell<usize> = const { Cell::new(NO_NUMBER) };
}

const NO_NUMBER: usize = 0;

#[inline]
fn this_thread() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(NO_NUMBER + 1);
    if THREAD.get() == NO_NUMBER {
        THREAD.set(NEXT.fetch_add(1, Ordering::Relaxed));
    }
    THREAD.get()
}

/// Runs `call` on this thread's shelf. The result is `None` if the thread has made no table, if it is
/// ending, or if the shelf is in use, as it is for an allocator that makes a scratch table itself.
#[inline]
pub(super) fn with_shelf<R>(call: impl FnOnce(&mut Shelf) -> R) -> Option<R> {
    if THREAD.get() == NO_NUMBER {
        return None;
    }
    SHELF.try_with(|shelf| Some(call(&mut *shelf.try_borrow_mut().ok()?))).ok()?
}

/// The source of a scratch map or pool. It holds the stack nodes in which the
/// tags and the values go back on a shelf, so that a drop never allocates.
#[derive(Default)]
pub struct Loan {
    tags: Option<Kept>,
    values: Option<Kept>,
    lender: usize,
}

// The shelf's work is done out of line, on the nodes alone. The memory moves between the nodes and
// the table inline, so that it is copied only once.
impl Loan {
    /// Memory from the shelf, or else from the allocator; `None` if that refuses.
    #[inline(never)]
    fn take_out(room: Room) -> Option<Self> {
        // Rounding up must not make a table too large to keep.
        let full = |part: Room| bytes_of(part.rounded_up());
        let fits = |limit| full(room.only_tags()).saturating_add(full(room.only_values())) <= limit;
        let may_round_up = limit() == usize::MAX || fits(limit());
        let lender = this_thread();
        let kept = with_shelf(|shelf| {
            shelf.count_a_request();
            let mut loan = Self { tags: None, values: None, lender };
            // The values come first, so that an impossible size fails before a table is zeroed.
            if room.value_bytes > 0 {
                loan.values = Some(shelf.take(room.only_values(), may_round_up)?);
            }
            if room.keys > 0 {
                loan.tags = Some(shelf.take(room.only_tags(), may_round_up)?);
            }
            Some(loan)
        });
        kept.flatten().or_else(|| Self::allocate(room))
    }

    /// New memory of the exact size. If the allocator refuses, the thread frees all that it keeps.
    #[cold]
    fn allocate(room: Room) -> Option<Self> {
        let lender = this_thread();
        let part =
            |part: Room| if part.bytes() > 0 { allocate(part).map(Some) } else { Some(None) };
        let attempt = || {
            Some(Self { values: part(room.only_values())?, tags: part(room.only_tags())?, lender })
        };
        attempt().or_else(|| {
            with_shelf(|shelf| shelf.trim(0))?;
            attempt()
        })
    }
}

#[inline(never)]
fn put_back(tags: Option<Kept>, values: Option<Kept>, lender: usize) {
    let (limit, is_foreign) = (limit(), lender != THREAD.get());
    let bytes = |part: &Option<Kept>| part.as_ref().map_or(0, |kept| kept.item.bytes);
    with_shelf(|shelf| {
        shelf.count_a_drop();
        if bytes(&tags) + bytes(&values) <= limit {
            shelf.put(values, is_foreign);
            shelf.put(tags, is_foreign);
        }
        shelf.trim(limit);
    });
}

impl Lend for Loan {
    type Tag = u32;
    const KEEPS_MEMORY: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend(room: Room) -> Option<(Tags, Allocation, Self)> {
        let mut loan = Self::take_out(room)?;
        let tags = loan.tags.as_mut().and_then(|kept| kept.item.tags.take());
        let values = loan.values.as_mut().and_then(|kept| kept.item.values.take());
        Some((tags.unwrap_or_default(), values.unwrap_or_default(), loan))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_back(mut self, tags: &mut Tags, values: &mut Allocation) {
        tags.clear();
        if let Some(kept) = &mut self.tags {
            kept.item.tags.get_or_insert_with(|| mem::take(tags));
        }
        if let Some(kept) = &mut self.values {
            kept.item.values.get_or_insert_with(|| mem::take(values));
        }
        put_back(self.tags, self.values, self.lender);
    }

    fn allocation_size(&self) -> usize {
        self.tags.as_deref().map_or(0, size_of_val) + self.values.as_deref().map_or(0, size_of_val)
    }
}

impl fmt::Debug for Loan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loan").finish_non_exhaustive()
    }
}
