//! The benchmarks' rows in the README's table of figures.

use race::Measurement;
use race::headline::{Row, Topic};

use super::Report;
use crate::cases::Inputs;
use crate::rivals::{
    ARRAY, BY_ACCUMULATE, FILL, SPARSE, SPRS, STAMPS, STAMPS_WITH_LIST, TOUCHED, UNDO_LIST,
};

/// The rows whose workloads are in the `report`.
pub(super) fn rows(report: &Report, inputs: &Inputs) -> Vec<Row> {
    let cells = |workload| report.of(workload).into_iter();
    let is_real = |m: &&Measurement| inputs.has_graph(&m.cell);
    let by_hand = [STAMPS_WITH_LIST, UNDO_LIST];
    let multipliers = [SPRS, STAMPS_WITH_LIST, UNDO_LIST];
    let resets = [STAMPS, TOUCHED, FILL];
    let generated = cells("accumulate").filter(|m| !is_real(m));
    let rows = [
        Topic::RealSums.row(cells("accumulate").filter(is_real), BY_ACCUMULATE, &by_hand),
        Topic::GeneratedSums.row(generated, BY_ACCUMULATE, &by_hand),
        Topic::Products.row(cells("product").filter(is_real), BY_ACCUMULATE, &multipliers),
        Topic::SparseGrids.row(cells("paths"), SPARSE, &resets),
        Topic::ClearableGrids.row(cells("paths"), ARRAY, &resets),
    ];
    rows.into_iter().flatten().collect()
}
