//! `cargo xtask compat`: the released commits' tests and doc examples, on today's crates.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use regex::Regex;
use xshell::{Shell, cmd};

use crate::CRATES;
use crate::release::{self, LAST_RELEASE, RELEASES, update};
use crate::toolchain::{Tool, version_in};

const SEMVER_CHECKS: Tool = Tool { name: "cargo-semver-checks", version: [0, 51, 0] };

/// Released tests that ask for more than the docs promised, and that no longer pass.
struct Exception {
    releases: &'static [&'static str],
    tests: &'static [&'static str],
    reason: &'static str,
}

const NO_LARGE_LOANS: &str = "a small scratch array no longer gets the memory of a far larger one, \
    which could keep its thread cold for ever; it allocates once, as the docs allowed";

const EXCEPTIONS: [Exception; 3] = [
    Exception {
        releases: &[RELEASES[0]],
        tests: &["only_a_busy_tree_is_initialized_whole"],
        reason: "rewriting one entry no longer initializes its whole tree",
    },
    Exception {
        releases: &[RELEASES[2], RELEASES[3]],
        tests: &["new_and_drop_touch_no_pages", "shrinking_frees_the_memory_of_a_larger_array"],
        reason: NO_LARGE_LOANS,
    },
    Exception {
        releases: &[RELEASES[3]],
        // The second passes its scripts, and then demands that one of them saw such a loan.
        tests: &[
            "small_calls_after_large_ones_allocate_nothing",
            "random_operations_keep_the_values_and_the_bound",
        ],
        reason: NO_LARGE_LOANS,
    },
];

/// Released types that are now aliases or re-exports, with the same parameters and methods.
/// cargo-semver-checks follows neither, and so reports them as missing.
const MOVED: [&str; 8] = [
    "clearable::BitSet",
    "clearable::Clearable",
    "clearable::iter::Changed",
    "clearable::iter::IntoIter",
    "clearable::iter::Iter",
    "clearable::iter::Members",
    "lightpath::blocks::Block",
    "lightpath::blocks::Stretch",
];

/// Released functions that still work but have left the docs, as cargo-semver-checks names them.
const HIDDEN: [&str; 6] = [
    "Blocks::fill_absent",
    "Blocks::present_from",
    "Blocks::try_resize",
    "function grown",
    "function out_of_bounds",
    "function rarely",
];

#[derive(clap::Args)]
pub struct Compat {
    /// The commits whose programs must keep working
    #[arg(default_values = RELEASES)]
    commits: Vec<String>,
    /// Install cargo-semver-checks under target/ if it is missing; it takes several minutes
    #[arg(long)]
    install: bool,
    /// Run the tests of the last release alone; of the others, compile them and run the doc examples
    #[arg(long)]
    quick: bool,
}

impl Compat {
    pub fn run(self, shell: &Shell) -> Result<()> {
        self.commits.iter().try_for_each(|commit| self.check(shell, commit))
    }

    /// The tool, or why it cannot run.
    fn semver_checks(&self, shell: &Shell) -> Result<Result<PathBuf, &'static str>> {
        if version_in(&cmd!(shell, "rustc --version").read()?) < Some([1, 93, 0]) {
            return Ok(Err("it needs Rust 1.93"));
        }
        if self.install {
            return SEMVER_CHECKS.find_or_install(shell).map(Ok);
        }
        Ok(SEMVER_CHECKS.find(shell).ok_or("it is not installed; --install adds it"))
    }

    fn check(&self, shell: &Shell, commit: &str) -> Result<()> {
        let root = shell.current_dir();
        let old = crate::in_target("compat").join(commit.replace('/', "-"));
        release::export(shell, commit, &old)?;
        match self.semver_checks(shell)? {
            Ok(tool) => check_signatures(shell, &tool, &old)?,
            Err(reason) => println!("cargo-semver-checks: skipped, since {reason}."),
        }

        graft(shell, &root, &old)?;
        let packages = CRATES.map(|(_, package)| format!("--package={package}-released"));
        let _inside = shell.push_dir(&old);
        let cargo = |task: &[&str], skips: &[String]| {
            let packages = &packages;
            cmd!(shell, "cargo {task...} --quiet --all-features --target-dir ../target {packages...} -- {skips...}")
                // Else glibc's choice of fresh pages or its heap depends on the tests that ran before.
                .env("MALLOC_MMAP_THRESHOLD_", "131072")
                .run()
                .with_context(|| format!("a test or an example of {commit} no longer builds or passes"))
        };
        if self.quick && !commit.starts_with(LAST_RELEASE) {
            cargo(&["check", "--tests"], &[])?;
            cargo(&["test", "--doc", "--no-fail-fast"], &[])?;
            println!("The tests of {commit} compile on today's crates, and its doc examples pass.");
            return Ok(());
        }
        let mut skips = Vec::new();
        for Exception { releases, tests, reason } in EXCEPTIONS {
            if releases.iter().any(|release| commit.starts_with(release)) {
                println!("Skipping {}: {reason}.", tests.join(" and "));
                skips.extend(tests.iter().map(|test| format!("--skip={test}")));
            }
        }
        cargo(&["test", "--no-fail-fast"], &skips)?;
        println!("The tests and doc examples of {commit} pass on today's crates.");
        Ok(())
    }
}

