//! `BitSet` and `SparseBitSet`.

/// Runs the body with the name standing for each set.
macro_rules! on_every_set {
    (|$name:ident| $body:block) => {{
        {
            type $name = clearable::SparseBitSet;
            $body
        }
        {
            type $name = clearable::scratch::Set;
            clearable::scratch::release();
            $body
        }
        type $name = clearable::BitSet;
        $body
    }};
}

#[cfg(feature = "petgraph")]
mod adaptors;
mod costs;
#[cfg(feature = "petgraph")]
mod searches;

use std::hash::{BuildHasher, RandomState};
use std::ops::Bound;

use clearable::BitSet;
use clearable::parts::{BlockPool, Blocks, Buffer, OwnedStore, RootTable};
use testkit::{HeapUse, panic_message, refusing_above};

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[test]
fn random_operations_match_a_btree_set() {
    testkit::property("sets", 200, &["roots under stamps"], testkit::oracles::sets::run);
}

#[test]
fn no_counter_wraps() {
    fn check<S: OwnedStore<Entry = u64>>(last: usize) {
        let mut set = clearable::Set::<S>::from_iter([0, last]);
        for _ in 0..70_000 {
            set.clear();
            assert!(!set.contains(0) && !set.contains(last) && set.insert(999));
        }
    }
    // The stamps of a large `BitSet` wrap early, and so do narrow tags.
    check::<Blocks<u64, Buffer<u64>, RootTable>>(100_000_000);
    check::<BlockPool<u64, u16>>(1_000_000);
}

#[test]
fn a_copy_for_each_thread_is_small_and_allocates_once() {
    let (_, heap) = HeapUse::of(|| [(); 48].map(|()| BitSet::new(1 << 20)));
    assert!(heap.held <= (6 << 20) + 48 * (16 + 512));
    on_every_set!(|Set| {
        let (mut set, mut copy) = (Set::new(1 << 20), Set::new(1 << 20));
        let ((), heap) = HeapUse::of(|| {
            set.extend((0..1 << 20).step_by(9_001));
            copy.clone_from(&set);
            set.clear();
        });
        assert_eq!((heap.requests, copy.len()), (0, 117));
    });
}

#[test]
fn growth_is_amortized_and_a_refusal_loses_nothing() {
    on_every_set!(|Set| {
        let mut set = Set::default();
        let refusal = panic_message(|| set.extend([5])).unwrap();
        assert_eq!(refusal, "index out of bounds: the len is 0 but the index is 5");
        let (new, heap) = HeapUse::of(|| (0..100_000).all(|member| set.grow_and_insert(member)));
        // A scratch type also allocates the nodes in which the thread keeps its buffers.
        let per_growth = if std::any::type_name::<Set>().contains("scratch") { 5 } else { 3 };
        assert!(new && heap.requests <= per_growth * 12);
        let universe = set.universe();
        let outcomes = refusing_above(1 << 20, || {
            [
                set.try_resize(1 << 30),
                set.try_grow(1 << 30),
                set.try_grow_and_insert(usize::MAX).map(drop),
            ]
        });
        assert!(outcomes.iter().all(Result::is_err));
        assert!(set.universe() == universe && set.iter().eq(0..100_000));
    });
}

/// With 32 bits, this is the largest universe there is.
#[test]
fn members_near_2_to_the_32_are_listed() {
    let universe = u32::MAX as usize;
    on_every_set!(|Set| {
        let (mut set, members) = (Set::new(universe), [0, 1 << 31, universe - 600, universe - 1]);
        set.extend(members);
        assert!(set.iter().eq(members) && set.iter().rev().eq(members.into_iter().rev()));
        assert!(set.range(universe - 1..).eq([universe - 1]) && set.union(&set).eq(members));
        assert_eq!((set.successor(universe - 1), set.pop_last()), (None, Some(universe - 1)));
        assert!(set.drain().eq(members[..3].iter().copied()));
    });
}

#[test]
fn the_usual_traits_see_the_members() {
    on_every_set!(|Set| {
        let (mut set, heap) = HeapUse::of(|| Set::new(5_000));
        assert_eq!(heap.held as usize, set.allocation_size());
        set.extend(&[3, 4_000]);
        let (copy, other, hasher) = (set.clone(), Set::from_iter([4]), RandomState::new());
        assert!(copy.iter().eq([3, 4_000]) && copy.universe() == 5_000 && copy < other);
        assert_ne!(hasher.hash_one(&set), hasher.hash_one(&other));
        assert_eq!((set.range(..4_500).last(), set.range(..3).last()), (Some(4_000), None));
    });
}

#[cfg(target_pointer_width = "64")]
#[test]
fn a_universe_beyond_the_tags_is_an_error() {
    let (len, most) = ((1 << 40) + 1, 1 << 40);
    let refusal = clearable::SparseBitSet::try_new(len).unwrap_err();
    assert_eq!(refusal, clearable::Error::TooManyBlocks { len, most });
}

#[test]
fn only_a_far_smaller_set_passes_through_a_list() {
    on_every_set!(|Set| {
        for (members, lists) in [(3, 1), (5_000, 0)] {
            let (mut set, other) = (Set::from_iter(0..10_000), Set::from_iter(0..members));
            assert_eq!(HeapUse::of(|| set.intersect_with(&other)).1.requests, lists);
            assert!(set == other);
        }
    });
}

#[test]
fn a_range_past_the_end_panics_as_a_slices_does() {
    on_every_set!(|Set| {
        let (mut set, slice) = (Set::from_iter([9]), [0; 10]);
        for (start, end) in [(0, 11), (11, 11), (5, 4)] {
            let range = (Bound::Included(start), Bound::Excluded(end));
            let expected = panic_message(|| &slice[range]);
            assert_eq!(panic_message(|| set.insert_range(range)), expected);
            assert_eq!(panic_message(|| set.remove_range(range)), expected);
            assert_eq!(panic_message(|| set.absent(range)), expected);
        }
        assert!(set.iter().eq([9]));
    });
}

#[test]
fn a_panic_or_a_forgotten_drain_leaves_a_valid_set() {
    on_every_set!(|Set| {
        let mut set = Set::from_iter([3_000, 1, 2_000, 600, 9_000]);
        assert!(panic_message(|| set.retain(|member| member > 1 && panic!("enough"))).is_some());
        let mut drain = set.drain();
        assert_eq!((drain.next(), drain.next_back(), drain.len()), (Some(600), Some(9_000), 2));
        std::mem::forget(drain);
        assert!(set.iter().eq([2_000, 3_000]));
    });
}

/// A scan would read the whole table of roots, whose 32 pages are untouched.
#[cfg(target_pointer_width = "64")]
#[test]
fn the_pages_of_an_empty_stretch_are_not_scanned() {
    for universe in [1 << 30, 1 << 35] {
        testkit::release_free_pages();
        let (mut small, mut vast) = (BitSet::new(1_000), BitSet::new(universe));
        vast.insert(5);
        small.insert(5);
        let ((), pages) = testkit::page_faults(|| {
            small.union_with(&vast);
            small ^= &vast;
            assert!(vast.last() == Some(5) && vast.successor(5).is_none() && small < vast);
            assert_eq!((vast.range(..).count(), vast.remove_range(6..)), (1, 0));
            assert_eq!(vast.drain().next_back(), Some(5));
        });
        assert!(pages.is_none_or(|pages| pages < 15), "{pages:?} pages were touched");
    }
}
