//! The paper's two extensions, packed entries and initial values from a function, over any words.

mod backing;
mod fn_array;
mod packed;
mod values;

pub use backing::Backing;
pub(crate) use backing::assert_fits;
pub use fn_array::FnArray;
pub use packed::PackedArray;
pub use values::Values;
pub(crate) use values::by_value;
