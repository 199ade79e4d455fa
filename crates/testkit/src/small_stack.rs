//! The main calls of each type that needs no allocator. A test and the firmware both run them.
#![allow(missing_docs, reason = "each function calls the type that it is named after")]

use core::hint::black_box;
use core::mem::MaybeUninit;

use choicedict::ChoiceDict;
use clearable::parts::{BlockStore, Inline, InlineRoots, trees_needed};
use clearable::{Array, Clearable, ClearableSlice, theorem};
use folklore::FolkloreArray;
use lightpath::{Compact, Tree, WordStore};

/// Enough for two flat trees, and for a tall one of two levels.
pub const WORDS: usize = 6_000;

pub type Untouched = [MaybeUninit<u64>; WORDS];
pub type Plain = [u64; WORDS];

/// Each of `0..len` once, in an order that meets all the ways to recolor. The `len` is no multiple
/// of 37.
fn scattered(len: usize) -> impl Iterator<Item = usize> {
    (0..len).map(move |step| black_box(step * 37 % len))
}

fn array(array: &mut Array<u64, impl BlockStore<u64>>) {
    for index in scattered(array.len()) {
        assert_eq!(array[index], 7);
        array[index] = index as u64;
    }
    assert!(scattered(array.len()).all(|index| array[index] == index as u64));
    array.clear();
    array[20] += 1;
    array.fill_range(100..5_000, 1);
    array.reset(30..5_000);
    assert!(array.changed().eq([(20, &8)]));
}

pub fn table(memory: &mut Untouched) {
    let roots = InlineRoots::<{ trees_needed::<u64>(WORDS) }>::new();
    array(&mut Clearable::from_parts(memory, roots, 7));
}

pub fn slice(memory: &mut Untouched, plain: &mut Plain) {
    array(&mut ClearableSlice::new(memory, 7));
    let mut over = ClearableSlice::over(plain, 7);
    over[500] = 1;
    assert_eq!(over.make_contiguous()[499..502], [7, 1, 7]);
}

pub fn set(memory: &mut Untouched) {
    let mut set = ChoiceDict::over(memory, 64 * WORDS);
    assert!(scattered(WORDS).all(|word| set.insert(64 * word)));
    assert!(set.iter().eq((0..64 * WORDS).step_by(64)));
    assert!(scattered(WORDS).all(|word| set.remove(64 * word)));
    set.insert_range(100..99_000);
    set.remove_range(5..99_000);
    set.insert(12_345);
    assert_eq!((set.contains(12_345), set.pop()), (true, Some(12_345)));
    set.clear();
}

/// A table of 512 bytes.
pub fn owned() {
    let mut table = Clearable::from_parts(Inline::<u64, 512>::new(), InlineRoots::<1>::new(), 7);
    table.copy_from_slice(50, &[1, 2]);
    let moved = black_box(table);
    assert!(moved.changed_sorted().eq([(50, &1), (51, &2)]));
}

pub fn theorem(memory: &mut Plain) {
    let mut flag = theorem::init(memory, WORDS, 2).unwrap();
    for index in scattered(WORDS) {
        assert_eq!(theorem::read(memory, flag, index), 0);
        theorem::write(memory, &mut flag, index, index as u64);
    }
    assert!(scattered(WORDS).all(|index| theorem::read(memory, flag, index) == index as u64));
}

pub fn engine(memory: &mut Plain) {
    let leaves = 2_000;
    let mut tree = Tree::new(Compact::new(leaves), WordStore::new(memory, 2));
    assert!(scattered(leaves).all(|leaf| tree.insert(leaf, &[leaf as u64, 0])));
    scattered(leaves).filter(|leaf| leaf % 3 == 0).for_each(|leaf| tree.whiten(leaf));
    tree.whiten_range(100..1_900);
    tree.fill_range(0..70, &[9, 9]);
    assert_eq!((tree.get(71), tree.next_white(0)), (Some(&[71, 0][..]), Some(72)));
}

pub fn folklore(memory: &mut Plain) {
    let (values, tables) = memory.split_at_mut(WORDS / 3);
    let mut array = FolkloreArray::over(values, tables, 7);
    scattered(array.len()).for_each(|index| array[index] += 1);
    assert!(array.iter().all(|&entry| entry == 8));
    array.clear();
    assert_eq!(array[99], 7);
}
