//! The calls of the sets.

use super::{Contents, Family};

pub(super) fn families(_: Contents) -> Vec<Family> {
    Vec::new()
}
