//! The bounded backtracker of `regex-automata`, which zeroes a bit for each state and position.

use std::rc::Rc;

use anyhow::Result;
use race::{Contest, Entrant, Outcome, Seed};

use crate::{Races, SPARSE, UNCHANGED};

pub const WORKLOAD: &str = "regex-automata";

/// A name, a pattern, and a text that it matches.
const PATTERNS: [(&str, &str, &str); 2] = [
    ("date", r"([0-9]{4})-([0-9]{2})-([0-9]{2})", "2017-12-09"),
    ("address", r"([a-z0-9._]+)@([a-z0-9]+)\.([a-z]{2,4})", "ann.lee@example.org"),
];
const LINE: usize = 80;
const PAGE: usize = 4_000;
/// A run searches about this many bytes, in as many texts as that takes.
const BYTES_PER_RUN: usize = 1 << 17;

#[derive(Clone, Copy)]
enum Match {
    Early,
    Late,
    None,
}

/// `len` bytes of random words, with `needle` where the `place` says.
fn text(len: usize, needle: &str, place: Match, rng: &mut fastrand::Rng) -> String {
    let mut text =
        String::from_iter((0..len).map(|_| if rng.u8(..6) == 0 { ' ' } else { rng.lowercase() }));
    let needle = format!(" {needle} ");
    match place {
        Match::Early => text.replace_range(10..10 + needle.len(), &needle),
        Match::Late => text.replace_range(len - needle.len().., &needle),
        Match::None => {}
    }
    text
}

/// It keeps its cache between searches, as a user would.
macro_rules! entrant {
    ($version:ident, $name:expr, $pattern:expr, $texts:expr) => {{
        let regex = $version::nfa::thompson::backtrack::BoundedBacktracker::new($pattern)?;
        let (texts, for_build) = (Rc::clone($texts), regex.clone());
        let build = move || (for_build.create_cache(), for_build.create_captures());
        Entrant::new($name, build, move |(cache, captures), _: Seed| {
            let search = |text: &String| {
                regex.try_captures(cache, text, captures).expect("the text is short enough");
                captures.get_group(2).map_or(0, |span| span.end as u64)
            };
            Outcome::of(|| texts.iter().map(search).sum())
        })
    }};
}

pub fn race(races: &mut Races) -> Result<()> {
    for (name, pattern, needle) in PATTERNS {
        let longest = regex_automata::nfa::thompson::backtrack::BoundedBacktracker::new(pattern)?
            .max_haystack_len();
        for len in [LINE, PAGE, longest] {
            for (place, words) in [
                (Match::Early, "early match"),
                (Match::Late, "late match"),
                (Match::None, "no match"),
            ] {
                let (mut rng, operations) =
                    (fastrand::Rng::with_seed(2017), BYTES_PER_RUN.div_ceil(len));
                let texts: &Rc<[_]> =
                    &(0..operations).map(|_| text(len, needle, place, &mut rng)).collect();
                let entrants = vec![
                    entrant!(regex_automata, UNCHANGED, pattern, texts),
                    entrant!(regex_automata_sparse, SPARSE, pattern, texts),
                ];
                let (workload, baseline, cell) =
                    (WORKLOAD, UNCHANGED, format!("{name}, {len} bytes, {words}"));
                races.run(Contest {
                    workload,
                    cell,
                    len,
                    data_bytes: 0,
                    operations,
                    baseline,
                    entrants,
                })?;
            }
        }
    }
    Ok(())
}
