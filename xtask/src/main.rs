//! The project's campaigns. Run `cargo xtask --help`.

mod bench;
mod clients;
mod compat;
mod consume;
mod fuzz;
mod memcheck;
mod msan;
mod reference;
mod release;
mod targets;
mod toolchain;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use xshell::Shell;

/// Each folder of a library in `crates`, and its package.
const CRATES: [(&str, &str); 5] = [
    ("wordram", "wordram"),
    ("folklore", "folklore-array"),
    ("lightpath", "lightpath"),
    ("clearable", "clearable"),
    ("choicedict", "choicedict"),
];

/// The arguments that have Cargo take just those libraries.
fn libraries() -> [String; 5] {
    CRATES.map(|(_, package)| format!("--package={package}"))
}

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "The project's campaigns")]
enum Task {
    /// Fuzz every target, or the named ones
    Fuzz(fuzz::Fuzz),
    /// Run the suites that hold uninitialized memory under Valgrind
    Memcheck(memcheck::Memcheck),
    /// Run the oracles of those types under MemorySanitizer
    Msan(msan::Msan),
    /// Run the released commits' tests and doc examples against today's crates
    Compat(compat::Compat),
    /// Run the criterion benchmarks and the comparison of all rivals
    Bench(bench::Bench),
    /// Port petgraph, fast_paths and instant-distance to our types, test them, and race them
    Clients(clients::Clients),
    /// Run new projects on each crate, from a git URL and from `cargo package`
    Consume,
    /// Test on Rust 1.88 and on aarch64, and build for wasm32 and for bare metal
    Targets(targets::Targets),
    /// Build the reference, and check in a browser that each type's page has its methods
    Reference,
}

fn run(task: Task) -> Result<()> {
    let shell = Shell::new()?;
    shell.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("no workspace")?);
    match task {
        Task::Fuzz(fuzz) => fuzz.run(&shell),
        Task::Memcheck(memcheck) => memcheck.run(&shell),
        Task::Msan(msan) => msan.run(&shell),
        Task::Compat(compat) => compat.run(&shell),
        Task::Bench(bench) => bench.run(&shell),
        Task::Clients(clients) => clients.run(&shell),
        Task::Consume => consume::run(&shell),
        Task::Targets(targets) => targets.run(&shell),
        Task::Reference => reference::run(&shell),
    }
}

fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_below(&path)? } else { vec![path] });
    }
    Ok(files)
}

fn main() -> ExitCode {
    let outcome = run(Task::parse()).inspect_err(|error| eprintln!("error: {error:#}"));
    outcome.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
