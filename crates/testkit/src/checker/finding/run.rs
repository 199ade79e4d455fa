//! What one run of a script did.

use serde_json::Value;

use super::draft::with_positions;
use crate::checker::observe;
use crate::checker::script::{Draft, Input, Script};
use crate::checker::trace::{self, Event};

/// The kind of failure of a run that did not end.
pub(super) const HANG: &str = "hang";

/// How far a run had come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Moment {
    #[default]
    Setup,
    Operation,
    End,
}

#[derive(Debug)]
pub(super) struct Failure {
    /// Two failures are the same if this is: the place of a panic, or the kind of a report.
    pub(super) kind: String,
    pub(super) text: String,
    pub(super) moment: Moment,
}

/// What one run of a script did.
#[derive(Debug, Default)]
pub struct Run {
    pub(super) setup: Vec<String>,
    pub(super) failure: Option<Failure>,
    setup_keys: Vec<(Value, usize)>,
    /// The index of each operation that began, and what its keys stood for.
    operations: Vec<(usize, Vec<(Value, usize)>)>,
    moment: Moment,
}

impl Run {
    /// Runs the `oracle` here, and so sees only panics. A draft of other types passes.
    pub(crate) fn in_this_process<S: Input, O: Input>(
        draft: &Draft,
        oracle: fn(&Script<S, O>),
    ) -> Self {
        let mut run = Self::default();
        if let Some(script) = draft.typed() {
            let call = || {
                observe::muted(false, || oracle(&script));
            };
            trace::record(call).into_iter().for_each(|event| run.note(event));
        }
        run
    }

    pub(super) fn note(&mut self, event: Event) {
        match event {
            Event::Setup(part) => self.setup.push(part),
            Event::Operation(index) => {
                self.operations.push((index, Vec::new()));
                self.moment = Moment::Operation;
            }
            Event::Key(key, position) => match self.operations.last_mut() {
                Some((_, keys)) => keys.push((key, position)),
                None => self.setup_keys.push((key, position)),
            },
            Event::End => self.moment = Moment::End,
            Event::Panic { place, message } => self.fail(&place, format!("at {place}\n{message}")),
            Event::Script(_) | Event::Unreadable(_) => {}
        }
    }

    /// Only the first failure counts.
    pub(super) fn fail(&mut self, kind: &str, text: String) {
        self.failure.get_or_insert(Failure { kind: kind.into(), text, moment: self.moment });
    }

    /// The operations of `script` that began, with the positions that their keys stood for.
    pub(super) fn plain(&self, script: &Draft) -> Draft {
        let setup = with_positions(&script.setup, &self.setup_keys);
        // Only `paced` tells when an operation begins, so without it any of them may have run.
        if let Moment::Setup = self.moment {
            let plain = |operation| with_positions(operation, &self.setup_keys);
            return Draft { setup, operations: script.operations.iter().map(plain).collect() };
        }
        let plain =
            |(index, keys): &(usize, Vec<_>)| with_positions(&script.operations[*index], keys);
        Draft { setup, operations: self.operations.iter().map(plain).collect() }
    }
}
