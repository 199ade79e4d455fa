//! The accesses that the set logic makes to its store. `ChoiceDict` runs the same logic.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};
use std::iter::Inspect;
use std::ops::Range;

use clearable::parts::{Blocks, Buffer};
use folklore::BlockPool;
use lazyblocks::bits::{Rule, Subset};
use lazyblocks::blocks::{Block, BlockStore, End, Opened, Reach, Stretch};

thread_local! {
    static ACCESSES: Cell<usize> = const { Cell::new(0) };
}

fn counted<T>(outcome: T) -> T {
    ACCESSES.set(ACCESSES.get() + 1);
    outcome
}

/// Counts each call, and each block that it lists.
struct Counting(BlockPool<u64>);

type Listing<'a, I> = Inspect<I, fn(&Block<'a, u64>)>;

impl BlockStore<u64> for Counting {
    const BLOCK_LEN: usize = 8;
    type Runs<'a> = Listing<'a, folklore::pool::Runs<'a, u64, u32>>;
    type Sorted<'a> = Listing<'a, folklore::pool::Sorted<'a, u64, u32>>;

    fn len(&self) -> usize {
        self.0.len()
    }
    fn entry_or<'a>(&'a self, index: usize, absent: &'a u64) -> Option<&'a u64> {
        counted(self.0.entry_or(index, absent))
    }
    fn open(&mut self, index: usize, fill: &u64, reach: Reach) -> Option<Opened<'_, u64>> {
        counted(self.0.open(index, fill, reach))
    }
    fn stretch(&self, index: usize) -> Stretch<'_, u64> {
        counted(self.0.stretch(index))
    }
    fn stretch_mut(&mut self, index: usize) -> Option<&mut [u64]> {
        counted(self.0.stretch_mut(index))
    }
    fn runs(&self) -> Self::Runs<'_> {
        self.0.runs().inspect(|_| counted(()))
    }
    fn sorted(&self, entries: Range<usize>) -> Self::Sorted<'_> {
        self.0.sorted(entries).inspect(|_| counted(()))
    }
    fn remove(&mut self, entries: Range<usize>) {
        counted(&mut self.0).remove(entries);
    }
    fn clear(&mut self) {
        self.0.clear();
    }
    fn make_contiguous(&mut self, fill: &u64) -> &mut [u64] {
        self.0.make_contiguous(fill)
    }
    fn prefetch(&self, _: usize) {}
}

type Set = Subset<Counting, false>;

fn set(members: impl IntoIterator<Item = usize>) -> Set {
    let mut set = Subset::new(Counting(BlockPool::new(1 << 14)), 1 << 20);
    for member in members {
        set.insert(member);
    }
    set
}

#[test]
fn the_cost_follows_the_smaller_set() {
    type Operation = fn(&mut Set, &mut Set) -> usize;
    let operations: [(Operation, usize); 10] = [
        (|few, many| few.is_disjoint(many).into(), 0),
        (|few, many| few.intersection_len(many), 2),
        (|few, many| many.intersection_len(few), 2),
        (|few, many| many.is_disjoint(few).into(), 0),
        (|few, many| (few.is_subset(many) || many.is_subset(few) || few == many).into(), 0),
        (
            |few, many| {
                many.union_with(few);
                many.len()
            },
            10_487,
        ),
        (
            |few, many| {
                few.intersect_with(many);
                few.len()
            },
            2,
        ),
        (
            |few, many| {
                many.intersect_with(few);
                many.len()
            },
            2,
        ),
        (
            |few, many| {
                few.difference_with(many);
                few.len()
            },
            1,
        ),
        (
            |few, many| {
                many.difference_with(few);
                many.len()
            },
            10_484,
        ),
    ];
    for (number, (operation, answer)) in operations.into_iter().enumerate() {
        let mut few = set([1_000_000, 500_001, 1_040_000]);
        let mut many = set((0..1 << 20).step_by(100));
        ACCESSES.set(0);
        assert_eq!(operation(&mut few, &mut many), answer, "operation {number}");
        assert!(ACCESSES.get() < 40, "operation {number} made {} accesses", ACCESSES.get());
    }
}

