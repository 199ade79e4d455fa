//! The calls of the packed arrays.

use super::{Contents, Family};

pub(super) fn families(_: Contents) -> Vec<Family> {
    Vec::new()
}
