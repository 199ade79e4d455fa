//! `cargo xtask clients`: published crates, ported to our types and raced against themselves.

mod edits;

use std::fs;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use self::edits::Edit;
use crate::files_below;
use crate::release::{self, update};

#[derive(clap::Args)]
pub struct Clients {
    /// Run only the rows whose client/input contains this, such as "one-shot"
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Route on each NAME.gr in this folder, and on 16 copies of the first [default: a generated network]
    #[arg(long, value_name = "FOLDER")]
    roads: Option<PathBuf>,
    /// Take fewer turns, and skip the 16 copies and the million points
    #[arg(long)]
    quick: bool,
    /// Also race a port on this commit's ClearableArray and BitSet [default without a value: the last release]
    #[arg(long, value_name = "COMMIT", num_args = 0..=1, default_missing_value = release::RELEASED)]
    against: Option<String>,
    /// Rewrite the tables in docs/
    #[arg(long, conflicts_with_all = ["quick", "filter"])]
    write_docs: bool,
    /// Also run Clippy on the racing program
    #[arg(long)]
    lint: bool,
}

struct Client {
    package: &'static str,
    version: &'static str,
    features: &'static [&'static str],
    /// The names of our sparse type and of the one on light paths.
    types: [&'static str; 2],
    edits: fn(&str) -> Vec<Edit>,
}

const CLIENTS: [Client; 2] = [
    Client {
        package: "fast_paths",
        version: "1.0.0",
        features: &[],
        types: ["SparseArray", "ClearableArray"],
        edits: edits::fast_paths,
    },
    Client {
        package: "instant-distance",
        version: "0.6.1",
        features: &["with-serde", "indicatif"],
        types: ["SparseBitSet", "BitSet"],
        edits: edits::instant_distance,
    },
];

impl Clients {
    pub fn run(self, shell: &Shell) -> Result<()> {
        let roads = self.roads.map(path::absolute).transpose()?;
        // A broken map is reported before the long build.
        roads.as_deref().map(workloads::Roads::read_folder).transpose()?;
        let root = shell.current_dir();
        let mut variants =
            vec![("sparse", 0, root.join("crates")), ("light", 1, root.join("crates"))];
        if let Some(commit) = &self.against {
            variants.push(("released", 1, release::crates_of(shell, commit)?));
        }

        let folder = shell.create_dir("target/clients")?;
        let _inside = shell.push_dir(&folder);
        let (mut dependencies, mut tested) = (String::new(), Vec::new());
        for client in &CLIENTS {
            let (source, features) = (client.fetch(shell)?, client.features);
            dependencies += &client.dependency();
            for (variant, kind, crates) in &variants {
                let name = format!("{}_{variant}", client.library());
                println!(
                    "Porting {} {} to {} as {name}.",
                    client.package, client.version, client.types[*kind]
                );
                client.port(shell, &source, &name, client.types[*kind], crates)?;
                dependencies += &format!(
                    "{name} = {{ package = '{name}-port', path = '{name}', features = {features:?} }}\n"
                );
                tested.extend((*variant != "released").then(|| format!("--package={name}-port")));
            }
        }
        update(shell, "Cargo.toml".as_ref(), manifest(&root, &dependencies).as_bytes())?;

        for package in &tested {
            println!("Running the crate's own tests: {package}.");
            cmd!(shell, "cargo test --quiet --release {package} --package=clients --tests")
                .quiet()
                .run()
                .context("a port does not pass its crate's own tests")?;
        }
        let features = &Vec::from_iter(self.against.as_ref().map(|_| "--features=released"));
        if self.lint {
            cmd!(shell, "cargo clippy --quiet --no-deps {features...} -- -D warnings").run()?;
        }
        let filter = self.filter;
        let race =
            cmd!(shell, "cargo run --quiet --release {features...} -- {filter} --cache {folder}")
                .args(self.quick.then_some("--quick"))
                .args(self.against.map(|commit| format!("--against={commit}")))
                .args(roads.iter().flat_map(|roads| ["--roads".as_ref(), roads.as_path()]))
                .args(self.write_docs.then(|| format!("--docs={}", root.join("docs").display())));
        race.quiet().run().ok().context("the race failed")
    }
}

