//! Running the targets, some at once, until their time is up or the user has had enough.

use std::process::Child;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::HumanDuration;

use super::log::Log;
use super::target::Target;
use super::terminal::{Status, is_interrupted};

/// A fuzzer at work. It does not outlive this.
struct Job<'a> {
    target: &'a Target,
    child: Child,
    start: Instant,
}

impl Drop for Job<'_> {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

pub struct Outcome<'a> {
    pub target: &'a Target,
    pub log: Log,
    /// Whether the fuzzer ended by itself, with an error.
    pub has_failed: bool,
}

/// The outcome of each of the `targets` that was started, by name.
pub fn run(targets: &[Target], jobs: usize, time: Duration) -> Result<Vec<Outcome<'_>>> {
    let mut waiting = targets.iter();
    let mut running = Vec::new();
    let mut outcomes = Vec::new();
    let mut status = Status::new(Duration::from_secs(30));
    loop {
        while running.len() < jobs
            && !is_interrupted()
            && let Some(target) = waiting.next()
        {
            let number = targets.len() - waiting.len();
            let line = format!(
                "Fuzzing {} for {} s ({number} of {}).",
                target.name,
                time.as_secs(),
                targets.len()
            );
            status.announce(&line);
            running.push(Job { target, child: target.start(time)?, start: Instant::now() });
        }
        let Some(latest) = running.last() else { break };
        let batches = waiting.len().div_ceil(jobs) as u32;
        let left = time.saturating_sub(latest.start.elapsed()) + time * batches;
        let names = Vec::from_iter(running.iter().map(|job| job.target.name.as_str()));
        status.show(format!("On {}; about {} left.", names.join(" and "), HumanDuration(left)));

        sleep(Duration::from_millis(100));
        for mut job in std::mem::take(&mut running) {
            let target = job.target;
            let exit = job.child.try_wait()?;
            if exit.is_none() && !is_interrupted() {
                running.push(job);
                continue;
            }
            drop(job);
            let has_failed = exit.is_some_and(|exit| !exit.success());
            outcomes.push(Outcome { target, log: target.log()?, has_failed });
        }
    }
    outcomes.sort_by_key(|outcome| &outcome.target.name);
    Ok(outcomes)
}
