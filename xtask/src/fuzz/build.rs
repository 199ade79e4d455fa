//! Getting cargo-fuzz, and building the targets with it.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

pub enum Toolchain {
    Stable,
    /// By its name in rustup.
    Nightly(String),
}

impl Toolchain {
    /// A nightly toolchain if one is installed.
    pub fn best(shell: &Shell) -> Self {
        let installed = cmd!(shell, "rustup toolchain list").ignore_stderr().read();
        let installed = installed.unwrap_or_default();
        let nightly = installed.split_whitespace().find(|name| name.starts_with("nightly"));
        nightly.map_or(Self::Stable, |name| Self::Nightly(name.into()))
    }

    /// Builds `targets`, or all if there are none, and returns the folder of the programs.
    pub fn build(&self, shell: &Shell, targets: &[String]) -> Result<PathBuf> {
        let cargo_fuzz = find_or_install_cargo_fuzz(shell)?;
        let version = cmd!(shell, "rustc -vV").read()?;
        let host = version.lines().find_map(|line| line.strip_prefix("host: "));
        let host = host.context("rustc names no host")?;
        let sanitizer = if matches!(self, Self::Stable) { "none" } else { "address" };
        let folder = shell.current_dir().join("target/fuzz").join(sanitizer);
        let mut choices = Vec::from_iter(targets.iter().map(Some));
        choices.extend(targets.is_empty().then_some(None));
        for target in choices {
            let build = match self {
                Self::Stable => cmd!(shell, "{cargo_fuzz}"),
                Self::Nightly(name) => cmd!(shell, "rustup run {name} {cargo_fuzz}"),
            };
            build
                .args(["build", "--fuzz-dir", "fuzz", "--sanitizer", sanitizer, "--target", host])
                .args(["--codegen-units", "16", "--target-dir"])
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

fn find_or_install_cargo_fuzz(shell: &Shell) -> Result<PathBuf> {
    let tools = shell.current_dir().join("target/tools");
    let own = tools.join("bin/cargo-fuzz");
    let works = |program: &PathBuf| cmd!(shell, "{program} --version").read().is_ok();
    if let Some(found) = [own.clone(), "cargo-fuzz".into()].into_iter().find(works) {
        return Ok(found);
    }
    cmd!(shell, "cargo install cargo-fuzz --version ^0.13 --locked --debug --root {tools}")
        .run()?;
    Ok(own)
}

impl fmt::Display for Toolchain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stable => f.write_str("stable Rust, without AddressSanitizer"),
            Self::Nightly(name) => write!(f, "AddressSanitizer, on {name}"),
        }
    }
}
