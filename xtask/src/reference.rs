//! `cargo xtask reference`. An alias gets its methods from a script, so only a browser sees them.

use anyhow::{Context, Result, ensure};
use regex::Regex;
use xshell::{Shell, cmd};

use crate::{libraries, toolchain};

const ARRAY_METHODS: &[&str] = &["get", "clear", "iter", "changed", "fill_range"];
const SET_METHODS: &[&str] = &["contains", "insert", "clear", "iter", "is_subset"];

/// Each headline type's page, and methods that must follow `new` there in this order.
const PAGES: [(&str, &[&str]); 10] = [
    ("clearable/struct.Array.html", ARRAY_METHODS),
    ("clearable/type.SparseArray.html", ARRAY_METHODS),
    ("clearable/type.ClearableArray.html", ARRAY_METHODS),
    ("clearable/type.ClearableSlice.html", ARRAY_METHODS),
    ("clearable/scratch/type.Array.html", ARRAY_METHODS),
    ("clearable/struct.Set.html", SET_METHODS),
    ("clearable/type.SparseBitSet.html", SET_METHODS),
    ("clearable/type.BitSet.html", SET_METHODS),
    ("clearable/scratch/type.Set.html", SET_METHODS),
    ("choicedict/struct.ChoiceDict.html", SET_METHODS),
];

const HEADLESS: [&str; 8] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--virtual-time-budget=5000",
];

pub fn run(shell: &Shell) -> Result<()> {
    let packages = libraries();
    // Rustdoc adds to the scripts of an earlier build, which would hide a method that is gone.
    cmd!(shell, "cargo clean --quiet --doc").run()?;
    cmd!(shell, "cargo doc --quiet --no-deps --all-features {packages...}")
        .env("RUSTDOCFLAGS", "-D warnings")
        .run()?;
    let found = ["chromium", "chromium-browser", "google-chrome"]
        .into_iter()
        .find(|it| toolchain::has(shell, it));
    let browser = found.unwrap_or("chromium");
    toolchain::require(shell, browser, &["chromium"])?;
    let heading = Regex::new(r#"id="method\.([a-z_]+)(?:-\d+)?""#)?;

    for (page, expected) in PAGES {
        let profile = shell.create_temp_dir()?;
        let (profile, path) = (profile.path(), crate::in_target("doc").join(page));
        // Chromium does not start as root with its sandbox.
        let sandbox = toolchain::is_root(shell).then_some("--no-sandbox");
        let html = cmd!(shell, "{browser} {HEADLESS...} {sandbox...} --user-data-dir={profile} --dump-dom file://{path}")
            .ignore_stderr()
            .read()
            .with_context(|| format!("{browser} cannot show {page}"))?;
        let methods =
            Vec::from_iter(heading.captures_iter(&html).map(|found| found.extract::<1>().1[0]));
        ensure!(methods.first() == Some(&"new"), "{page} does not open with `new`: {methods:?}");
        let mut rest = methods.iter();
        for method in expected {
            ensure!(
                rest.any(|found| found == method),
                "{page} lacks `{method}`, or has it too early"
            );
        }
        println!("{page}: {} methods", methods.len());
    }
    Ok(())
}
