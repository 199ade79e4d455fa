//! Uninitialized heap memory that starts on a cache line.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;
use core::{fmt, slice};

use super::LINE;
use super::allocation::Allocation;
use crate::Error;

/// Uninitialized heap memory for entries of type `T`, aligned to a cache line.
///
/// ```
/// let mut buffer = lazyblocks::memory::Buffer::<u32>::try_new(1_000)?;
/// buffer[999].write(7);
/// assert!((4_000..4_064).contains(&buffer.allocation_size()));
/// # Ok::<(), lazyblocks::Error>(())
/// ```
pub struct Buffer<T> {
    /// The allocation has room for `len` entries here. Dangling if they take no bytes.
    first: NonNull<MaybeUninit<T>>,
    len: usize,
    allocation: Allocation,
}

// SAFETY: a buffer owns its entries alone, as a `Vec<T>` does.
unsafe impl<T: Send> Send for Buffer<T> {}
// SAFETY: a shared buffer gives only shared access to its entries.
unsafe impl<T: Sync> Sync for Buffer<T> {}

impl<T> Buffer<T> {
    /// Whether a resize is a plain reallocation, which the system allocator can do for a large one
    /// without touching it. If this is `false`, it always copies. Any allocator may copy anyway.
    pub const RESIZES_LAZILY: bool = align_of::<T>() <= LINE;

    /// Where the first entry lies.
    const BOUNDARY: usize = if Self::RESIZES_LAZILY { LINE } else { align_of::<T>() };
    /// What we ask of the allocator. Up to a line we align by hand, which keeps resizing lazy.
    const ALIGN: usize = match align_of::<T>() {
        align @ (..=8 | 65..) => align,
        _ => 8,
    };

    /// Room for `len` entries. One allocation, and none of it is touched.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    pub fn try_new(len: usize) -> Result<Self, Error> {
        Self::allocate(len, Allocation::untouched)
    }

    /// Room for `len` entries whose bytes are zero. A large allocation arrives as untouched pages,
    /// and a small or recycled one is zeroed in linear time.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    pub fn try_zeroed(len: usize) -> Result<Self, Error> {
        Self::allocate(len, Allocation::zeroed)
    }

    /// The bytes of heap held: those of the entries and fewer than 64 more. O(1).
    pub fn allocation_size(&self) -> usize {
        self.allocation.size()
    }

    /// Changes the length, and keeps the bytes of the entries below both lengths. One reallocation.
    ///
    /// # Errors
    /// If a greater size overflows or cannot be allocated. Nothing changes then. Shrinking never
    /// fails: if the allocator refuses, the buffer keeps the memory that it has.
    ///
    /// ```
    /// let mut buffer = lazyblocks::memory::Buffer::<u32>::try_new(3)?;
    /// assert!(buffer.try_resize(usize::MAX).is_err() && buffer.len() == 3);
    /// # Ok::<(), lazyblocks::Error>(())
    /// ```
    pub fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        match self.reallocate(len) {
            Some(()) => {}
            None if len <= self.len => self.len = len,
            None => return Err(Self::refusal(len)),
        }
        Ok(())
    }

    fn reallocate(&mut self, len: usize) -> Option<()> {
        let layout = Self::layout(len)?;
        let kept = self.len.min(len);
        let is_reusable = layout.size() > 0
            && self.allocation.size() > 0
            // Memory that was adopted may be aligned less, and then `layout` has too little slack.
            && self.allocation.align() == layout.align()
            && self.skipped() <= layout.size() - len * size_of::<T>();
        // Either way keeps the same entries.
        if !is_reusable {
            let moved = Self::try_new(len).ok()?;
            // SAFETY: both buffers have `kept` entries, and are distinct. The copy is untyped.
            unsafe { moved.first.copy_from_nonoverlapping(self.first, kept) };
            *self = moved;
            return Some(());
        }

        let old_skip = self.skipped();
        self.allocation.try_resize(layout.size())?;
        self.first = Self::first_in(&self.allocation);
        self.len = len;
        // The new address may lie elsewhere in a cache line.
        if self.skipped() != old_skip {
            let old_place = self.allocation.start().as_ptr().wrapping_add(old_skip);
            let new_place = self.first.as_ptr().cast::<u8>();
            // SAFETY: each skip is at most the layout's slack, so both ranges lie in the allocation.
            // The copy is untyped, so uninitialized bytes do no harm.
            unsafe { new_place.copy_from(old_place, kept * size_of::<T>()) };
        }
        Some(())
    }

    fn allocate(len: usize, obtain: fn(Layout) -> Option<Allocation>) -> Result<Self, Error> {
        let allocation = Self::layout(len).and_then(obtain).ok_or(Self::refusal(len))?;
        Ok(Self::adopt(allocation, len))
    }

    fn refusal(len: usize) -> Error {
        Error::Allocation { len, entry_size: size_of::<T>() }
    }

    fn layout(len: usize) -> Option<Layout> {
        Layout::from_size_align(Self::bytes_for(len, Self::ALIGN)?, Self::ALIGN).ok()
    }

    /// The bytes of `len` entries, and those that may be skipped in memory with that `align`ment.
    #[inline]
    fn bytes_for(len: usize, align: usize) -> Option<usize> {
        match len.checked_mul(size_of::<T>())? {
            0 => Some(0),
            bytes => bytes.checked_add(Self::BOUNDARY.saturating_sub(align)),
        }
    }

    /// The first place in `allocation` for an entry. It may lie past the end.
    #[inline]
    fn first_in(allocation: &Allocation) -> NonNull<MaybeUninit<T>> {
        let start = allocation.start();
        let skip = start.addr().get().wrapping_neg() % Self::BOUNDARY;
        start.map_addr(|address| address.saturating_add(skip)).cast()
    }

    /// The bytes between the start of the allocation and the first entry.
    #[inline]
    fn skipped(&self) -> usize {
        self.first.addr().get().wrapping_sub(self.allocation.start().addr().get())
    }
}

