//! What a thread holds for its scratch arrays, under an allocator that aligns no better than asked.

mod oracle;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use clearable::scratch::{Array, Set, limit, release, retained_bytes, set_limit};
use replay::{HeapUse, within_budget};

use self::oracle::{CONSTANT, FACTOR};

#[global_allocator]
static ALLOCATOR: replay::StrictAllocator = replay::StrictAllocator;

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
    let states = ["idle memory made way", "a loan that is far too large"];
    replay::property("threads", 600, &states, oracle::run);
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

#[test]
fn small_calls_after_large_ones_allocate_nothing() {
    let _turn = turn();
    drop([(); 16].map(|()| large()));
    for _ in 0..3 {
        assert_eq!(requests(|| drop([(); 16].map(|()| Array::new(10, 0_u8)))), 0);
        assert_eq!(requests(|| drop([(); 16].map(|()| large()))), 0);
    }
}

#[test]
fn a_mix_of_sizes_turns_warm_in_a_few_passes() {
    let _turn = turn();
    let mut rng = fastrand::Rng::with_seed(2017);
    for _ in 0..2_000 {
        release();
        let mut len = || rng.usize(..1 << 14) >> rng.u32(..12);
        let calls = [(); 5].map(|()| [(); 4].map(|()| len()));
        let pass = || calls.iter().for_each(|call| drop(call.map(|len| Array::new(len, 0_u32))));
        let passes = Vec::from_iter((0..8).map(|_| requests(pass)));
        assert_eq!(passes[5..], [0; 3], "{calls:?}: {passes:?}");
    }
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
