//! Measuring one n and t.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clearable::theorem::counted::{self, Touched};
use clearable::theorem::{self, Representation, Word};
use race::markdown::time;

use testkit::oracles::theorem::worst;

pub const HEADINGS: [&str; 12] = [
    "n",
    "t",
    "representation",
    "d, h",
    "extra bits",
    "bound",
    "init, words",
    "read, words",
    "write, words",
    "init",
    "read",
    "write",
];

pub struct Row {
    n: usize,
    t: usize,
    representation: Representation,
    pub shape: (usize, u32),
    extra_bits: u64,
    bound: u64,
    touched: Touched,
    limits: Touched,
    /// The means of `init`, `read` and `write`.
    nanoseconds: [f64; 3],
}

impl Row {
    pub fn measure<W: Word>(memory: &mut Vec<W>, n: usize, t: usize) -> Result<Self> {
        let words = theorem::words_needed::<W>(n, t)?;
        let more = words.saturating_sub(memory.len());
        memory
            .try_reserve_exact(more)
            .ok()
            .with_context(|| format!("cannot allocate {words} words"))?;
        memory.resize(words, W::MAX);
        let flag = theorem::init(memory, n, t)?;
        Ok(Self {
            n,
            t,
            representation: theorem::representation(memory, flag),
            shape: counted::degree_and_height::<W>(n, t)?,
            // The memory is no longer than this, so a further word would be out of bounds.
            extra_bits: (memory.len() - n) as u64 * u64::from(W::BITS) + 1,
            bound: theorem::redundancy_bound::<W>(n, t)?,
            touched: worst::most_touched(memory, n, t)?,
            limits: counted::limits::<W>(n, t)?,
            nanoseconds: mean_times(memory, n, t)?,
        })
    }

    fn counts(&self) -> [(&str, usize, usize); 3] {
        let (touched, limits) = (self.touched, self.limits);
        [
            ("init", touched.init, limits.init),
            ("read", touched.read, limits.read),
            ("write", touched.write, limits.write),
        ]
    }

    pub fn check(&self) -> Result<()> {
        let Self { n, t, extra_bits, bound, .. } = self;
        ensure!(
            extra_bits <= bound,
            "at n = {n}, t = {t}: {extra_bits} extra bits break the bound of {bound}"
        );
        for (name, touched, limit) in self.counts() {
            ensure!(
                touched <= limit,
                "at n = {n}, t = {t}: {name} touched {touched} words, and its limit is {limit}"
            );
        }
        Ok(())
    }

    pub fn fields(&self) -> Vec<String> {
        let representation = match self.representation {
            Representation::AllBlack => "all-black",
            Representation::FewRoots => "few roots",
            Representation::ManyRoots => "many roots",
        };
        let Self { n, t, shape: (degree, height), extra_bits, bound, .. } = self;
        let mut fields = vec![
            n.to_string(),
            t.to_string(),
            representation.into(),
            format!("{degree}, {height}"),
        ];
        fields.extend([extra_bits, bound].map(u64::to_string));
        fields.extend(self.counts().map(|(_, touched, limit)| format!("{touched} ≤ {limit}")));
        fields.extend(self.nanoseconds.map(time));
        fields
    }
}

/// The same sequences with no counting, in batches that are long enough to time.
fn mean_times<W: Word>(memory: &mut [W], n: usize, t: usize) -> Result<[f64; 3]> {
    const INITS: usize = 10_000;
    const BATCH: usize = 128;
    let start = Instant::now();
    for _ in 0..INITS {
        black_box(theorem::init(black_box(&mut *memory), black_box(n), t)?);
    }
    let init = start.elapsed();

    let shape = counted::degree_and_height::<W>(n, t)?;
    let (mut reading, mut writing, mut writes) = (Duration::ZERO, Duration::ZERO, 0);
    for sequence in worst::sequences::<W>(n, t)? {
        let mut flag = theorem::init(memory, n, t)?;
        for batch in sequence.chunks(BATCH) {
            let probes =
                Vec::from_iter(batch.iter().flat_map(|&index| worst::probes(index, shape)));
            let start = Instant::now();
            for &index in batch {
                theorem::write(memory, &mut flag, index, W::MAX);
            }
            let middle = Instant::now();
            for &index in &probes {
                black_box(theorem::read(memory, flag, index));
            }
            reading += middle.elapsed();
            writing += middle - start;
        }
        writes += sequence.len();
    }
    let totals = [(init, INITS), (reading, 3 * writes), (writing, writes)];
    Ok(totals.map(|(time, count)| 1e9 * time.as_secs_f64() / count as f64))
}

#[test]
fn a_broken_bound_is_an_error() {
    let row = || Row::measure::<u16>(&mut Vec::new(), 1_000, 2).unwrap();
    assert!(row().check().is_ok());
    let too_large = Row { extra_bits: row().bound + 1, ..row() };
    let too_slow =
        Row { touched: Touched { write: row().limits.write + 1, ..row().touched }, ..row() };
    assert!(too_large.check().unwrap_err().to_string().contains("extra bits"));
    assert!(too_slow.check().unwrap_err().to_string().contains("write touched"));
}
