//! Watching a run: which rare states it reaches, and which calls panic.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::checker::trace::{self, Event, SINK, Sink};

thread_local! {
    static REACHED: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
    static MUTED: Cell<bool> = const { Cell::new(false) };
}

/// Records a rare `state` if `now` holds, which must come from a look at the structure itself.
/// `cargo xtask fuzz` collects the lines printed.
pub fn reach(state: &'static str, now: bool) {
    if now && !was_reached(state) {
        REACHED.with_borrow_mut(|reached| reached.push(state));
        if !cfg!(memory_sanitizer) {
            eprintln!("reached: {state}");
        }
    }
}

/// Steers the fuzzer toward a high `value`, which the oracle checks to be at most `bound`. Each 64th of
/// the way runs a function of its own, so an input that gets higher counts as new coverage.
pub fn climb(value: usize, bound: usize) {
    #[inline(never)]
    fn rung<const HIGH: usize, const LOW: usize>() {
        std::hint::black_box(8 * HIGH + LOW);
    }
    macro_rules! ladder {
        ($($high:literal)*) => { [$(ladder!($high: 0 1 2 3 4 5 6 7)),*] };
        ($high:literal: $($low:literal)*) => { [$(rung::<$high, $low>),*] };
    }
    static LADDER: [[fn(); 8]; 8] = ladder!(0 1 2 3 4 5 6 7);
    let height = (64 * value as u64 / (bound as u64 + 1)).min(63);
    LADDER.as_flattened()[height as usize]();
}

/// Whether this thread has passed that `state` to [`reach`].
pub fn was_reached(state: &str) -> bool {
    REACHED.with_borrow(|reached| reached.contains(&state))
}

/// Whether `call` panics. Under MemorySanitizer it is not made, since a panic formats a message.
pub fn panics<T>(call: impl FnOnce() -> T) -> bool {
    cfg!(memory_sanitizer) || panic_message(call).is_some()
}

/// Installs the hook that mutes the panics that a test asks for, and traces the others.
pub(crate) fn watch_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if MUTED.get() {
                return;
            }
            let place = info.location().map(ToString::to_string).unwrap_or_default();
            trace::emit(|| Event::Panic { place, message: text_of(info.payload()) });
            if SINK.get() != Sink::Memory {
                hook(info);
            }
        }));
    });
}

fn text_of(payload: &dyn Any) -> String {
    let literal = payload.downcast_ref::<&str>().map(ToString::to_string);
    literal.or_else(|| payload.downcast_ref().cloned()).unwrap_or_default()
}

/// The message that `call` panics with, if it does. The panic hook, where libFuzzer would abort,
/// does not see it.
pub fn panic_message<T>(call: impl FnOnce() -> T) -> Option<String> {
    muted(true, call)
}

/// As [`panic_message`], but the hook is muted only if it `is_muted`, whatever the callers asked.
pub(crate) fn muted<T>(is_muted: bool, call: impl FnOnce() -> T) -> Option<String> {
    watch_panics();
    let before = MUTED.replace(is_muted);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    MUTED.set(before);
    Some(text_of(&*outcome.err()?))
}
