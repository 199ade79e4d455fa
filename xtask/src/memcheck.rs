//! `cargo xtask memcheck`.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

/// The test suites of the types that hold uninitialized memory. Valgrind uses one core, so two
/// halves run side by side.
const SUITES: [&[&str]; 2] = [
    &["arrays", "engine", "array", "map", "accumulate", "dict", "memory"],
    &["sets", "colors", "pool", "threads", "word_backed", "own_store"],
];

const RUNNER: &str = "target.'cfg(all())'.runner = ['valgrind', '--quiet', '--error-exitcode=99', \
    '--leak-check=full', '--show-leak-kinds=definite', '--errors-for-leak-kinds=definite']";

/// These tests count page faults, and Valgrind adds its own.
const ALWAYS_SKIPPED: [&str; 1] = ["pages"];
/// These are slow, and either touch no uninitialized memory or repeat what others do.
const SKIPPED_WHEN_QUICK: [&str; 7] = [
    "exhaustive",
    "no_counter_wraps",
    "the_one_element_of_color_0_is_found_wherever_it_is",
    "the_last_white_leaf_turns_black_in_several_orders",
    "whole_sets_go_a_line_at_a_time",
    "a_mix_of_sizes_turns_warm_in_a_few_passes",
    "growth_is_amortized_under_any_limit",
];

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
            ["SCRIPT_CASES", "PROPTEST_CASES"].iter().for_each(|name| shell.set_var(name, "20"));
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
