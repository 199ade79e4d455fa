//! The search, the shrinker and the report, on a structure with a known fault.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs, io};

use testkit::finding::{Draft, Finding, Patience, Run, run_in_child, shrink};
use testkit::oracles::planted;
use testkit::{Script, panic_message, property};

/// A target that has no committed findings.
const NO_FINDINGS: &str = "wordram";
const SHRUNK: &str = "Shrunk to 3 operations\nSetup: a faulty array, length 6, fill 0\n  \
    Set(5, 1)\n  Reset(0, 6)\n  Get(5)\nFailure in the last operation:\n";

#[test]
fn a_property_test_prints_the_three_operations() {
    let report = panic_message(|| property(NO_FINDINGS, 100, &[], planted::run)).unwrap();
    assert!(report.contains(SHRUNK), "{report}");
    assert!(report.contains("  entry 5\n  expected: Some(0)\n       got: Some(1)\n"), "{report}");
}

#[test]
fn a_committed_finding_runs_before_any_seed() {
    let report = panic_message(|| property("planted", 0, &[], planted::run)).unwrap();
    assert!(report.starts_with("fuzz/findings/planted/reset.json fails.\n"), "{report}");
    assert!(
        report.ends_with(include_str!("../../../fuzz/findings/planted/reset.json")),
        "{report}"
    );
}

/// `property` finds them by the target's name, so it would never see a folder with a wrong one.
#[test]
fn each_folder_of_findings_has_a_target() {
    let fuzz = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fuzz");
    for folder in fs::read_dir(fuzz.join("findings")).unwrap() {
        let name = folder.unwrap().file_name();
        let target = fuzz.join("fuzz_targets").join(&name).with_extension("rs");
        assert!(target.exists(), "fuzz/findings/{} names no target", name.display());
    }
}

#[test]
fn a_test_that_names_no_target_fails() {
    let refusal = panic_message(|| property("plantde", 0, &[], planted::run));
    assert_eq!(refusal.unwrap(), "there is no fuzz target named plantde");
}

#[test]
fn a_state_that_no_script_reaches_fails_the_test() {
    let harmless = |_: &Script<u8, u8>| testkit::reach("a rare state", false);
    let refusal = panic_message(|| property(NO_FINDINGS, 3, &["a rare state"], harmless));
    let expected =
        env::var_os("SCRIPT_CASES").is_none().then_some("no input reached: a rare state");
    assert_eq!(refusal.as_deref(), expected);
}

#[test]
fn an_oracle_without_paced_gets_its_true_script_and_the_cause() {
    let unpaced = |script: &Script<u8, u8>| assert!(script.operations.iter().all(|&it| it != 7));
    let report = panic_message(|| property(NO_FINDINGS, 100, &[], unpaced)).unwrap();
    assert!(report.contains("Shrunk to 1 operations\nSetup: \n  7\n"), "{report}");
    assert!(report.contains("loops without `testkit::paced`"), "{report}");

    let bad_setup = |script: &Script<u8, u8>| assert!(script.setup < 9);
    let report = panic_message(|| property(NO_FINDINGS, 100, &[], bad_setup)).unwrap();
    assert!(report.contains("to 0 operations\nSetup: \nFailure in the setup:\n"), "{report}");
}

/// Stands in for a fuzz target, in the processes that the tests below start.
#[test]
#[ignore = "other tests run it"]
fn target() {
    if let Some(input) = env::var_os("INPUT") {
        testkit::fuzz(&fs::read(input).unwrap(), planted::run);
    }
}

fn run_target(symptom: &str, input: &[u8]) -> io::Result<(Draft, Run)> {
    let file = |kind| -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{symptom}.{kind}"))
    };
    fs::write(file("input"), input)?;
    let mut command = Command::new(env::current_exe()?);
    command.args(["target", "--exact", "--ignored", "--nocapture"]);
    command.env("INPUT", file("input")).env("PLANTED", symptom);
    let patience = Duration::from_millis(if symptom == "hang" { 400 } else { 60_000 });
    run_in_child(&mut command, &file("log"), Patience(patience))
}

fn finding(symptom: &str, input: &[u8]) -> Option<Finding> {
    let (script, run) = run_target(symptom, input).unwrap();
    Finding::new(script, run)
}

#[test]
fn an_abort_and_a_hang_are_shrunk_in_child_processes() {
    for (symptom, cause) in [("abort", "the process ended with"), ("hang", "a hang")] {
        let mut rng = fastrand::Rng::with_seed(2017);
        let mut bytes = || [(); 900].map(|()| rng.u8(..));
        let found = (0..100).find_map(|_| finding(symptom, &bytes())).unwrap();
        let rerun =
            |draft: &Draft| run_target(symptom, draft.file().as_bytes()).map(|(_, run)| run);
        let shrunk = shrink(found, |draft| rerun(draft).unwrap_or_default(), |_| true);
        let report = shrunk.to_string();
        assert!(
            report.starts_with("Shrunk to 3 operations\n") && report.contains(cause),
            "{report}"
        );
        assert_eq!(finding(symptom, shrunk.file().as_bytes()).unwrap().to_string(), report);
    }
}

#[test]
fn shrinking_stops_when_it_is_told_to() {
    let found =
        finding("stop", include_bytes!("../../../fuzz/findings/planted/reset.json")).unwrap();
    let shrunk = shrink(found, |_| panic!("nothing may run"), |_| false);
    assert!(shrunk.to_string().starts_with(SHRUNK));
}

#[test]
fn the_script_of_another_target_is_refused() {
    let refusal = run_target("other", br#"{"setup":{"len":{"at":1}},"operations":["Jump"]}"#);
    assert!(refusal.unwrap_err().to_string().contains("unknown variant `Jump`"));
}
