//! An earlier commit's files, beside today's.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

/// Every release, oldest first. The first is also format 1 of all stored data.
pub const RELEASES: [&str; 4] = ["1a6e27a", "f535754", "dc7b494", "e55c4cb"];
pub const LAST_RELEASE: &str = RELEASES[RELEASES.len() - 1];

/// Writes the files of `commit` into `folder`, which is emptied first.
pub fn export(shell: &Shell, commit: &str, folder: &Path) -> Result<()> {
    let object = format!("{commit}^{{commit}}");
    let known = cmd!(shell, "git rev-parse --quiet --verify {object}").quiet().read();
    let hash = known.ok().with_context(|| {
        format!("this clone has no commit {commit}; if it is shallow, run `git fetch --unshallow`")
    })?;
    shell.remove_path(folder)?;
    let archive = shell.create_dir(folder)?.join("commit.tar");
    cmd!(shell, "git archive --output {archive} {hash}").quiet().run()?;
    cmd!(shell, "tar -xf {archive} -C {folder}").quiet().run()?;
    Ok(shell.remove_path(archive)?)
}

/// The `crates` folder of `commit`, under a version of its own so that Cargo can link both.
pub fn crates_of(shell: &Shell, commit: &str) -> Result<PathBuf> {
    let folder = crate::in_target("commits").join(commit.replace('/', "-"));
    export(shell, commit, &folder)?;
    ensure!(
        folder.join("crates/clearable/src/scratch").exists(),
        "{commit} lacks types that the races need; take dc7b494 or a later commit"
    );
    let manifest = shell.read_file(folder.join("Cargo.toml"))?;
    let version = regex::Regex::new(r#"(?m)^(version|.*\{ version) = "[^"]*"(,? path|$)"#)?;
    shell.write_file(
        folder.join("Cargo.toml"),
        &*version.replace_all(&manifest, "$1 = \"0.0.0\"$2"),
    )?;
    Ok(folder.join("crates"))
}

/// The feature that adds an earlier commit's types to a race: in a manifest, and for Cargo.
pub const FEATURE: &str = "[features]\nreleased = []\n";
pub const FEATURE_FLAG: &str = "--features=released";

/// Writes a file unless it already has these `contents`, so that Cargo does not build it again.
pub fn update(shell: &Shell, path: &Path, contents: &[u8]) -> Result<()> {
    if shell.read_binary_file(path).ok().as_deref() != Some(contents) {
        shell.write_file(path, contents)?;
    }
    Ok(())
}
