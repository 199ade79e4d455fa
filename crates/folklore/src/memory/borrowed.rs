//! The caller's memory.

use core::fmt;
use core::marker::PhantomData;
use core::ptr::NonNull;

use wordram::Word;

use super::Parts;
use super::two_tables::TwoTables;
use crate::Error;

/// The caller's memory, with table words of type `W`.
pub struct Borrowed<'a, T, W> {
    cells: NonNull<T>,
    tables: TwoTables<&'a mut [W]>,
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
        let tables = TwoTables::new(codes, owners);
        Ok(Self { cells: NonNull::from(values).cast(), tables, values: PhantomData })
    }
}

// SAFETY: the cells are an exclusive slice with one entry for each key, and the count starts at zero.
unsafe impl<'a, T, W: Word> Parts<T> for Borrowed<'a, T, W> {
    type Keys = TwoTables<&'a mut [W]>;

    #[inline]
    fn capacity(&self) -> usize {
        self.tables.capacity()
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
        f.debug_struct("Borrowed").field("len", &self.tables.capacity()).finish_non_exhaustive()
    }
}