#[test]
fn whole_sets_go_a_line_at_a_time() {
    type Operation = fn(&mut Set, &Set, usize);
    let operations: [Operation; 6] = [
        |full, _, _| _ = RandomState::new().hash_one(full),
        |full, same, _| assert!(Ord::cmp(&*full, same).is_eq()),
        |full, _, end| assert_eq!(full.absent(..).next(), Some(end)),
        |full, _, end| assert_eq!(full.remove_range(3..), end - 3),
        |full, _, end| assert_eq!(full.insert_range(..2 * end), end),
        |full, same, _| full.symmetric_difference_with(same),
    ];
    for (number, operation) in operations.into_iter().enumerate() {
        for lines in [16, 1_000] {
            let (mut full, same) = (set(0..512 * lines), set(0..512 * lines));
            ACCESSES.set(0);
            operation(&mut full, &same, 512 * lines);
            assert!(ACCESSES.get() <= 6 * lines + 10, "operation {number}: {}", ACCESSES.get());
        }
    }
}

#[test]
fn removing_a_range_costs_what_is_present_in_it() {
    for end in [1 << 12, 1 << 20] {
        let mut few = set([700, 3_000]);
        ACCESSES.set(0);
        assert_eq!(few.remove_range(1..end - 1), 2);
        assert!(ACCESSES.get() <= 5);
    }
}

#[test]
fn a_line_without_members_is_not_copied() {
    let (mut target, mut emptied) = (set([]), set([9_000]));
    emptied.remove(9_000);
    target.union_with(&emptied);
    assert_eq!(target.store().runs().count(), 0);
}

#[test]
fn subsets_compare_by_their_members() {
    // The two members are the same bit of two words, in a line that the other set lacks.
    let (left, right) = (set([0, 64]), set([600, 601]));
    assert!(!left.is_subset(&right) && left < right);
}

/// Combines sets whose lines have the same members, other members or none, in runs and singly.
fn no_empty_line_is_left<S: BlockStore<u64>>(store: impl Fn(usize) -> S) {
    let set = |universe: usize, offset_in: fn(usize) -> Option<usize>| {
        let mut set = Subset::<S, true>::new(store(universe.div_ceil(64)), universe);
        let is_member = |&number: &usize| offset_in(number / 512) == Some(number % 40);
        (0..universe).filter(is_member).for_each(|member| _ = set.insert(member));
        set
    };
    let patterns: [fn(usize) -> Option<usize>; 4] = [
        |_| Some(0),
        |line| Some(line % 2),
        |line| Some(line / 9 % 2),
        |line| (line % 7 > 1).then_some(line / 30 % 2),
    ];
    type Change<S> = fn(&mut Subset<S, true>, &Subset<S, true>);
    let changes: [Change<S>; 5] = [
        |set, other| set.intersect_with(other),
        |set, other| set.difference_with(other),
        |set, other| set.symmetric_difference_with(other),
        |set, other| set.retain(|member| other.contains(member)),
        |set, _| _ = set.sweep().drain(set, End::Back),
    ];
    for (first, second) in patterns.iter().flat_map(|&first| patterns.map(|it| (first, it))) {
        // Its short last line lies beside a whole line of the longer set.
        let other = set(60 * 512 + 100, second);
        for (number, change) in changes.iter().enumerate() {
            let mut set = set(70 * 512 + 100, first);
            change(&mut set, &other);
            let lines = BTreeSet::from_iter(set.range(..).map(|member| member / 512));
            let present = set.store().sorted(0..set.store().len()).map(|block| block.start / 8);
            assert!(present.eq(lines), "change {number}");
            assert_eq!(set.range(..).count(), set.len(), "change {number}");
        }
    }
}

#[test]
fn a_tight_set_keeps_no_empty_line() {
    no_empty_line_is_left(|len| Blocks::new(Buffer::try_new(len).unwrap()));
    no_empty_line_is_left(BlockPool::<u64>::new);
}

#[test]
fn a_small_result_of_dense_sets_keeps_only_its_own_lines() {
    let (evens, mut odds) = (set((0..5_000).step_by(2)), set((1..5_000).step_by(2)));
    odds.insert(2_000);
    let mut shared = set([]);
    shared.insert_all(evens.combine(&odds, Rule::Intersection));
    assert!(shared.iter().eq([2_000]) && shared.store().runs().count() == 1);
}

#[test]
fn moving_a_set_leaves_its_empty_lines_behind() {
    let mut set = set([5, 600, 9_000]);
    set.remove(600);
    set.move_to(Counting(BlockPool::new(1 << 14)));
    assert!(set.iter().eq([5, 9_000]) && set.store().runs().count() == 2);
}
