//! `cargo xtask msan`.

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::toolchain;

/// The oracles of the types that hold uninitialized memory.
const ORACLES: [&str; 10] = [
    "blocks",
    "pool",
    "folklore",
    "folklore_array",
    "arrays",
    "sets",
    "threads",
    "word_backed",
    "choicedict",
    "colors",
];

/// The standard library is not rebuilt, so its generic code must be compiled anew in each crate.
const FLAGS: &str = "-Zsanitizer=memory -Cunsafe-allow-abi-mismatch=sanitizer -Zshare-generics=no --cfg=memory_sanitizer";
const REPORT: &str = "MemorySanitizer: use-of-uninitialized-value";

#[derive(clap::Args)]
pub struct Msan {
    /// How many seeded scripts each oracle replays
    #[arg(long, value_name = "N", default_value = "200")]
    cases: u32,
}

impl Msan {
    pub fn run(self, shell: &Shell) -> Result<()> {
        let nightly = toolchain::nightly(shell).context(
            "MemorySanitizer needs a nightly toolchain, and rustup lists no recent one; \
             run `rustup toolchain install nightly`",
        )?;
        let host = toolchain::host(shell)?;
        let folder = crate::in_target("msan");
        cmd!(shell, "rustup run {nightly} cargo build --quiet -p clearable-msan --target {host} --target-dir {folder}")
            .env("RUSTFLAGS", FLAGS)
            .env("CARGO_PROFILE_DEV_DEBUG", "line-tables-only")
            .env_remove("CARGO")
            .run()
            .context("cannot build with MemorySanitizer, which needs 64-bit Linux or FreeBSD")?;
        let program = folder.join(host).join("debug/msan");

        let planted = cmd!(shell, "{program} planted 1").ignore_status().read_stderr()?;
        ensure!(
            planted.contains(REPORT),
            "the planted read of unwritten memory went unnoticed:\n{planted}"
        );
        println!("The planted read of unwritten memory is caught.");
        let cases = self.cases.to_string();
        for oracle in ORACLES {
            cmd!(shell, "{program} {oracle} {cases}").quiet().run().context(oracle)?;
            println!("{oracle}: {cases} scripts, no report");
        }
        Ok(())
    }
}
