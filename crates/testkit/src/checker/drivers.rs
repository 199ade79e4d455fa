//! The two sources of scripts: seeded bytes in a test, and a fuzzer's.

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs};

use crate::checker::observe::{self, panic_message};
use crate::checker::script::{Draft, Input, Script};
use crate::checker::trace::{self, Event, Sink};
use crate::finding::{self, Finding, Run};

/// Replays the committed findings of the fuzz `target` and then `cases` seeded scripts, and demands
/// that they [`reach`](crate::reach) every one of `states`. A script that fails is shrunk and printed.
///
/// `SCRIPT_CASES` overrides the number and drops that demand.
pub fn property<S: Input, O: Input>(
    target: &str,
    cases: u64,
    states: &[&str],
    run: fn(&Script<S, O>),
) {
    let folder = finding::folder(target);
    let check = |script: Script<S, O>, origin: String| {
        if let Some(message) = panic_message(|| run(&script)) {
            let rerun = |draft: &Draft| Run::in_this_process(draft, run);
            let finding = Finding::new(Draft::of(&script), rerun(&Draft::of(&script)));
            let finding = finding.unwrap_or_else(|| panic!("{origin} failed only once: {message}"));
            let shrunk = finding::shrink(finding, rerun, |_| true);
            panic!("{origin} fails.\n{shrunk}\nAs a file for {folder}:\n{}", shrunk.file());
        }
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let source = root.join(format!("fuzz/fuzz_targets/{target}.rs"));
    assert!(source.exists(), "there is no fuzz target named {target}");
    for entry in fs::read_dir(root.join(&folder)).into_iter().flatten() {
        let path = entry.expect("the folder is readable").path();
        let script = Script::from_file(&fs::read(&path).expect("the file is readable"));
        let name = format!("{folder}/{}", path.file_name().unwrap_or_default().display());
        check(script.unwrap_or_else(|error| panic!("{name} is no script: {error}")), name);
    }

    let asked = env::var("SCRIPT_CASES").ok();
    let asked = asked.map(|count| count.parse().expect("SCRIPT_CASES is a number"));
    for seed in 0..asked.unwrap_or(cases) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut bytes = vec![0; rng.usize(..800)];
        rng.fill(&mut bytes);
        check(Script::from_bytes(&bytes), format!("Seed {seed}"));
    }
    for state in states {
        assert!(asked.is_some() || observe::was_reached(state), "no input reached: {state}");
    }
}

/// The body of a fuzz target.
pub fn fuzz<S: Input, O: Input>(bytes: &[u8], run: fn(&Script<S, O>)) {
    static IS_TRACED: LazyLock<bool> = LazyLock::new(|| env::var_os(trace::VARIABLE).is_some());
    if !*IS_TRACED {
        return run(&Script::from_fuzzer(bytes));
    }
    observe::watch_panics();
    trace::SINK.set(Sink::StandardError);
    match Script::from_file(bytes) {
        Ok(script) => {
            trace::emit(|| Event::Script(Draft::of(&script)));
            run(&script);
        }
        Err(error) => trace::emit(|| Event::Unreadable(error.to_string())),
    }
    // libFuzzer may run the input a second time, to look for a leak.
    trace::SINK.set(Sink::Nowhere);
}
