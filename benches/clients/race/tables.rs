//! The tables of times and of working memory.

use race::Measurement;
use race::headline::{self, Topic};
use race::markdown::{Figure, bytes, digits, ratio, table, time};

use crate::routing::{KEPT, ONE_SHOT, PREPARATION, REUSED};
use crate::{LIGHT_PATHS, SCRATCH, SPARSE, UNCHANGED, astar, backtracker, hnsw};

/// The measurements of one contest; the unchanged crate's comes first.
type Row<'a> = &'a [Measurement];

pub fn all(measurements: &[Measurement]) -> Vec<Figure> {
    let rows_of = |workloads: &[&str]| {
        let rows = measurements.chunk_by(|_, next| next.method != UNCHANGED);
        let of = |workload| rows.clone().filter(move |row| row[0].workload == workload);
        Vec::from_iter(workloads.iter().copied().flat_map(of))
    };
    type Draw = fn(&[Row]) -> String;
    let figures: [(&str, &[&str], Draw); 7] = [
        (astar::WARM, &[astar::WARM], times),
        (astar::COLD, &[astar::COLD], times),
        (ONE_SHOT, &[ONE_SHOT], times),
        ("fast_paths", &[REUSED, PREPARATION], times),
        (hnsw::WORKLOAD, &[hnsw::WORKLOAD], times),
        (backtracker::WORKLOAD, &[backtracker::WORKLOAD], times),
        // A preparation frees its working memory before it returns.
        ("clients, working memory", &[REUSED, ONE_SHOT, hnsw::WORKLOAD], memory),
    ];
    let measured = figures.map(|(name, workloads, draw)| (name, rows_of(workloads), draw));
    let measured = measured.into_iter().filter(|(_, rows, _)| !rows.is_empty());
    measured.map(|(name, rows, draw)| Figure { name: name.into(), markdown: draw(&rows) }).collect()
}

/// The clients' rows in the README's table of real programs.
pub fn headline(measurements: &[Measurement]) -> Vec<headline::Row> {
    let cells = |workload| measurements.iter().filter(move |it| it.workload == workload);
    let rows = [
        Topic::Astar.row(cells(astar::WARM), SCRATCH, &[UNCHANGED, astar::NEW_VEC]),
        Topic::Routes.row(cells(ONE_SHOT), SCRATCH, &[KEPT]),
    ];
    rows.into_iter().flatten().collect()
}

/// The baseline's time, and the ratios of the others. All rows have the same methods.
fn times(rows: &[Row]) -> String {
    let mut columns = Vec::from_iter(0..rows[0].len());
    columns.sort_by_key(|&column| rows[0][column].method != rows[0][column].baseline);
    let (baseline, ports) = (columns[0], &columns[1..]);

    let mut header = vec!["client".into(), "input".into()];
    header.extend(columns.iter().map(|&column| rows[0][column].method.clone()));
    let line = |row: &Row| {
        let mut line =
            vec![row[0].workload.into(), row[0].cell.clone(), time(row[baseline].nanoseconds)];
        line.extend(ports.iter().map(|&port| ratio(row[port].ratio)));
        line
    };
    let mut means = vec![String::new(), "geometric mean".into(), String::new()];
    means.extend(
        ports.iter().map(|&port| digits(race::mean(rows.iter().map(|row| row[port].ratio.median)))),
    );
    table(header, rows.iter().map(line).chain([means]))
}

fn memory(rows: &[Row]) -> String {
    let ports = |unit: &str| [SPARSE, LIGHT_PATHS].map(|port| format!("{port}, {unit}"));
    let mut header = vec!["client".into(), "input".into(), "unchanged, resident".into()];
    header.extend(ports("resident").into_iter().chain(ports("reserved")));
    let resident = |m: &Measurement| m.resident_bytes.map_or(f64::NAN, |bytes| bytes.max(0) as f64);
    let line = |row: &Row| {
        let ours = || row.iter().filter(|port| [SPARSE, LIGHT_PATHS].contains(&&*port.method));
        let mut line = vec![row[0].workload.into(), row[0].cell.clone(), bytes(resident(&row[0]))];
        line.extend(ours().map(|port| digits(resident(port) / resident(&row[0]))));
        line.extend(ours().map(|port| digits(port.heap_bytes as f64 / row[0].heap_bytes as f64)));
        line
    };
    table(header, rows.iter().map(line))
}
