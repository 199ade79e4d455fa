//! Theorem 1: n words of w bits that clear in O(1), with accesses in O(t) and next to no extra bits.

use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use clearable::theorem::{self, Word};

/// Clears an array over garbage, and prints its extra bits beside the paper's bound.
#[derive(Parser)]
struct Arguments {
    /// The number of words
    #[arg(default_value_t = 1_000_000)]
    n: usize,
    /// The bits in a word: 8, 16, 32 or 64
    #[arg(default_value_t = 64)]
    w: u32,
    /// The time of an access; a greater t needs fewer extra bits
    #[arg(default_value_t = 4)]
    t: usize,
}

fn demonstrate<W: Word>(n: usize, t: usize) -> Result<()> {
    let words = theorem::words_needed::<W>(n, t)?;
    let mut memory = Vec::new();
    memory.try_reserve_exact(words).with_context(|| format!("cannot allocate {words} words"))?;
    memory.resize_with(words, || W::truncate(fastrand::u64(..)));

    // The memory and this one flag are the whole state.
    let mut flag = theorem::init(&mut memory, n, t)?;
    let written = |index: usize| if index.is_multiple_of(1_000) { W::MAX } else { W::ZERO };
    for index in (0..n).step_by(1_000) {
        theorem::write(&mut memory, &mut flag, index, W::MAX);
    }
    let is_right = (0..n).all(|index| theorem::read(&memory, flag, index) == written(index));
    ensure!(is_right, "an entry is wrong");

    let w = W::BITS;
    println!(
        "n = {n}, w = {w}, t = {t}: cleared over garbage, and every entry reads as it should."
    );
    println!("extra bits: {}", (words - n) * w as usize + 1);
    println!("the paper's bound, ⌈n(t/2w)^t⌉: {}", theorem::redundancy_bound::<W>(n, t)?);
    Ok(())
}

fn run(Arguments { n, w, t }: Arguments) -> Result<()> {
    match w {
        8 => demonstrate::<u8>(n, t),
        16 => demonstrate::<u16>(n, t),
        32 => demonstrate::<u32>(n, t),
        64 => demonstrate::<u64>(n, t),
        _ => bail!("w must be 8, 16, 32 or 64, not {w}"),
    }
}

fn main() -> ExitCode {
    workloads::exit_code(run(Arguments::parse()))
}
