//! What libFuzzer and the oracles print.

use std::path::PathBuf;

#[derive(Debug, Default, PartialEq)]
pub struct Log {
    pub runs: u64,
    /// Those of the scripts that were checked against the model.
    pub operations: u64,
    pub coverage: u64,
    pub reached: Vec<String>,
    pub failing_input: Option<PathBuf>,
}

impl Log {
    pub fn parse(text: &str) -> Self {
        let mut log = Self::default();
        for line in text.lines() {
            let after = |label| line.split_once(label).map(|(_, rest)| rest.trim());
            let number = |label| after(label)?.split(' ').next()?.parse().ok();
            // A fuzzer that is killed prints no total, but each line of its progress has a count.
            let so_far =
                line.strip_prefix('#').and_then(|rest| rest.split('\t').next()?.parse().ok());
            log.runs = number("stat::number_of_executed_units:").or(so_far).unwrap_or(log.runs);
            log.operations = number("operations:").unwrap_or(log.operations);
            log.coverage = number(" cov:").unwrap_or(log.coverage);
            log.reached.extend(line.strip_prefix("reached: ").map(String::from));
            // libFuzzer also saves an input that was merely slow.
            let saved = after("Test unit written to").filter(|path| !path.contains("/slow-unit-"));
            log.failing_input = saved.map(PathBuf::from).or(log.failing_input);
        }
        log.reached.sort();
        log
    }
}

/// The lines in which libFuzzer says that it ignores a flag.
pub fn flag_warnings(printed: &str) -> String {
    let starts = ["WARNING: unrecognized flag", "WARNING: did you mean", "INFO: libFuzzer ignores"];
    let warnings = printed.lines().filter(|line| starts.iter().any(|it| line.starts_with(it)));
    Vec::from_iter(warnings).join("\n")
}

#[test]
fn a_mistyped_flag_is_picked_out() {
    let warning = "WARNING: unrecognized flag '-max_lenn=9'; use -help=1 to list all flags";
    assert_eq!(flag_warnings(&format!("\n\n{warning}\n\nUsage:\n")), warning);
    assert_eq!(flag_warnings("Usage:\n"), "");
}

#[test]
fn a_slow_input_is_no_finding() {
    let log = Log::parse("artifact_prefix='a/'; Test unit written to a/slow-unit-1\n");
    assert_eq!(log.failing_input, None);
}

#[test]
fn a_failing_run_is_read_whole() {
    let log = Log::parse(
        "#2\tINITED cov: 10 ft: 11\nreached: many roots\noperations: 4096\n#7\tNEW    cov: 25 ft: 30\n\
         thread 'main' panicked at a.rs:1:1:\nwrong\nnote: more\nSUMMARY: libFuzzer: deadly signal\n\
         artifact_prefix='a/'; Test unit written to a/crash-1\nstat::number_of_executed_units: 9\n",
    );
    assert_eq!((log.runs, log.coverage, log.reached), (9, 25, vec!["many roots".into()]));
    assert_eq!((log.operations, Log::parse("#7\tNEW    cov: 25").runs), (4096, 7));
    assert_eq!(log.failing_input, Some("a/crash-1".into()));
}
