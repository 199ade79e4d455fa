//! Runs the calls of the types that the features name, and prints the bytes of stack and of flash.
#![no_std]
#![no_main]

use core::mem::MaybeUninit;

use cortex_m_semihosting::{debug, hprintln};
use panic_semihosting as _;
use static_cell::ConstStaticCell;
use testkit::small_stack as calls;

static UNTOUCHED: ConstStaticCell<calls::Untouched> =
    ConstStaticCell::new([MaybeUninit::uninit(); calls::WORDS]);
static ZEROED: ConstStaticCell<calls::Plain> = ConstStaticCell::new([0; calls::WORDS]);

// The linker script of cortex-m-rt defines these.
unsafe extern "C" {
    static _stack_start: u32;
    static _stack_end: u32;
    /// The end of the code and the constants, in a flash that starts at 0.
    static __sidata: u32;
}

/// How much of the stack has lost the paint that it got at reset.
fn deepest_stack() -> usize {
    let (mut word, top) = (&raw const _stack_end, &raw const _stack_start);
    // SAFETY: the word lies in the stack, which is all painted, and no other code runs.
    while word < top && unsafe { word.read_volatile() } == cortex_m_rt::STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    top.addr() - word.addr()
}

#[cortex_m_rt::entry]
fn main() -> ! {
    #[allow(unused_variables, reason = "the features choose among them")]
    let (untouched, plain) = (UNTOUCHED.take(), ZEROED.take());
    #[cfg(feature = "table")]
    calls::table(untouched);
    #[cfg(feature = "slice")]
    calls::slice(untouched, plain);
    #[cfg(feature = "set")]
    calls::set(untouched);
    #[cfg(feature = "owned")]
    calls::owned();
    #[cfg(feature = "theorem")]
    calls::theorem(plain);
    #[cfg(feature = "engine")]
    calls::engine(plain);
    #[cfg(feature = "folklore")]
    calls::folklore(plain);

    hprintln!("{} {}", deepest_stack(), (&raw const __sidata).addr());
    loop {
        debug::exit(debug::EXIT_SUCCESS);
    }
}
