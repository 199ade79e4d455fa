//! The calls of the arrays.

use super::{Contents, Family};

pub(super) fn families(_: Contents) -> Vec<Family> {
    Vec::new()
}
