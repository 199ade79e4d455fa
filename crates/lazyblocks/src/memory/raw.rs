//! What safe code cannot say.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;
use core::ptr;

/// Gives every one of `entries` the `value`, which never passes through the stack. O(len), and
/// O(1) for entries without a size.
///
/// ```
/// let mut entries = [std::mem::MaybeUninit::uninit(); 3];
/// assert_eq!(lazyblocks::memory::fill(&mut entries, &7), [7, 7, 7]);
/// ```
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fill<'a, T: Copy>(entries: &'a mut [MaybeUninit<T>], value: &T) -> &'a mut [T] {
    if const { size_of::<T>() >= 16 } {
        fill_wide(entries, value);
    } else if const { size_of::<T>() > 0 } {
        fill_small(entries, value);
    }
    // SAFETY: every entry was written. Holding a `T` proves that one without a size needs no write.
    unsafe { assume_init_mut(entries) }
}

/// The slice method of this name, which our oldest supported Rust lacks.
///
/// # Safety
/// Every entry must be initialized.
#[inline]
pub unsafe fn assume_init<T>(entries: &[MaybeUninit<T>]) -> &[T] {
    // SAFETY: a `MaybeUninit<T>` has the layout of a `T`, and the caller vouches for the values.
    unsafe { &*(ptr::from_ref(entries) as *const [T]) }
}

/// As [`assume_init`], for writing.
///
/// # Safety
/// Every entry must be initialized.
#[inline]
pub unsafe fn assume_init_mut<T>(entries: &mut [MaybeUninit<T>]) -> &mut [T] {
    // SAFETY: as in `assume_init`.
    unsafe { &mut *(ptr::from_mut(entries) as *mut [T]) }
}

/// The slice method `write_copy_of_slice`, which our oldest supported Rust lacks.
#[inline]
pub fn write_copy<T: Copy>(target: &mut [MaybeUninit<T>], source: &[T]) {
    // SAFETY: a `MaybeUninit<T>` has the layout of a `T`, and nothing writes through this.
    target.copy_from_slice(unsafe { &*(ptr::from_ref(source) as *const [MaybeUninit<T>]) });
}

/// Copied as bytes, a record moves in whole vectors, not field by field.
#[inline]
fn fill_wide<T: Copy>(entries: &mut [MaybeUninit<T>], value: &T) {
    for entry in entries {
        // SAFETY: both are valid for one `T`, which is `Copy`, and `entry` is exclusive.
        unsafe { ptr::copy_nonoverlapping(value, entry.as_mut_ptr(), 1) };
    }
}

/// With the value in a register, the loop over a line becomes four vector stores.
#[inline]
fn fill_small<T: Copy>(entries: &mut [MaybeUninit<T>], value: &T) {
    let value = MaybeUninit::new(*value);
    entries.iter_mut().for_each(|entry| *entry = value);
}

/// Starts loading the cache line of `target`, which may be any address. O(1). It has an effect on
/// x86-64 and AArch64 only.
///
/// ```
/// let entries = [1, 2, 3];
/// lazyblocks::memory::prefetch(entries.as_ptr().wrapping_add(1_000));
/// ```
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn prefetch<T>(target: *const T) {
    let address = target.cast::<i8>();
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: the target has SSE, and a prefetch reads nothing that the program can see.
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(address);
    }
    // Miri cannot run inline assembly.
    #[cfg(all(target_arch = "aarch64", not(miri)))]
    // SAFETY: every AArch64 processor has this instruction. It never faults, whatever the address.
    unsafe {
        core::arch::asm!(
            "prfm pldl1keep, [{address}]",
            address = in(reg) address,
            options(nostack, readonly, preserves_flags),
        );
    }
    let _ = address;
}
