//! What a thread holds for its scratch arrays, under an allocator that aligns no better than asked.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use clearable::scratch::{Array, Map, Set, limit, release, retained_bytes, set_limit};
use proptest::collection::vec;
use proptest::prelude::*;
use testkit::{HeapUse, within_budget};

use testkit::oracles::threads::{COLD_PASSES, REQUESTS_TO_AGE};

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
    let states = [
        "idle memory made way",
        "memory of a full class",
        "a warm mix under a limit",
        "memory that was given back",
    ];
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
    let after_a_release = || {
        let set = Set::new(100);
        release();
        set
    };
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
            let mut kept = Vec::new();
            for _ in 0..40 {
                drop(large());
                kept.push(way());
            }
            let held = retained_bytes() + kept.iter().map(Set::allocation_size).sum::<usize>();
            assert!(held <= 2 * needed, "{held} bytes for {needed}");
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
fn any_number_of_arrays_turns_warm() {
    let _turn = turn();
    assert_turns_warm(&[vec![LARGE; 17], vec![10; 256]]);
}

#[test]
fn arrays_that_grow_turn_warm() {
    let _turn = turn();
    let resized = || {
        let mut array = Array::new(33_994, 0_u32);
        array.resize(52_350);
        array.resize(136_013);
    };
    let doubled = || {
        let (mut array, mut set, mut map) =
            (Array::new(0, 0_u32), Set::default(), Map::<u8>::new(0));
        let mut twin = array.clone();
        for len in (0..=20).map(|log2| 1 << log2) {
            array.grow(len);
            twin.grow(len);
            set.grow(len);
            map.resize(len);
        }
    };
    for work in [resized as fn(), doubled] {
        let passes = [(); 6].map(|()| requests(work));
        assert!(passes[0] > 0 && passes[3..] == [0; 3], "{passes:?}");
    }
}

#[test]
fn growth_is_amortized_under_any_limit() {
    let _turn = turn();
    for bytes in [0, 1 << 16, usize::MAX] {
        set_limit(bytes);
        let mut array = Array::new(0, 0_u32);
        assert!(requests(|| (1..=200_000).for_each(|len| array.resize(len))) <= 5 * 16);
    }
}

#[test]
fn an_outlier_is_given_back_and_memory_in_use_is_not() {
    let _turn = turn();
    let small_calls = |count| requests(|| (0..count).for_each(|_| drop(Array::new(100, 0_u32))));
    drop(large());
    small_calls(4_095);
    assert_eq!(requests(|| drop(large())), 0);
    assert_eq!(small_calls(REQUESTS_TO_AGE), 0);
    assert_eq!(retained_bytes(), Array::new(100, 0_u32).allocation_size());
}

#[test]
fn a_thread_that_only_drops_gives_memory_back() {
    let _turn = turn();
    let outliers = [(); 40].map(|()| large());
    let small = Vec::from_iter((0..REQUESTS_TO_AGE).map(|_| Array::new(100, 0_u32)));
    let most = 16 * small[0].allocation_size();
    let consume = move || {
        drop(Set::new(100));
        drop(outliers);
        drop(small);
        retained_bytes()
    };
    assert!(thread::spawn(consume).join().unwrap() <= most);
}

#[test]
fn many_stale_buffers_do_not_delay_the_freeing_of_another() {
    let _turn = turn();
    drop(Vec::from_iter((0..10 * REQUESTS_TO_AGE).map(|_| Array::new(100, 0_u32))));
    drop(large());
    (0..REQUESTS_TO_AGE).for_each(|_| drop(Set::new(1)));
    assert_eq!(retained_bytes(), Set::new(1).allocation_size());
}

#[test]
fn a_pass_of_4096_arrays_stays_warm() {
    let _turn = turn();
    let mut arrays = Vec::with_capacity(4_096);
    let mut pass = || {
        arrays.extend((0..4_096).map(|_| Array::new(100, 0_u32)));
        arrays.clear();
    };
    pass();
    assert_eq!([(); 3].map(|()| requests(&mut pass)), [0; 3]);
}

#[test]
fn the_two_crates_share_one_shelf() {
    let _turn = turn();
    drop(Array::new(1_000, [0_u8; 32]));
    assert_eq!(requests(|| drop(folklore::scratch::Map::<[u8; 32]>::new(1_000))), 0);
    folklore::scratch::release();
    assert_eq!(retained_bytes(), 0);
}

#[test]
fn stale_memory_makes_way_under_a_limit() {
    let _turn = turn();
    set_limit(1 << 20);
    drop(Array::new(70_000, 0_u32));
    assert_turns_warm(&[vec![180_000]]);
    // The full size of their class would be over the limit.
    assert_turns_warm(&[vec![150_000], vec![200_000]]);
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
fn a_thread_keeps_sixteen_arrays_of_others_and_none_before_it_makes_one() {
    let _turn = turn();
    for (own, kept) in [(0, 0), (1, 16), (20, 20)] {
        let made = [(); 30].map(|()| large());
        let size = made[0].allocation_size();
        let consume = move || {
            drop(Vec::from_iter((0..own).map(|_| large())));
            drop(made);
            retained_bytes()
        };
        assert_eq!(thread::spawn(consume).join().unwrap(), kept * size);
    }
}

/// These destructors run after Rust's own, so nothing would free a shelf that one of them made.
#[cfg(target_os = "linux")]
#[test]
#[allow(unsafe_code)]
fn a_drop_in_the_destructor_of_a_pthread_key_frees_the_memory() {
    use std::ffi::{c_int, c_uint, c_void};
    use std::sync::atomic::{AtomicIsize, Ordering};

    unsafe extern "C" {
        safe fn pthread_key_create(
            key: &mut c_uint,
            destructor: extern "C" fn(*mut c_void),
        ) -> c_int;
        safe fn pthread_setspecific(key: c_uint, value: *const c_void) -> c_int;
    }
    static ARRAY: Mutex<Option<Array<u32>>> = Mutex::new(None);
    static GAINED: AtomicIsize = AtomicIsize::new(0);
    extern "C" fn drop_the_array(_: *mut c_void) {
        GAINED.store(HeapUse::of(|| *ARRAY.lock().unwrap() = None).1.held, Ordering::Relaxed);
    }

    let (_turn, mut key) = (turn(), 0);
    let size = ARRAY.lock().unwrap().insert(large()).allocation_size();
    assert_eq!(pthread_key_create(&mut key, drop_the_array), 0);
    thread::spawn(move || pthread_setspecific(key, std::ptr::dangling())).join().unwrap();
    assert_eq!(GAINED.load(Ordering::Relaxed), -(size as isize));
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
        drop(Array::new(64 + len % 64, [0_u8; 33]));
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
