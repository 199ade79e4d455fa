//! Checks that the ways to pass over an array agree.

use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::{expect, expect_items, folded};

/// Takes that many `steps` from the ends that the bits of `ends` say, and returns what should remain.
pub(super) fn take_from_both_ends<'a>(
    numbers: &mut dyn DoubleEndedIterator<Item = u8>,
    ends: u8,
    steps: usize,
    expected: &'a [u8],
) -> &'a [u8] {
    let mut expected = expected.iter();
    for step in 0..steps {
        match ends >> (step % 8) & 1 {
            0 => expect!(numbers.next(), expected.next().copied()),
            _ => expect!(numbers.next_back(), expected.next_back().copied()),
        }
        expect!(numbers.size_hint(), expected.size_hint());
    }
    expected.as_slice()
}

/// The items by `next`. A `fold` after one step must give the same.
pub(super) fn listed<T: PartialEq + Debug + Copy>(
    mut items: impl Iterator<Item = T> + Clone,
) -> Vec<T> {
    let mut stepping = items.clone();
    let by_steps = Vec::from_iter(std::iter::from_fn(|| stepping.next()));
    items.next();
    expect_items("fold", folded(items), by_steps.iter().skip(1).copied());
    by_steps
}

/// A hash that also depends on how the bytes were cut into calls, as some hashers' do.
pub(super) fn hash(value: &impl Hash) -> u64 {
    struct Cuts(DefaultHasher);

    impl Hasher for Cuts {
        fn write(&mut self, bytes: &[u8]) {
            self.0.write_usize(bytes.len());
            self.0.write(bytes);
        }
        fn finish(&self) -> u64 {
            self.0.finish()
        }
    }

    let mut hasher = Cuts(DefaultHasher::new());
    value.hash(&mut hasher);
    hasher.finish()
}
