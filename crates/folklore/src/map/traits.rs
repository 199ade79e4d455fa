//! The standard traits of every map.

use core::fmt;
use core::ops::{Index, IndexMut};

use lazyblocks::plumbing::out_of_bounds;

use super::Map;
use crate::Memory;

#[cold]
#[track_caller]
fn missing(key: usize, universe: usize) -> ! {
    if key >= universe {
        out_of_bounds(key, universe)
    }
    panic!("no entry found for key {key}")
}

/// The value of a key. It panics if the key is absent or outside the universe.
impl<T: Copy, M: Memory<T>, S> Index<usize> for Map<T, M, S> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, key: usize) -> &T {
        let Some(value) = self.get(key) else { missing(key, self.universe()) };
        value
    }
}

/// It panics as reading does, and inserts nothing.
impl<T: Copy, M: Memory<T>, S> IndexMut<usize> for Map<T, M, S> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, key: usize) -> &mut T {
        let universe = self.universe();
        let Some(value) = self.get_mut(key) else { missing(key, universe) };
        value
    }
}

/// Inserts each pair, and panics at the first key outside the universe.
impl<T: Copy, M: Memory<T>, S> Extend<(usize, T)> for Map<T, M, S> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = (usize, T)>>(&mut self, pairs: I) {
        for (key, value) in pairs {
            self.insert(key, value);
        }
    }
}

/// Inserts a copy of each pair, so that one map can extend another.
impl<'a, T: Copy, M: Memory<T>, S> Extend<(usize, &'a T)> for Map<T, M, S> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = (usize, &'a T)>>(&mut self, pairs: I) {
        self.extend(pairs.into_iter().map(|(key, &value)| (key, value)));
    }
}

/// Maps are equal if they hold the same pairs, in any order.
impl<T: Copy + PartialEq, M: Memory<T>, S> PartialEq for Map<T, M, S> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl<T: Copy + Eq, M: Memory<T>, S> Eq for Map<T, M, S> {}

/// Prints the pairs by ascending key. A map on the heap sorts a list of them, in O(len log len). A map in
/// borrowed memory allocates nothing, and takes O(universe).
impl<T: Copy + fmt::Debug, M: Memory<T>, S> fmt::Debug for Map<T, M, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "alloc")]
        if M::IS_ON_THE_HEAP {
            let mut pairs = alloc::vec::Vec::from_iter(self);
            pairs.sort_unstable_by_key(|&(key, _)| key);
            return f.debug_map().entries(pairs).finish();
        }
        let pairs = (0..self.universe()).filter_map(|key| Some((key, self.get(key)?)));
        f.debug_map().entries(pairs).finish()
    }
}

#[cfg(all(test, feature = "alloc"))]
#[test]
fn printing_looks_only_at_the_pairs() {
    use crate::key_table::LOOKS;

    let mut map = crate::SparseMap::new(1 << 20);
    map.extend([(700, 'a'), (3, 'b')]);
    LOOKS.set(0);
    assert_eq!(std::format!("{map:?}"), "{3: 'b', 700: 'a'}");
    assert!(LOOKS.get() <= 2);
}
