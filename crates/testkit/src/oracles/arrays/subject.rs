//! Any array, of any entry type, as an array of small numbers. The oracle is then compiled once.

use std::hash::Hash;
use std::ops::Range;
use std::slice::GetDisjointMutError;

use clearable::parts::{
    BlockPool, BlockStore, Blocks, Inline, InlineRoots, Memory, OwnedStore, Roots, ScratchPool,
};
use clearable::{Array, Clearable, SparseArray};
use folklore::pool::Tag;
use lightpath::Color;

use super::passes::{hash, listed, take_from_both_ends};
use crate::{expect, expect_items, folded, reach};

/// An entry that stands for a number below 4.
pub trait Entry: Copy + PartialEq + Hash + 'static {
    fn of(number: u8) -> Self;

    fn number(&self) -> u8 {
        (0..4).find(|&number| Self::of(number) == *self).expect("an entry was never written")
    }
}

/// Zeros and ones are what histories look like.
const WORDS: [u64; 4] = [0, u64::MAX, 1, 0x5555_5555_5555_5535];
static TARGETS: [u8; 4] = [1, 2, 3, 4];

#[derive(Clone, Copy, PartialEq, Hash)]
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
    [u64; 40] => |word, _| [word; 40],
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
    fn copy_from_slice(&mut self, start: usize, numbers: &[u8]);
    fn copy_to_vec(&self, range: Range<usize>) -> Vec<u8>;
    fn copy_within(&mut self, source: Range<usize>, start: usize);
    fn rotate(&mut self, indices: [usize; 3]) -> Result<(), GetDisjointMutError>;
    /// Flips the lowest bit of each `chosen` entry, and lists every index that it met.
    fn update_touched(&mut self, chosen: &dyn Fn(usize) -> bool) -> Vec<usize>;
    fn fill(&mut self, number: u8);
    fn make_contiguous(&mut self) -> Vec<u8>;
    /// The entry at `index` by `nth`, and by `nth_back`.
    fn jump(&self, index: usize) -> [Option<u8>; 2];
    fn iterate(&self, range: Range<usize>, ends: u8, expected: &[u8]);
    /// All entries. It also compares the array with an equal one that was written in another way.
    fn entries(&self) -> Vec<u8>;
    fn changed(&self) -> Vec<(usize, u8)>;
    fn changed_sorted(&self) -> Vec<(usize, u8)>;
    fn touched(&self) -> Vec<usize>;
    /// Notes the rare states that the store is in.
    fn observe(&mut self);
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

/// A store whose rare states can be seen.
pub trait Observed {
    /// `last_tag` is its own to keep from call to call.
    fn observe(&self, _last_tag: &mut usize) {}
}

impl<T> Observed for ScratchPool<T> {}

