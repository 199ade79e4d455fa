//! `cargo xtask targets`: the oldest Rust that we promise, on other machines than this one.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Cmd, Shell, cmd};

use crate::{libraries, toolchain};

const OLDEST: &str = env!("CARGO_PKG_RUST_VERSION");
const ARM: &str = "aarch64-unknown-linux-gnu";
const WASM: &str = "wasm32-unknown-unknown";
const BARE_METAL: &str = "thumbv7em-none-eabi";
const ARM_LINKER: &str = "aarch64-linux-gnu-gcc";

#[derive(clap::Args)]
pub struct Targets {
    /// Only build, for this machine, wasm32 and bare metal, and run no tests
    #[arg(long)]
    build_only: bool,
}

/// The oldest Rust, with the standard libraries of the other targets.
struct Toolchain {
    /// The folder of its programs.
    programs: PathBuf,
    /// conda-forge has no library for bare metal, so `core` is then built from its source.
    builds_core: bool,
}

impl Targets {
    pub fn run(self, shell: &Shell) -> Result<()> {
        let rust =
            Toolchain::from_rustup(shell).map_or_else(|| Toolchain::from_conda(shell), Ok)?;
        rust.cargo(shell, "--version")?.run()?;
        let build = || anyhow::Ok(rust.cargo(shell, "build")?.args(libraries()).arg("--locked"));
        build()?.arg("--all-features").run()?;
        build()?.args(["--all-features", "--target", WASM]).run()?;
        let mut bare = build()?.args(["--no-default-features", "--target", BARE_METAL]);
        if rust.builds_core {
            bare = bare.arg("-Zbuild-std=core").env("RUSTC_BOOTSTRAP", "1");
        }
        bare.run()?;
        println!(
            "Rust {OLDEST} builds the libraries here, for {WASM}, and for {BARE_METAL} with no allocator."
        );
        if self.build_only {
            return Ok(());
        }

        let test = || {
            anyhow::Ok(
                rust.cargo(shell, "test")?.args(libraries()).args(["--all-features", "--quiet"]),
            )
        };
        test()?.run()?;
        toolchain::require(shell, "qemu-aarch64", &["qemu-user"])?;
        toolchain::require(shell, ARM_LINKER, &["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"])?;
        // QEMU adds page faults of its own.
        test()?
            .args(["--target", ARM, "--tests", "--", "--skip=pages"])
            .env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", ARM_LINKER)
            .env(
                "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER",
                "qemu-aarch64 -L /usr/aarch64-linux-gnu",
            )
            .run()?;
        println!("The tests pass with Rust {OLDEST}, here and on {ARM} under QEMU.");
        Ok(())
    }
}

impl Toolchain {
    fn from_rustup(shell: &Shell) -> Option<Self> {
        let targets = [ARM, WASM, BARE_METAL].join(",");
        cmd!(shell, "rustup toolchain install {OLDEST} --profile minimal --no-self-update --target {targets}")
            .ignore_stderr()
            .run()
            .ok()?;
        let cargo =
            PathBuf::from(cmd!(shell, "rustup which cargo --toolchain {OLDEST}").read().ok()?);
        Some(Self { programs: cargo.parent()?.into(), builds_core: false })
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
        Ok(Self { programs: prefix.join("bin"), builds_core: true })
    }

    fn cargo<'a>(&self, shell: &'a Shell, command: &str) -> Result<Cmd<'a>> {
        let others = env::var_os("PATH").unwrap_or_default();
        let path: OsString =
            env::join_paths([self.programs.clone()].into_iter().chain(env::split_paths(&others)))?;
        let cargo = shell.cmd(self.programs.join("cargo")).arg(command).env("PATH", path);
        // The Cargo that runs this task has named its own toolchain.
        let cargo =
            cargo.env_remove("CARGO").env_remove("RUSTUP_TOOLCHAIN").env_remove("LD_LIBRARY_PATH");
        Ok(cargo.env("CARGO_TARGET_DIR", crate::in_target("oldest")))
    }
}
