//! What a thread holds for its scratch arrays, under an allocator that aligns no better than asked.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use clearable::scratch::{Array, Set, limit, release, retained_bytes, set_limit};
use proptest::collection::vec;
use proptest::prelude::*;
use testkit::{HeapUse, within_budget};

use testkit::oracles::threads::{COLD_PASSES, CONSTANT, FACTOR};

#[global_allocator]
static ALLOCATOR: testkit::StrictAllocator = testkit::StrictAllocator;

/// The limit is the process's, so these tests take turns.
fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    set_limit(usize::MAX);
    release();
    turn
}

const LARGE: usize = 1 << 18;

fn large() -> Array<u32> {
    Array::new(LARGE, 0)
}

fn requests(call: impl FnOnce()) -> usize {
    HeapUse::of(call).1.requests
}

#[test]
fn random_operations_keep_the_values_and_the_bound() {
    let _turn = turn();
    let states = ["idle memory made way", "memory of over twice the need"];
    testkit::property("threads", 600, &states, testkit::oracles::threads::run);
}

/// The example of `docs/switching.md`.
fn parents(graph: &[Vec<usize>], from: usize) -> Array<Option<usize>> {
    let mut parent = Array::new(graph.len(), None);
    let mut stack = vec![from];
    while let Some(node) = stack.pop() {
        for &next in &graph[node] {
            if next != from && parent[next].is_none() {
                parent[next] = Some(node);
                stack.push(next);
            }
        }
    }
    parent
}

#[test]
fn the_parents_program_stays_within_the_bound() {
    let _turn = turn();
    let (large, small) = (vec![vec![1]; LARGE], vec![vec![1]; 10]);
    let mut results = Vec::with_capacity(100);
    let ((), heap) = HeapUse::of(|| {
        for _ in 0..100 {
            assert_eq!(parents(&large, 0)[1], Some(0));
            results.push(parents(&small, 0));
        }
    });
    let needed = clearable::SparseArray::new(LARGE, None::<usize>).allocation_size();
    assert!(heap.held as usize <= 3 * needed, "{heap:?}");
    assert_eq!(requests(|| drop(Array::new(LARGE, None::<usize>))), 0, "the large search is warm");
}

#[test]
fn no_way_of_keeping_small_ones_pins_large_memory() {
    let _turn = turn();
    let small = Set::new(100);
    let shrunk = || {
        let mut set = Set::new(32 * LARGE);
        set.resize(100);
        set
    };
    let grown = || {
        let mut set = Set::default();
        set.grow(100);
        set
    };
    let after_a_release = || (Set::new(100), release()).0;
    let after_sending_some_away = || {
        let sent = large();
        thread::spawn(|| drop(sent)).join().unwrap();
        drop(large());
        Set::new(100)
    };
    let ways: [&(dyn Fn() -> Set + Sync); 5] =
        [&|| small.clone(), &shrunk, &grown, &after_a_release, &after_sending_some_away];
    for way in ways {
        let work = || {
            let needed = large().allocation_size();
            let kept = Vec::from_iter((0..40).map(|_| (drop(large()), way()).1));
            let held = retained_bytes() + kept.iter().map(Set::allocation_size).sum::<usize>();
            assert!(held <= FACTOR * needed + CONSTANT, "{held} bytes for {needed}");
        };
        thread::scope(|scope| _ = scope.spawn(work));
    }
}

/// Makes the arrays of each of the `calls` at once, and says how often that allocated.
fn pass(calls: &[Vec<usize>]) -> usize {
    fn nest(lens: &[usize]) {
        if let [len, others @ ..] = lens {
            let _array = Array::new(*len, 0_u32);
            nest(others);
        }
    }
    requests(|| calls.iter().for_each(|lens| nest(lens)))
}

#[track_caller]
fn assert_turns_warm(calls: &[Vec<usize>]) {
    let passes = Vec::from_iter((0..COLD_PASSES + 3).map(|_| pass(calls)));
    assert_eq!(passes[COLD_PASSES..], [0; 3], "{passes:?}");
}

#[test]
fn eight_large_and_eight_tiny_ones_turn_warm_and_nine_do_not() {
    let _turn = turn();
    assert_turns_warm(&[vec![LARGE; 8], vec![10; 8]]);
    assert!((0..9).all(|_| pass(&[vec![LARGE; 9], vec![10; 9]]) > 0));
}

#[test]
fn a_set_that_grows_from_nothing_turns_warm() {
    let _turn = turn();
    let grow = || {
        let mut set = Set::default();
        (0..30).for_each(|log2| set.grow(1 << log2));
    };
    assert!(requests(grow) > 0 && requests(grow) == 0);
}

