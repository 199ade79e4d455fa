//! Putting each name next to its point or line, clear of all else.

use std::ops::Range;

pub(super) type Pixel = (i32, i32);

const HEIGHT: i32 = 13;
const LETTER: i32 = 7;
const GAP: i32 = 7;
/// More room than this makes a name no easier to read.
const ROOM: i32 = 24;

#[derive(Clone, Copy)]
struct Area {
    corner: Pixel,
    size: Pixel,
}

impl Area {
    fn of(corner: Pixel) -> Self {
        Self { corner, size: (0, 0) }
    }

    /// Negative if they overlap.
    fn distance(self, other: Self) -> i32 {
        let gap = |from: i32, len, other_from: i32, other_len| {
            i32::max(from - other_from - other_len, other_from - from - len)
        };
        let across = gap(self.corner.0, self.size.0, other.corner.0, other.size.0);
        across.max(gap(self.corner.1, self.size.1, other.corner.1, other.size.1))
    }
}

/// Pixels all along the line through `points`.
fn trace(points: &[Pixel]) -> Vec<Pixel> {
    let between = |pair: &[Pixel]| {
        let ((x, y), (dx, dy)) = (pair[0], (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1));
        let steps = 1 + dx.abs().max(dy.abs()) / 4;
        (0..steps).map(move |step| (x + dx * step / steps, y + dy * step / steps))
    };
    points.windows(2).flat_map(between).chain(points.last().copied()).collect()
}

/// The names that are placed.
pub(super) struct Labels(Vec<Area>);

impl Labels {
    /// The upper left corner of the name of each point or line. Of the places that adjoin it within
    /// the `frame`, each name takes the farthest from the other marks and the unnamed `curve`.
    pub(super) fn place(
        marks: &[(&str, Vec<Pixel>)],
        curve: &[Pixel],
        frame: (Range<i32>, Range<i32>),
    ) -> Vec<Pixel> {
        let mut placed = Self(Vec::new());
        for (name, points) in marks {
            let (own, size) = (trace(points), (LETTER * name.chars().count() as i32, HEIGHT));
            let others =
                marks.iter().filter(|mark| mark.0 != *name).flat_map(|mark| trace(&mark.1));
            let mut avoided = Vec::from_iter(others.chain(trace(curve)).map(Area::of));
            avoided.extend(&placed.0);
            let around = |&(x, y): &Pixel| {
                let xs = [x + GAP, x - GAP - size.0, x - size.0 / 2];
                [y - HEIGHT / 2, y - HEIGHT - GAP, y + GAP]
                    .into_iter()
                    .flat_map(move |y| xs.map(|x| (x, y)))
            };
            let fits = |area: &Area| {
                let (x, y) = area.corner;
                let inside = [x, x + size.0].iter().all(|x| frame.0.contains(x))
                    && [y, y + HEIGHT].iter().all(|y| frame.1.contains(y));
                inside && own.iter().all(|&pixel| area.distance(Area::of(pixel)) >= 3)
            };
            let room =
                |area: &Area| avoided.iter().map(|&it| area.distance(it)).fold(ROOM, i32::min);
            let areas =
                own.iter().flat_map(around).map(|corner| Area { corner, size }).filter(fits);
            let best = areas.min_by_key(|area| -room(area));
            placed.0.push(best.unwrap_or(Area { corner: own[0], size }));
        }
        placed.0.iter().map(|area| area.corner).collect()
    }
}

#[test]
fn names_at_one_point_do_not_overlap() {
    let marks = ["one", "two"].map(|name| (name, vec![(50, 50)]));
    let corners = Labels::place(&marks, &[], (0..100, 0..100));
    let [one, two] = [0, 1].map(|name| Area { corner: corners[name], size: (3 * LETTER, HEIGHT) });
    assert!(one.distance(two) > 0 && one.distance(Area::of((50, 50))) <= GAP);
}
