//! Rising tags: a table of keys in which one load says whether a key is present, and where.
//!
//! The k-th key to arrive gets position k and the tag `base + k`. A clear adds the number of keys to
//! the base, which leaves every tag behind it. Tags are integers that wrap around, so a very old tag
//! could come to lie ahead of the base again. To prevent that, each new key also resets one old tag,
//! in rotation. Every tag is reset twice in the time that the base takes to wrap once.
//!
//! Invariant: all tags are initialized, and so are the first `count` owners. There are at least as
//! many owners as tags. The tag of the owner of position p is `base + p`, and no other tag names a
//! position in use. `check.rs` tests all of this.
//!
//! A lookup would be sound with any tags, since it compares the position with `count`. But `push`
//! relies on the invariant to know that a position is free. So only this module and `pool::raw` may
//! change the fields.
#![allow(unsafe_code)]

pub(crate) mod accumulate;
#[cfg(feature = "testing")]
mod check;
mod sort;

use core::ops::Range;

use lazyblocks::memory::{Allocation, Buffer};
use lazyblocks::plumbing::{assume_init, rarely, write_copy};
use wordram::Word;

use self::accumulate::Pause;
use crate::key_table::{KeyTable, Order, number, word};

/// A copy passes over all tags if at least one key in this many is present.
const COPY_TAGS_FROM_ONE_IN: usize = 8;

/// An integer type that tags can have.
pub trait Width: Word {
    /// The bits that count. Tests use tags that are narrower than their types.
    #[inline]
    fn bits() -> u32 {
        Self::BITS.min(usize::BITS)
    }
}

impl Width for u8 {}
impl Width for u16 {}
impl Width for u32 {}

/// The number that a [`BlockPool`](crate::BlockPool) keeps for each block: `u8`, `u16` or `u32`. This trait is sealed.
///
/// A pool has at most half as many blocks as there are tags.
pub trait Tag: Width {}

impl Tag for u8 {}
impl Tag for u16 {}
impl Tag for u32 {}

/// A tag for each key, and a list of the present keys.
#[derive(Debug)]
pub struct Tags<G = u32> {
    pub(crate) tags: Buffer<G>,
    /// The key at each position. Lookups do not need it.
    pub(crate) owners: Buffer<G>,
    pub(crate) base: G,
    pub(crate) count: usize,
    pause: Pause,
}

impl<G: Width> Tags<G> {
    /// The most keys that a table can have, which is half the number of tag values. The other half
    /// gives an absent key's tag the time to wait for its next reset.
    #[inline]
    pub(crate) fn most_keys() -> usize {
        1 << (G::bits() - 1)
    }

    /// An empty table for that many `keys`; `None` if they are too many or cannot be allocated.
    pub(crate) fn try_new(keys: usize) -> Option<Self> {
        if keys > Self::most_keys() {
            return None;
        }
        let owners = Buffer::try_new(keys).ok()?;
        let tags = Buffer::try_zeroed(keys).ok()?;
        // Zero tags count as just reset, so a new table starts past their turn.
        Some(Self { tags, owners, base: word(keys), count: 0, pause: Pause::default() })
    }

    /// The number of keys that have a tag.
    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.tags.len()
    }

    /// The bytes of heap that the table holds.
    #[inline]
    pub(crate) fn allocation_size(&self) -> usize {
        self.tags.allocation_size() + self.owners.allocation_size()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn tags(&self) -> &[G] {
        // SAFETY: all tags are initialized.
        unsafe { assume_init(&self.tags) }
    }

    /// The present keys, by position.
    #[inline]
    pub(crate) fn owners(&self) -> &[G] {
        // SAFETY: the first `count` owners are initialized.
        unsafe { assume_init(&self.owners[..self.count]) }
    }

    /// The position of `key`, which may be any number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn position_of(&self, key: usize) -> Option<usize> {
        // SAFETY: the key has a tag.
        if key < self.capacity() { unsafe { self.find(key) } } else { None }
    }

    /// The position that `tag` names. The tag's key is present if that is below `count`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn position_named(&self, tag: G) -> usize {
        distance(self.base, tag)
    }

    /// The tag that names `position`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn tag_for(&self, position: usize) -> G {
        self.base.wrapping_add(word(position))
    }

    /// The tag that keeps a key absent for as long as possible.
    #[inline]
    pub(crate) fn absent_tag(&self) -> G {
        self.base.wrapping_sub(G::ONE)
    }

    /// Resets the old tag whose turn comes when the tag `issued` is given out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn renew_one(&mut self, issued: G) {
        let due = number(issued) % Self::most_keys();
        if let Some(old) = self.tags.get_mut(due) {
            // SAFETY: all tags are initialized.
            renew(unsafe { old.assume_init_mut() }, self.base, self.count);
        }
    }

    /// Does the resets that pushes to these `positions` would have done. It must be called before
    /// `count` covers them, or else an old tag that names one of them would pass for present. It
    /// is harmless if fewer pushes follow.
    #[inline]
    pub(crate) fn renew_for(&mut self, positions: Range<usize>) {
        // Most turns in the rotation belong to tags that the table does not have.
        let first_due = number(self.tag_for(positions.start)) % Self::most_keys();
        if first_due >= self.capacity() && positions.len() <= Self::most_keys() - first_due {
            return;
        }
        rarely();
        for position in positions {
            self.renew_one(self.tag_for(position));
        }
    }

    /// Takes the keys of `source`, which lie in the `universe`. This table must be empty.
    pub(crate) fn copy_keys(&mut self, source: &Self, universe: usize) {
        let (base, absent, count) = (self.base, self.absent_tag(), source.count);
        self.renew_for(0..count);
        write_copy(&mut self.owners[..count], source.owners());
        if count < universe / COPY_TAGS_FROM_ONE_IN {
            for (position, &key) in source.owners().iter().enumerate() {
                self.set_claim(number(key), position);
            }
        } else {
            // In arithmetic of the tags' own width, this loop vectorizes.
            let (source_base, count) = (source.base, word::<G>(count));
            for (tag, &theirs) in self.tags[..universe].iter_mut().zip(source.tags()) {
                let position = word::<G>(distance(source_base, theirs));
                tag.write(if position < count { base.wrapping_add(position) } else { absent });
            }
        }
        self.count = count;
    }

    /// Gives the next positions to `keys`, which must all be absent.
    #[inline]
    pub(crate) fn append(&mut self, keys: Range<usize>) {
        let positions = self.count..self.count + keys.len();
        self.renew_for(positions.clone());
        // This is `link` for each key, in two loops that vectorize.
        for (owner, key) in self.owners[positions.clone()].iter_mut().zip(keys.clone()) {
            owner.write(word(key));
        }
        for (tag, position) in self.tags[keys].iter_mut().zip(positions.clone()) {
            tag.write(self.base.wrapping_add(word(position)));
        }
        self.count = positions.end;
    }
}

