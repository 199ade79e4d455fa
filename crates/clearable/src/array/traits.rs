//! The standard traits, by contents alone.

use core::hash::{Hash, Hasher};
use core::ops::ControlFlow::{Break, Continue};
use core::{fmt, slice};

use lazyblocks::blocks::{BlockStore, overlay};

use super::{Array, Entries};

impl<T: Copy + PartialEq, S: BlockStore<T>, R: BlockStore<T>> PartialEq<Array<T, R>>
    for Array<T, S>
{
    fn eq(&self, other: &Array<T, R>) -> bool {
        let len = self.len();
        if len != other.len() {
            return false;
        }
        let mut compared = 0;
        let written_here = overlay(
            &self.store,
            &other.store,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |ours, theirs| {
                compared += ours.len();
                let same = match theirs {
                    // For one block, this is quicker than the call to `memcmp` that slices make.
                    Some(theirs) if ours.len() == S::BLOCK_LEN && size_of::<T>() > 0 => {
                        ours.iter().zip(theirs).fold(true, |same, (a, b)| same & (a == b))
                    }
                    Some(theirs) => ours == theirs,
                    None => ours.iter().all(|entry| *entry == other.fill),
                };
                if same { Continue(()) } else { Break(()) }
            },
        );
        if written_here.is_break() || compared == len {
            return written_here.is_continue();
        }
        let only_there = overlay(&other.store, &self.store, |theirs, ours| {
            let unseen = if ours.is_none() { theirs } else { &[] };
            compared += unseen.len();
            if unseen.iter().all(|entry| self.fill == *entry) { Continue(()) } else { Break(()) }
        });
        only_there.is_continue() && (compared == len || self.fill == other.fill)
    }
}

impl<T: Copy + Eq, S: BlockStore<T>> Eq for Array<T, S> {}

impl<T: Copy + Hash, S: BlockStore<T>> Hash for Array<T, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        if const { size_of::<T>() == 0 || size_of::<T>() > 16 } {
            self.iter().for_each(|entry| entry.hash(state));
        } else {
            self.hash_in_chunks(state);
        }
    }
}

impl<T: Copy + Hash, S: BlockStore<T>> Array<T, S> {
    /// A hasher may tell apart how a slice was cut, so the cuts must not depend on what is present.
    fn hash_in_chunks(&self, state: &mut impl Hasher) {
        const CHUNK: usize = 128;
        let mut buffer = [self.fill; CHUNK];
        for start in (0..self.len()).step_by(CHUNK) {
            let chunk = &mut buffer[..CHUNK.min(self.len() - start)];
            self.copy_to_slice(start, chunk);
            T::hash_slice(chunk, state);
        }
    }
}

impl<T: Copy + fmt::Debug, S: BlockStore<T>> fmt::Debug for Array<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<'a, T: Copy, S: BlockStore<T>> IntoIterator for &'a Array<T, S> {
    type Item = &'a T;
    type IntoIter = Entries<'a, T, S>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Copy, S: BlockStore<T>> IntoIterator for &'a mut Array<T, S> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
