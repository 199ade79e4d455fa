//! Many lines of a store at once: counting their members, and keeping empty ones absent.

use core::ops::Range;

use super::counting::{self, with_fast_counts};
use super::line::{self, WORDS};
use crate::blocks::{Block, BlockStore, Reach, Stretch};

/// The most words that are asked for at once where a removal may end the stretch early. A store may
/// spend time on each of them.
const LOOKAHEAD: usize = 64 * WORDS;

/// Whether one of the lines of `words` has no member.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn has_empty_line(words: &[u64]) -> bool {
    leading(words, Kind::Occupied) < words.len()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Empty,
    Occupied,
}

/// The number of words in the lines of that `kind` with which `words` starts.
#[cfg_attr(not(debug_assertions), inline(always))]
fn leading(words: &[u64], kind: Kind) -> usize {
    let (lines, rest) = words.as_chunks::<WORDS>();
    for (number, line) in lines.iter().enumerate() {
        if line::is_empty(line) != (kind == Kind::Empty) {
            return number * WORDS;
        }
    }
    let rest_is_alike = rest.is_empty() || line::is_empty(rest) == (kind == Kind::Empty);
    if rest_is_alike { words.len() } else { words.len() - rest.len() }
}

/// Writes the lines of `run` that have members to `store`, where they are absent and in bounds.
#[inline]
pub(super) fn write_lines(store: &mut impl BlockStore<u64>, run: Block<'_, u64>) {
    match <&[u64; WORDS]>::try_from(run.entries) {
        Ok(words) if line::is_empty(words) => {}
        Ok(words) => store.write_blocks(run.start, words),
        Err(_) => write_run(store, run),
    }
}

#[inline(never)]
fn write_run(store: &mut impl BlockStore<u64>, run: Block<'_, u64>) {
    let Block { mut start, mut entries } = run;
    while !entries.is_empty() {
        let empty = leading(entries, Kind::Empty);
        let occupied = leading(&entries[empty..], Kind::Occupied);
        let (written, rest) = entries[empty..].split_at(occupied);
        let (whole, short) = written.split_at(occupied - occupied % WORDS);
        if !whole.is_empty() {
            store.write_blocks(start + empty, whole);
        }
        for (index, &word) in (start + empty + whole.len()..).zip(short) {
            *store.open(index, &0, Reach::Block).expect("the word is in bounds").entry = word;
        }
        start += empty + occupied;
        entries = rest;
    }
}

/// Makes absent the lines without members that meet `words`, which starts on a line. Neighbours go
/// in one removal.
pub(super) fn remove_empty_lines(store: &mut impl BlockStore<u64>, words: Range<usize>) {
    let (mut start, end) = (words.start, words.end.next_multiple_of(WORDS).min(store.len()));
    while start < end {
        match store.long_stretch(start..end.min(start + LOOKAHEAD)) {
            Stretch::Absent(count) => start += count,
            Stretch::Present(words) => {
                let words = &words[..words.len().min(end - start)];
                let occupied = with_fast_counts(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    || leading(words, Kind::Occupied),
                );
                let empty = leading(&words[occupied..], Kind::Empty);
                start += occupied + empty;
                if empty > 0 {
                    store.remove(start - empty..start);
                }
            }
        }
    }
}

/// The number of set bits of `store` in `range`, which is in bounds. It takes one access for each
/// stretch up to the first absent line, and from there one search for each present line.
pub(super) fn count_members(store: &impl BlockStore<u64>, range: Range<usize>) -> usize {
    if range.is_empty() {
        return 0;
    }
    let (first, last) = (range.start / 64, (range.end - 1) / 64);
    let (mut index, mut members) = (first, 0);
    with_fast_counts(
        #[cfg_attr(not(debug_assertions), inline(always))]
        || {
            while index <= last
                && let Stretch::Present(words) = store.stretch(index)
            {
                let words = &words[..words.len().min(last + 1 - index)];
                members += counting::count_shared(words, words);
                if index == first {
                    members -= (words[0] & !(u64::MAX << (range.start % 64))).count_ones() as usize;
                }
                index += words.len();
                if index > last {
                    let beyond = !(u64::MAX >> (63 - (range.end - 1) % 64));
                    members -= (words[words.len() - 1] & beyond).count_ones() as usize;
                }
            }
        },
    );
    if index <= last {
        members += super::members(store, range.start.max(64 * index)..range.end).count();
    }
    members
}
