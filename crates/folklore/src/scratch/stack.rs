//! A stack that can also be popped from the bottom. Its nodes come and go as boxes, so no call
//! allocates. `LinkedList` cannot take its place, because it aborts if an allocation fails.
#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::ptr::NonNull;

use crate::memory::try_box;

type Link<T> = Option<NonNull<Node<T>>>;

/// An item with its place in a stack.
pub(super) struct Node<T> {
    pub(super) item: T,
    below: Link<T>,
    above: Link<T>,
}

// SAFETY: only a `Stack` follows the links, and a stack is neither `Send` nor `Sync`.
unsafe impl<T: Send> Send for Node<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Sync> Sync for Node<T> {}

impl<T> Node<T> {
    /// A node in no stack; `None` if the allocator refuses.
    pub(super) fn try_new(item: T) -> Option<Box<Self>> {
        try_box(Self { item, below: None, above: None })
    }
}

/// Invariant: the links lead from `top` to `bottom` and back through `len` leaked boxes, which the
/// stack owns. Every method is O(1).
pub(super) struct Stack<T> {
    top: Link<T>,
    bottom: Link<T>,
    len: usize,
}

impl<T> Stack<T> {
    pub(super) const fn new() -> Self {
        Self { top: None, bottom: None, len: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The oldest item.
    #[inline]
    pub(super) fn bottom(&self) -> Option<&T> {
        // SAFETY: the stack owns the node.
        self.bottom.map(|node| &unsafe { node.as_ref() }.item)
    }

    #[inline]
    pub(super) fn push(&mut self, mut node: Box<Node<T>>) {
        node.below = self.top;
        node.above = None;
        let node = Some(NonNull::from(Box::leak(node)));
        *self.link_above(self.top) = node;
        self.top = node;
        self.len += 1;
    }

    /// Takes the newest node.
    #[inline]
    pub(super) fn pop_top(&mut self) -> Option<Box<Node<T>>> {
        Some(self.unlink(self.top?))
    }

    /// Takes the oldest node.
    pub(super) fn pop_bottom(&mut self) -> Option<Box<Node<T>>> {
        Some(self.unlink(self.bottom?))
    }

    #[inline]
    fn unlink(&mut self, node: NonNull<Node<T>>) -> Box<Node<T>> {
        // SAFETY: the node is a leaked box of this stack, and the next lines remove all links to it.
        let node = unsafe { Box::from_raw(node.as_ptr()) };
        *self.link_above(node.below) = node.above;
        *self.link_below(node.above) = node.below;
        self.len -= 1;
        node
    }

    /// The link that leads upward from a `node` of this stack, or from the floor.
    #[inline]
    fn link_above(&mut self, node: Link<T>) -> &mut Link<T> {
        // SAFETY: the stack owns the node.
        node.map_or(&mut self.bottom, |mut node| &mut unsafe { node.as_mut() }.above)
    }

    /// The link that leads downward from a `node` of this stack, or from the ceiling.
    #[inline]
    fn link_below(&mut self, node: Link<T>) -> &mut Link<T> {
        // SAFETY: the stack owns the node.
        node.map_or(&mut self.top, |mut node| &mut unsafe { node.as_mut() }.below)
    }
}

impl<T> Drop for Stack<T> {
    fn drop(&mut self) {
        while self.pop_top().is_some() {}
    }
}
