//! Drives one oracle under MemorySanitizer: `msan NAME CASES`.
//!
//! The standard library is not instrumented, and what it writes would count as uninitialized. So
//! this program has no Rust `main`, prints nothing, and skips the operations that must panic.
#![no_main]
#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};
use std::ops::Range;

use lightpath::blocks::{Blocks, Buffer, Roots};
use lightpath::{Color, Flat};
use testkit::oracles::*;
use testkit::{Input, Script};

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

/// With this many scripts, the run fails unless it has met each loop of `accumulate`.
const CASES_FOR_EACH_LOOP: u64 = 40;

#[unsafe(no_mangle)]
extern "C" fn main(count: c_int, arguments: *const *const c_char) -> c_int {
    if count != 3 {
        return 2;
    }
    // SAFETY: the system passes `count` strings.
    let [name, cases] = [1, 2].map(|place| unsafe { bytes(*arguments.add(place)) });
    let cases = cases.iter().fold(0, |number, digit| 10 * number + u64::from(digit - b'0'));
    match &name[..] {
        b"planted" => read_an_unwritten_cell(),
        b"arrays" => drive(cases, arrays::run),
        b"blocks" => drive(cases, blocks::run),
        b"choicedict" => drive(cases, choicedict::run),
        b"colors" => drive(cases, colors::run),
        b"folklore" => {
            drive(cases, folklore::run);
            if cases >= CASES_FOR_EACH_LOOP
                && !folklore::LOOPS.into_iter().all(testkit::was_reached)
            {
                return 3;
            }
        }
        b"folklore_array" => drive(cases, folklore_array::run),
        b"pool" => drive(cases, pool::run),
        b"sets" => drive(cases, sets::run),
        b"threads" => drive(cases, threads::run),
        b"word_backed" => drive(cases, word_backed::run),
        _ => return 2,
    }
    0
}

/// # Safety
/// `text` must end with a zero.
unsafe fn bytes(text: *const c_char) -> Vec<u8> {
    // SAFETY: nothing after the zero is read.
    (0..).map(|at| unsafe { *text.cast::<u8>().add(at) }).take_while(|&byte| byte != 0).collect()
}

fn drive<S: Input, O: Input>(cases: u64, run: fn(&Script<S, O>)) {
    for seed in 0..cases {
        let mut rng = fastrand::Rng::with_seed(seed);
        let input = Vec::from_iter((0..600).map(|_| rng.u8(..)));
        run(&Script::from_bytes(&input));
    }
}

/// Vouches for memory that was never written.
struct AlwaysBlack;

// SAFETY: none. This breaks the contract on purpose, to show that the sanitizer notices.
unsafe impl Roots for AlwaysBlack {
    type Shape = Flat;

    fn capacity(&self) -> usize {
        1
    }
    fn color(&self, _: usize) -> Color {
        Color::Black
    }
    fn set_color(&mut self, _: usize, _: Color) {}
    fn clear(&mut self) {}
    fn used(&self, _: usize) -> Option<Range<usize>> {
        None
    }
}

/// The value is only passed on, with no branch on it, so Valgrind would not see this.
fn read_an_unwritten_cell() {
    let blocks = Blocks::with_roots(Buffer::<u64>::try_new(64).expect("it is small"), AlwaysBlack);
    std::hint::black_box(*blocks.entry_or(9, &0).expect("it is in bounds"));
}
