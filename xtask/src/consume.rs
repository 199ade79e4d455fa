//! `cargo xtask consume`: new projects outside the checkout, as a user would make them.

use std::path::Path;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::CRATES;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Where a project gets the crates from.
struct Source {
    name: &'static str,
    /// What each dependency says.
    location: String,
    /// The end of the manifest.
    patches: String,
}

pub fn run(shell: &Shell) -> Result<()> {
    let outside = shell.create_temp_dir()?;
    let url = format!("file://{}", shell.current_dir().display()).replace(' ', "%20");
    let commit = cmd!(shell, "git rev-parse HEAD").read()?;
    let location = format!("git = {url:?}, rev = {commit:?}");
    let git = Source { name: "git", location, patches: String::new() };
    for source in [git, unpack_packages(shell, outside.path())?] {
        for (folder, package) in CRATES {
            let readme = shell.read_file(format!("crates/{folder}/README.md"))?;
            let program = first_example(&readme)?;
            let features = added_features(&readme, package)?;
            let dependency =
                format!("{package} = {{ {}, features = {features:?} }}\n", source.location);
            source.run_project(shell, outside.path(), folder, &dependency, &program)?;
        }
    }
    Ok(())
}

fn unpack_packages(shell: &Shell, outside: &Path) -> Result<Source> {
    let packages = crate::libraries();
    let target = outside.join("target");
    // The projects are the verification.
    cmd!(shell, "cargo package -q --allow-dirty --no-verify --target-dir {target} {packages...}")
        .run()?;
    let mut patches = String::from("[patch.crates-io]\n");
    for (_, package) in CRATES {
        let archive = target.join(format!("package/{package}-{VERSION}.crate"));
        cmd!(shell, "tar -xzf {archive} -C {outside}").quiet().run()?;
        patches += &format!("{package} = {{ path = '../{package}-{VERSION}' }}\n");
    }
    Ok(Source { name: "package", location: format!("version = '={VERSION}'"), patches })
}

/// The features that a README's `cargo add` line turns on.
fn added_features<'a>(readme: &'a str, package: &str) -> Result<Vec<&'a str>> {
    let line = readme.lines().find(|line| line.starts_with(&format!("cargo add {package} ")));
    let line = line.with_context(|| format!("the README of {package} has no `cargo add` line"))?;
    let features = line.split(' ').skip_while(|&word| word != "--features").nth(1);
    Ok(features.into_iter().flat_map(|features| features.split(',')).collect())
}

/// The first Rust example of a README, as a program.
fn first_example(readme: &str) -> Result<String> {
    let (_, rest) = readme.split_once("```rust").context("a README has no example")?;
    let (example, _) = rest.split_once("```").context("an example has no end")?;
    Ok(format!("fn main() {{{example}}}\n"))
}

impl Source {
    fn run_project(
        &self,
        shell: &Shell,
        outside: &Path,
        name: &str,
        dependencies: &str,
        program: &str,
    ) -> Result<()> {
        let name = format!("{name}-from-{}", self.name);
        let _inside = shell.push_dir(shell.create_dir(outside.join(&name))?);
        let header = format!("[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n");
        shell.write_file(
            "Cargo.toml",
            format!("{header}[dependencies]\n{dependencies}{}", self.patches),
        )?;
        shell.write_file("src/main.rs", program)?;
        cmd!(shell, "cargo run --quiet --target-dir ../target")
            .quiet()
            .run()
            .context(name.clone())?;
        println!("{name}: ok");
        Ok(())
    }
}
