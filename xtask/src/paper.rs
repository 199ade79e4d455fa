//! `cargo xtask paper`.

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

#[derive(clap::Args)]
pub struct Paper {
    /// The number of words [default: 4000000, or the most that w bits can number]
    #[arg(short, long)]
    n: Option<usize>,
    /// The bits in a word: 8, 16, 32 or 64
    #[arg(short, long, default_value = "64")]
    w: u32,
    /// The t of the second table, in which n grows
    #[arg(short, long, default_value = "2")]
    t: usize,
    /// Put the tables in docs/paper.md
    #[arg(long)]
    write_docs: bool,
}

impl Paper {
    pub fn run(self, shell: &Shell) -> Result<()> {
        let Self { n, w, t, write_docs } = self;
        cmd!(shell, "cargo run --quiet --release -p clearable-paper --")
            .args(n.map(|n| format!("--n={n}")))
            .args([format!("--w={w}"), format!("--t={t}")])
            .args(write_docs.then_some("--page=docs/paper.md"))
            .quiet()
            .run()
            .ok()
            .context("the measurement failed")
    }
}
