//! The benchmarks' figures in the README.

use race::Measurement;
use race::headline::{Row, Topic};
use race::markdown::{Figure, digits, table, time};

use super::{Report, by, mean, worst};
use crate::cases::Inputs;
use crate::rivals::{
    ARRAY, BY_ACCUMULATE_AT, FILL, HASH, KATOH_GOTO, ONE_BIT, SPARSE, SPRS, STAMPS,
    STAMPS_WITH_LIST, UNDO_LIST,
};

/// Each method of the trade-off, and its title.
const METHODS: [(&str, &str); 8] = [
    (FILL, "`Vec::fill`"),
    (STAMPS, "stamps"),
    (UNDO_LIST, "an undo list"),
    (HASH, "a hash map"),
    (KATOH_GOTO, "Katoh and Goto"),
    (SPARSE, "**`SparseArray`**"),
    (ARRAY, "**`ClearableArray`**"),
    (ONE_BIT, "**Theorem 1 at one bit**"),
];

/// The cells that the README names.
const MEMORY_CELL: &str = "u32 n=2^24 k=n/128";
const SLOWEST_CELL: &str = "n=2^24 warm";

/// The three workloads on which all arrays meet.
struct Arrays<'a> {
    paths: Vec<&'a Measurement>,
    rounds: Vec<&'a Measurement>,
    slowest: Vec<&'a Measurement>,
}

/// The gains and the trade-off, if the `report` has all their workloads.
pub(super) fn figures(report: &Report) -> Vec<Figure> {
    let [paths, rounds, slowest] = ["paths", "rounds", "slowest"].map(|name| report.of(name));
    if paths.is_empty() || rounds.is_empty() || slowest.is_empty() {
        return Vec::new();
    }
    let arrays = Arrays { paths, rounds, slowest };
    vec![
        Figure { name: "gains".into(), markdown: arrays.gains() },
        Figure { name: "methods".into(), markdown: arrays.trade_off() },
    ]
}

fn find<'a>(all: &[&'a Measurement], method: &str, cell: &str) -> &'a Measurement {
    let found = all.iter().find(|it| it.method == method && it.cell == cell);
    found.unwrap_or_else(|| panic!("{method} was not measured in {cell}"))
}

impl Arrays<'_> {
    fn slowest_operation(&self, method: &str) -> String {
        time(find(&self.slowest, method, SLOWEST_CELL).nanoseconds)
    }

    fn gains(&self) -> String {
        let gain = |fill: &&Measurement| {
            fill.ratio.median / find(&self.paths, SPARSE, &fill.cell).ratio.median
        };
        let over_fill = by(&self.paths, FILL).iter().map(gain).fold(0.0, f64::max);
        let [ours, stamps] = [SPARSE, STAMPS].map(|method| self.slowest_operation(method));
        let [light_paths, rival] =
            [ARRAY, KATOH_GOTO].map(|method| mean(&by(&self.rounds, method)));
        let percent = 100.0 * light_paths / rival;
        format!(
            "- **Short searches are faster.** On a large map, A* with a `SparseArray` is up to {over_fill:.0} times as fast as with `fill`.\n\
             - **No reset stalls.** A `SparseArray`'s slowest operation takes {ours}. Stamps take {stamps} when their counter wraps.\n\
             - **The memory can be tiny.** On random accesses a `ClearableArray` takes {percent:.0}% of the time of Katoh and Goto's one-bit\n  \
             method, with almost as little memory.\n"
        )
    }

    fn trade_off(&self) -> String {
        let header = [
            "method",
            "A*",
            "worst",
            "rounds",
            "worst",
            "reserved",
            "resident",
            "slowest operation",
        ];
        let row = |(method, title): (&str, &str)| {
            let mut row = vec![title.to_owned()];
            for workload in [&self.paths, &self.rounds] {
                let own = by(workload, method);
                row.extend([mean(&own), worst(&own)].map(digits));
            }
            let sized = find(&self.rounds, method, MEMORY_CELL);
            let share = |bytes: isize| bytes.max(0) as f64 / sized.data_bytes as f64;
            row.push(format!("{:.5}", share(sized.heap_bytes)));
            row.push(sized.resident_bytes.map_or("–".into(), |it| format!("{:.2}", share(it))));
            row.push(self.slowest_operation(method));
            row
        };
        table(header.map(String::from).into(), METHODS.into_iter().map(row))
    }
}

/// The rows of the table of real programs whose workloads are in the `report`.
pub(super) fn rows(report: &Report, inputs: &Inputs) -> Vec<Row> {
    let cells = |workload| report.of(workload).into_iter();
    let is_real = |m: &&Measurement| inputs.has_graph(&m.cell);
    let by_hand = [STAMPS_WITH_LIST, UNDO_LIST];
    let multipliers = [SPRS, STAMPS_WITH_LIST, UNDO_LIST];
    let rows = [
        Topic::SmallSums.row(cells("accumulate").filter(is_real), BY_ACCUMULATE_AT, &by_hand),
        Topic::LargeSums.row(cells("accumulate-large"), BY_ACCUMULATE_AT, &by_hand),
        Topic::Products.row(cells("product").filter(is_real), BY_ACCUMULATE_AT, &multipliers),
    ];
    rows.into_iter().flatten().collect()
}
