//! One built target: fuzzing it, and explaining an input that it fails on.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use testkit::finding::{self, Draft, Finding, Patience, Progress, Run, run_in_child};

use super::log::{Log, flag_warnings};
use super::terminal::{Status, is_interrupted};

/// An input that runs longer than this counts as a hang, unless a `-timeout` is passed on.
const HANG: Duration = Duration::from_secs(25);
/// Once an input is known to hang, this much is enough to tell that a shorter one does.
const SHORTER_HANG: Duration = Duration::from_secs(1);

pub struct Target {
    pub name: String,
    /// The workspace.
    pub root: PathBuf,
    pub program: PathBuf,
    /// The user's flags for libFuzzer. They come last, and so override ours.
    pub flags: Vec<String>,
}

impl Target {
    /// A folder of this target's, from the root.
    fn folder(&self, kind: &str) -> Result<String> {
        let folder = format!("fuzz/{kind}/{}/", self.name);
        fs::create_dir_all(self.root.join(&folder))?;
        Ok(folder)
    }

    pub fn artifact(&self, file: &str) -> Result<PathBuf> {
        Ok(self.root.join(self.folder("artifacts")?).join(file))
    }

    /// Fails on a flag that libFuzzer does not know, which it would only mention in its log.
    pub fn check_flags(&self) -> Result<()> {
        let output = self.command().args(&self.flags).arg("-help=1").output()?;
        let printed = [output.stdout, output.stderr].concat();
        let warnings = flag_warnings(&String::from_utf8_lossy(&printed));
        ensure!(warnings.is_empty(), "libFuzzer refuses a flag:\n{warnings}");
        Ok(())
    }

    pub fn start(&self, time: Duration) -> Result<Child> {
        Ok(self
            .command()
            .arg(self.folder("corpus")?)
            .args(["-print_final_stats=1", "-max_len=4000", "-len_control=0"])
            // Long scripts share the cost of building a structure, and quick inputs get more turns.
            .args(["-reduce_inputs=0", "-entropic_scale_per_exec_time=1"])
            .arg(format!("-timeout={}", HANG.as_secs()))
            .arg(format!("-max_total_time={}", time.as_secs()))
            .arg(format!("-artifact_prefix={}", self.folder("artifacts")?))
            .args(&self.flags)
            .stderr(File::create(self.artifact("log")?)?)
            .spawn()?)
    }

    pub fn log(&self) -> Result<Log> {
        Ok(Log::parse(&String::from_utf8_lossy(&fs::read(self.artifact("log")?)?)))
    }

    /// How `input` fails, if it does. A fuzzer's bytes are shrunk, and a script is taken as it is.
    pub fn explain(&self, input: &Path) -> Result<Option<Finding>> {
        let name = || input.display().to_string();
        let bytes = fs::read(input).with_context(name)?;
        let (script, run) = self.run_once(input, self.patience()).with_context(name)?;
        let Some(found) = Finding::new(script, run) else { return Ok(None) };
        if finding::is_script(&bytes) {
            return Ok(Some(found));
        }

        let limit = finding::TIME_LIMIT.as_secs();
        println!("Shrinking a finding in {}, for at most {limit} s.", self.name);
        let patience = if found.is_hang() { SHORTER_HANG } else { self.patience() };
        let candidate = self.artifact("candidate.json")?;
        let rerun = |draft: &Draft| -> Result<Run> {
            fs::write(&candidate, draft.file())?;
            let (_, run) = self.run_once(&candidate, patience)?;
            // Ctrl-C ends the child too, which is no failure of its script.
            Ok(if is_interrupted() { Run::default() } else { run })
        };
        let mut status = Status::new(Duration::from_secs(5));
        let goes_on = |Progress { operations, time_left }| {
            status.show(format!("{operations} operations so far; {} s left.", time_left.as_secs()));
            !is_interrupted()
        };
        // A candidate that is no script, or cannot be run, does not fail in the same way.
        Ok(Some(finding::shrink(found, |draft| rerun(draft).unwrap_or_default(), goes_on)))
    }

    fn run_once(&self, input: &Path, patience: Duration) -> Result<(Draft, Run)> {
        let mut command = self.command();
        // We stop a run that hangs ourselves. A script is longer than its bytes, and must not be cut.
        command.args(&self.flags).args(["-timeout=0", "-runs=1", "-max_len=0"]).arg(input);
        Ok(run_in_child(&mut command, &self.artifact("trace")?, Patience(patience))?)
    }

    fn patience(&self) -> Duration {
        let seconds = |flag: &String| flag.strip_prefix("-timeout=")?.parse().ok();
        let asked = self.flags.iter().rev().find_map(seconds).filter(|&seconds| seconds > 0);
        asked.map_or(HANG, Duration::from_secs)
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        // Some inputs ask for more memory than exists, and expect an `Err`. The last three
        // options save time: a run is short, and its faults would lie in the heap.
        let sanitizer = "allocator_may_return_null=1:detect_odr_violation=0:\
            quarantine_size_mb=16:malloc_context_size=2:detect_stack_use_after_return=0";
        command.current_dir(&self.root).env("ASAN_OPTIONS", sanitizer).env("RUST_BACKTRACE", "0");
        command
    }
}
