//! Work that every method can be given.

use race::{Entrant, Outcome, Seed};
use workloads::Reusable;

/// A task that any reusable array can do.
pub(crate) trait Task<T: Copy + 'static>: Clone + 'static {
    /// The length of the array that it needs.
    fn len(&self) -> usize;

    /// That array's fill value.
    fn fill(&self) -> T;

    fn run<S: Reusable<T>>(&self, array: &mut S, seed: Seed) -> Outcome;

    fn entrant<S: Reusable<T> + 'static>(&self, name: &str) -> Entrant {
        let (len, fill, runner) = (self.len(), self.fill(), self.clone());
        Entrant::new(name, move || S::new(len, fill), move |array, seed| runner.run(array, seed))
    }
}