/// What becomes of an array that is made before the calls.
#[derive(Clone, Copy, Debug)]
enum Fate {
    Alive,
    DroppedElsewhere,
    ResizedElsewhere,
}

/// Lengths that are spread evenly over nine octaves.
fn any_len() -> impl Strategy<Value = usize> {
    (0..9, 200..400_usize).prop_map(|(octave, len)| len << octave)
}

proptest! {
    #![proptest_config(testkit::seeded(2_000))]

    #[test]
    fn a_mix_of_sizes_turns_warm_in_a_few_passes(
        calls in vec(vec(any_len(), 1..=3), 2..=8),
        earlier in (any_len(), 0..100_usize),
        fate in prop::sample::select(&[Fate::Alive, Fate::DroppedElsewhere, Fate::ResizedElsewhere][..]),
        releases: bool,
    ) {
        let _turn = turn();
        drop(Array::new(earlier.0, 0_u32));
        let mut small = Some(Array::new(earlier.1, 0_u32));
        thread::scope(|scope| match fate {
            Fate::Alive => {}
            Fate::DroppedElsewhere => _ = scope.spawn(|| small = None),
            Fate::ResizedElsewhere => _ = scope.spawn(|| small.as_mut().map(|it| it.resize(999))),
        });
        if releases {
            release();
        }
        assert_turns_warm(&calls);
    }
}

#[test]
fn a_move_does_not_count_one_array_twice() {
    let _turn = turn();
    let mut first = large();
    first.resize(LARGE + 16);
    first.resize(10);
    let (second, mut third) = (Array::new(10, 0), Array::new(LARGE + 32, 0));
    third.resize(LARGE + 48);
    third.resize(24_000);
    let mut fourth = Array::new(LARGE / 2, 0);
    fourth.resize(76_000);
    let lent: usize = [first, second, third, fourth].iter().map(Array::allocation_size).sum();
    let peak = clearable::SparseArray::new(LARGE + 200, 0_u32).allocation_size();
    assert!(lent <= FACTOR / 2 * peak && retained_bytes() <= FACTOR / 2 * peak + CONSTANT);
}

#[test]
fn a_thread_keeps_no_more_of_others_arrays_than_it_had_of_its_own() {
    let _turn = turn();
    for (own, kept) in [(0, 1), (1, 1), (3, 3)] {
        let made = [(); 16].map(|()| large());
        let size = made[0].allocation_size();
        let consume = move || {
            drop(Vec::from_iter((0..own).map(|_| large())));
            drop(made);
            retained_bytes()
        };
        assert_eq!(thread::spawn(consume).join().unwrap(), kept * size);
    }
}

#[test]
fn idle_memory_makes_way() {
    let _turn = turn();
    let share = |percent: usize| LARGE * percent / 100;
    let budget = large().allocation_size();
    release();
    within_budget(budget, || {
        drop(Array::new(share(60), 0_u32));
        drop(Array::try_new(share(70), 0_u32).unwrap());
        release();
        let mut array = Array::new(share(5), 0_u32);
        array[7] = 1;
        drop(Array::new(share(60), 0_u32));
        array.try_resize(share(70)).unwrap();
        assert!(array.try_resize(share(99)).is_err() && array.changed().eq([(7, &1)]));
    });
}

#[test]
fn memory_that_is_too_small_once_aligned_is_not_lent() {
    let _turn = turn();
    for len in 0..600 {
        release();
        let mut odd = Array::new(64 + len % 64, [0_u8; 33]);
        odd.shrink_to_fit();
        drop(odd);
        assert_eq!(Array::try_new(len, 1_u64).unwrap().make_contiguous(), vec![1; len]);
    }
}

#[test]
fn each_thread_obeys_the_limit_from_its_next_drop() {
    let _turn = turn();
    drop(large());
    thread::spawn(|| set_limit(0)).join().unwrap();
    assert!(limit() == 0 && retained_bytes() > 0);
    drop(Set::default());
    assert_eq!(retained_bytes(), 0);
    drop(large());
    assert_eq!(retained_bytes(), 0);
}

#[test]
fn an_outlier_does_not_make_the_small_calls_cold() {
    let _turn = turn();
    let small_call = || drop((Array::new(1_000, 0_u32), Set::new(5_000)));
    // The outlier's table alone is above the first limit, just below the second, and below the third.
    for bytes in [20_000, LARGE / 2 + 200, LARGE] {
        set_limit(bytes);
        release();
        small_call();
        for _ in 0..3 {
            drop(large());
            assert!(retained_bytes() <= bytes && requests(small_call) == 0);
        }
    }
}