/// These pass memory from one type of entry to another. Each is O(1).
impl<T> Buffer<T> {
    /// The size at which any allocation from [`Allocation::try_new`] holds `len` entries; `None` if it
    /// overflows.
    #[inline]
    pub fn bytes_to_adopt(len: usize) -> Option<usize> {
        Self::bytes_for(len, Allocation::ALIGN)
    }

    /// `len` entries in `allocation`.
    ///
    /// # Panics
    /// If they do not fit.
    ///
    /// ```
    /// use lazyblocks::memory::{Allocation, Buffer};
    ///
    /// let bytes = Buffer::<u64>::bytes_to_adopt(100).unwrap();
    /// let words = Buffer::<u64>::adopt(Allocation::try_new(bytes).unwrap(), 100);
    /// let (allocation, _) = words.into_parts();
    /// let mut halves = Buffer::<u32>::adopt(allocation, 0);
    /// halves.set_len(halves.capacity());
    /// assert!(halves.len() >= 200);
    /// ```
    #[inline]
    pub fn adopt(allocation: Allocation, len: usize) -> Self {
        let mut buffer = Self { first: Self::first_in(&allocation), len: 0, allocation };
        if buffer.capacity() == 0 || size_of::<T>() == 0 {
            buffer.first = NonNull::dangling();
        }
        buffer.set_len(len);
        buffer
    }

    /// The most entries that fit without a reallocation.
    #[inline]
    pub fn capacity(&self) -> usize {
        let room = self.allocation.size().saturating_sub(self.skipped());
        room.checked_div(size_of::<T>()).unwrap_or(usize::MAX)
    }

    /// Changes the length.
    ///
    /// # Panics
    /// If it is above the capacity.
    #[inline]
    pub fn set_len(&mut self, len: usize) {
        assert!(len <= self.capacity(), "the memory is too small for {len} entries");
        self.len = len;
    }

    /// The memory, and the address of the first entry in it.
    #[inline]
    pub fn into_parts(self) -> (Allocation, NonNull<T>) {
        (self.allocation, self.first.cast())
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [MaybeUninit<T>];

    #[inline]
    fn deref(&self) -> &[MaybeUninit<T>] {
        // SAFETY: `first` is aligned and we own `len` entries there, which may hold any bytes.
        unsafe { slice::from_raw_parts(self.first.as_ptr(), self.len) }
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: as in `deref`, and `self` is borrowed exclusively.
        unsafe { slice::from_raw_parts_mut(self.first.as_ptr(), self.len) }
    }
}

impl<T> fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Buffer").field("len", &self.len).finish_non_exhaustive()
    }
}
