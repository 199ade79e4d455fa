//! Any array, of any entry type, as an array of small numbers. The oracle is then compiled once.

use std::ops::Range;
use std::slice::GetDisjointMutError;

use clearable::Array;
use clearable::parts::{BlockStore, OwnedStore};

/// An entry that stands for a number below 4.
pub trait Entry: Copy + PartialEq + 'static {
    fn of(number: u8) -> Self;

    fn number(&self) -> u8 {
        (0..4).find(|&number| Self::of(number) == *self).expect("an entry was never written")
    }
}

/// Zeros and ones are what histories look like.
const WORDS: [u64; 4] = [0, u64::MAX, 1, 0x5555_5555_5555_5535];
static TARGETS: [u8; 4] = [1, 2, 3, 4];

#[derive(Clone, Copy, PartialEq)]
#[repr(align(128))]
pub struct OverAligned(u64);

/// It has padding, and bit patterns that are not valid.
pub type Padded = (bool, char, u16, u32);

macro_rules! entries {
    ($($entry:ty => $of:expr,)*) => {$(
        impl Entry for $entry {
            fn of(number: u8) -> Self {
                $of(WORDS[usize::from(number)], number)
            }
        }
    )*};
}

entries! {
    u8 => |word, _| word as u8,
    u64 => |word, _| word,
    [u8; 3] => |word, _| [word as u8; 3],
    [u64; 4] => |word, _| [word; 4],
    Padded => |word, number| (number == 1, char::from(number), word as u16, 7),
    OverAligned => |word, _| OverAligned(word),
    &'static u8 => |_, number| &TARGETS[usize::from(number)],
}

pub trait Subject {
    fn len(&self) -> usize;
    fn get(&self, index: usize) -> Option<u8>;
    fn replace(&mut self, index: usize, number: u8) -> Option<u8>;
    fn swap(&mut self, first: usize, second: usize);
    fn reset(&mut self, range: Range<usize>);
    fn fill_range(&mut self, range: Range<usize>, number: u8);
    fn rotate(&mut self, indices: [usize; 3]) -> Result<(), GetDisjointMutError>;
    /// Flips the lowest bit of each `chosen` entry, and lists every index that it met.
    fn update_touched(&mut self, chosen: &dyn Fn(usize) -> bool) -> Vec<usize>;
    fn fill(&mut self, number: u8);
    fn make_contiguous(&mut self) -> Vec<u8>;
    /// The entry at `index` by `nth`, and by `nth_back`.
    fn jump(&self, index: usize) -> [Option<u8>; 2];
    fn entries(&self) -> Vec<u8>;
    fn changed(&self) -> Vec<(usize, u8)>;
    fn touched(&self) -> Vec<usize>;
    fn reallocate(&mut self, how: Reallocation);
}

#[derive(Clone, Copy)]
pub enum Reallocation {
    Resize(usize),
    Grow(usize),
    Clone,
    ShrinkToFit,
    Renew(usize),
}

/// An array, and what it does for a [`Reallocation`].
pub struct Erased<T, S>(pub Array<T, S>, pub fn(&mut Array<T, S>, Reallocation));

/// For borrowed memory.
pub fn keep_memory<T: Entry, S: BlockStore<T>>(array: &mut Array<T, S>, how: Reallocation) {
    if let Reallocation::Renew(_) = how {
        array.clear();
    }
}

pub fn reallocate<T: Entry, S: OwnedStore<Entry = T>>(array: &mut Array<T, S>, how: Reallocation) {
    match how {
        Reallocation::Resize(len) => array.resize(len),
        Reallocation::Grow(len) => array.grow(len),
        Reallocation::ShrinkToFit => array.shrink_to_fit(),
        Reallocation::Renew(len) => {
            let fill = *array.fill_value();
            *array = Array::<T, S>::new(0, fill);
            // Its padding and its niche end up in the slots of a scratch array.
            let mut other = clearable::scratch::Array::new(len / 3 + 1, (0_u8, None::<char>));
            assert_eq!(other.replace(len / 3, (1, Some('x'))), (0, None));
            drop(other);
            *array = Array::<T, S>::new(len, fill);
        }
        Reallocation::Clone => {
            let copy = array.clone();
            assert!(copy == *array);
            if let Some(last) = copy.iter().last() {
                array[copy.len() - 1] = T::of(last.number() ^ 1);
                assert!(copy != *array);
            }
            array.clone_from(&copy);
        }
    }
}

impl<T: Entry, S: BlockStore<T>> Subject for Erased<T, S> {
    fn len(&self) -> usize {
        self.0.len()
    }
    fn get(&self, index: usize) -> Option<u8> {
        self.0.get(index).map(T::number)
    }
    fn replace(&mut self, index: usize, number: u8) -> Option<u8> {
        Some(std::mem::replace(self.0.get_mut(index)?, T::of(number)).number())
    }
    fn swap(&mut self, first: usize, second: usize) {
        self.0.swap(first, second);
    }
    fn reset(&mut self, range: Range<usize>) {
        self.0.reset(range);
    }
    fn fill_range(&mut self, range: Range<usize>, number: u8) {
        self.0.fill_range(range, T::of(number));
    }
    fn rotate(&mut self, indices: [usize; 3]) -> Result<(), GetDisjointMutError> {
        let [first, second, third] = self.0.get_disjoint_mut(indices)?;
        (*first, *second, *third) = (*second, *third, *first);
        Ok(())
    }
    fn update_touched(&mut self, chosen: &dyn Fn(usize) -> bool) -> Vec<usize> {
        let mut visited = Vec::new();
        self.0.update_touched(|index, entry| {
            *entry = T::of(entry.number() ^ u8::from(chosen(index)));
            visited.push(index);
        });
        visited
    }
    fn fill(&mut self, number: u8) {
        self.0.fill(T::of(number));
    }
    fn make_contiguous(&mut self) -> Vec<u8> {
        self.0.make_contiguous().iter().map(T::number).collect()
    }
    fn jump(&self, index: usize) -> [Option<u8>; 2] {
        let found = [self.0.iter().nth(index), self.0.iter().nth_back(self.len() - 1 - index)];
        found.map(|entry| entry.map(T::number))
    }
    fn entries(&self) -> Vec<u8> {
        let entries = self.0.to_vec();
        assert!(self.0.iter().eq(&entries));
        entries.iter().map(T::number).collect()
    }
    fn changed(&self) -> Vec<(usize, u8)> {
        self.0.changed().map(|(index, entry)| (index, entry.number())).collect()
    }
    fn touched(&self) -> Vec<usize> {
        self.0.touched().map(|(index, _)| index).collect()
    }
    fn reallocate(&mut self, how: Reallocation) {
        (self.1)(&mut self.0, how);
    }
}
