//! Everything that can happen to a tree of up to eight leaves.

use std::collections::HashSet;

use lightpath::{Shape, Uniform};

use testkit::oracles::engine::Pair;
use testkit::oracles::engine::lean::Lean;

fn uniform_shapes(leaves: usize) -> impl Iterator<Item = Uniform> {
    let shapes = [(2, 1), (2, 2), (2, 3), (4, 1), (4, 2), (8, 1)].into_iter();
    shapes.filter_map(move |(degree, height)| Uniform::try_new(degree, height, leaves).ok())
}

fn lean_shapes(leaves: usize) -> [Lean; 4] {
    [(2, 2), (2, 4), (4, 2), (8, 2)].map(|(bottom, upper)| Lean { bottom, upper, leaves })
}

/// Returns the number of orders tried.
fn every_order<S: Shape>(pair: &Pair<S>) -> usize {
    let white = (0..pair.tree.shape().leaves()).filter(|&leaf| pair.tree.locate(leaf).is_none());
    let orders = white.map(|leaf| {
        let mut next = pair.clone();
        next.blacken(leaf);
        every_order(&next)
    });
    orders.sum::<usize>().max(1)
}

#[test]
fn every_order_of_blackening() {
    for leaves in 1..=8 {
        let orders: usize = (1..=leaves).product();
        uniform_shapes(leaves).for_each(|shape| assert_eq!(every_order(&Pair::new(shape)), orders));
        assert_eq!(every_order(&Pair::new(lean_shapes(leaves)[0])), orders);
    }
}

/// `kin` are the shapes that it can be resized to.
fn every_transition<S: Shape>(shape: S, kin: &[S]) {
    let leaves = shape.leaves();
    let mut seen = HashSet::new();
    let mut waiting = vec![Pair::new(shape)];
    while let Some(mut pair) = waiting.pop() {
        if !seen.insert(pair.tree.store().cells.clone()) {
            continue;
        }
        pair.compare_searches();
        for &other in kin {
            let mut resized = pair.clone();
            resized.resize(other);
            // A history of another height may have words to spare, which must do no harm.
            (0..other.leaves()).for_each(|leaf| resized.blacken(leaf));
        }
        let mut step = |change: &dyn Fn(&mut Pair<S>)| {
            waiting.push(pair.clone());
            change(waiting.last_mut().unwrap());
        };
        step(&Pair::blacken_all);
        for start in 0..leaves {
            step(&|pair| pair.blacken(start));
            (start..=leaves).for_each(|end| step(&|pair| pair.whiten(start..end)));
        }
    }
    assert_eq!(seen.len(), 1 << leaves, "the memory depends on the colors alone");
}

#[test]
fn every_state_and_transition() {
    for leaves in 0..=8 {
        for shape in uniform_shapes(leaves) {
            let has_its_degree = |it: &Uniform| it.upper_degree_log2() == shape.upper_degree_log2();
            let kin = (0..=8).flat_map(uniform_shapes).filter(has_its_degree);
            every_transition(shape, &Vec::from_iter(kin));
        }
        for shape in lean_shapes(leaves) {
            every_transition(
                shape,
                &Vec::from_iter((0..=9).map(|leaves| Lean { leaves, ..shape })),
            );
        }
    }
}

#[test]
fn every_partial_size() {
    for (degree, height) in [(2_usize, 6), (4, 3), (8, 2), (64, 1)] {
        for leaves in 1..=degree.pow(height) {
            let mut pair = Pair::new(Uniform::new(degree, height, leaves));
            let order = (0..leaves).map(|step| step * 67 % leaves);
            order.clone().for_each(|leaf| pair.blacken(leaf));
            assert_eq!(pair.tree.any_white(), None);
            order.for_each(|leaf| pair.whiten(leaf..leaf + 1));
            assert_eq!(pair.tree.any_black(), None);
        }
    }
}