impl<G> AsMut<Self> for Tags<G> {
    #[inline]
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

/// A table for no keys, which allocates nothing.
impl<G: Width> Default for Tags<G> {
    #[inline]
    fn default() -> Self {
        let nothing = || Buffer::adopt(Allocation::EMPTY, 0);
        Self {
            tags: nothing(),
            owners: nothing(),
            base: G::ZERO,
            count: 0,
            pause: Pause::default(),
        }
    }
}

// SAFETY: `find` compares the position with `count`, and of these methods only `push` raises that.
unsafe impl<G: Width> KeyTable for Tags<G> {
    #[inline]
    fn len(&self) -> usize {
        self.count
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn find(&self, key: usize) -> Option<usize> {
        // SAFETY: the caller says that the key has a tag.
        let position = self.position_named(unsafe { *self.tags().get_unchecked(key) });
        if position < self.count { Some(position) } else { None }
    }

    #[inline]
    fn claim_before_clearing(&self, keys: usize, key: usize) -> usize {
        distance(self.base.wrapping_sub(word(keys)), self.tags()[key])
    }

    #[inline]
    unsafe fn key_at(&self, position: usize) -> usize {
        // SAFETY: a position that is or was in use has an owner.
        let owner = unsafe { self.owners.get_unchecked(position) };
        // SAFETY: the owner was written when the position came into use.
        number(unsafe { owner.assume_init() })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn push(&mut self, key: usize) -> usize {
        let (position, issued) = (self.count, self.tag_for(self.count));
        // SAFETY: the positions in use have distinct owners other than this key, so one is free.
        unsafe { self.owners.get_unchecked_mut(position) }.write(word(key));
        // SAFETY: the caller says that the key has a tag.
        unsafe { self.tags.get_unchecked_mut(key) }.write(issued);
        self.count = position + 1;
        self.renew_one(issued);
        position
    }

    #[inline]
    fn link(&mut self, key: usize, position: usize) {
        self.owners[position].write(word(key));
        self.set_claim(key, position);
    }

    #[inline]
    fn set_claim(&mut self, key: usize, position: usize) {
        let tag = self.tag_for(position);
        self.tags[key].write(tag);
    }

    #[inline]
    fn sort_list(&mut self) -> Order {
        self.sort_owners()
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        while self.count > len {
            let (last, absent) = (self.key(self.count - 1), self.absent_tag());
            self.tags[last].write(absent);
            self.count -= 1;
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.base = self.tag_for(self.count);
        self.count = 0;
    }
}

/// If `tag` is that of an absent key, resets it to `base - 1`, so that the key stays absent for as
/// long as possible.
#[cold]
#[cfg_attr(not(debug_assertions), inline(always))]
fn renew<G: Width>(tag: &mut G, base: G, count: usize) {
    if distance(base, *tag) >= count {
        *tag = base.wrapping_sub(G::ONE);
    }
}

/// How many steps it takes to count up from one tag to another, which may wrap around.
#[cfg_attr(not(debug_assertions), inline(always))]
fn distance<G: Width>(from: G, to: G) -> usize {
    number(to.wrapping_sub(from)) & usize::MAX >> (usize::BITS - G::bits())
}
