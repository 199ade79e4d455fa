//! The caller's memory. Its tables may hold any garbage, so a lookup checks the owner of a code.

use core::fmt;
use core::hint::select_unpredictable;
use core::marker::PhantomData;
use core::ptr::NonNull;

use wordram::Word;

use super::Parts;
use crate::key_table::{KeyTable, number, word};
use crate::{Code, Error, Tables, TablesMut};

/// The caller's memory, with table words of type `W`.
pub struct Borrowed<'a, T, W> {
    cells: NonNull<T>,
    tables: TwoTables<'a, W>,
    values: PhantomData<&'a mut [T]>,
}

// SAFETY: it stands for two exclusive slices.
unsafe impl<T: Send, W: Send> Send for Borrowed<'_, T, W> {}
// SAFETY: as for `Send`.
unsafe impl<T: Sync, W: Sync> Sync for Borrowed<'_, T, W> {}

impl<'a, T, W: Word> Borrowed<'a, T, W> {
    pub(crate) fn new(values: &'a mut [T], tables: &'a mut [W]) -> Result<Self, Error> {
        let len = values.len();
        if tables.len() / 2 < len {
            return Err(Error::TablesTooShort { len, given: tables.len() });
        }
        if len.saturating_sub(1) as u128 > W::MAX.into() {
            return Err(Error::TablesTooNarrow { len, bits: W::BITS });
        }
        let (codes, owners) = tables[..2 * len].split_at_mut(len);
        let tables = TwoTables { codes, owners, count: 0 };
        Ok(Self { cells: NonNull::from(values).cast(), tables, values: PhantomData })
    }
}

// SAFETY: the cells are an exclusive slice with one entry for each code, and the count starts at zero.
unsafe impl<'a, T, W: Word> Parts<T> for Borrowed<'a, T, W> {
    type Keys = TwoTables<'a, W>;

    #[inline]
    fn capacity(&self) -> usize {
        self.tables.codes.len()
    }

    #[inline]
    fn cells(&self) -> NonNull<T> {
        self.cells
    }

    #[inline]
    fn keys(&self) -> &Self::Keys {
        &self.tables
    }

    #[inline]
    fn keys_mut(&mut self) -> &mut Self::Keys {
        &mut self.tables
    }
}

impl<T, W> fmt::Debug for Borrowed<'_, T, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Borrowed").field("len", &self.tables.codes.len()).finish_non_exhaustive()
    }
}

/// The tables of the textbook's method. The code of a key is its position in the map.
#[derive(Debug)]
pub struct TwoTables<'a, W> {
    codes: &'a mut [W],
    owners: &'a mut [W],
    count: usize,
}

impl<W: Word> Tables for TwoTables<'_, W> {
    #[inline]
    fn count(&self) -> usize {
        self.count
    }

    #[inline]
    fn claimed_code(&self, index: usize) -> Code {
        Code(number(self.codes[index]))
    }

    #[inline]
    fn owner(&self, code: Code) -> usize {
        number(self.owners[code.0])
    }

    /// The processor cannot predict whether a stale code is in use again, so this does not branch on
    /// it. An unused code is replaced by code 0. That is safe, because the owner of code 0 claims code
    /// 0, and so is a different key.
    #[inline]
    fn code(&self, index: usize) -> Option<Code> {
        let claimed = self.claimed_code(index);
        let code = select_unpredictable(claimed.0 < self.count, claimed, Code(0));
        if self.count > 0 && self.owner(code) == index { Some(code) } else { None }
    }
}

impl<W: Word> TablesMut for TwoTables<'_, W> {
    #[inline]
    fn set_count(&mut self, count: usize) {
        self.count = count;
    }

    #[inline]
    fn link(&mut self, index: usize, code: Code) {
        self.codes[index] = word(code.0);
        self.owners[code.0] = word(index);
    }
}

// SAFETY: `code` returns only codes below the count, and of these methods only `push` raises that.
unsafe impl<W: Word> KeyTable for TwoTables<'_, W> {
    #[inline]
    fn len(&self) -> usize {
        self.count
    }

    #[inline]
    fn find(&self, key: usize) -> Option<usize> {
        if key < self.codes.len() { Some(self.code(key)?.0) } else { None }
    }

    #[inline]
    fn claim(&self, key: usize, _: usize) -> usize {
        self.claimed_code(key).0
    }

    #[inline]
    unsafe fn key_at(&self, position: usize) -> usize {
        self.owner(Code(position))
    }

    #[inline]
    unsafe fn push(&mut self, key: usize) -> usize {
        self.assign(key).0
    }

    #[inline]
    fn link(&mut self, key: usize, position: usize) {
        TablesMut::link(self, key, Code(position));
    }

    fn sort_list(&mut self) {
        self.owners[..self.count].sort_unstable();
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        self.count = self.count.min(len);
    }

    #[inline]
    fn clear(&mut self) {
        self.count = 0;
    }
}
