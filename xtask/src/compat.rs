//! `cargo xtask compat`: the examples in the last release's docs, on today's crates.

use anyhow::{Context, Result, ensure};
use regex::Regex;
use xshell::{Shell, cmd};

use crate::CRATES;

const LAST_RELEASE: &str = "4f829f0";

/// An upgrade step, which the changelog must name.
struct Break {
    /// The step is applied to the examples that contain this.
    sign: &'static str,
    old: &'static str,
    new: &'static str,
}

const BREAKS: [Break; 3] = [
    Break { sign: "wordram::memory::Buffer", old: "wordram::Error", new: "lazyblocks::Error" },
    Break { sign: "wordram::memory", old: "wordram::memory", new: "lazyblocks::memory" },
    Break { sign: "wordram::blocks", old: "wordram::blocks", new: "lazyblocks::blocks" },
];

/// The crates that the examples use beside ours.
const OTHERS: &str = "bytemuck = { version = '1', features = ['derive'] }\n\
    petgraph = '0.8'\nproptest = '1'\nserde = { version = '1', features = ['derive'] }\nserde_json = '1'\n";

pub fn run(shell: &Shell) -> Result<()> {
    let mut examples = released_examples(shell)?;
    let changelog = shell.read_file("CHANGELOG.md")?;
    for Break { sign, old, new } in BREAKS {
        let is_named = changelog.contains(old) && changelog.contains(new);
        ensure!(is_named, "CHANGELOG.md does not say to replace `{old}` with `{new}`");
        let broken = Vec::from_iter(examples.iter_mut().filter(|example| example.contains(sign)));
        ensure!(!broken.is_empty(), "no example of {LAST_RELEASE} contains `{sign}`");
        println!("Replacing `{old}` with `{new}` in {}, as the changelog says.", broken.len());
        broken.into_iter().for_each(|example| *example = example.replace(old, new));
    }

    let mut manifest = "[package]\nname = 'compat'\nedition = '2024'\n[workspace]\n".to_owned();
    manifest += &format!("[dependencies]\n{OTHERS}");
    for (folder, package) in CRATES {
        let path = shell.current_dir().join("crates").join(folder);
        let features: &[&str] = match folder {
            "clearable" => &["petgraph", "serde", "std"],
            "choicedict" => &["petgraph", "serde"],
            "folklore" => &["serde", "std"],
            _ => &[],
        };
        manifest += &format!("{package} = {{ path = {path:?}, features = {features:?} }}\n");
    }
    let project = shell.create_dir(crate::in_target("compat"))?;
    shell.copy_file("Cargo.lock", &project)?;
    let _inside = shell.push_dir(project);
    shell.write_file("Cargo.toml", manifest)?;
    shell.write_file("examples.md", examples.join("\n\n"))?;
    shell.write_file("src/lib.rs", "#![doc = include_str!(\"../examples.md\")]\n")?;
    let test = cmd!(shell, "cargo test --quiet --doc").run();
    test.with_context(|| format!("an example of {LAST_RELEASE} no longer builds or passes"))?;
    println!("{} examples of {LAST_RELEASE} pass on today's crates.", examples.len());
    Ok(())
}

/// The Rust examples of the READMEs, the manual and the reference, each with its fences.
fn released_examples(shell: &Shell) -> Result<Vec<String>> {
    let files = cmd!(shell, "git ls-tree -r --name-only {LAST_RELEASE}").quiet().read();
    let files = files.with_context(|| {
        format!("this clone lacks {LAST_RELEASE}; if it is shallow, run `git fetch --unshallow`")
    })?;
    let fenced = Regex::new(r"(?ms)^```(?<language>[^\n]*)\n.*?^```")?;
    let mut examples = Vec::new();
    for file in files.lines() {
        let is_source = CRATES.iter().any(|it| file.starts_with(&format!("crates/{}/src/", it.0)));
        if !is_source && !file.ends_with(".md") {
            continue;
        }
        let text = cmd!(shell, "git show {LAST_RELEASE}:{file}").quiet().read()?;
        let page = if is_source { doc_comments(&text) } else { text };
        let blocks = fenced.captures_iter(&page);
        let rust = blocks.filter(|block| is_source || block["language"].starts_with("rust"));
        examples.extend(rust.map(|block| block[0].to_owned()));
    }
    Ok(examples)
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
