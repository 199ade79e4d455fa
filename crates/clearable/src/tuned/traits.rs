//! The standard traits, by contents alone.

use core::hash::{Hash, Hasher};
use core::{fmt, slice};

use lightpath::blocks::{Memory, Roots};

use super::{Clearable, Iter};

impl<T, M, R, N, S> PartialEq<Clearable<T, N, S>> for Clearable<T, M, R>
where
    T: Copy + PartialEq,
    M: Memory<T>,
    N: Memory<T>,
    R: Roots,
    S: Roots,
{
    fn eq(&self, other: &Clearable<T, N, S>) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<T: Copy + Eq, M: Memory<T>, R: Roots> Eq for Clearable<T, M, R> {}

impl<T: Copy + Hash, M: Memory<T>, R: Roots> Hash for Clearable<T, M, R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        // One call for each entry: a hasher may tell apart how a slice was cut.
        self.iter().for_each(|entry| entry.hash(state));
    }
}

impl<T: Copy + fmt::Debug, M: Memory<T>, R: Roots> fmt::Debug for Clearable<T, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<'a, T: Copy, M: Memory<T>, R: Roots> IntoIterator for &'a Clearable<T, M, R> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T, M, R>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Copy, M: Memory<T>, R: Roots> IntoIterator for &'a mut Clearable<T, M, R> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
