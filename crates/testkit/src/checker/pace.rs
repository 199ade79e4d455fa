//! Keeping a run short, and counting what it checks.

use std::cell::Cell;

use crate::checker::trace::{self, Event};

/// Whether an oracle checks everything after each operation. A fuzzer gets further if it checks what
/// the operation could have touched, and everything only at the end.
pub const THOROUGH: bool = !cfg!(any(fuzzing, memory_sanitizer));

/// How many operations of a run may take time in proportion to the whole structure.
const COSTLY: usize = if THOROUGH { 30 } else { 6 };

thread_local! {
    static CHECKED: Cell<u64> = const { Cell::new(0) };
}

/// The `operations` to replay: all but the later of those that are `costly`. Each one counts once
/// in the total that `cargo xtask fuzz` reports, however many calls it makes.
pub fn paced<O>(operations: &[O], costly: impl Fn(&O) -> bool) -> impl Iterator<Item = &O> {
    paced_among(operations, |_| true, costly)
}

/// As [`paced`], but it leaves out each operation that `applies` rejects, and does not count it.
pub fn paced_among<O>(
    operations: &[O],
    applies: impl Fn(&O) -> bool,
    costly: impl Fn(&O) -> bool,
) -> impl Iterator<Item = &O> {
    let mut left = operations.iter().enumerate().filter(move |(_, operation)| applies(operation));
    let mut spent = 0;
    std::iter::from_fn(move || {
        let Some((index, operation)) = left.find(|(_, operation)| {
            let costly = costly(operation);
            spent += usize::from(costly);
            !costly || spent <= COSTLY
        }) else {
            trace::emit(|| Event::End);
            return None;
        };
        trace::emit(|| Event::Operation(index));
        CHECKED.set(CHECKED.get() + 1);
        if cfg!(fuzzing) && CHECKED.get().is_multiple_of(1 << 12) {
            eprintln!("operations: {}", CHECKED.get());
        }
        Some(operation)
    })
}
