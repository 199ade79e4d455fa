//! Theorem 1 with one extra bit, against Katoh and Goto's method.

use std::path::Path;

use anyhow::Result;
use race::{Contest, Effort};

pub(super) fn contests(_: Effort, _: Option<&Path>) -> Result<Vec<Contest>> {
    Ok(Vec::new())
}
