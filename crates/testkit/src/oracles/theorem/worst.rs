//! Sequences that are meant to be the worst. The tests and `cargo xtask paper` share them.

use clearable::Error;
use clearable::theorem::Word;
use clearable::theorem::counted::{self, Touched};

/// The words of a leaf.
pub const LARGE: usize = 22;
/// A sequence has no more writes than this, so that any n can be measured soon.
const MOST_LEAVES: usize = 1 << 18;

/// The entries to write, in three orders. Each starts on a new array.
pub fn sequences<W: Word>(n: usize, t: usize) -> Result<[Vec<usize>; 3], Error> {
    let (degree, _) = counted::degree_and_height::<W>(n, t)?;
    let leaves = (n / LARGE).clamp(usize::from(n > 0), MOST_LEAVES);
    // Every write takes the proxy of a black historian, the light path drifts to the far end of
    // each vector, and every tree that turns black moves the header.
    let ascending = Vec::from_iter(0..leaves);
    // Every other parent first gets a black historian. Then each path that changes hands moves
    // two values.
    let mut gapped = Vec::from_iter((0..leaves).step_by(2 * degree));
    gapped.extend((0..leaves).filter(|leaf| leaf % (2 * degree) > 0));
    // Many paths at once, in many trees.
    let mut scattered = ascending.clone();
    fastrand::Rng::with_seed(2017).shuffle(&mut scattered);
    Ok([ascending, gapped, scattered].map(|order| order.iter().map(|leaf| leaf * LARGE).collect()))
}

/// The entries to read after a write at `index`: its own, and the historians of its parent and of
/// the root, which must follow a light path to their values.
pub fn probes(index: usize, (degree, height): (usize, u32)) -> [usize; 3] {
    let first_below = |height| index - index % degree.saturating_pow(height).saturating_mul(LARGE);
    [index, first_below(1), first_below(height)]
}

/// The most words that each operation touched. `memory` is long enough, and may hold anything.
pub fn most_touched<W: Word>(memory: &mut [W], n: usize, t: usize) -> Result<Touched, Error> {
    let shape = counted::degree_and_height::<W>(n, t)?;
    let mut most = Touched::default();
    for sequence in sequences::<W>(n, t)? {
        let (mut flag, count) = counted::init(memory, n, t)?;
        most.init = most.init.max(count);
        for index in sequence {
            most.write = most.write.max(counted::write(memory, &mut flag, index, W::MAX));
            for probe in probes(index, shape) {
                let (entry, count) = counted::read(memory, flag, probe);
                assert!(probe != index || entry == W::MAX, "entry {index} lost its value");
                most.read = most.read.max(count);
            }
        }
    }
    Ok(most)
}
