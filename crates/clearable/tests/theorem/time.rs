//! The theorem's time bounds, as counts of the words touched.

use clearable::theorem::counted::{self, Touched};
use clearable::theorem::{Word, init, words_needed, write};

use testkit::oracles::theorem::worst::{LARGE, most_touched};

/// What was touched, and its limits.
fn measure<W: Word>(n: usize, t: usize) -> [[usize; 3]; 2] {
    let mut memory = vec![W::MAX; words_needed::<W>(n, t).unwrap()];
    let counts = [most_touched(&mut memory, n, t).unwrap(), counted::limits::<W>(n, t).unwrap()];
    let [seen, limits] = counts.map(|Touched { init, read, write }| [init, read, write]);
    assert!(
        (0..3).all(|at| seen[at] <= limits[at]),
        "w = {}, n = {n}, t = {t}: {seen:?} is over {limits:?}",
        W::BITS
    );
    [seen, limits]
}

#[test]
fn accesses_follow_t_and_not_n() {
    for t in [1, 2, 3, 5, 8, 21, 64] {
        for n in (0..=255).step_by(15) {
            measure::<u8>(n, t);
        }
        measure::<u16>(65_535, t);
        measure::<u32>(20_000, t);
        measure::<u64>(1_000, t);
    }
}

#[test]
fn the_limits_are_within_twice_the_worst() {
    // Complete trees, with all the leftover words that there can be.
    let n = |leaves: usize| (leaves + 1) * LARGE - 1;
    for [seen, limits] in [
        measure::<u8>(n(8), 8),
        measure::<u16>(n(1 << 11), 16),
        measure::<u32>(n(1 << 14), 1),
        measure::<u32>(n(1 << 14), 2),
        measure::<u64>(n(1 << 10), 1),
        measure::<u64>(n(1 << 12), 5),
        measure::<u64>(n(1 << 12), 21),
        measure::<u64>(n(1 << 12), 64),
    ] {
        assert!((0..3).all(|at| limits[at] <= 2 * seen[at]), "{limits:?} is loose for {seen:?}");
    }
}

#[test]
fn iteration_follows_what_was_written() {
    for (n, t) in [(10_000, 1), (4_000_000, 1), (4_000_000, 2), (4_000_000, 22)] {
        let (mut memory, writes) = (vec![u32::MAX; words_needed::<u32>(n, t).unwrap()], 10);
        let mut flag = init(&mut memory, n, t).unwrap();
        (0..writes).for_each(|step| write(&mut memory, &mut flag, step * (n / writes), 1));
        let (listed, touched) = counted::written(&memory, flag, n);
        assert_eq!(listed, writes * LARGE + n % LARGE);
        assert!(
            touched <= 2 * writes * counted::limits::<u32>(n, t).unwrap().read,
            "n = {n}, t = {t}"
        );
    }
}
