//! `cargo xtask fuzz`.

mod build;
mod campaign;
mod log;
mod target;
mod terminal;

use std::num::NonZero;
use std::path::{self, Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Result, bail, ensure};
use xshell::Shell;

use self::build::Toolchain;
use self::campaign::Outcome;
use self::target::Target;
use self::terminal::is_interrupted;

/// This one has a fault on purpose, and runs only if it is named.
const PLANTED: &str = "planted";

#[derive(clap::Args)]
pub struct Fuzz {
    /// The targets to run [default: all]
    targets: Vec<String>,
    /// How long each target runs
    #[arg(long, value_name = "N", default_value = "60")]
    seconds: NonZero<u32>,
    /// How many targets run at once [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// List the targets
    #[arg(long)]
    list: bool,
    /// Use stable Rust, and so no AddressSanitizer, even if a nightly toolchain exists
    #[arg(long)]
    stable: bool,
    /// Run one target on this input alone, and print its operations if it fails
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
    /// Flags for libFuzzer, such as -seed=1 or -max_len=100
    #[arg(last = true, value_name = "FLAG")]
    flags: Vec<String>,
}

struct Listing {
    name: String,
    /// The first line of its docs.
    purpose: String,
}

impl Fuzz {
    pub fn run(self, shell: &Shell) -> Result<()> {
        let known = known_targets(shell)?;
        if self.list {
            let width = known.iter().map(|target| target.name.len()).fold(0, usize::max);
            known
                .iter()
                .for_each(|Listing { name, purpose }| println!("{name:<width$}  {purpose}"));
            return Ok(());
        }
        ensure!(!cfg!(windows), "the fuzz targets do not link on Windows; run this task in WSL");
        let mut names = Vec::from_iter(known.into_iter().map(|target| target.name));
        if let Some(unknown) = self.targets.iter().find(|name| !names.contains(name)) {
            bail!("there is no target {unknown:?}; the targets are {}", names.join(", "));
        }
        names.retain(|name| {
            self.targets.contains(name) || self.targets.is_empty() && name != PLANTED
        });
        ensure!(self.replay.is_none() || names.len() == 1, "--replay needs exactly one target");

        let replayed = self.replay.as_deref().map(path::absolute).transpose()?;
        if let Some(input) = &replayed {
            ensure!(input.is_file(), "{} is not a file", input.display());
        }

        let toolchain = if self.stable { Toolchain::Stable } else { Toolchain::best(shell) };
        println!("Mode: {toolchain}.");
        let programs = toolchain.build(shell, &self.targets)?;
        let target = |name: String| {
            let root = shell.current_dir();
            let flags = self.flags.clone();
            Target { program: programs.join(&name), name, root, flags }
        };
        let targets = Vec::from_iter(names.into_iter().map(target));
        targets.iter().take(1).try_for_each(Target::check_flags)?;
        terminal::catch_interrupts()?;
        if let Some(input) = &replayed {
            ensure!(!self.print_finding(&targets[0], input)?, "the input fails");
            println!("The input passes.");
            return Ok(());
        }

        let jobs = self.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let time = Duration::from_secs(self.seconds.get().into());
        self.report(&toolchain, &campaign::run(&targets, jobs, time)?)
    }

    /// Says whether `input` fails.
    fn print_finding(&self, target: &Target, input: &Path) -> Result<bool> {
        let Some(finding) = target.explain(input)? else { return Ok(false) };
        let mut file = input.to_owned();
        if !testkit::finding::is_script(&fs::read(input)?) {
            file = target
                .artifact(&format!("{}.json", input.file_name().unwrap_or_default().display()))?;
            fs::write(&file, finding.file())?;
        }
        let name = &target.name;
        let flag = if self.stable { " --stable" } else { "" };
        println!("\nFinding in {name}:\n{finding}");
        println!("Replay it with: cargo xtask fuzz {name}{flag} --replay {}", file.display());
        println!("To keep it as a test, commit that file to {}.", testkit::finding::folder(name));
        Ok(true)
    }

    fn report(&self, toolchain: &Toolchain, outcomes: &[Outcome]) -> Result<()> {
        let mut has_failed = false;
        for Outcome { target, log, has_failed: has_stopped } in outcomes {
            let name = &target.name;
            let log_file = target.artifact("log")?;
            match &log.failing_input {
                Some(input) if is_interrupted() => {
                    println!(
                        "\nTo shrink a finding: cargo xtask fuzz {name} --replay {}",
                        input.display()
                    );
                }
                Some(input) if self.print_finding(target, &target.root.join(input))? => {}
                Some(input) => {
                    println!(
                        "\n{name} failed on {}, which passes alone; see {}",
                        input.display(),
                        log_file.display()
                    );
                }
                None if *has_stopped && !is_interrupted() => {
                    println!("\n{name} stopped and named no input; see {}", log_file.display());
                }
                None => continue,
            }
            has_failed = true;
        }
        print_table(toolchain, outcomes);
        ensure!(!has_failed, "the fuzzer found a fault");
        ensure!(!is_interrupted(), "the campaign was interrupted");
        Ok(())
    }
}

fn print_table(toolchain: &Toolchain, outcomes: &[Outcome]) {
    println!("\nMode: {toolchain}. Coverage is in edges; the logs are in fuzz/artifacts.\n");
    println!(
        "{:<12}{:>10}{:>13}{:>10}{:>10}  rare states reached",
        "target", "runs", "operations", "coverage", "findings"
    );
    for Outcome { target, log, .. } in outcomes {
        let findings = log.failing_input.iter().count();
        let reached = log.reached.join("; ");
        println!(
            "{:<12}{:>10}{:>13}{:>10}{findings:>10}  {reached}",
            target.name, log.runs, log.operations, log.coverage
        );
    }
    let operations: u64 = outcomes.iter().map(|outcome| outcome.log.operations).sum();
    println!("\n{operations} operations were checked in all.");
}

fn known_targets(shell: &Shell) -> Result<Vec<Listing>> {
    let target = |path: &PathBuf| {
        let name = path.file_stem().unwrap_or_default();
        let source = shell.read_file(path)?;
        let purpose = source.lines().next().unwrap_or_default().trim_start_matches("//! ");
        Ok(Listing { name: name.display().to_string(), purpose: purpose.into() })
    };
    shell.read_dir("fuzz/fuzz_targets")?.iter().map(target).collect()
}
