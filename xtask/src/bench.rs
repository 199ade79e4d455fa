//! `cargo xtask bench`.

use std::path::{self, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

#[derive(clap::Args)]
pub struct Bench {
    /// Run only the benchmarks whose workload/cell contains this, such as "rounds/u32"
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Take fewer turns and skip the slowest cells: a few minutes
    #[arg(long)]
    quick: bool,
    /// Run A* on each NAME.map and NAME.map.scen in this folder, not on a generated map
    #[arg(long, value_name = "FOLDER")]
    maps: Option<PathBuf>,
    /// Multiply the matrix of this edge list, not of generated graphs; it may be given several times
    #[arg(long = "graph", value_name = "FILE")]
    graphs: Vec<PathBuf>,
    /// Also add up the rows of the large Matrix Market files in this folder
    #[arg(long, value_name = "FOLDER")]
    large: Option<PathBuf>,
    /// Rewrite the tables and plots in docs/, and the README's figures, for the workloads that the
    /// filter matches in every cell. It needs real data, and skips criterion
    #[arg(long, conflicts_with = "quick", requires_all = ["maps", "graphs", "large"])]
    write_docs: bool,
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
        let features = "--features=clearable-benches/petgraph";
        let methods = self.methods.iter().map(|name| format!("--method={name}"));
        let mut compare = cmd!(
            shell,
            "cargo run --release -p clearable-benches {features} -- {filter} {methods...}"
        );
        let mut criterion = cmd!(
            shell,
            "cargo bench -p clearable-criterion --bench criterion {features} -- --quiet --noplot"
        )
        .env("BENCH_FILTER", &filter);
        compare = compare.arg("--out").arg(crate::in_target("bench"));
        if self.quick {
            compare = compare.arg("--quick");
            criterion = criterion.env("BENCH_QUICK", "1");
        }
        if let Some(maps) = self.maps.map(path::absolute).transpose()? {
            compare = compare.arg("--maps").arg(&maps);
            criterion = criterion.env("BENCH_MAPS", maps);
        }
        if let Some(large) = self.large.map(path::absolute).transpose()? {
            compare = compare.arg("--large").arg(&large);
            criterion = criterion.env("BENCH_LARGE", large);
        }
        let graphs = self.graphs.iter().map(path::absolute).collect::<Result<Vec<_>, _>>()?;
        if !graphs.is_empty() {
            compare =
                compare.args(graphs.iter().flat_map(|graph| ["--graph".as_ref(), graph.as_path()]));
            criterion = criterion.env("BENCH_GRAPHS", std::env::join_paths(&graphs)?);
        }
        if self.write_docs {
            compare = compare.args(["--docs", "docs"]);
        }
        compare.run()?;
        if self.no_criterion || self.write_docs { Ok(()) } else { Ok(criterion.run()?) }
    }
}
