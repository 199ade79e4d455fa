//! The project's campaigns. Run `cargo xtask --help`.

mod bench;
mod consume;
mod fuzz;
mod memcheck;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use xshell::Shell;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "The project's campaigns")]
enum Task {
    /// Fuzz every target, or the named ones
    Fuzz(fuzz::Fuzz),
    /// Run the suites that hold uninitialized memory under Valgrind
    Memcheck(memcheck::Memcheck),
    /// Run the criterion benchmarks and the comparison of all rivals
    Bench(bench::Bench),
    /// Run new projects on each crate, from a git URL and from `cargo package`
    Consume,
}

fn run(task: Task) -> Result<()> {
    let shell = Shell::new()?;
    shell.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("no workspace")?);
    match task {
        Task::Fuzz(fuzz) => fuzz.run(&shell),
        Task::Memcheck(memcheck) => memcheck.run(&shell),
        Task::Bench(bench) => bench.run(&shell),
        Task::Consume => consume::run(&shell),
    }
}

fn main() -> ExitCode {
    let outcome = run(Task::parse()).inspect_err(|error| eprintln!("error: {error:#}"));
    outcome.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
