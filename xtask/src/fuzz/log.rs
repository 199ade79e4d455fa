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
            log.failing_input =
                after("Test unit written to").map(PathBuf::from).or(log.failing_input);
        }
        log.reached.sort();
        log
    }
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
