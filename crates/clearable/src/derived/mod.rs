//! The owning form of the theorem, and the arrays that the paper derives from it.

mod backing;
mod fn_array;
mod packed;
mod values;
mod word_array;

pub use backing::Backing;
pub use fn_array::FnArray;
pub use packed::PackedArray;
pub use values::Values;
pub use word_array::WordArray;
