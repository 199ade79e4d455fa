//! How much memory a thread may hold beyond what its arrays need. Each shelf has a ledger.
//!
//! A loan is *snug* if it has at most twice what its array needs. The whole excess of any other is
//! *slack*. With P the most that was needed at once, the slack stays within 2P, and the slack with
//! all that is on the shelf within 3.25P. Arrays that need N thus cost at most 2N + 3.25P.
//!
//! The two shelves may peak at different times, but tables are at most a fifth of what an array
//! needs. So their peaks sum to at most 1.2 times the thread's, and 2 + 3.25 · 1.2 is below 6.

/// The capacity of a part that is lent, and what its array needs of it.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub(super) capacity: usize,
    pub(super) need: usize,
}

impl Fit {
    #[inline]
    pub(super) fn slack(self) -> usize {
        if self.capacity / 2 > self.need { self.capacity - self.need } else { 0 }
    }
}

/// The most that was out at once, as far as that has come back.
///
/// What is out now cannot be counted, since it may have been dropped on another thread. But
/// whatever came back in some span of time, less what went out in it, was out at its start.
#[derive(Clone, Copy)]
struct Peak {
    /// The greatest such difference for a span that ends now.
    level: usize,
    most: usize,
}

impl Peak {
    const ZERO: Self = Self { level: 0, most: 0 };

    #[inline]
    fn goes_out(&mut self, amount: usize) {
        self.level = self.level.saturating_sub(amount);
    }

    #[inline]
    fn comes_back(&mut self, amount: usize) {
        self.level += amount;
        self.most = self.most.max(self.level);
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ledger {
    needs: Peak,
    loans: Peak,
    /// That of the loans that have not come back.
    slack: usize,
    /// Whether memory had to be allocated while there was slack. Until that is back, no more is lent.
    is_pinned: bool,
}

impl Ledger {
    pub(super) const EMPTY: Self =
        Self { needs: Peak::ZERO, loans: Peak::ZERO, slack: 0, is_pinned: false };

    #[inline]
    pub(super) fn allows_slack(&self, more: usize) -> bool {
        more == 0 || !self.is_pinned && (self.slack + more) / 2 <= self.needs.most
    }

    /// Whether the shelf may have that much `capacity`. The 1.25P that slack cannot take is the
    /// largest need with its quarter to spare.
    #[inline]
    pub(super) fn allows_keeping(&self, capacity: usize) -> bool {
        4 * (capacity as u64 + self.slack as u64) <= 13 * self.needs.most as u64
    }

    pub(super) fn most_loans(&self) -> usize {
        self.loans.most
    }

    pub(super) fn note_allocation(&mut self) {
        self.is_pinned = self.slack > 0;
    }

    #[inline]
    pub(super) fn lend(&mut self, fit: Fit) {
        self.needs.goes_out(fit.need);
        self.loans.goes_out(1);
        self.slack += fit.slack();
    }

    #[inline]
    pub(super) fn take_back(&mut self, fit: Fit) {
        self.needs.comes_back(fit.need);
        self.loans.comes_back(1);
        self.slack -= fit.slack();
        self.is_pinned &= self.slack > 0;
    }

    /// An array that is out now needs another amount of the same part.
    pub(super) fn refit(&mut self, old: Fit, new: Fit) {
        self.needs.goes_out(new.need.saturating_sub(old.need));
        self.needs.comes_back(old.need.saturating_sub(new.need));
        self.slack = self.slack - old.slack() + new.slack();
        self.is_pinned &= self.slack > 0;
    }

    /// The thread had an array that another made.
    pub(super) fn adopt(&mut self, need: usize) {
        self.needs.most = self.needs.most.max(need);
    }

    /// Forgets the past, unless slack is out that it must account for.
    pub(super) fn forget(&mut self) {
        if self.slack == 0 {
            *self = Self::EMPTY;
        }
    }
}
