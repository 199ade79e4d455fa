//! The most that a thread's arrays have needed at once.
//!
//! A running total would be too high, since an array may be dropped on another thread, or never. So
//! this counts only arrays that have ended here. Take any span of time: an array that ended in it
//! was either made in it or alive at its start. So what ended, less what was made, was alive at once.

use core::sync::atomic::{AtomicUsize, Ordering};

/// The greatest value of "ended less made" in any span of time.
#[derive(Clone, Copy, Default)]
struct Surplus {
    /// Among the spans that end now.
    recent: usize,
    greatest: usize,
}

impl Surplus {
    #[inline]
    fn made(&mut self, amount: usize) {
        self.recent = self.recent.saturating_sub(amount);
    }

    #[inline]
    fn ended(&mut self, amount: usize) {
        self.recent = self.recent.saturating_add(amount);
        self.greatest = self.greatest.max(self.recent);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct ThreadNumber(usize);

/// What an array carries: the thread that made it or last resized it, and the bytes that it needs.
#[derive(Clone, Copy)]
pub(super) struct Ticket {
    thread: ThreadNumber,
    need: usize,
}

impl Ticket {
    /// That of an array which no thread has counted.
    pub(super) const BLANK: Self = Self { thread: ThreadNumber(0), need: 0 };
}

/// Whose array it was, to the thread on which it ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Own,
    Foreign,
}

pub(super) struct Peak {
    thread: ThreadNumber,
    bytes: Surplus,
    arrays: Surplus,
}

impl Peak {
    pub(super) fn new() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(1);
        let thread = ThreadNumber(NEXT.fetch_add(1, Ordering::Relaxed));
        Self { thread, bytes: Surplus::default(), arrays: Surplus::default() }
    }

    /// So many bytes, or more, were needed at once.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.bytes.greatest
    }

    /// So many of the thread's own arrays, or more, were alive at once.
    pub(super) fn arrays(&self) -> usize {
        self.arrays.greatest
    }

    #[inline]
    pub(super) fn begin(&mut self, need: usize) -> Ticket {
        self.bytes.made(need);
        self.arrays.made(1);
        Ticket { thread: self.thread, need }
    }

    #[inline]
    pub(super) fn end(&mut self, Ticket { thread, need }: Ticket) -> Origin {
        if thread != self.thread {
            // It may have come a moment ago, so nothing else is known to have been alive with it.
            self.bytes.greatest = self.bytes.greatest.max(need);
            return Origin::Foreign;
        }
        self.bytes.ended(need);
        self.arrays.ended(1);
        Origin::Own
    }

    pub(super) fn forget(&mut self) {
        (self.bytes, self.arrays) = Default::default();
    }
}
