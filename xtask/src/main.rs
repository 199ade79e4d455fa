//! The project's campaigns. Run `cargo xtask --help`.

mod bench;
mod clients;
mod compat;
mod consume;
mod firmware;
mod fuzz;
mod memcheck;
mod msan;
mod oldest;
mod paper;
mod targets;
mod toolchain;

use std::path::{self, Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use anyhow::Result;
use clap::Parser;
use xshell::Shell;

/// Each folder of a library in `crates`, and its package.
const CRATES: [(&str, &str); 6] = [
    ("wordram", "wordram"),
    ("lazyblocks", "lazyblocks"),
    ("folklore", "folklore-array"),
    ("lightpath", "lightpath"),
    ("clearable", "clearable"),
    ("choicedict", "choicedict"),
];

/// The arguments that have Cargo take just those libraries.
fn libraries() -> [String; 6] {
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
    /// Run the examples in the last release's docs against today's crates
    Compat,
    /// Run the criterion benchmarks and the comparison of all rivals
    Bench(bench::Bench),
    /// Measure Theorem 1: its extra bits, and the words that each operation touches
    Paper(paper::Paper),
    /// Port petgraph, fast_paths, instant-distance and regex-automata to our types, test them, and race them
    Clients(clients::Clients),
    /// Run new projects on each crate, from a git URL and from `cargo package`
    Consume,
    /// Run the firmware example on an emulated Cortex-M4, and measure each type's stack and code
    Firmware(firmware::Firmware),
    /// Test on Rust 1.88, on aarch64 and on 32-bit PowerPC, and build for wasm32 and for bare metal
    Targets(targets::Targets),
}

fn run(task: Task) -> Result<()> {
    let shell = Shell::new()?;
    shell.change_dir(workspace());
    if env::var_os("CARGO_TARGET_DIR").is_some() {
        // It may be relative to where the task was started.
        shell.set_var("CARGO_TARGET_DIR", in_target(""));
    }
    match task {
        Task::Fuzz(fuzz) => fuzz.run(&shell),
        Task::Memcheck(memcheck) => memcheck.run(&shell),
        Task::Msan(msan) => msan.run(&shell),
        Task::Compat => compat::run(&shell),
        Task::Bench(bench) => bench.run(&shell),
        Task::Paper(paper) => paper.run(&shell),
        Task::Clients(clients) => clients.run(&shell),
        Task::Consume => consume::run(&shell),
        Task::Firmware(firmware) => firmware.run(&shell),
        Task::Targets(targets) => targets.run(&shell),
    }
}

/// A path in the folder that Cargo builds in: `CARGO_TARGET_DIR`, or else the workspace's `target`.
fn in_target(path: &str) -> PathBuf {
    let asked = env::var_os("CARGO_TARGET_DIR").and_then(|folder| path::absolute(folder).ok());
    asked.unwrap_or_else(|| workspace().join("target")).join(path)
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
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
