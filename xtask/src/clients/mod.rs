//! `cargo xtask clients`: published crates, ported to our types and raced against themselves.

mod edits;

use std::fs;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use self::edits::Edit;
use crate::files_below;

#[derive(clap::Args)]
pub struct Clients {
    /// Run only the rows whose client/input contains this, such as "one-shot"
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Route on each NAME.gr in this folder, and on copies of it side by side [default: a generated network]
    #[arg(long, value_name = "FOLDER")]
    roads: Option<PathBuf>,
    /// Take fewer turns, and skip the copies and the million points
    #[arg(long)]
    quick: bool,
    /// Rewrite the tables in docs/, and the README's figures. It needs real roads
    #[arg(long, conflicts_with_all = ["quick", "filter"], requires = "roads")]
    write_docs: bool,
    /// Also run Clippy on the racing program
    #[arg(long)]
    lint: bool,
}

struct Client {
    package: &'static str,
    version: &'static str,
    features: &'static [&'static str],
    /// For each port, its name and the type that it puts in.
    ports: &'static [(&'static str, &'static str)],
    edits: fn(&str) -> Vec<Edit>,
    /// How Cargo runs the crate's own tests: in a quick run, and in a full one.
    tests: [&'static [&'static str]; 2],
}

/// With the racing program's features and profile, the race builds nothing again.
const ALL_TESTS: &[&str] = &["--release", "--package=clients", "--tests"];

const CLIENTS: [Client; 4] = [
    Client {
        package: "fast_paths",
        version: "1.0.0",
        features: &[],
        ports: &[
            ("sparse", "SparseArray"),
            ("light", "ClearableArray"),
            ("scratch", "scratch::Array"),
        ],
        edits: edits::fast_paths,
        tests: [ALL_TESTS; 2],
    },
    Client {
        package: "instant-distance",
        version: "0.6.1",
        features: &["with-serde", "indicatif"],
        ports: &[("sparse", "SparseBitSet"), ("light", "BitSet")],
        edits: edits::instant_distance,
        tests: [ALL_TESTS; 2],
    },
    Client {
        package: "petgraph",
        version: "0.8.3",
        features: &[],
        ports: &[("vec", "Vec"), ("scratch", "scratch::Map")],
        edits: edits::petgraph,
        // These are the suites that call `astar`.
        tests: [&["--test=graph"], &["--test=graph", "--test=quickcheck", "--features=quickcheck"]],
    },
    Client {
        package: "regex-automata",
        version: "0.4.19",
        features: &[],
        ports: &[("sparse", "SparseBitSet")],
        edits: edits::regex_automata,
        // Its `meta` engine picks the backtracker for short texts.
        tests: [
            &["--test=integration", "backtrack"],
            &["--test=integration", "--", "backtrack", "meta::"],
        ],
    },
];

impl Clients {
    pub fn run(self, shell: &Shell) -> Result<()> {
        let roads = self.roads.map(path::absolute).transpose()?;
        // A broken map is reported before the long build.
        roads.as_deref().map(workloads::Roads::read_folder).transpose()?;
        let root = shell.current_dir();
        let crates = root.join("crates");

        let folder = shell.create_dir(crate::in_target("clients"))?;
        let _inside = shell.push_dir(&folder);
        let (mut dependencies, mut tested) = (String::new(), Vec::new());
        for client in &CLIENTS {
            let source = fetch(shell, client.package, &client.dependency())?;
            dependencies += &client.dependency();
            for &(port, ours) in client.ports {
                let name = format!("{}_{port}", client.library());
                println!("Porting {} {} to {ours} as {name}.", client.package, client.version);
                dependencies += &client.port(shell, &source, &name, ours, &crates)?;
                tested.push((
                    format!("--package={name}-port"),
                    client.tests[usize::from(!self.quick)],
                ));
            }
        }
        // The tests of regex-automata look beside its folder for cases that `regex` ships.
        let cases = fetch(shell, "regex", "regex = '=1.13.2'\n")?.join("testdata");
        for file in files_below(&cases)? {
            update(
                shell,
                &Path::new("testdata").join(file.strip_prefix(&cases)?),
                &fs::read(&file)?,
            )?;
        }
        update(shell, "Cargo.toml".as_ref(), manifest(&root, &dependencies).as_bytes())?;

        for (package, tests) in tested {
            println!("Running the crate's own tests: {package}.");
            cmd!(shell, "cargo test --quiet {package} {tests...}")
                .quiet()
                .run()
                .context("a port does not pass its crate's own tests")?;
        }
        if self.lint {
            cmd!(shell, "cargo clippy --quiet --no-deps -- -D warnings").run()?;
        }
        let filter = self.filter;
        let race = cmd!(shell, "cargo run --quiet --release -- {filter} --cache {folder}")
            .args(self.quick.then_some("--quick"))
            .args(roads.iter().flat_map(|roads| ["--roads".as_ref(), roads.as_path()]))
            .args(self.write_docs.then(|| format!("--docs={}", root.join("docs").display())));
        race.quiet().run().ok().context("the race failed")
    }
}

