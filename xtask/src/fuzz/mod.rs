//! `cargo xtask fuzz`.

mod build;
mod log;
mod run;

use std::num::NonZero;
use std::path::{self, PathBuf};
use std::thread;

use anyhow::{Result, bail, ensure};
use xshell::Shell;

use self::build::Toolchain;
use self::run::{Fuzzer, Outcome};

/// Other names that targets answer to.
const ALIASES: [(&str, &str); 2] = [("tuned", "arrays"), ("derived", "word_backed")];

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
    /// Run one target on this input alone
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
}

struct Target {
    name: String,
    /// The first line of its docs.
    purpose: String,
}

impl Fuzz {
    pub fn run(mut self, shell: &Shell) -> Result<()> {
        for (alias, name) in ALIASES {
            self.targets
                .iter_mut()
                .filter(|target| *target == alias)
                .for_each(|target| *target = name.into());
        }
        let known = known_targets(shell)?;
        if self.list {
            known.iter().for_each(|Target { name, purpose }| println!("{name:<12}{purpose}"));
            return Ok(());
        }
        let mut names = Vec::from_iter(known.into_iter().map(|target| target.name));
        if let Some(unknown) = self.targets.iter().find(|name| !names.contains(name)) {
            bail!("there is no target {unknown:?}; the targets are {}", names.join(", "));
        }
        names.retain(|name| self.targets.is_empty() || self.targets.contains(name));
        ensure!(self.replay.is_none() || names.len() == 1, "--replay needs exactly one target");

        let toolchain = if self.stable { Toolchain::Stable } else { Toolchain::best(shell) };
        println!("Mode: {toolchain}.");
        let programs = toolchain.build(shell, &self.targets)?;
        let fuzzer = |name: &String| Fuzzer::new(&shell.current_dir(), &programs, name);
        let fuzzers = Vec::from_iter(names.iter().map(fuzzer));
        if let Some(input) = &self.replay {
            return fuzzers[0].replay(&path::absolute(input)?);
        }

        let jobs = self.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let mut outcomes = Vec::new();
        for batch in fuzzers.chunks(jobs) {
            thread::scope(|scope| {
                let start = |fuzzer| scope.spawn(move || Fuzzer::fuzz(fuzzer, self.seconds));
                let running = Vec::from_iter(batch.iter().map(start));
                outcomes.extend(running.into_iter().map(|job| job.join().expect("a job panicked")));
            });
        }
        self.report(&toolchain, &outcomes.into_iter().collect::<Result<Vec<_>>>()?)
    }

    fn report(&self, toolchain: &Toolchain, outcomes: &[Outcome]) -> Result<()> {
        for Outcome { target, finding, .. } in outcomes {
            if let Some(finding) = finding {
                let (input, flag) =
                    (finding.input.display(), if self.stable { " --stable" } else { "" });
                println!("\nFinding in {target}:\n{}", finding.cause);
                println!("Replay it with: cargo xtask fuzz {target}{flag} --replay {input}");
            }
        }
        println!("\nMode: {toolchain}. Coverage is in edges; the logs are in fuzz/artifacts.\n");
        println!(
            "{:<12}{:>10}{:>13}{:>10}{:>10}  rare states reached",
            "target", "runs", "operations", "coverage", "findings"
        );
        for Outcome { target, log, finding } in outcomes {
            let (findings, reached) = (finding.iter().count(), log.reached.join("; "));
            println!(
                "{target:<12}{:>10}{:>13}{:>10}{findings:>10}  {reached}",
                log.runs, log.operations, log.coverage
            );
        }
        let operations: u64 = outcomes.iter().map(|outcome| outcome.log.operations).sum();
        println!("\n{operations} operations were checked in all.");
        ensure!(
            outcomes.iter().all(|outcome| outcome.finding.is_none()),
            "the fuzzer found a fault"
        );
        Ok(())
    }
}

fn known_targets(shell: &Shell) -> Result<Vec<Target>> {
    let target = |path: &PathBuf| {
        let (name, source) = (path.file_stem().unwrap_or_default(), shell.read_file(path)?);
        let purpose = source.lines().next().unwrap_or_default().trim_start_matches("//! ");
        Ok(Target { name: name.display().to_string(), purpose: purpose.into() })
    };
    shell.read_dir("fuzz/fuzz_targets")?.iter().map(target).collect()
}
