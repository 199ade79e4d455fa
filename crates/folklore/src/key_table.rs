//! What a map or a pool needs to know about its keys: which are present, and in what order.
#![allow(unsafe_code)]

use wordram::Word;

/// How many chains of moves a sort follows at once, so that their cache misses overlap.
const LANES: usize = 16;

/// A list of distinct keys, and for each key a claim to a position in that list.
///
/// `link`, `set_claim` and `sort_list` leave the two at odds for a moment. Their callers restore
/// the agreement before any other code runs.
///
/// # Safety
/// `find` returns only positions below `len`. Only `push` and `copy_from` raise `len`. The first
/// returns the old `len`, and the second takes that of its source.
pub unsafe trait KeyTable {
    /// The number of present keys.
    fn len(&self) -> usize;

    /// The position of `key`.
    ///
    /// # Safety
    /// The key must be below the number of keys that the table was made for.
    unsafe fn find(&self, key: usize) -> Option<usize>;

    /// The position that `key` claimed before the last change, which cleared that many `keys`.
    fn claim_before_clearing(&self, keys: usize, key: usize) -> usize;

    /// The key at `position`. A clear leaves the list in place until the next `push`.
    ///
    /// # Safety
    /// The position must be in use, or have been in use at a clear that was the last change.
    unsafe fn key_at(&self, position: usize) -> usize;

    /// Gives the next position to `key`, and returns it.
    ///
    /// # Safety
    /// The key must be absent, and below the number of keys that the table was made for.
    unsafe fn push(&mut self, key: usize) -> usize;

    /// Puts a present `key` at a `position` that is in use.
    fn link(&mut self, key: usize, position: usize);

    /// Has a present `key` claim a `position` that is in use, and leaves the list as it is.
    fn set_claim(&mut self, key: usize, position: usize);

    /// Sorts the list, and leaves the claims as they are. It returns the order that the list had.
    fn sort_list(&mut self) -> Order;

    /// Removes the keys from position `len` on, in O(1) for each.
    fn truncate(&mut self, len: usize);

    /// Removes every key in O(1).
    fn clear(&mut self);

    /// Takes the keys of `source`, in their order.
    ///
    /// # Safety
    /// This table must be empty. Both must have been made for the `universe`, which has all those keys.
    #[cfg(feature = "alloc")]
    unsafe fn copy_from(&mut self, source: &Self, _universe: usize) {
        // SAFETY: the caller meets the same contract.
        unsafe { self.push_all(source) }
    }

    /// As `copy_from`, one key at a time.
    ///
    /// # Safety
    /// As for `copy_from`.
    #[cfg(feature = "alloc")]
    unsafe fn push_all(&mut self, source: &Self) {
        for position in 0..source.len() {
            // SAFETY: the keys of a table are distinct, and the caller says that they fit.
            unsafe { self.push(source.key(position)) };
        }
    }

    /// The key at `position`. It panics if the position is not in use.
    #[inline]
    fn key(&self, position: usize) -> usize {
        assert!(position < self.len());
        // SAFETY: the position is in use.
        unsafe { self.key_at(position) }
    }

    /// The position that `key` claims.
    #[inline]
    fn claim(&self, key: usize) -> usize {
        // Clearing no keys changes no claim.
        self.claim_before_clearing(0, key)
    }

    /// Exchanges the keys at two positions.
    #[inline]
    fn swap(&mut self, first: usize, second: usize) {
        let (first_key, second_key) = (self.key(first), self.key(second));
        self.link(first_key, second);
        self.link(second_key, first);
    }

    /// Sorts the keys in place. `swap_values` is told which distinct positions to exchange, so that
    /// the values follow their keys. It must not panic.
    fn sort(&mut self, mut swap_values: impl FnMut(usize, usize)) {
        let len = self.len();
        match self.sort_list() {
            Order::Ascending => return,
            Order::Descending => {
                (0..len / 2).for_each(|position| swap_values(position, len - 1 - position));
                return (0..len).for_each(|position| self.set_claim(self.key(position), position));
            }
            Order::Mixed => {}
        }
        // The list now says where each value belongs, and the claims say where it is. Each lane works
        // on one position until that has its value, and then takes the next position that waits.
        let mut waiting = 0..len;
        let mut lanes = [(); LANES].map(|()| waiting.next());
        while lanes.iter().any(Option::is_some) {
            for lane in &mut lanes {
                let Some(position) = *lane else { continue };
                let key = self.key(position);
                let source = self.claim(key);
                if source == position {
                    *lane = waiting.next();
                    continue;
                }
                // The position that holds the wanted value gets its own value in exchange.
                let other_key = self.key(source);
                let other_source = self.claim(other_key);
                swap_values(source, other_source);
                self.set_claim(other_key, source);
                self.set_claim(key, other_source);
            }
        }
    }
}

/// The order of a list of distinct keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Ascending,
    Descending,
    Mixed,
}

impl Order {
    /// The order that the `keys` had. Unless that is mixed, they ascend afterwards.
    #[inline]
    pub(crate) fn straighten<W: Word>(keys: &mut [W]) -> Self {
        if keys.is_sorted() {
            return Self::Ascending;
        }
        if !keys.is_sorted_by(|left, right| left > right) {
            return Self::Mixed;
        }
        keys.reverse();
        Self::Descending
    }
}

/// The table word that holds `number`.
#[inline]
pub(crate) fn word<W: Word>(number: usize) -> W {
    W::truncate(number as u64)
}

/// The number in a table `word`.
#[inline]
pub(crate) fn number<W: Word>(word: W) -> usize {
    #[cfg(test)]
    LOOKS.set(LOOKS.get() + 1);
    word.low_u64() as usize
}

#[cfg(test)]
std::thread_local! {
    /// How many table words this thread has looked at.
    pub(crate) static LOOKS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}
