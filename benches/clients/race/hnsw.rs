//! `instant-distance`: searches in one index, which each version loads.

use std::fs;
use std::path::Path;
use std::rc::Rc;

use anyhow::{Context, Result};
use race::{Contest, Entrant, Outcome, Seed};
use serde::{Deserialize, Serialize};

use crate::{LIGHT_PATHS, Races, SPARSE, UNCHANGED};

pub const WORKLOAD: &str = "instant-distance";
const DIMENSIONS: usize = 16;
const SEARCHES: usize = 250;

#[derive(Clone, Deserialize, Serialize)]
struct Point([f32; DIMENSIONS]);

impl Point {
    fn random(count: usize, seed: u64) -> Vec<Self> {
        let mut rng = fastrand::Rng::with_seed(seed);
        (0..count).map(|_| Self([(); DIMENSIONS].map(|()| rng.f32()))).collect()
    }
}

macro_rules! entrant {
    ($version:ident, $name:expr, $index:expr) => {{
        let index: Rc<$version::Hnsw<Point>> = Rc::new(bincode::deserialize($index)?);
        Entrant::new($name, $version::Search::default, move |search, Seed(seed)| {
            let queries = Point::random(SEARCHES, seed);
            let nearest = |query| -> u64 {
                index
                    .search(query, search)
                    .take(10)
                    .map(|item| u64::from(item.pid.into_inner()))
                    .sum()
            };
            Outcome::of(|| queries.iter().map(nearest).sum())
        })
    }};
}

macro_rules! euclidean {
    ($($version:ident),*) => {$(
        impl $version::Point for Point {
            #[inline]
            fn distance(&self, other: &Self) -> f32 {
                self.0.iter().zip(other.0).map(|(a, b)| (a - b) * (a - b)).sum()
            }
        }
    )*};
}

euclidean!(instant_distance, instant_distance_sparse, instant_distance_light);

/// The unchanged crate builds it. With its default heuristic a million points would take hours.
fn index(points: usize, cache: &Path) -> Result<Vec<u8>> {
    let path = cache.join(format!("hnsw-{points}x{DIMENSIONS}.bin"));
    let is_whole =
        |bytes: &Vec<u8>| bincode::deserialize::<instant_distance::Hnsw<Point>>(bytes).is_ok();
    if let Some(bytes) = fs::read(&path).ok().filter(is_whole) {
        return Ok(bytes);
    }
    eprintln!("Building an index of {points} points, once. A million take several minutes.");
    let builder = instant_distance::Builder::default().seed(2017).select_heuristic(None);
    let progress = indicatif::ProgressBar::new(0);
    let built = builder.progress(progress).build_hnsw(Point::random(points, u64::MAX)).0;
    let bytes = bincode::serialize(&built)?;
    fs::write(&path, &bytes).with_context(|| path.display().to_string())?;
    Ok(bytes)
}

pub fn race(len: usize, cache: &Path, races: &mut Races) -> Result<()> {
    let cell = format!("{len} points");
    if !races.wants(WORKLOAD, &cell) {
        return Ok(());
    }
    let index = &index(len, cache)?;
    let entrants = vec![
        entrant!(instant_distance, UNCHANGED, index),
        entrant!(instant_distance_sparse, SPARSE, index),
        entrant!(instant_distance_light, LIGHT_PATHS, index),
    ];
    let (workload, baseline, operations) = (WORKLOAD, UNCHANGED, SEARCHES);
    races.run(Contest { workload, cell, len, data_bytes: 0, operations, baseline, entrants })
}
