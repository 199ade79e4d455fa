//! The free buffers that a thread keeps, in a stack for each size class.
//!
//! The sizes above one power of two and up to the next form a class, and the greatest of them is its
//! *full size*. Tags and values have classes of their own, and a request looks only at its own class.
//! The first buffers of a class have the exact size that was asked for. When one proves too small, the
//! class is *mixed*, and its buffers are replaced by full ones as they come up. A full buffer serves
//! the whole class, so work that repeats stops allocating.

use alloc::boxed::Box;

use folklore::source::{Room, Spares, Tags};
use wordram::plumbing::Allocation;
use wordram::plumbing::stack::{Node, Stack};

/// The number of classes of one kind of buffer.
const CLASSES: usize = usize::BITS as usize;
/// A buffer is freed when it has gone unused for this many requests.
const MOST_AGE: u64 = 4_096;
/// Another thread's buffer is kept only if its stack is shorter than this.
const MOST_FOREIGN: usize = 16;
/// Classes ignore the bytes that align the values. Otherwise 2^k values would get room for 2^(k+1).
const PADDING: usize = wordram::memory::LINE - Allocation::ALIGN;

/// It holds either tags or values, and neither while its memory is lent.
pub(super) struct Buffer {
    pub(super) tags: Option<Tags>,
    pub(super) values: Option<Allocation>,
    room: Room,
    class: usize,
    pub(super) bytes: usize,
    /// The shelf's count of requests when the buffer was last put back.
    last_used: u64,
}

pub(super) type Kept = Box<Node<Buffer>>;

/// A new buffer of that size; `None` if the allocator refuses.
#[cold]
pub(super) fn allocate(room: Room) -> Option<Kept> {
    let Spares { tags, values } = Spares::try_new(room)?;
    let (tags, values, class) = (Some(tags), Some(values), class_of(room).0);
    Node::try_new(Buffer { tags, values, room, class, bytes: bytes_of(room), last_used: 0 })
}

/// The bytes of heap that a buffer of that size takes.
#[inline]
pub(super) fn bytes_of(room: Room) -> usize {
    room.bytes().saturating_add(size_of::<Node<Buffer>>())
}

/// The number of the stack for a buffer of that size, and the full size of its class.
#[inline]
pub(super) fn class_of(Room { keys, value_bytes }: Room) -> (usize, Room) {
    // No buffer of the last class can be allocated, so that class may take in all greater sizes.
    let class = |size: usize| size.min(1 << (CLASSES - 1)).next_power_of_two().ilog2() as usize;
    if keys > 0 {
        return (class(keys), Room { keys: keys.max(1 << class(keys)), value_bytes });
    }
    let class = class(value_bytes.saturating_sub(PADDING));
    (CLASSES + class, Room { keys, value_bytes: value_bytes.max((1 << class) + PADDING) })
}

/// Which requests get a buffer of the full size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RoundUp {
    Always,
    IfMixed,
    Never,
}

pub(super) struct Shelf {
    stacks: [Stack<Buffer>; 2 * CLASSES],
    is_mixed: [bool; 2 * CLASSES],
    pub(super) bytes: usize,
    requests: u64,
    /// The stack in which the next request looks for a buffer that is too old.
    next_to_check: usize,
}

impl Shelf {
    pub(super) const fn new() -> Self {
        let stacks = [const { Stack::new() }; 2 * CLASSES];
        Self { stacks, is_mixed: [false; 2 * CLASSES], bytes: 0, requests: 0, next_to_check: 0 }
    }

    /// A kept buffer of at least that size, or else a new one; `None` if the allocator refuses.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take(&mut self, least: Room, round_up: RoundUp) -> Option<Kept> {
        let (class, full) = class_of(least);
        let wanted = |is_mixed| match (round_up, is_mixed) {
            (RoundUp::Always, _) | (RoundUp::IfMixed, true) => full,
            _ => least,
        };
        let top = self.stacks[class].pop_top();
        self.bytes -= top.as_ref().map_or(0, |top| top.item.bytes);
        match top {
            Some(top) if top.item.room.covers(wanted(self.is_mixed[class])) => Some(top),
            too_small => {
                self.is_mixed[class] = too_small.map(drop).is_some();
                allocate(wanted(self.is_mixed[class]))
            }
        }
    }

    /// Checks the oldest buffer of one stack. The turn passes on once that buffer is young enough.
    #[inline]
    pub(super) fn count_a_request(&mut self) {
        self.requests += 1;
        let class = self.next_to_check % self.stacks.len();
        match self.stacks[class].bottom() {
            Some(oldest) if self.requests - oldest.last_used > MOST_AGE => self.free_bottom(class),
            _ => self.next_to_check = class + 1,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put(&mut self, buffer: Option<Kept>, is_foreign: bool) {
        let Some(mut buffer) = buffer else { return };
        let stack = &mut self.stacks[buffer.item.class];
        if !is_foreign || stack.len() < MOST_FOREIGN {
            buffer.item.last_used = self.requests;
            self.bytes += buffer.item.bytes;
            stack.push(buffer);
        }
    }

    /// Frees the oldest buffers until at most `limit` bytes are kept.
    #[inline]
    pub(super) fn trim(&mut self, limit: usize) {
        while self.bytes > limit {
            let bottoms = self.stacks.iter().filter_map(Stack::bottom);
            let oldest = bottoms.min_by_key(|buffer| buffer.last_used).expect("bytes are kept");
            self.free_bottom(oldest.class);
        }
    }

    #[cold]
    fn free_bottom(&mut self, class: usize) {
        self.bytes -= self.stacks[class].pop_bottom().map_or(0, |kept| kept.item.bytes);
    }
}
