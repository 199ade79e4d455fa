//! Sampling without replacement: the first steps of a shuffle of a deck that is never laid out.

use std::collections::HashMap;

use clearable::FnArray;

const RANGE: usize = 1 << 27;
const DRAWS: usize = 10_000;

fn main() {
    let mut deck = FnArray::new(RANGE, |card| card as u64);
    for _ in 0..3 {
        deck.clear();
        let picks = Vec::from_iter((0..DRAWS).map(|drawn| fastrand::usize(drawn..RANGE)));
        for (drawn, &pick) in picks.iter().enumerate() {
            deck.swap(drawn, pick);
        }
        let sample = Vec::from_iter(deck.iter().take(DRAWS));
        assert_eq!(sample, sample_with_a_map(&picks));
        println!("{DRAWS} distinct numbers below {RANGE}, starting with {:?}", &sample[..4]);
    }
}

fn sample_with_a_map(picks: &[usize]) -> Vec<u64> {
    let mut moved = HashMap::new();
    let draw = |(drawn, &pick): (usize, &usize)| {
        let displaced = moved.get(&drawn).copied().unwrap_or(drawn);
        moved.insert(pick, displaced).unwrap_or(pick) as u64
    };
    picks.iter().enumerate().map(draw).collect()
}