impl<T: Copy, G: Tag> Observed for BlockPool<T, G> {
    fn observe(&self, last_tag: &mut usize) {
        // A table starts at its number of blocks, and only a removal goes back, by no more.
        let is_early = folklore::testing::next_tag(self) < self.len().div_ceil(Self::BLOCK_LEN);
        reach("tags that wrap", is_early && folklore::testing::next_tag(self) + 128 < *last_tag);
        *last_tag = folklore::testing::next_tag(self);
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> Observed for Blocks<T, M, R> {
    fn observe(&self, _: &mut usize) {
        let is_complete = self.len() / Self::BLOCK_LEN >= 512;
        reach("a black root", is_complete && self.roots().color(0) == Color::Black);
    }
}

/// An array, and what it does for a [`Reallocation`].
pub struct Erased<T, S> {
    array: Box<Array<T, S>>,
    reallocate: fn(&mut Box<Array<T, S>>, Reallocation),
    last_tag: usize,
}

impl<T, S> Erased<T, S> {
    pub fn new(array: Array<T, S>, reallocate: fn(&mut Box<Array<T, S>>, Reallocation)) -> Self {
        Self { array: Box::new(array), reallocate, last_tag: 0 }
    }
}

/// For memory inside the array, which moves with it.
pub fn relocate<T: Entry, const BYTES: usize>(
    array: &mut Box<Movable<T, BYTES>>,
    how: Reallocation,
) {
    keep_memory(array, how);
    let moved = std::mem::replace(array, Box::new(inline(T::of(0))));
    let elsewhere = std::hint::black_box(Box::new(*moved));
    let changed = elsewhere.changed().count();
    **array = *elsewhere;
    expect!(array.changed().count(), changed);
}

pub type Movable<T, const BYTES: usize> = Clearable<T, Inline<T, BYTES>, InlineRoots<2>>;

pub fn inline<T: Entry, const BYTES: usize>(fill: T) -> Movable<T, BYTES> {
    Clearable::from_parts(Inline::new(), InlineRoots::new(), fill)
}

/// For borrowed memory.
pub fn keep_memory<T: Entry, S: BlockStore<T>>(array: &mut Box<Array<T, S>>, how: Reallocation) {
    if let Reallocation::Renew(_) = how {
        array.clear();
    }
}

pub fn reallocate<T: Entry, S: OwnedStore<Entry = T>>(
    array: &mut Box<Array<T, S>>,
    how: Reallocation,
) {
    let array = &mut **array;
    match how {
        Reallocation::Resize(len) => array.resize(len),
        Reallocation::Grow(len) => array.grow(len),
        Reallocation::ShrinkToFit => array.shrink_to_fit(),
        Reallocation::Renew(len) => {
            let fill = *array.fill_value();
            *array = Array::<T, S>::new(0, fill);
            // Its padding and its niche end up in the slots of a scratch array.
            let mut other = clearable::scratch::Array::new(len / 3 + 1, (0_u8, None::<char>));
            expect!(other.replace(len / 3, (1, Some('x'))), (0, None));
            drop(other);
            *array = Array::<T, S>::new(len, fill);
        }
        Reallocation::Clone => {
            let copy = array.clone();
            assert!(copy == *array, "a copy differs");
            if let Some(last) = copy.iter().last() {
                array[copy.len() - 1] = T::of(last.number() ^ 1);
                assert!(copy != *array, "a copy shares a change");
            }
            array.clone_from(&copy);
        }
    }
}

impl<T: Entry, S: BlockStore<T> + Observed> Subject for Erased<T, S> {
    fn len(&self) -> usize {
        self.array.len()
    }
    fn get(&self, index: usize) -> Option<u8> {
        self.array.get(index).map(T::number)
    }
    fn replace(&mut self, index: usize, number: u8) -> Option<u8> {
        Some(std::mem::replace(self.array.get_mut(index)?, T::of(number)).number())
    }
    fn swap(&mut self, first: usize, second: usize) {
        self.array.swap(first, second);
    }
    fn reset(&mut self, range: Range<usize>) {
        self.array.reset(range);
    }
    fn fill_range(&mut self, range: Range<usize>, number: u8) {
        self.array.fill_range(range, T::of(number));
    }
    fn copy_from_slice(&mut self, start: usize, numbers: &[u8]) {
        self.array.copy_from_slice(start, &Vec::from_iter(numbers.iter().copied().map(T::of)));
    }
    fn copy_to_vec(&self, range: Range<usize>) -> Vec<u8> {
        let mut entries = vec![T::of(3); range.len()];
        self.array.copy_to_slice(range.start, &mut entries);
        entries.iter().map(T::number).collect()
    }
    fn copy_within(&mut self, source: Range<usize>, start: usize) {
        self.array.copy_within(source, start);
    }
    fn rotate(&mut self, indices: [usize; 3]) -> Result<(), GetDisjointMutError> {
        let [first, second, third] = self.array.get_disjoint_mut(indices)?;
        (*first, *second, *third) = (*second, *third, *first);
        Ok(())
    }
    fn update_touched(&mut self, chosen: &dyn Fn(usize) -> bool) -> Vec<usize> {
        let mut visited = Vec::new();
        self.array.update_touched(|index, entry| {
            *entry = T::of(entry.number() ^ u8::from(chosen(index)));
            visited.push(index);
        });
        visited
    }
    fn fill(&mut self, number: u8) {
        self.array.fill(T::of(number));
    }
    fn make_contiguous(&mut self) -> Vec<u8> {
        self.array.make_contiguous().iter().map(T::number).collect()
    }
    fn jump(&self, index: usize) -> [Option<u8>; 2] {
        let found =
            [self.array.iter().nth(index), self.array.iter().nth_back(self.len() - 1 - index)];
        found.map(|entry| entry.map(T::number))
    }
    fn iterate(&self, range: Range<usize>, ends: u8, expected: &[u8]) {
        let mut entries = self.array.iter();
        range.start.checked_sub(1).and_then(|last| entries.nth(last));
        (self.len() - range.end).checked_sub(1).and_then(|last| entries.nth_back(last));
        take_from_both_ends(&mut entries.clone().map(T::number), ends, range.len() + 1, expected);
        let rest =
            take_from_both_ends(&mut entries.by_ref().map(T::number), ends, ends.into(), expected);
        expect_items("fold", folded(entries.clone().map(T::number)), rest.iter().copied());
        expect_items("rfold", folded(entries.map(T::number).rev()), rest.iter().rev().copied());
    }
    fn entries(&self) -> Vec<u8> {
        let entries = self.array.to_vec();
        let numbers = Vec::from_iter(entries.iter().map(T::number));
        expect_items("iter", self.array.iter().map(T::number), numbers.iter().copied());

        let other_fill = T::of(self.array.fill_value().number() ^ 1);
        let mut twin = SparseArray::from_entries(&entries, other_fill);
        expect!([twin == *self.array, *self.array == twin], [true; 2], "equal arrays");
        assert!(hash(&twin) == hash(&self.array), "an equal array hashes differently");
        if let Some(middle) = twin.get_mut(entries.len() / 2) {
            *middle = T::of(middle.number() ^ 2);
            expect!([twin == *self.array, *self.array == twin], [false; 2], "unequal arrays");
        }
        numbers
    }
    fn changed(&self) -> Vec<(usize, u8)> {
        listed(self.array.changed().map(|(index, entry)| (index, entry.number())))
    }
    fn changed_sorted(&self) -> Vec<(usize, u8)> {
        listed(self.array.changed_sorted().map(|(index, entry)| (index, entry.number())))
    }
    fn observe(&mut self) {
        self.array.store().observe(&mut self.last_tag);
    }
    fn touched(&self) -> Vec<usize> {
        listed(self.array.touched().map(|(index, _)| index))
    }
    fn reallocate(&mut self, how: Reallocation) {
        (self.reallocate)(&mut self.array, how);
    }
}
