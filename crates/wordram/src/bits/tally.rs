//! Counting set bits without the processor's instruction, which default builds may not use.
//!
//! Words are summed column by column in carry-save adders, as Harley and Seal do, so that only one
//! in 4 or 16 needs a real count.

use core::array::from_fn;

use super::line::WORDS;

/// What fits in a vector register.
type Lanes = [u64; 2];

/// The words that one round of the adders takes.
const BATCH: usize = 4 * WORDS;

#[derive(Default)]
pub(super) struct Tally {
    /// Each set bit of `columns[k]` counts 2^k.
    columns: [Lanes; 4],
    counted: Lanes,
}

impl Tally {
    /// Counts the bits that `left` and `right`, of one length, share.
    #[inline(always)]
    pub(super) fn add_shared(&mut self, left: &[u64], right: &[u64]) {
        match (left.try_into(), right.try_into()) {
            (Ok(left), Ok(right)) => self.add_line(&shared(left, right)),
            _ => self.add_shared_run(left, right),
        }
    }

    /// Sets in `target` the bits of `source`, of the same length, and counts the new ones.
    #[inline(always)]
    pub(super) fn add_merged(&mut self, target: &mut [u64], source: &[u64]) {
        match ((&mut *target).try_into(), source.try_into()) {
            (Ok(target), Ok(source)) => self.add_merged_line(target, source),
            _ => self.add_merged_run(target, source),
        }
    }

    // The next three are compiled once, here, where they reliably become vector code.
    #[inline(never)]
    fn add_merged_line(&mut self, target: &mut [u64; WORDS], source: &[u64; WORDS]) {
        self.add_line(&merge(target, source));
    }

    #[inline(never)]
    fn add_shared_run(&mut self, left: &[u64], right: &[u64]) {
        let ((batches, rest), (others, other_rest)) = (left.as_chunks(), right.as_chunks());
        for (left, right) in batches.iter().zip(others) {
            self.add_batch(|line| shared(&lines(left)[line], &lines(right)[line]));
        }
        self.counted[0] +=
            rest.iter().zip(other_rest).map(|(a, b)| u64::from((a & b).count_ones())).sum::<u64>();
    }

    #[inline(never)]
    fn add_merged_run(&mut self, target: &mut [u64], source: &[u64]) {
        let ((batches, rest), (sources, source_rest)) =
            (target.as_chunks_mut::<BATCH>(), source.as_chunks());
        for (target, source) in batches.iter_mut().zip(sources) {
            self.add_batch(|line| merge(&mut target.as_chunks_mut().0[line], &lines(source)[line]));
        }
        for (target, source) in rest.iter_mut().zip(source_rest) {
            self.counted[0] += u64::from((source & !*target).count_ones());
            *target |= source;
        }
    }

    pub(super) fn total(mut self) -> usize {
        (0..4).for_each(|column| self.count(self.columns[column], column));
        (self.counted[0] + self.counted[1]) as usize
    }

    #[inline(always)]
    fn add_batch(&mut self, mut line: impl FnMut(usize) -> [u64; WORDS]) {
        let (first, second) = (self.fours(&line(0)), self.fours(&line(1)));
        let low = self.carry(2, first, second);
        let (third, fourth) = (self.fours(&line(2)), self.fours(&line(3)));
        let high = self.carry(2, third, fourth);
        let sixteens = self.carry(3, low, high);
        self.count(sixteens, 4);
    }

    #[inline(always)]
    fn add_line(&mut self, words: &[u64; WORDS]) {
        let fours = self.fours(words);
        self.count(fours, 2);
    }

    /// Adds a line to the two lowest columns, and returns their carry.
    #[inline(always)]
    fn fours(&mut self, words: &[u64; WORDS]) -> Lanes {
        let lanes = words.as_chunks().0;
        let (low, high) = (self.carry(0, lanes[0], lanes[1]), self.carry(0, lanes[2], lanes[3]));
        self.carry(1, low, high)
    }

    #[inline(always)]
    fn carry(&mut self, column: usize, left: Lanes, right: Lanes) -> Lanes {
        from_fn(|lane| {
            let (sum, odd) = (self.columns[column][lane], left[lane] ^ right[lane]);
            self.columns[column][lane] = sum ^ odd;
            left[lane] & right[lane] | sum & odd
        })
    }

    #[inline(always)]
    fn count(&mut self, lanes: Lanes, weight_log2: usize) {
        for (counted, lane) in self.counted.iter_mut().zip(lanes) {
            *counted += u64::from(lane.count_ones()) << weight_log2;
        }
    }
}

#[inline(always)]
fn lines(batch: &[u64; BATCH]) -> &[[u64; WORDS]] {
    batch.as_chunks().0
}

#[inline(always)]
fn shared<const N: usize>(left: &[u64; N], right: &[u64; N]) -> [u64; N] {
    from_fn(|index| left[index] & right[index])
}

/// Returns the bits that are new to `target`.
#[inline(always)]
fn merge<const N: usize>(target: &mut [u64; N], source: &[u64; N]) -> [u64; N] {
    let new: [u64; N] = from_fn(|index| source[index] & !target[index]);
    *target = from_fn(|index| target[index] ^ new[index]);
    new
}
