//! Bytes from the allocator, of no type.
#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc, alloc_zeroed, dealloc, realloc};
use core::ptr::NonNull;

/// Uninitialized bytes on the heap, which are freed when this is dropped.
/// A [`Buffer`](super::Buffer) of any type can [`adopt`](super::Buffer::adopt) them, which has an example.
#[derive(Debug)]
pub struct Allocation {
    /// Dangling if the layout has no size.
    start: NonNull<u8>,
    layout: Layout,
}

// SAFETY: it owns its bytes alone, and they hold no value of any type.
unsafe impl Send for Allocation {}
// SAFETY: a shared allocation tells only its address and its size.
unsafe impl Sync for Allocation {}

impl Allocation {
    /// No bytes.
    pub const EMPTY: Self = Self { start: NonNull::dangling(), layout: Layout::new::<()>() };
    /// The alignment that [`try_new`](Self::try_new) asks for.
    pub const ALIGN: usize = 8;

    /// That many `bytes`, untouched; `None` if they cannot be allocated.
    pub fn try_new(bytes: usize) -> Option<Self> {
        Self::untouched(Layout::from_size_align(bytes, Self::ALIGN).ok()?)
    }

    pub(super) fn untouched(layout: Layout) -> Option<Self> {
        Self::obtain(layout, alloc)
    }

    pub(super) fn zeroed(layout: Layout) -> Option<Self> {
        Self::obtain(layout, alloc_zeroed)
    }

    /// `allocate` is `alloc` or `alloc_zeroed`.
    fn obtain(layout: Layout, allocate: unsafe fn(Layout) -> *mut u8) -> Option<Self> {
        if layout.size() == 0 {
            return Some(Self::EMPTY);
        }
        // SAFETY: the layout has a size.
        let start = unsafe { allocate(layout) };
        Some(Self { start: NonNull::new(start)?, layout })
    }

    /// The number of bytes.
    #[inline]
    pub fn size(&self) -> usize {
        self.layout.size()
    }

    pub(super) fn align(&self) -> usize {
        self.layout.align()
    }

    #[inline]
    pub(super) fn start(&self) -> NonNull<u8> {
        self.start
    }

    /// Changes the size, and keeps the alignment and the bytes below both sizes. Neither size may
    /// be zero. If the allocator refuses, nothing changes.
    pub(super) fn try_resize(&mut self, bytes: usize) -> Option<()> {
        assert!(self.size() > 0 && bytes > 0);
        let layout = Layout::from_size_align(bytes, self.layout.align()).ok()?;
        // SAFETY: `start` was allocated with `self.layout`. The new size is not zero, and is valid
        // for that alignment since it has a layout.
        let start = unsafe { realloc(self.start.as_ptr(), self.layout, bytes) };
        self.start = NonNull::new(start)?;
        self.layout = layout;
        Some(())
    }
}

impl Default for Allocation {
    #[inline]
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Drop for Allocation {
    #[inline]
    fn drop(&mut self) {
        if self.size() > 0 {
            // SAFETY: `start` was allocated with this layout, and nothing uses it after this.
            unsafe { dealloc(self.start.as_ptr(), self.layout) }
        }
    }
}
