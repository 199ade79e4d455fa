//! `cargo xtask bench`.

use std::path::{self, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::release::{self, update};

#[derive(clap::Args)]
pub struct Bench {
    /// Run only the benchmarks whose workload/cell contains this, such as "rounds/u32"
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Take fewer turns and skip the slowest cells: about a minute
    #[arg(long)]
    quick: bool,
    /// Run A* on each NAME.map and NAME.map.scen in this folder, not on a generated map
    #[arg(long, value_name = "FOLDER")]
    maps: Option<PathBuf>,
    /// Rewrite the tables in docs/ that this run measures, and the plots
    #[arg(long, conflicts_with = "quick")]
    write_docs: bool,
    /// Also race this commit's arrays and sets [default without a value: the last release]
    #[arg(long, value_name = "COMMIT", num_args = 0..=1, default_missing_value = release::LAST_RELEASE)]
    against: Option<String>,
    /// Run only these methods beside each baseline
    #[arg(long = "method", value_name = "NAME", conflicts_with = "write_docs")]
    methods: Vec<String>,
    /// Run the comparison alone, and not the criterion benchmarks after it
    #[arg(long)]
    no_criterion: bool,
}

impl Bench {
    pub fn run(self, shell: &Shell) -> Result<()> {
        let filter = self.filter;
        let copy = self.against.map(|commit| copy_with(shell, &commit)).transpose()?;
        let (copy, methods) = (
            copy.into_iter().flatten(),
            self.methods.iter().map(|name| format!("--method={name}")),
        );
        let mut compare = cmd!(
            shell,
            "cargo run --release -p clearable-benches {copy...} -- {filter} {methods...}"
        );
        let mut criterion =
            cmd!(shell, "cargo bench -p clearable-criterion --bench criterion -- --quiet --noplot")
                .env("BENCH_FILTER", &filter);
        compare = compare.arg("--out").arg(crate::in_target("bench"));
        if self.quick {
            (compare, criterion) = (compare.arg("--quick"), criterion.env("BENCH_QUICK", "1"));
        }
        if let Some(maps) = self.maps.map(path::absolute).transpose()? {
            compare = compare.arg("--maps").arg(&maps);
            criterion = criterion.env("BENCH_MAPS", maps);
        }
        if self.write_docs {
            compare = compare.args(["--docs", "docs"]);
        }
        compare.run()?;
        if self.no_criterion { Ok(()) } else { Ok(criterion.run()?) }
    }
}

/// Copies the workspace, with `commit` as one more dependency of its benchmarks, and returns the
/// arguments that have Cargo build it.
fn copy_with(shell: &Shell, commit: &str) -> Result<[PathBuf; 3]> {
    let crates = release::crates_of(shell, commit)?;
    let mut added = release::FEATURE.to_owned();
    for (name, folder, package, feature) in [
        ("released", "clearable", "clearable", "std"),
        ("released_choicedict", "choicedict", "choicedict", "alloc"),
        ("released_folklore", "folklore", "folklore-array", "alloc"),
        ("released_lightpath", "lightpath", "lightpath", "alloc"),
    ] {
        let path = crates.join(folder);
        added += &format!("[dependencies.{name}]\npackage = '{package}'\npath = {path:?}\n");
        added += &format!("features = ['{feature}']\n");
    }
    let copy = crate::in_target("against");
    for file in cmd!(shell, "git ls-files --cached --others --exclude-standard").read()?.lines() {
        let Ok(mut contents) = shell.read_binary_file(file) else { continue };
        if file == "benches/Cargo.toml" {
            contents.extend(added.bytes());
        }
        update(shell, &copy.join(file), &contents)?;
    }
    Ok(["--manifest-path".into(), copy.join("Cargo.toml"), release::FEATURE_FLAG.into()])
}
