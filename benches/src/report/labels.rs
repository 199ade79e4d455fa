//! Putting each name next to its point, clear of the other names and points.

pub(super) type Pixel = (i32, i32);

const HEIGHT: i32 = 13;
const LETTER: i32 = 7;
const GAP: i32 = 8;

#[derive(Clone, Copy)]
struct Area {
    corner: Pixel,
    size: Pixel,
}

impl Area {
    fn meets(self, other: Self) -> bool {
        let overlap = |from: i32, len, other_from: i32, other_len| {
            from < other_from + other_len && other_from < from + len
        };
        overlap(self.corner.0, self.size.0, other.corner.0, other.size.0)
            && overlap(self.corner.1, self.size.1, other.corner.1, other.size.1)
    }
}

/// The areas that are in use.
pub(super) struct Labels(Vec<Area>);

impl Labels {
    /// The upper left corner of each name: to the right of its point, or on `any_side` of it.
    pub(super) fn place(points: &[(&str, Pixel)], any_side: bool) -> Vec<Pixel> {
        let dot = |&(_, (x, y)): &(&str, Pixel)| Area { corner: (x - 4, y - 4), size: (8, 8) };
        let mut taken = Self(points.iter().map(dot).collect());
        points.iter().map(|&(name, point)| taken.take(name, point, any_side)).collect()
    }

    fn take(&mut self, name: &str, (x, y): Pixel, any_side: bool) -> Pixel {
        let (width, level) = (LETTER * name.chars().count() as i32, y - HEIGHT / 2);
        let near = |shift: i32| {
            let right = [(x + GAP, level - shift), (x + GAP, level + shift)];
            let around = [
                (x - width / 2, y - HEIGHT - 6 - shift),
                (x - width / 2, y + 7 + shift),
                (x - GAP - width, level),
            ];
            right.into_iter().chain(around.into_iter().filter(move |_| any_side))
        };
        let mut areas = (0..).flat_map(near).map(|corner| Area { corner, size: (width, HEIGHT) });
        let free = areas.find(|area| !self.0.iter().any(|other| other.meets(*area)));
        self.0.extend(free);
        free.expect("the plane has no end").corner
    }
}

#[test]
fn names_at_one_point_do_not_overlap() {
    let corners = Labels::place(&[("one", (50, 50)), ("two", (50, 50))], false);
    assert!(corners[0].0 > 50 && (corners[0].1 - corners[1].1).abs() >= HEIGHT);
}
