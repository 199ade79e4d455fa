//! The paper's Theorem 1, with exactly its use of memory.
//!
//! An array of n words of w bits takes at most n·w + ⌈n·(t/2w)^t⌉ bits, initializes in O(1), and is
//! read and written in O(t). Its whole state is the caller's `memory` and one bit, the `flag`. Even
//! n and t are hidden in the words, so a copy of the words and the flag is a working array. A t
//! above w acts as w.
//!
//! ```
//! use clearable::theorem::{init, read, words_needed, write};
//!
//! let (n, t) = (1_000, 3);
//! let mut memory = vec![0xBAD_u32; words_needed::<u32>(n, t)?];
//! assert_eq!(memory.len(), n); // The flag is the only extra bit.
//!
//! let mut flag = init(&mut memory, n, t)?;
//! write(&mut memory, &mut flag, 500, 42);
//! assert_eq!((read(&memory, flag, 499), read(&memory, flag, 500)), (0, 42));
//!
//! (0..n).for_each(|i| write(&mut memory, &mut flag, i, i as u32));
//! assert!(!flag && memory.iter().copied().eq(0..1_000)); // All black: a plain array.
//! # Ok::<(), clearable::Error>(())
//! ```
//!
//! The memory layout is stable across releases; `docs/paper.md` in the repository draws it. Memory
//! that `init` did not prepare, or that was damaged since, gives wrong values or a panic, never
//! undefined behaviour or a hang.
#![forbid(unsafe_code)]

mod access;
#[doc(hidden)]
pub mod counted;
mod dispatch;
mod few_roots;
mod forest;
mod geometry;
mod many_roots;
mod ram;
mod root_bits;
mod segment;
mod single_tree;
mod space;
#[cfg(feature = "alloc")]
mod stretches;
#[cfg(feature = "alloc")]
pub(crate) mod word_array;
mod written;

pub use lightpath::{Color, Violation};
pub use single_tree::SingleTree;
pub use space::{least_t, redundancy_bits, redundancy_bound, words_needed};
pub use written::{Written, written};

use self::forest::Forest;
use self::geometry::Geometry;
use crate::Error;

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
}

/// A word of the theorem's RAM: `u8`, `u16`, `u32` or `u64`. This trait is sealed.
pub trait Word: wordram::Word + sealed::Sealed {}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl sealed::Sealed for $word {}
        impl Word for $word {}
    )*};
}

words!(u8, u16, u32, u64);

/// The three forms that an array takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Representation {
    /// The memory is the plain array, and the flag is `false`.
    AllBlack,
    /// Fewer than 2w trees. The header hides in the first large word, and the flag is the only extra bit.
    FewRoots,
    /// At least 2w trees. The header and the folklore tables for the root bits come before the data.
    ManyRoots,
}

/// Makes `memory` an array of `n` zeros, whatever it held, and returns the flag.
///
/// It writes at most 27 words and reads none. Words past [`words_needed`] are never touched.
///
/// # Errors
/// If `t` is zero, `n` is 2^w or more, or `memory` is too short. The memory is unchanged then.
pub fn init<W: Word>(memory: &mut [W], n: usize, t: usize) -> Result<bool, Error> {
    let forest = Forest::new(Geometry::new(n, t)?);
    let (needed, given) = (forest.words()?, memory.len());
    if given < needed {
        return Err(Error::MemoryTooShort { needed, given });
    }
    Ok(forest.init(memory))
}

/// Entry `index`. It touches O(t) words.
///
/// # Panics
/// If `index` is n or more. The all-black representation does not store n, so it panics only for an
/// index past `memory`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub fn read<W: Word>(memory: &[W], flag: bool, index: usize) -> W {
    if flag { dispatch::read(memory, index) } else { memory[index] }
}

/// Sets entry `index` to `value`. It touches O(t) words.
///
/// With few roots, `flag` turns `false` at the latest when every entry has been written.
///
/// # Panics
/// As [`read`] does. Nothing changes then.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub fn write<W: Word>(memory: &mut [W], flag: &mut bool, index: usize, value: W) {
    if *flag {
        *flag = dispatch::write(memory, index, value);
    } else {
        memory[index] = value;
    }
}

/// The form that the array has now. O(1).
///
/// # Panics
/// If the header is damaged.
///
/// ```
/// use clearable::theorem::{Representation, init, representation};
///
/// let mut memory = [0_u8; 100];
/// let flag = init(&mut memory, 100, 1)?;
/// assert_eq!(representation(&memory, flag), Representation::FewRoots);
/// # Ok::<(), clearable::Error>(())
/// ```
pub fn representation<W: Word>(memory: &[W], flag: bool) -> Representation {
    if !flag {
        Representation::AllBlack
    } else if Forest::open(memory).has_few_roots() {
        Representation::FewRoots
    } else {
        Representation::ManyRoots
    }
}

/// Checks the invariants of every tree. O(n).
///
/// # Errors
/// Names the first broken rule. Damage to values cannot be seen.
///
/// # Panics
/// If the header or the root bits are damaged.
///
/// ```
/// use clearable::theorem::{check, init, write};
///
/// let mut memory = [0_u8; 100];
/// let mut flag = init(&mut memory, 100, 1)?;
/// write(&mut memory, &mut flag, 50, 1);
/// assert!(check(&memory, flag).is_ok());
/// memory[6..22].fill(0); // the history
/// assert!(check(&memory, flag).is_err());
/// # Ok::<(), clearable::Error>(())
/// ```
pub fn check<W: Word>(memory: &[W], flag: bool) -> Result<(), Violation> {
    // All-black memory is a plain array, which no contents can break.
    if !flag {
        return Ok(());
    }
    let forest = Forest::open(memory);
    (0..forest.geometry.trees()).try_for_each(|tree| forest.tree(memory, tree).check())
}