/// Turns each crate in `old` into a shell: its tests stay, its docs are just its examples, and the
/// crate's name now means today's crate.
fn graft(shell: &Shell, root: &Path, old: &Path) -> Result<()> {
    let mut workspace = shell.read_file(old.join("Cargo.toml"))?;
    for (folder, package) in CRATES {
        let (today, released) = (root.join("crates").join(folder), old.join("crates").join(folder));
        workspace =
            workspace.replace(&format!("path = \"crates/{folder}\""), &format!("path = {today:?}"));

        let mut pages = vec![shell.read_file(released.join("README.md"))?];
        for file in crate::files_below(&released.join("src"))? {
            pages.push(doc_comments(&shell.read_file(file)?));
        }
        if folder == "clearable" {
            for page in ["README.md", "docs/switching.md"] {
                pages.push(shell.read_file(old.join(page))?);
            }
        }
        ["src", "examples"].iter().try_for_each(|part| shell.remove_path(released.join(part)))?;
        shell.write_file(released.join("examples.md"), pages.join("\n\n"))?;
        shell.write_file(
            released.join("src/lib.rs"),
            "#![doc = include_str!(\"../examples.md\")]\n",
        )?;

        let mut manifest = shell.read_file(released.join("Cargo.toml"))?;
        manifest.truncate(manifest.find("[[example]]").unwrap_or(manifest.len()));
        let has_feature = |feature: &&str| manifest.contains(&format!("\n{feature} = ["));
        let features =
            Vec::from_iter(["alloc", "petgraph", "serde", "std"].into_iter().filter(has_feature));
        let manifest = manifest
            .replacen(
                &format!("name = \"{package}\""),
                &format!("name = \"{package}-released\""),
                1,
            )
            .replace(&format!("{package} = {{ path = \".\", features = [\"std\"] }}\n"), "")
            .replace(&format!("[lib]\nname = \"{folder}\""), "[lib]")
            .replace(
                "[dependencies]\n",
                &format!(
                    "[dependencies]\n{package} = {{ path = {today:?}, features = {features:?} }}\n"
                ),
            );
        shell.write_file(released.join("Cargo.toml"), manifest)?;
    }
    // Today's settings build the same tests sooner.
    let profiles = |manifest: &str| manifest.find("[profile.").unwrap_or(manifest.len());
    let today = shell.read_file(root.join("Cargo.toml"))?;
    workspace.replace_range(profiles(&workspace).., &today[profiles(&today)..]);
    let workspace = Regex::new(r#"(?m)^(\S+ = \{) version = "[^"]*",( path = "/)"#)?
        .replace_all(&workspace, "$1$2");
    update(shell, &old.join("Cargo.toml"), workspace.as_bytes())?;
    Ok(shell.copy_file(root.join("Cargo.lock"), old)?)
}

/// The text of the doc comments in `source`.
fn doc_comments(source: &str) -> String {
    let text = |line: &'_ str| {
        let line = line.trim_start();
        let text = line.strip_prefix("///").or(line.strip_prefix("//!")).unwrap_or_default();
        format!("{}\n", text.strip_prefix(' ').unwrap_or(text))
    };
    source.lines().map(text).collect()
}

fn check_signatures(shell: &Shell, tool: &Path, old: &Path) -> Result<()> {
    for (_, package) in CRATES {
        let check = cmd!(
            shell,
            "{tool} semver-checks --package {package} --baseline-root {old} --all-features"
        );
        let output =
            check.args(["--release-type", "minor", "--color", "never"]).ignore_status().output()?;
        let [report, log] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        ensure!(log.contains("Summary"), "cargo-semver-checks did not finish on {package}:\n{log}");
        let breaks = breaks(&report);
        ensure!(breaks.is_empty(), "{package} breaks a released signature:\n{}", breaks.join("\n"));
        println!("cargo-semver-checks: {package} keeps its signatures.");
    }
    Ok(())
}

/// The findings in a `report`, but for what has only moved or been hidden.
fn breaks(report: &str) -> Vec<&str> {
    let mut breaks = Vec::new();
    for failure in report.split("--- failure ").skip(1) {
        let (lint, text) = failure.split_once(':').unwrap_or_default();
        let (_, list) = text.split_once("Failed in:\n").unwrap_or(("", text));
        let findings = list.lines().take_while(|line| !line.is_empty()).map(str::trim);
        breaks.extend(findings.filter(|finding| !is_excused(lint, finding)));
    }
    breaks
}

fn is_excused(lint: &str, finding: &str) -> bool {
    match lint {
        "struct_missing" | "enum_missing" => {
            let path = finding.split([' ', ',']).nth(1);
            path.is_some_and(|path| MOVED.contains(&path))
        }
        "function_now_doc_hidden" | "inherent_method_now_doc_hidden" => {
            finding.split_once(" in file").is_some_and(|(name, _)| HIDDEN.contains(&name))
        }
        _ => false,
    }
}

#[test]
fn only_what_is_listed_is_excused() {
    let report = "\
--- failure struct_missing: removed ---
Failed in:
  struct clearable::BitSet, previously in file x
  struct choicedict::BitSet, previously in file x

--- failure inherent_method_now_doc_hidden: hidden ---
Failed in:
  Blocks::try_resize in file x
  Blocks::len in file x

--- failure inherent_method_unsafe_added: unsafe ---
Failed in:
  Blocks::try_resize in file y
";
    let expected = [
        "struct choicedict::BitSet, previously in file x",
        "Blocks::len in file x",
        "Blocks::try_resize in file y",
    ];
    assert_eq!(breaks(report), expected);
}
