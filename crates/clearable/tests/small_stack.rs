//! The types that need no allocator fit a small stack, even unoptimized. An overflow aborts.

use std::mem::MaybeUninit;
use std::thread;

use testkit::small_stack as calls;

/// With forced inlining, an unoptimized build for x86-64 needs over twice this.
const STACK: usize = 32 << 10;

#[test]
fn every_type_runs_on_a_small_stack() {
    let (untouched, plain) = (&mut [MaybeUninit::uninit(); calls::WORDS], &mut [0; calls::WORDS]);
    let run = || {
        calls::table(untouched);
        calls::slice(untouched, plain);
        calls::set(untouched);
        calls::owned();
        calls::theorem(plain);
        calls::engine(plain);
        calls::folklore(plain);
    };
    thread::scope(|scope| {
        _ = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, run).unwrap()
    });
}
