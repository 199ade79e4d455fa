//! What a run tells the shrinker about itself.

use std::cell::{Cell, RefCell};
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::checker::script::Draft;

/// A fuzz target in whose environment this is set runs its input once, and prints its events.
pub(crate) const VARIABLE: &str = "REPLAY_TRACE";
/// It starts each such line.
pub(crate) const PREFIX: &str = "trace: ";

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Event {
    /// What the input decoded to.
    Script(Draft),
    /// The input is no script of this target, for that reason.
    Unreadable(String),
    Setup(String),
    /// The operation with this index begins.
    Operation(usize),
    /// This key, in JSON, was taken for this position.
    Key(serde_json::Value, usize),
    /// The operations are over, and the last checks begin.
    End,
    Panic {
        place: String,
        message: String,
    },
}

/// Where a thread's events go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sink {
    Nowhere,
    Memory,
    /// They outlive a process that aborts.
    StandardError,
}

thread_local! {
    pub(crate) static SINK: Cell<Sink> = const { Cell::new(Sink::Nowhere) };
    static EVENTS: RefCell<Vec<Event>> = const { RefCell::new(Vec::new()) };
}

#[inline]
pub(crate) fn emit(event: impl FnOnce() -> Event) {
    match SINK.get() {
        Sink::Nowhere => {}
        Sink::Memory => EVENTS.with_borrow_mut(|events| events.push(event())),
        Sink::StandardError => {
            eprintln!("{PREFIX}{}", serde_json::to_string(&event()).expect("events are JSON"));
        }
    }
}

/// The events of `call`, which must not unwind.
pub(crate) fn record(call: impl FnOnce()) -> Vec<Event> {
    SINK.set(Sink::Memory);
    call();
    SINK.set(Sink::Nowhere);
    EVENTS.take()
}

/// Tells the reader of a finding what the structure is: its type, length, fill value and memory.
/// An oracle calls it before it builds one. Several calls add up.
pub fn describe(setup: fmt::Arguments<'_>) {
    emit(|| Event::Setup(setup.to_string()));
}
