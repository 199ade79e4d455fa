//! The calls of the maps.

use super::{Contents, Family};

pub(super) fn families(_: Contents) -> Vec<Family> {
    Vec::new()
}
