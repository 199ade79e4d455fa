//! The free buffers that a thread keeps, in a stack for each size class.
//!
//! The sizes above one power of two and up to the next form a class, and the greatest of them is its
//! *full size*. Tags and values have classes of their own, and a request looks only at its own class.
//! The first buffers of a class have the exact size that was asked for. When one proves too small, the
//! class is *mixed*, and its buffers are replaced by full ones as they come up. A full buffer serves
//! the whole class, so work that repeats stops allocating.

use alloc::boxed::Box;

use lazyblocks::memory::Allocation;

use super::stack::{Node, Stack};
use crate::memory::{Allocator, Room};
use crate::tags::Tags;

/// The number of classes of one kind of buffer.
const CLASSES: usize = usize::BITS as usize;
/// A buffer is freed when it has gone unused for this many requests, or for this many drops.
const MOST_AGE: u32 = 4_096;
/// The shelf looks for stale buffers once in this many requests and drops.
const SWEEP_PERIOD: u32 = 256;
/// Another thread's buffer is kept only if its stack is shorter than this.
const MOST_FOREIGN: usize = 16;

/// It holds either tags or values, and neither while its memory is lent.
pub(super) struct Buffer {
    pub(super) tags: Option<Tags>,
    pub(super) values: Option<Allocation>,
    room: Room,
    stack: usize,
    pub(super) bytes: usize,
    /// When the buffer was last put back.
    last_used: Clock,
}

/// How many tables a thread has made and dropped. The counts may wrap, since no buffer gets that old.
#[derive(Clone, Copy)]
struct Clock {
    requests: u32,
    drops: u32,
}

impl Clock {
    const START: Self = Self { requests: 0, drops: 0 };

    /// The greater of the two counts since an `earlier` time. Their sum would count each table twice.
    fn since(self, earlier: Self) -> u32 {
        let requests = self.requests.wrapping_sub(earlier.requests);
        requests.max(self.drops.wrapping_sub(earlier.drops))
    }

    #[inline]
    fn ticks(self) -> u32 {
        self.requests.wrapping_add(self.drops)
    }
}

impl Room {
    #[inline]
    pub(super) fn only_tags(self) -> Self {
        Self { value_bytes: 0, ..self }
    }

    #[inline]
    pub(super) fn only_values(self) -> Self {
        Self { keys: 0, ..self }
    }
}

pub(super) type Kept = Box<Node<Buffer>>;

/// A new buffer of that size; `None` if the allocator refuses.
#[cold]
pub(super) fn allocate(room: Room) -> Option<Kept> {
    let (tags, values, Allocator) = room.allocate()?;
    Node::try_new(Buffer {
        tags: Some(tags),
        values: Some(values),
        room,
        stack: stack_of(room),
        bytes: bytes_of(room),
        last_used: Clock::START,
    })
}

/// The bytes of heap that a buffer of that size takes.
#[inline]
pub(super) fn bytes_of(room: Room) -> usize {
    room.bytes().saturating_add(size_of::<Node<Buffer>>())
}

/// The stack of the class of a buffer that holds either tags or values.
#[inline]
fn stack_of(Room { keys, value_bytes }: Room) -> usize {
    // No buffer of the last class can be allocated, so that class may take in all greater sizes.
    let log2 = |size: usize| size.min(1 << (CLASSES - 1)).next_power_of_two().ilog2() as usize;
    if keys > 0 { log2(keys) } else { CLASSES + log2(value_bytes.saturating_sub(Room::PADDING)) }
}

pub(super) struct Shelf {
    stacks: [Stack<Buffer>; 2 * CLASSES],
    is_mixed: [bool; 2 * CLASSES],
    pub(super) bytes: usize,
    now: Clock,
}

impl Shelf {
    pub(super) const fn new() -> Self {
        let stacks = [const { Stack::new() }; 2 * CLASSES];
        Self { stacks, is_mixed: [false; 2 * CLASSES], bytes: 0, now: Clock::START }
    }

    /// A kept buffer of at least that size, or else a new one; `None` if the allocator refuses.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take(&mut self, least: Room, may_round_up: bool) -> Option<Kept> {
        let stack = stack_of(least);
        let wanted = |is_mixed| if is_mixed && may_round_up { least.rounded_up() } else { least };
        let Some(top) = self.stacks[stack].pop_top() else {
            self.is_mixed[stack] = false;
            return allocate(least);
        };
        self.bytes -= top.item.bytes;
        if top.item.room.covers(wanted(self.is_mixed[stack])) {
            return Some(top);
        }
        // The buffer that is too small is freed first, so that the new one may take its memory.
        drop(top);
        self.is_mixed[stack] = true;
        allocate(wanted(true))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put(&mut self, buffer: Option<Kept>, is_foreign: bool) {
        let Some(mut buffer) = buffer else { return };
        let stack = &mut self.stacks[buffer.item.stack];
        if !is_foreign || stack.len() < MOST_FOREIGN {
            buffer.item.last_used = self.now;
            self.bytes += buffer.item.bytes;
            stack.push(buffer);
        }
    }

    #[inline]
    pub(super) fn count_a_request(&mut self) {
        self.now.requests = self.now.requests.wrapping_add(1);
        self.sweep_if_due();
    }

    #[inline]
    pub(super) fn count_a_drop(&mut self) {
        self.now.drops = self.now.drops.wrapping_add(1);
        self.sweep_if_due();
    }

    #[inline]
    fn sweep_if_due(&mut self) {
        if self.now.ticks().is_multiple_of(SWEEP_PERIOD) {
            self.sweep();
        }
    }

    /// Frees the stale buffers. Drops age the shelf too, so no stack holds much over `MOST_AGE` buffers.
    #[cold]
    fn sweep(&mut self) {
        let now = self.now;
        let is_stale = |buffer: &Buffer| now.since(buffer.last_used) > MOST_AGE;
        for stack in 0..self.stacks.len() {
            while self.stacks[stack].bottom().is_some_and(is_stale) {
                self.free_bottom(stack);
            }
        }
    }

    /// Frees the oldest buffers until at most `limit` bytes are kept.
    #[inline]
    pub(super) fn trim(&mut self, limit: usize) {
        while self.bytes > limit {
            let age = |buffer: &&Buffer| self.now.ticks().wrapping_sub(buffer.last_used.ticks());
            // Of the two buffers of one table, the tags go first.
            let bottoms = self.stacks.iter().rev().filter_map(Stack::bottom);
            let oldest = bottoms.max_by_key(age).expect("bytes are kept");
            self.free_bottom(oldest.stack);
        }
    }

    #[cold]
    fn free_bottom(&mut self, stack: usize) {
        self.bytes -= self.stacks[stack].pop_bottom().map_or(0, |kept| kept.item.bytes);
    }
}
