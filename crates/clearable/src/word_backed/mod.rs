//! The paper's two extensions, packed entries and initial values from a function, over any words.

mod backing;
mod chunks;
mod fn_array;
mod packed;
mod values;
mod window;

pub use backing::Backing;
pub(crate) use backing::{Own, Shortcuts, assert_fits};
pub(crate) use chunks::CHUNK;
pub use fn_array::FnArray;
pub use packed::PackedArray;
pub use values::Values;
pub(crate) use values::{Entries, by_value};
pub(crate) use window::{Window, copy_bits};
