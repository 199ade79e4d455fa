//! The oldest Rust that we promise, with the means to build for other targets.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Cmd, Shell, cmd};

use crate::toolchain::{self, OLDEST};

pub const ARM: &str = "aarch64-unknown-linux-gnu";
pub const WASM: &str = "wasm32-unknown-unknown";
pub const POWERPC: &str = "powerpc-unknown-linux-gnu";
pub const BARE_METAL: &str = "thumbv7em-none-eabi";

/// It has a 16-bit `usize`, and nobody ships its libraries.
pub const TINY: &str = "msp430-none-elf";

pub struct Toolchain {
    /// The folder of its programs.
    programs: PathBuf,
    /// conda-forge has no library for bare metal or PowerPC, so those are then built from source.
    builds_libraries: bool,
}

impl Toolchain {
    pub fn get(shell: &Shell) -> Result<Self> {
        Self::from_rustup(shell).map_or_else(|| Self::from_conda(shell), Ok)
    }

    fn from_rustup(shell: &Shell) -> Option<Self> {
        let targets = [ARM, WASM, POWERPC, BARE_METAL].join(",");
        cmd!(shell, "rustup toolchain install {OLDEST} --profile minimal --component clippy,rust-src --no-self-update --target {targets}")
            .ignore_stderr()
            .run()
            .ok()?;
        let cargo =
            PathBuf::from(cmd!(shell, "rustup which cargo --toolchain {OLDEST}").read().ok()?);
        Some(Self { programs: cargo.parent()?.into(), builds_libraries: false })
    }

    fn from_conda(shell: &Shell) -> Result<Self> {
        let prefix = crate::in_target(&format!("tools/rust-{OLDEST}"));
        let finished = prefix.join("finished");
        if !finished.exists() {
            let conda =
                ["micromamba", "mamba", "conda"].into_iter().find(|it| toolchain::has(shell, it));
            let conda = conda.with_context(|| {
                format!("rustup cannot get Rust {OLDEST}; install micromamba, which can")
            })?;
            let packages =
                ["rust", "rust-src", &format!("rust-std-{ARM}"), &format!("rust-std-{WASM}")]
                    .map(|package| format!("{package}={OLDEST}"));
            shell.remove_path(&prefix)?;
            cmd!(shell, "{conda} create --quiet --yes --prefix {prefix} --override-channels --channel conda-forge {packages...}").run()?;
            shell.write_file(finished, "")?;
        }
        Ok(Self { programs: prefix.join("bin"), builds_libraries: true })
    }

    /// As `cargo`, for that `target`.
    pub fn cargo_for<'a>(&self, shell: &'a Shell, command: &str, target: &str) -> Result<Cmd<'a>> {
        let cargo = self.cargo(shell, command)?.args(["--target", target]);
        let library = match target {
            BARE_METAL if self.builds_libraries => "core",
            TINY => "core,alloc",
            POWERPC if self.builds_libraries => "std",
            _ => return Ok(cargo),
        };
        Ok(cargo.arg(format!("-Zbuild-std={library}")).env("RUSTC_BOOTSTRAP", "1"))
    }

    pub fn cargo<'a>(&self, shell: &'a Shell, command: &str) -> Result<Cmd<'a>> {
        let others = env::var_os("PATH").unwrap_or_default();
        let path =
            env::join_paths([self.programs.clone()].into_iter().chain(env::split_paths(&others)))?;
        let cargo = shell.cmd(self.programs.join("cargo")).arg(command).env("PATH", path);
        // The Cargo that runs this task has named its own toolchain.
        let cargo =
            cargo.env_remove("CARGO").env_remove("RUSTUP_TOOLCHAIN").env_remove("LD_LIBRARY_PATH");
        Ok(cargo.env("CARGO_TARGET_DIR", crate::in_target("oldest")))
    }
}
