//! The user at the terminal: a line of progress for them, and Ctrl-C from them.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::ProgressBar;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C and `kill` only make [`is_interrupted`] true.
pub fn catch_interrupts() -> Result<()> {
    Ok(ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))?)
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// One line that is rewritten on a terminal. Elsewhere it is printed now and then.
pub struct Status {
    bar: ProgressBar,
    pause: Duration,
    printed: Instant,
}

impl Status {
    pub fn new(pause: Duration) -> Self {
        Self { bar: ProgressBar::new_spinner(), pause, printed: Instant::now() }
    }

    /// Prints a `line` that stays.
    pub fn announce(&self, line: &str) {
        self.bar.suspend(|| println!("{line}"));
    }

    pub fn show(&mut self, line: String) {
        if io::stderr().is_terminal() {
            self.bar.set_message(line);
        } else if self.printed.elapsed() >= self.pause {
            eprintln!("{line}");
            self.printed = Instant::now();
        }
    }
}

impl Drop for Status {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
