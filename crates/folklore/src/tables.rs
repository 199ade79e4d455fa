//! The method itself, apart from where its tables live.

/// The number that an index gets at its first write: 0 for the first index written, 1 for the next,
/// and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub usize);

/// The counter and the two tables of the folklore method. The tables may start with any contents;
/// setting the counter to zero clears the whole.
///
/// ```
/// use folklore::{Code, Tables, TablesMut};
///
/// struct Tiny { count: u8, codes: [u8; 4], indices: [u8; 4] }
///
/// impl Tables for Tiny {
///     fn count(&self) -> usize { self.count.into() }
///     fn claimed_code(&self, index: usize) -> Code { Code(self.codes[index].into()) }
///     fn owner(&self, code: Code) -> usize { self.indices[code.0].into() }
/// }
/// impl TablesMut for Tiny {
///     fn set_count(&mut self, count: usize) { self.count = count as u8 }
///     fn link(&mut self, index: usize, code: Code) {
///         (self.codes[index], self.indices[code.0]) = (code.0 as u8, index as u8);
///     }
/// }
///
/// let mut dirty = Tiny { count: 0, codes: [0, 9, 0, 2], indices: [1; 4] };
/// assert_eq!(dirty.assign(2), Code(0));
/// assert_eq!((dirty.code(2), dirty.code(0)), (Some(Code(0)), None));
/// ```
pub trait Tables {
    /// How many codes have been handed out.
    fn count(&self) -> usize;

    /// What the first table holds for `index`. It may be garbage.
    fn claimed_code(&self, index: usize) -> Code;

    /// What the second table holds for `code`, which is below [`count`](Self::count).
    fn owner(&self, code: Code) -> usize;

    /// The code of `index`, if it has one. At most three reads.
    #[inline]
    fn code(&self, index: usize) -> Option<Code> {
        let code = self.claimed_code(index);
        // Garbage may name a code that is in use, but then that code has another owner.
        if code.0 < self.count() && self.owner(code) == index { Some(code) } else { None }
    }
}

/// [`Tables`] that can hand out codes.
pub trait TablesMut: Tables {
    /// Stores the counter.
    fn set_count(&mut self, count: usize);

    /// Stores `code` for `index` in the first table and `index` for `code` in the second.
    fn link(&mut self, index: usize, code: Code);

    /// Gives the next code to `index`, which must have none. One read and three writes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn assign(&mut self, index: usize) -> Code {
        let code = Code(self.count());
        self.link(index, code);
        self.set_count(code.0 + 1);
        code
    }
}
