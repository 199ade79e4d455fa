//! Refusals, costs and the checker's messages.

use std::mem::MaybeUninit;

use lightpath::blocks::{Blocks, Buffer};
use lightpath::{Color, Compact, Error, Flat, Rule, Shape, Tree, Uniform};
use testkit::{HeapUse, assert_send_sync, panic_message};

use testkit::oracles::blocks::RootVec;
use testkit::oracles::engine::Pair;
use testkit::oracles::engine::checking_store::{CheckingStore, Contents};

#[test]
fn the_checker_names_each_rule() {
    // Degree 2 and height 2: the low four bits are the bottom vector, the next four the root's.
    let broken = |leaves, history: u64| {
        let mut store = CheckingStore::new(leaves);
        store.root = Color::Gray;
        store.cells[0] = Contents::History(vec![history]);
        Tree::new(Uniform::new(2, 2, leaves), store).check().unwrap_err()
    };
    assert_eq!(broken(4, 0x00).rule, Rule::GrayIsMixed);
    assert_eq!(broken(4, 0x35).rule, Rule::GrayIsMixed);
    assert_eq!(broken(4, 0x33).rule, Rule::LeafIsNotGray);
    assert_eq!(broken(4, 0x21).rule, Rule::LeftmostGrayIsPreferred);
    assert_eq!(broken(4, 0x11).rule, Rule::PathEndsWhite);
    assert_eq!(broken(2, 0xD1).rule, Rule::PaddingIsBlack);
    assert_eq!((broken(2, 0xD1).height, broken(3, 0x10).rule), (1, Rule::PaddingIsBlack));
    assert_eq!(broken(2, 0x40).rule, Rule::EmptyTreeIsWhite);
    assert_eq!(
        broken(4, 0xC0).to_string(),
        "broken at the node of height 1 above leaf 2: a gray node has both a white and a black leaf below it"
    );
}

#[test]
fn a_search_ends_at_a_leaf_that_claims_to_be_gray() {
    for history in [0x32, 0x33] {
        let mut store = CheckingStore::new(4);
        store.root = Color::Gray;
        store.cells[0] = Contents::History(vec![history]);
        assert_eq!(Tree::new(Uniform::new(2, 2, 4), store).next_black(0), Some(0));
    }
}

#[test]
fn shapes_say_what_they_would_accept() {
    assert_eq!(Uniform::try_new(1, 1, 1), Err(Error::Degree { degree: 1 }));
    assert_eq!(Uniform::try_new(1024, 1, 1), Err(Error::Degree { degree: 1024 }));
    assert_eq!(Uniform::try_new(128, 0, 1), Err(Error::Height { height: 0, most: 4 }));
    assert_eq!(
        Uniform::try_new(2, 99, 1),
        Err(Error::Height { height: 99, most: usize::BITS - 1 })
    );
    assert_eq!(
        Uniform::try_new(4, 99, 1),
        Err(Error::Height { height: 99, most: usize::BITS / 2 - 1 })
    );
    assert_eq!(Uniform::try_new(4, 2, 17), Err(Error::Leaves { leaves: 17, most: 16 }));
    assert_eq!(Flat::try_new(513), Err(Error::Leaves { leaves: 513, most: 512 }));
    for (log2, height) in [(6, 1), (11, 2), (16, 3), (21, 4), (26, 5)] {
        assert_eq!(Compact::new(1 << log2).height(), height);
        assert_eq!(Compact::new((1 << log2) + 1).height(), height + 1);
    }
    let most = 1 << if usize::BITS == 64 { 41 } else { 31 };
    assert!(Compact::new(most).history_bits() <= 512);
    assert_eq!(Compact::try_new(most + 1), Err(Error::Leaves { leaves: most + 1, most }));
    assert_eq!((Flat::new(1).history_bits(), Uniform::new(4, 3, 1).history_bits()), (512, 24));
}

#[test]
fn a_bad_leaf_or_range_changes_nothing() {
    let mut pair = Pair::new(Uniform::new(2, 3, 5));
    pair.blacken(0);
    let tree = &mut pair.tree;
    let message = Some("leaf 5 is out of range for a tree of 5 leaves".to_owned());
    assert_eq!(panic_message(|| tree.blacken(5)), message);
    assert_eq!(panic_message(|| tree.whiten(5)), message);
    assert!(panic_message(|| tree.whiten_range(0..6)).is_some());
    assert!(panic_message(|| tree.whiten_range(std::ops::Range { start: 3, end: 1 })).is_some());
    pair.compare_searches();
}

#[test]
fn a_panic_while_blackening_all_leaves_an_empty_tree() {
    let mut pair = Pair::new(Uniform::new(2, 3, 8));
    pair.blacken(0);
    assert!(panic_message(|| pair.tree.blacken_all(|_, _| panic!("no values"))).is_some());
    assert_eq!(pair.tree.any_black(), None);
}

