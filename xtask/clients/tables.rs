//! The tables of times and of scratch memory.

use race::Measurement;
use race::markdown::{Figure, bytes, digits, ratio, table, time};

use crate::routing::{PREPARATION, REUSED};
use crate::{LIGHT_PATHS, RELEASED, SPARSE, UNCHANGED};

/// The measurements of one contest; the unchanged crate's comes first.
type Row<'a> = &'a [Measurement];

pub fn all(measurements: &[Measurement], against: Option<&str>) -> Vec<Figure> {
    let mut rows = Vec::from_iter(measurements.chunk_by(|_, next| next.method != UNCHANGED));
    rows.sort_by_key(|row| {
        (row[0].workload != REUSED, row[0].workload != PREPARATION, row[0].workload)
    });
    let ports = |unit: &str| [SPARSE, LIGHT_PATHS].map(|port| format!("{port}{unit}"));
    let name = |row: Row| vec![row[0].workload.to_owned(), row[0].cell.clone()];

    let mut header = vec!["client".into(), "input".into(), UNCHANGED.into()];
    header.extend(
        ports("").into_iter().chain(against.map(|commit| format!("light paths at {commit}"))),
    );
    let timed = |row: &Row| {
        let ratios = row[1..].iter().map(|port| ratio(port.ratio));
        name(row).into_iter().chain([time(row[0].nanoseconds)]).chain(ratios).collect()
    };
    let steady =
        Vec::from_iter(rows.iter().filter(|row| [REUSED, PREPARATION].contains(&row[0].workload)));
    let mean = |port: usize| digits(race::mean(steady.iter().map(|row| row[port].ratio.median)));
    let means = ["fast_paths, those two", "geometric mean", ""].map(String::from).into_iter();
    let mut lines = Vec::from_iter(rows.iter().map(timed));
    if let Some(row) = steady.first() {
        lines.insert(steady.len(), means.chain((1..row.len()).map(mean)).collect());
    }
    let times = table(header, lines.into_iter());

    let mut header = vec!["client".into(), "input".into(), "unchanged, resident".into()];
    header.extend(ports(", resident").into_iter().chain(ports(", reserved")));
    let sized = |row: &Row| {
        let resident =
            |m: &Measurement| m.resident_bytes.map_or(f64::NAN, |bytes| bytes.max(0) as f64);
        let ours = || row[1..].iter().filter(|port| port.method != RELEASED);
        let mut line = name(row);
        line.push(bytes(resident(&row[0])));
        line.extend(ours().map(|port| digits(resident(port) / resident(&row[0]))));
        line.extend(ours().map(|port| digits(port.heap_bytes as f64 / row[0].heap_bytes as f64)));
        line
    };
    // A preparation frees its scratch memory before it returns.
    let memory = table(header, rows.iter().filter(|row| row[0].workload != PREPARATION).map(sized));
    vec![
        Figure { name: "clients".into(), markdown: times },
        Figure { name: "clients, scratch memory".into(), markdown: memory },
    ]
}
