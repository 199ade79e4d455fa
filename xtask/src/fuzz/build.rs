//! Getting cargo-fuzz, and building the targets with it.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::toolchain;

pub enum Toolchain {
    Stable,
    /// By its name in rustup.
    Nightly(String),
}

impl Toolchain {
    /// A nightly toolchain if one is installed.
    pub fn best(shell: &Shell) -> Self {
        toolchain::nightly(shell).map_or(Self::Stable, Self::Nightly)
    }

    /// Builds `targets`, or all if there are none, and returns the folder of the programs.
    pub fn build(&self, shell: &Shell, targets: &[String]) -> Result<PathBuf> {
        let cargo_fuzz = toolchain::find_or_install(shell, "cargo-fuzz", "^0.13")?;
        let host = &toolchain::host(shell)?;
        let sanitizer = if matches!(self, Self::Stable) { "none" } else { "address" };
        let folder = crate::in_target("fuzz").join(sanitizer);
        let mut choices = Vec::from_iter(targets.iter().map(Some));
        choices.extend(targets.is_empty().then_some(None));
        for target in choices {
            let build = match self {
                Self::Stable => cmd!(shell, "{cargo_fuzz}"),
                Self::Nightly(name) => cmd!(shell, "rustup run {name} {cargo_fuzz}"),
            };
            build
                .args(["build", "--fuzz-dir", "fuzz", "--sanitizer", sanitizer, "--target", host])
                .args(["--no-trace-compares", "--codegen-units", "16", "--target-dir"])
                .arg(&folder)
                .args(target)
                .env_remove("CARGO")
                .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1")
                .quiet()
                .run()
                .context("cannot build the targets; they need a C++ compiler")?;
        }
        Ok(folder.join(host).join("release"))
    }
}

impl fmt::Display for Toolchain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stable => f.write_str("stable Rust, without AddressSanitizer"),
            Self::Nightly(name) => write!(f, "AddressSanitizer, on {name}"),
        }
    }
}
