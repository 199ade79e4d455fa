//! What is installed.

use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

/// The name of a nightly toolchain in rustup.
pub fn nightly(shell: &Shell) -> Option<String> {
    let installed = cmd!(shell, "rustup toolchain list").ignore_stderr().read().ok()?;
    installed.split_whitespace().find(|name| name.starts_with("nightly")).map(String::from)
}

/// This machine's target triple.
pub fn host(shell: &Shell) -> Result<String> {
    let version = cmd!(shell, "rustc -vV").read()?;
    let host = version.lines().find_map(|line| line.strip_prefix("host: "));
    Ok(host.context("rustc names no host")?.into())
}

/// A Cargo tool, if it is under `target/tools` or on the path.
pub fn find(shell: &Shell, tool: &str) -> Option<PathBuf> {
    let works = |program: &PathBuf| cmd!(shell, "{program} --version").read().is_ok();
    [crate::in_target("tools/bin").join(tool), tool.into()].into_iter().find(works)
}

/// A Cargo tool, which is installed under `target/tools` if it is missing.
pub fn find_or_install(shell: &Shell, tool: &str, version: &str) -> Result<PathBuf> {
    if find(shell, tool).is_none() {
        let root = crate::in_target("tools");
        cmd!(shell, "cargo install {tool} --version {version} --locked --debug --root {root}")
            .run()?;
    }
    find(shell, tool).with_context(|| format!("{tool} does not run"))
}

/// Whether `program` is on the path.
pub fn has(shell: &Shell, program: &str) -> bool {
    cmd!(shell, "{program} --version").ignore_stderr().read().is_ok()
}

pub fn is_root(shell: &Shell) -> bool {
    cmd!(shell, "id -u").read().is_ok_and(|id| id == "0")
}

/// Installs those Debian `packages`, unless `program` is there.
pub fn require(shell: &Shell, program: &str, packages: &[&str]) -> Result<()> {
    if has(shell, program) {
        return Ok(());
    }
    let apt = || if is_root(shell) { cmd!(shell, "apt-get") } else { cmd!(shell, "sudo apt-get") };
    let installed = apt().args(["update", "-qq"]).run();
    installed
        .and_then(|()| {
            apt().args(["install", "-y", "-qq", "--no-install-recommends"]).args(packages).run()
        })
        .with_context(|| {
            format!("{program} is missing, and apt cannot install {}", packages.join(" "))
        })
}
