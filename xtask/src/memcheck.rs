//! `cargo xtask memcheck`.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

/// The test suites of the types that hold uninitialized memory. Valgrind uses one core, so two
/// halves run side by side.
const SUITES: [&[&str]; 2] = [
    &["arrays", "engine", "array", "dict", "memory"],
    &["sets", "colors", "pool", "threads", "word_backed"],
];

const RUNNER: &str = "target.'cfg(all())'.runner = ['valgrind', '--quiet', '--error-exitcode=99', \
    '--leak-check=full', '--show-leak-kinds=definite', '--errors-for-leak-kinds=definite']";

/// These tests count page faults, and Valgrind adds its own.
const ALWAYS_SKIPPED: [&str; 1] = ["pages"];
/// These are slow, and either touch no uninitialized memory or repeat one step.
const SKIPPED_WHEN_QUICK: [&str; 2] = ["exhaustive", "no_counter_wraps"];

#[derive(clap::Args)]
pub struct Memcheck {
    /// Run 20 cases of each property test, and skip the slowest other tests
    #[arg(long)]
    quick: bool,
}

impl Memcheck {
    pub fn run(self, shell: &Shell) -> Result<()> {
        let version = cmd!(shell, "valgrind --version").read();
        println!("{}", version.context("install Valgrind, such as with `apt install valgrind`")?);
        let mut skipped = ALWAYS_SKIPPED.to_vec();
        if self.quick {
            skipped.extend(SKIPPED_WHEN_QUICK);
            shell.set_var("PROPTEST_CASES", "20");
        }
        let checks = SUITES.map(|suites| {
            let suites = suites.iter().map(|suite| format!("--test={suite}"));
            let skips = skipped.iter().map(|test| format!("--skip={test}"));
            let check = cmd!(
                shell,
                "cargo --config {RUNNER} test --quiet --all-features {suites...} -- {skips...}"
            );
            Command::from(check.env("RUST_BACKTRACE", "0")).spawn()
        });
        let mut passed = true;
        for check in checks {
            passed &= check?.wait()?.success();
        }
        ensure!(passed, "a test failed, or Valgrind reported an error");
        println!("Valgrind reported nothing.");
        Ok(())
    }
}