fn manifest(root: &Path, clients: &str) -> String {
    let [program, race, workloads, clearable] =
        ["benches/clients/race/main.rs", "benches/race", "benches/workloads", "crates/clearable"]
            .map(|path| root.join(path));
    format!(
        "[package]\nname = 'clients'\nedition = '2024'\n[workspace]\n\
         [[bin]]\nname = 'clients'\npath = {program:?}\ntest = false\n[profile.dev]\ndebug = false\n\
         [dependencies]\nrace = {{ path = {race:?} }}\nworkloads = {{ path = {workloads:?} }}\n\
         clearable = {{ path = {clearable:?}, features = ['std'] }}\n\
         anyhow = '1'\nbincode = '1'\nclap = {{ version = '4', features = ['derive'] }}\n\
         fastrand = '2'\nindicatif = '0.17'\nserde = {{ version = '1', features = ['derive'] }}\n{clients}"
    )
}

/// Writes a file unless it already has these `contents`, so that Cargo does not build it again.
fn update(shell: &Shell, path: &Path, contents: &[u8]) -> Result<()> {
    if shell.read_binary_file(path).ok().as_deref() != Some(contents) {
        shell.write_file(path, contents)?;
    }
    Ok(())
}

/// The folder in which Cargo unpacks the published crate of that `name`.
fn fetch(shell: &Shell, name: &str, dependency: &str) -> Result<PathBuf> {
    let _inside = shell.push_dir(shell.create_dir(format!("fetch/{name}"))?);
    let header = "[package]\nname = 'fetch'\nedition = '2024'\n[workspace]\n[dependencies]\n";
    shell.write_file("Cargo.toml", header.to_owned() + dependency)?;
    shell.write_file("src/lib.rs", "")?;
    let metadata = cmd!(shell, "cargo metadata --quiet --format-version 1").read();
    let metadata = metadata.with_context(|| format!("Cargo cannot get {name}"))?;
    let metadata: serde_json::Value = serde_json::from_str(&metadata)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let package = packages.find(|package| package["name"] == name);
    let manifest =
        package.and_then(|package| Path::new(package["manifest_path"].as_str()?).parent());
    Ok(manifest.context("Cargo does not say where the crate is")?.into())
}

impl Client {
    fn library(&self) -> String {
        self.package.replace('-', "_")
    }

    fn dependency(&self) -> String {
        let Self { package, version, features, .. } = self;
        format!("{package} = {{ version = '={version}', features = {features:?} }}\n")
    }

    /// Copies the crate from `source` to the folder `name`, with `ours` from `crates` in it. Returns
    /// the line that depends on the copy.
    fn port(
        &self,
        shell: &Shell,
        source: &Path,
        name: &str,
        ours: &str,
        crates: &Path,
    ) -> Result<String> {
        let mut edits = (self.edits)(ours);
        for file in files_below(source)? {
            let relative = file.strip_prefix(source)?;
            let mut contents = fs::read(&file)?;
            for edit in edits.extract_if(.., |edit| relative == Path::new(edit.file)) {
                contents = edit.apply(&String::from_utf8(contents)?).context(self.package)?.into();
            }
            if relative == Path::new("Cargo.toml") {
                contents =
                    self.port_manifest(String::from_utf8(contents)?, name, ours, crates).into();
            }
            update(shell, &Path::new(name).join(relative), &contents)?;
        }
        if let Some(Edit { file, .. }) = edits.first() {
            anyhow::bail!("an edit no longer applies: {} has no {file}", self.package);
        }
        let features = self.features;
        Ok(format!(
            "{name} = {{ package = '{name}-port', path = '{name}', features = {features:?} }}\n"
        ))
    }

    fn port_manifest(&self, manifest: String, name: &str, ours: &str, crates: &Path) -> String {
        let [old, new] =
            [self.package, &format!("{name}-port")].map(|name| format!("name = {name:?}"));
        // Only the root of a workspace may have profiles.
        let mut manifest = manifest.replacen(&old, &new, 1).replace("[profile.release]\n", "");
        if !manifest.contains("[lib]") {
            manifest += &format!("[lib]\nname = '{}'\n", self.library());
        }
        let features = Vec::from_iter(ours.starts_with("scratch").then_some("std"));
        let clearable = crates.join("clearable");
        manifest +=
            &format!("[dependencies.clearable]\npath = {clearable:?}\nfeatures = {features:?}\n");
        // The crate's own warnings are not ours to mend.
        manifest + "[lints.rust]\nwarnings = 'allow'\n"
    }
}
