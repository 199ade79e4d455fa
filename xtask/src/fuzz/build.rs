//! Getting cargo-fuzz, and building the targets with it.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::toolchain::{self, Tool};

/// Earlier versions lack `--codegen-units`, and 0.13.2 needs a newer Rust than this workspace does.
const CARGO_FUZZ: Tool = Tool { name: "cargo-fuzz", version: [0, 13, 1] };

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
        let compiler = shell.var("CXX").unwrap_or("c++".into());
        let program = compiler.split(' ').next().unwrap_or_default();
        ensure!(
            toolchain::has(shell, program),
            "libFuzzer needs a C++ compiler, and `{program}` does not run; install one, or set CXX"
        );
        let cargo_fuzz = CARGO_FUZZ.find_or_install(shell)?;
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
                .context("cannot build the targets; the cause is above")?;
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
