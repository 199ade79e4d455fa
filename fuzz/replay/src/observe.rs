//! Watching a run: which rare states it reaches, and which calls panic.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static REACHED: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
    static MUTED: Cell<bool> = const { Cell::new(false) };
}

/// Records a rare `state` if `now` holds. `cargo xtask fuzz` collects the lines printed.
pub fn reach(state: &'static str, now: bool) {
    if now && !cfg!(memory_sanitizer) && !was_reached(state) {
        REACHED.with_borrow_mut(|reached| reached.push(state));
        eprintln!("reached: {state}");
    }
}

pub(crate) fn was_reached(state: &str) -> bool {
    REACHED.with_borrow(|reached| reached.contains(&state))
}

/// Whether `call` panics. Under MemorySanitizer it is not made, since a panic formats a message.
pub fn panics<T>(call: impl FnOnce() -> T) -> bool {
    cfg!(memory_sanitizer) || panic_message(call).is_some()
}

/// The message that `call` panics with, if it does. The panic hook, where libFuzzer would abort,
/// does not see it.
pub fn panic_message<T>(call: impl FnOnce() -> T) -> Option<String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !MUTED.get() {
                hook(info);
            }
        }));
    });
    MUTED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    MUTED.set(false);
    let payload = outcome.err()?;
    let literal = payload.downcast_ref::<&str>().map(ToString::to_string);
    Some(literal.or_else(|| payload.downcast_ref().cloned()).unwrap_or_default())
}
