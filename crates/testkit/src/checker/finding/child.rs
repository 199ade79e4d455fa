//! Running a script in a process of its own, which may abort or hang.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::run::{HANG, Run};
use crate::checker::script::Draft;
use crate::checker::trace::{self, Event};

/// How long a run may take before it counts as a hang.
#[derive(Clone, Copy, Debug)]
pub struct Patience(pub Duration);

/// Runs `command`, which hands one input to [`fuzz`](crate::fuzz). Returns the script that the
/// input stands for, and what it did. The child's standard error goes to the file `log`.
///
/// # Errors
/// If the child cannot be run, or its input is no script of its oracle.
pub fn run_in_child(
    command: &mut Command,
    log: &Path,
    patience: Patience,
) -> io::Result<(Draft, Run)> {
    command.env(trace::VARIABLE, "1").stdout(Stdio::null()).stderr(File::create(log)?);
    let status = status_within(command, patience)?;
    let printed = String::from_utf8_lossy(&fs::read(log)?).into_owned();

    let mut script = None;
    let mut run = Run::default();
    let mut last_words = Vec::new();
    for line in printed.lines() {
        match line.strip_prefix(trace::PREFIX).and_then(|json| serde_json::from_str(json).ok()) {
            Some(Event::Script(draft)) => script = Some(draft),
            Some(Event::Unreadable(why)) => {
                return Err(io::Error::other(format!("it is no script of this target: {why}")));
            }
            Some(event) => {
                run.note(event);
                last_words.clear();
            }
            None if line.starts_with("reached: ") => {}
            None => last_words.push(line),
        }
    }
    match status {
        None => run.fail(HANG, "a hang: the run did not end, and was stopped".into()),
        Some(status) if !status.success() => {
            // A sanitizer's summary names its kind and its place. A map of the memory follows it.
            let summary = last_words.iter().position(|line| line.starts_with("SUMMARY:"));
            last_words.truncate(summary.map_or(usize::MAX, |place| place + 1));
            let kind = summary.map_or(status.to_string(), |place| kind_of(last_words[place]));
            run.fail(&kind, format!("the process ended with {status}\n{}", last_words.join("\n")));
        }
        Some(_) => {}
    }
    let no_script = || io::Error::other(format!("the target did not start:\n{printed}"));
    Ok((script.ok_or_else(no_script)?, run))
}

/// `SUMMARY: AddressSanitizer: heap-buffer-overflow`, without the sizes and addresses that follow.
fn kind_of(summary: &str) -> String {
    let words = summary.split(' ').filter(|word| !word.starts_with(|it: char| it.is_ascii_digit()));
    Vec::from_iter(words.take(3)).join(" ")
}

/// `None` if the child had to be killed.
fn status_within(
    command: &mut Command,
    Patience(time): Patience,
) -> io::Result<Option<ExitStatus>> {
    let mut child = command.spawn()?;
    let start = Instant::now();
    while start.elapsed() < time {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        sleep(Duration::from_millis(1));
    }
    child.kill()?;
    child.wait().map(|_| None)
}