fn manifest(root: &Path, clients: &str) -> String {
    let [program, race, workloads] =
        ["xtask/clients/main.rs", "benches/race", "crates/workloads"].map(|path| root.join(path));
    format!(
        "[package]\nname = 'clients'\nedition = '2024'\n[workspace]\n\
         [[bin]]\nname = 'clients'\npath = {program:?}\ntest = false\n[features]\nreleased = []\n\
         [dependencies]\nrace = {{ path = {race:?} }}\nworkloads = {{ path = {workloads:?} }}\n\
         anyhow = '1'\nbincode = '1'\nclap = {{ version = '4', features = ['derive'] }}\n\
         fastrand = '2'\nindicatif = '0.17'\nserde = {{ version = '1', features = ['derive'] }}\n{clients}"
    )
}

impl Client {
    fn library(&self) -> String {
        self.package.replace('-', "_")
    }

    fn dependency(&self) -> String {
        let Self { package, version, features, .. } = self;
        format!("{package} = {{ version = '={version}', features = {features:?} }}\n")
    }

    /// The folder in which Cargo unpacks the published crate.
    fn fetch(&self, shell: &Shell) -> Result<PathBuf> {
        let _inside = shell.push_dir(shell.create_dir(format!("fetch/{}", self.package))?);
        let header = "[package]\nname = 'fetch'\nedition = '2024'\n[workspace]\n[dependencies]\n";
        shell.write_file("Cargo.toml", header.to_owned() + &self.dependency())?;
        shell.write_file("src/lib.rs", "")?;
        let metadata = cmd!(shell, "cargo metadata --quiet --format-version 1").read();
        let metadata = metadata.with_context(|| format!("Cargo cannot get {}", self.package))?;
        let metadata: serde_json::Value = serde_json::from_str(&metadata)?;
        let mut packages = metadata["packages"].as_array().into_iter().flatten();
        let package = packages.find(|package| package["name"] == self.package);
        let manifest =
            package.and_then(|package| Path::new(package["manifest_path"].as_str()?).parent());
        Ok(manifest.context("Cargo does not say where the crate is")?.into())
    }

    /// Copies the crate from `source` to the folder `name`, with `ours` from `crates` in it.
    fn port(
        &self,
        shell: &Shell,
        source: &Path,
        name: &str,
        ours: &str,
        crates: &Path,
    ) -> Result<()> {
        let mut edits = (self.edits)(ours);
        for file in files_below(source)? {
            let relative = file.strip_prefix(source)?;
            let mut contents = fs::read(&file)?;
            for edit in edits.extract_if(.., |edit| relative == Path::new(edit.file)) {
                contents = edit.apply(&String::from_utf8(contents)?).context(self.package)?.into();
            }
            if relative == Path::new("Cargo.toml") {
                let [old, new] =
                    [self.package, &format!("{name}-port")].map(|name| format!("name = {name:?}"));
                let (library, clearable) = (self.library(), crates.join("clearable"));
                // The crate's own warnings are not ours to mend.
                let added = format!(
                    "[lib]\nname = '{library}'\n[dependencies.clearable]\npath = {clearable:?}\n\
                     [lints.rust]\nwarnings = 'allow'\n"
                );
                contents = (String::from_utf8(contents)?.replacen(&old, &new, 1) + &added).into();
            }
            update(shell, &Path::new(name).join(relative), &contents)?;
        }
        let missing = edits.first().map(|edit| edit.file);
        missing.map_or(Ok(()), |file| {
            anyhow::bail!("an edit no longer applies: {} has no {file}", self.package)
        })
    }
}
