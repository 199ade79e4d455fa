//! What is installed.

use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

/// The oldest Rust that we promise.
pub const OLDEST: &str = env!("CARGO_PKG_RUST_VERSION");

/// The name of a nightly toolchain in rustup that can build this workspace. It says so when it
/// passes over one that is too old.
pub fn nightly(shell: &Shell) -> Option<String> {
    let installed = cmd!(shell, "rustup toolchain list").ignore_stderr().read().ok()?;
    let mut names = installed.split_whitespace().filter(|name| name.starts_with("nightly"));
    let usable = names.find(|name| {
        let version = cmd!(shell, "rustup run {name} rustc --version").read().unwrap_or_default();
        let is_usable = is_after_oldest(&version);
        if !is_usable {
            println!("The toolchain {name} is older than Rust {OLDEST}, so it is not used.");
        }
        is_usable
    });
    usable.map(String::from)
}

/// A nightly with the oldest version's own number may still lack features of that release.
fn is_after_oldest(printed: &str) -> bool {
    version_in(printed) > version_in(&format!("rustc {OLDEST}.0"))
}

/// This machine's target triple.
pub fn host(shell: &Shell) -> Result<String> {
    let version = cmd!(shell, "rustc -vV").read()?;
    let host = version.lines().find_map(|line| line.strip_prefix("host: "));
    Ok(host.context("rustc names no host")?.into())
}

/// The version in what a program prints for `--version`, such as `rustc 1.88.0 (6b00bc388)`.
pub fn version_in(printed: &str) -> Option<[u32; 3]> {
    let mut numbers = printed.split_whitespace().nth(1)?.split(['.', '-']);
    let mut next = || numbers.next()?.parse().ok();
    Some([next()?, next()?, next()?])
}

/// A program from the registry.
pub struct Tool {
    pub name: &'static str,
    /// The one that is installed. A later one is taken too, if it is there.
    pub version: [u32; 3],
}

impl Tool {
    /// It, if it is under `target/tools` or on the path, and new enough.
    fn find(&self, shell: &Shell) -> Option<PathBuf> {
        let is_recent = |program: &PathBuf| {
            let printed = cmd!(shell, "{program} --version").read();
            printed.is_ok_and(|printed| version_in(&printed) >= Some(self.version))
        };
        [crate::in_target("tools/bin").join(self.name), self.name.into()]
            .into_iter()
            .find(is_recent)
    }

    /// It, installed under `target/tools` if it is missing or too old.
    pub fn find_or_install(&self, shell: &Shell) -> Result<PathBuf> {
        if let Some(program) = self.find(shell) {
            return Ok(program);
        }
        let name = self.name;
        let root = crate::in_target("tools");
        let version = self.version.map(|number| number.to_string()).join(".");
        println!(
            "There is no {name} {version} or later, so it is installed in {}.",
            root.display()
        );
        // Debug information and optimization would each cost more time than they save.
        cmd!(shell, "cargo install {name} --version ={version} --locked --debug --root {root}")
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .run()?;
        self.find(shell).with_context(|| format!("{name} does not run"))
    }
}

/// Whether `program` is on the path.
pub fn has(shell: &Shell, program: &str) -> bool {
    cmd!(shell, "{program} --version").ignore_stderr().read().is_ok()
}

fn is_root(shell: &Shell) -> bool {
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

#[test]
fn versions_compare_by_their_numbers() {
    assert_eq!(version_in("rustc 1.97.0-nightly (e50aa6fba 2026-05-19)"), Some([1, 97, 0]));
    assert!(version_in("cargo-fuzz 0.9.2\n") < version_in("cargo-fuzz 0.13.1"));
    assert_eq!(version_in("usage: unknown"), None);
}

#[test]
fn an_old_nightly_is_passed_over() {
    assert!(is_after_oldest("rustc 1.97.0-nightly (e50aa6fba 2026-05-19)"));
    assert!(!is_after_oldest("rustc 1.84.0-nightly (a0d98ff0e 2024-10-31)"));
    assert!(!is_after_oldest(""));
}
