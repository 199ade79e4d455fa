//! Running one built target.

use std::fs::{self, File};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::log::Log;

/// An input that runs longer than this many seconds counts as a hang.
const HANG: &str = "-timeout=25";

pub struct Fuzzer {
    root: PathBuf,
    program: PathBuf,
    target: String,
}

pub struct Outcome {
    pub target: String,
    pub log: Log,
    pub finding: Option<Finding>,
}

pub struct Finding {
    /// The smallest failing input found, from the workspace's root.
    pub input: PathBuf,
    pub cause: String,
}

impl Fuzzer {
    pub fn new(root: &Path, programs: &Path, target: &str) -> Self {
        Self { root: root.into(), program: programs.join(target), target: target.into() }
    }

    pub fn fuzz(&self, seconds: NonZero<u32>) -> Result<Outcome> {
        let target = self.target.clone();
        println!("Fuzzing {target} for {seconds} s.");
        let [corpus, artifacts] =
            ["corpus", "artifacts"].map(|kind| format!("fuzz/{kind}/{target}/"));
        fs::create_dir_all(self.root.join(&corpus))?;
        fs::create_dir_all(self.root.join(&artifacts))?;
        let log_path = self.root.join(&artifacts).join("log");
        let status = self
            .command()
            .args([&corpus, "-print_final_stats=1", "-max_len=4000", "-len_control=0"])
            // Long scripts share the cost of building a structure, and quick inputs get more turns.
            .args(["-reduce_inputs=0", "-entropic_scale_per_exec_time=1"])
            .args([format!("-max_total_time={seconds}"), format!("-artifact_prefix={artifacts}")])
            .stderr(File::create(&log_path)?)
            .status()?;
        let log = Log::parse(&String::from_utf8_lossy(&fs::read(&log_path)?));
        let mut finding = None;
        if !status.success() {
            let no_input = || format!("{target} failed ({status}); see {}", log_path.display());
            let input = self.minimize(log.failing_input.as_ref().with_context(no_input)?)?;
            finding = Some(Finding { input, cause: log.cause.join("\n") });
        }
        Ok(Outcome { target, log, finding })
    }

    pub fn replay(&self, input: &Path) -> Result<()> {
        ensure!(input.is_file(), "{} is not a file", input.display());
        ensure!(self.command().arg(input).status()?.success(), "the input fails");
        println!("The input passes.");
        Ok(())
    }

    fn minimize(&self, input: &Path) -> Result<PathBuf> {
        println!("Minimizing a finding in {}.", self.target);
        let smallest = input.with_extension("min");
        self.command()
            .args(["-minimize_crash=1", "-max_total_time=5"])
            .arg(format!("-exact_artifact_path={}", smallest.display()))
            .arg(input)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()?;
        // Nothing is written if no shorter input fails.
        Ok(if self.root.join(&smallest).exists() { smallest } else { input.into() })
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        // Some inputs ask for more memory than exists, and expect an `Err`. The last three
        // options save time: a run is short, and its faults would lie in the heap.
        let sanitizer = "allocator_may_return_null=1:detect_odr_violation=0:\
            quarantine_size_mb=16:malloc_context_size=2:detect_stack_use_after_return=0";
        command.current_dir(&self.root).env("ASAN_OPTIONS", sanitizer).env("RUST_BACKTRACE", "0");
        command.arg(HANG);
        command
    }
}