#[test]
fn a_blackening_that_spares_the_proxy_touches_few_words() {
    fn cost<S: Shape>(shape: S, leaves: [usize; 2]) -> usize {
        let mut pair = Pair::new(shape);
        pair.blacken(leaves[0]);
        pair.tree.store().accesses.set(0);
        pair.tree.blacken(leaves[1]);
        pair.tree.store().accesses.get()
    }
    assert_eq!(cost(Flat::new(512), [0, 70]), 3);
    assert_eq!(cost(Uniform::new(512, 1, 512), [64, 70]), 3);
    // The last leaf of a word needs a look at the proxy's word, and a new top node its own history.
    assert_eq!(cost(Flat::new(512), [0, 63]), 5);
    assert_eq!(cost(Compact::new(2_048), [0, 70]), 8);
}

#[test]
fn a_tall_tree_whitens_any_range_in_linear_time() {
    // These leaves make a top node on every level, on both sides of the middle.
    let height = 11;
    let middle = 1 << 10;
    let spine =
        (0..height - 1).flat_map(|level| [middle - (2 << level), 2 * middle - (2 << level)]);
    for range in [middle - 1..2 * middle - 1, 1..middle - 1, middle - 1..middle] {
        let mut pair = Pair::new(Uniform::new(2, height, 2 * middle));
        spine.clone().for_each(|leaf| pair.blacken(leaf));
        pair.whiten(range);
        pair.compare_searches();
    }
}

#[test]
fn a_buffer_is_aligned_and_holds_what_it_says() {
    for len in [0, 1, 100, 100_000] {
        let (buffer, heap) = HeapUse::of(|| Buffer::<u16>::try_new(len).unwrap());
        assert_eq!(heap.held as usize, buffer.allocation_size());
        assert_eq!(buffer.allocation_size(), if len == 0 { 0 } else { 2 * len + 62 });
        let mut blocks = Blocks::new(buffer);
        assert_eq!(blocks.is_empty(), len == 0);
        assert!(len == 0 || blocks.make_contiguous(&0).as_ptr().addr().is_multiple_of(64));
        assert_eq!(HeapUse::of(|| drop(blocks)).1.held, -heap.held);
    }
    let refused = Buffer::<u16>::try_new(usize::MAX / 2).unwrap_err();
    assert_eq!(refused, Error::Allocation { len: usize::MAX / 2, entry_size: 2 });
}

#[test]
fn too_few_roots_are_refused() {
    let refusal = panic_message(|| {
        Blocks::with_roots(Buffer::<u8>::try_new(1 << 16).unwrap(), RootVec::new(1))
    });
    assert_eq!(refusal.unwrap(), "65536 entries need 2 roots, not 1");
}

#[test]
fn entries_of_no_size_share_one_block() {
    let mut blocks = Blocks::new(Buffer::<()>::try_new(usize::MAX).unwrap());
    assert_eq!(blocks.make_contiguous(&()).len(), usize::MAX);
    let mut copy = Blocks::new(Buffer::try_new(usize::MAX).unwrap());
    copy.copy_from(&blocks);
    assert!(copy.present().map(|block| block.entries.len()).eq([usize::MAX]));
}

#[test]
fn blocks_print_what_is_present() {
    let mut memory = [MaybeUninit::uninit(); 10];
    let mut blocks = Blocks::new(&mut memory[..]);
    blocks.entry_or_fill(9, &3_u64);
    (0..12).for_each(|index| blocks.prefetch(index));
    assert_eq!(format!("{blocks:?}"), "{8: [3, 3]}");
    assert_eq!(blocks.block(9).map(|block| block.start), Some(8));
    assert_eq!(format!("{:?}", blocks.present()), "Present { .. }");
    assert_eq!(format!("{:?}", Buffer::<u8>::try_new(3).unwrap()), "Buffer { len: 3, .. }");
    assert!(panic_message(|| blocks.stretch(10)).is_some());
}

const _: () = {
    assert_send_sync::<Blocks<u8, Buffer<u8>>>();
    assert_send_sync::<lightpath::blocks::Present<u8, &mut [MaybeUninit<u8>], Color>>();
    assert_send_sync::<lightpath::BlackLeaves<Flat, Vec<u64>>>();
};

#[test]
fn nothing_lies_past_the_end_and_borrowed_memory_keeps_its_length() {
    let mut memory = [MaybeUninit::uninit(); 10];
    let mut blocks = Blocks::new(&mut memory[..]);
    blocks.make_contiguous(&1_u64);
    assert_eq!(blocks.try_resize_in_place(20, &0), Err(Error::Borrowed));
    assert_eq!(lazyblocks::blocks::BlockStore::stretch_mut(&mut blocks, 10), None);
}

#[test]
fn each_large_entry_has_a_root_in_any_table() {
    assert_eq!(Blocks::<[u8; 40_000], Buffer<_>, RootVec>::trees_for(512), 512);
}
