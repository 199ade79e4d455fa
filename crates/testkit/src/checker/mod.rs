//! Making scripts, running them, and watching what they do.

mod drivers;
mod expect;
pub mod finding;
mod heap;
mod inputs;
mod laws;
mod model;
mod observe;
mod pace;
mod pages;
mod script;
mod trace;

pub use drivers::{fuzz, property};
pub use expect::{expect_items, folded};
pub use heap::{CountingAllocator, HeapUse, StrictAllocator, refusing_above, within_budget};
pub use inputs::{Garbage, Key, Value};
pub use laws::seeded;
pub use model::Model;
pub use observe::{climb, panic_message, panics, reach, was_reached};
pub use pace::{THOROUGH, paced, paced_among};
pub use pages::{page_faults, release_free_pages, resident_bytes};
pub use script::{Input, Script};
pub use trace::describe;

/// Compiles only for a type that can cross threads.
pub const fn assert_send_sync<T: Send + Sync>() {}
