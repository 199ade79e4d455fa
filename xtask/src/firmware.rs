//! `cargo xtask firmware`: the types that need no allocator, on an emulated Cortex-M4.
//!
//! `firmware/memory.x` limits every program. Too much code fails to link, and too deep a stack leaves the RAM.

use std::fs::File;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use race::markdown::{Figure, rewrite_page, table};
use wait_timeout::ChildExt;
use xshell::Shell;

use crate::oldest::{BARE_METAL, Toolchain};
use crate::toolchain;

/// The title of each row, and the features of `measure` that make its calls.
const ROWS: [(&str, &str); 8] = [
    ("`from_parts`, on borrowed memory", "table"),
    ("`ClearableSlice`", "slice"),
    ("`ChoiceDict::over`", "set"),
    ("those three together", TOGETHER),
    ("`from_parts`, on an `Inline` of 512 bytes", "owned"),
    ("`theorem`", "theorem"),
    ("`Tree` on a `WordStore`", "engine"),
    ("`FolkloreArray::over`", "folklore"),
];

/// The row that has a lower limit, and that limit in KiB.
const TOGETHER: &str = "table,slice,set";
const MOST_STACK_TOGETHER: f64 = 8.0;

/// A program that has faulted never ends by itself.
const PATIENCE: Duration = Duration::from_secs(60);

#[derive(clap::Args)]
pub struct Firmware {
    /// Put the table in docs/firmware.md
    #[arg(long)]
    write_docs: bool,
    /// Also run clippy on it
    #[arg(long)]
    lint: bool,
}

impl Firmware {
    pub fn run(self, shell: &Shell) -> Result<()> {
        toolchain::require(shell, "qemu-system-arm", &["qemu-system-arm"])?;
        let rust = Toolchain::get(shell)?;
        let page = shell.current_dir().join("docs/firmware.md");
        let _inside = shell.push_dir("firmware");
        if self.lint {
            let clippy = rust.cargo_for(shell, "clippy", BARE_METAL)?;
            clippy.args(["--quiet", "--locked", "--all-features", "--", "-D", "warnings"]).run()?;
        }
        let run = |profile: &str, arguments: &[&str]| {
            let cargo = |command| {
                let cargo = rust.cargo_for(shell, command, BARE_METAL)?.quiet();
                let cargo =
                    cargo.args(["--quiet", "--locked", "--profile", profile]).args(arguments);
                // CI sets these to save time, and they would flatter the figures of Cargo's own profiles.
                anyhow::Ok(
                    cargo.env_remove("CARGO_PROFILE_DEV_DEBUG").env_remove("CARGO_INCREMENTAL"),
                )
            };
            cargo("build")?.run()?;
            emulate(shell, cargo("run")?.into()).with_context(|| format!("{profile} {arguments:?}"))
        };

        let mut rows = ROWS.map(|(title, _)| vec![title.to_owned()]);
        for profile in ["dev", "release"] {
            println!("{profile}: {}", run(profile, &[])?);
            for (row, (_, features)) in rows.iter_mut().zip(ROWS) {
                let printed = run(profile, &["--bin=measure", "--features", features])?;
                let (stack, code) = printed.split_once(' ').context("two numbers are printed")?;
                let [stack, code] =
                    [stack.parse::<f64>()? / 1_024.0, code.parse::<f64>()? / 1_024.0];
                ensure!(
                    features != TOGETHER || stack <= MOST_STACK_TOGETHER,
                    "the three types need {stack:.1} KiB of stack"
                );
                row.extend([format!("{stack:.1}"), format!("{code:.0}")]);
            }
        }
        let header = ["KiB", "debug: stack", "code", "release: stack", "code"].map(String::from);
        let markdown = table(header.into(), rows.into_iter());
        print!("{markdown}");
        if self.write_docs {
            rewrite_page(&page, &[Figure { name: "firmware".into(), markdown }])?;
        }
        Ok(())
    }
}

/// Runs a program that is built, and returns what it printed.
fn emulate(shell: &Shell, mut cargo_run: Command) -> Result<String> {
    let folder = shell.create_temp_dir()?;
    let [printed, log] = ["printed", "log"].map(|name| folder.path().join(name));
    let mut qemu = cargo_run.stdout(File::create(&printed)?).stderr(File::create(&log)?).spawn()?;
    let status = qemu.wait_timeout(PATIENCE)?;
    qemu.kill()?;
    qemu.wait()?;
    let printed = shell.read_file(printed)?;
    let log = shell.read_file(log)?;
    ensure!(!log.contains("unimplemented device"), "the stack overflows");
    let status = status.context("the firmware does not end")?;
    ensure!(status.success(), "the firmware fails:\n{log}{printed}");
    Ok(printed.trim().to_owned())
}
