//! Putting each name next to its dot, clear of all else.

use std::ops::Range;

pub(super) type Pixel = (i32, i32);

const HEIGHT: i32 = 13;
const LETTER: i32 = 8;
const GAP: i32 = 9;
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

/// The upper left corner of the name of each dot. Of the places that adjoin its dot within the
/// `frame`, each name takes the farthest from the other dots and names.
pub(super) fn place(dots: &[(&str, Pixel)], frame: (Range<i32>, Range<i32>)) -> Vec<Pixel> {
    let mut placed = Vec::<Area>::new();
    for &(name, (x, y)) in dots {
        let size = (LETTER * name.chars().count() as i32, HEIGHT);
        let corners = [
            (x + GAP, y - HEIGHT / 2),
            (x - GAP - size.0, y - HEIGHT / 2),
            (x - size.0 / 2, y - HEIGHT - GAP),
            (x - size.0 / 2, y + GAP),
        ];
        let areas = corners.map(|corner| Area { corner, size });
        let fits = |&Area { corner: (x, y), .. }: &Area| {
            [x, x + size.0].iter().all(|x| frame.0.contains(x))
                && [y, y + HEIGHT].iter().all(|y| frame.1.contains(y))
        };
        let others = dots.iter().filter(|dot| dot.0 != name).map(|dot| Area::of(dot.1));
        let avoided = Vec::from_iter(others.chain(placed.iter().copied()));
        let room = |area: &Area| avoided.iter().map(|&it| area.distance(it)).fold(ROOM, i32::min);
        let best = areas.into_iter().filter(fits).min_by_key(|area| -room(area));
        placed.push(best.unwrap_or(areas[0]));
    }
    placed.iter().map(|area| area.corner).collect()
}

#[test]
fn names_at_one_point_do_not_overlap() {
    let marks = ["one", "two"].map(|name| (name, (50, 50)));
    let corners = place(&marks, (0..100, 0..100));
    let [one, two] = [0, 1].map(|name| Area { corner: corners[name], size: (3 * LETTER, HEIGHT) });
    assert!(one.distance(two) > 0 && one.distance(Area::of((50, 50))) <= GAP);
}
