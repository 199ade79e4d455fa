//! The plots, in SVG. Both axes are logarithmic. The background is transparent, and every color can
//! be read on white and on black.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;
use race::Measurement;

use super::labels::Labels;
use super::{Report, by, mean, methods};
use crate::rivals::{ARRAY, HASH, INLINE, ONE_BIT, SCRATCH, SLICE, SPARSE, is_ours};

const MUTED: RGBColor = RGBColor(128, 134, 143);
const FONT: &str = "sans-serif";
/// From the fastest to the smallest.
const FAMILY: [&str; 4] = [SPARSE, ARRAY, SLICE, ONE_BIT];

/// Lines leave the plot at this ratio, so that the close ones stay apart.
const SLOWEST: f64 = 40.0;

/// Each of our types has one color in all plots, and the rivals are gray.
fn hue(method: &str) -> &'static RGBColor {
    match method {
        SCRATCH => &RGBColor(214, 69, 65),
        SPARSE => &RGBColor(31, 127, 224),
        ARRAY => &RGBColor(222, 124, 0),
        SLICE => &RGBColor(0, 158, 115),
        _ if method.starts_with("WordArray") => &RGBColor(186, 85, 190),
        _ if is_ours(method) => &RGBColor(150, 140, 20),
        _ => &MUTED,
    }
}

type Point = (f64, f64);

struct Series<'a> {
    name: &'a str,
    points: Vec<Point>,
}

struct Plot<'a> {
    file: &'a str,
    title: &'a str,
    x_title: &'a str,
    y_title: &'a str,
    series: Vec<Series<'a>>,
}

pub(super) fn draw_all(report: &Report, folder: &Path) -> Result<()> {
    let density = |m: &Measurement| {
        let sparsity = m.cell.rsplit('/').next().and_then(|sparsity| sparsity.parse().ok());
        (1.0 / sparsity.unwrap_or(1.0), m.ratio.median)
    };
    let by_writes = report.of("fresh-by-writes");
    let call = |m: &&Measurement| {
        let writes = m.cell.rsplit('=').next().and_then(|writes| writes.parse().ok());
        (writes.unwrap_or(1.0), m.nanoseconds / 1e3)
    };
    let calls = |name| Series { name, points: by(&by_writes, name).iter().map(call).collect() };
    let plots = [
        Plot {
            file: "calls.svg",
            title: "A new array of 2^22 u32 entries for each call",
            x_title: "scattered writes in a call, each with four reads",
            y_title: "µs for a call (lower is faster)",
            series: methods(&by_writes).into_iter().map(calls).collect(),
        },
        Plot {
            file: "density.svg",
            title: "Rounds on 2^20 u32 entries",
            x_title: "writes between clears / entries",
            y_title: "time / that of u32 stamps (lower is faster)",
            series: lines(&report.of("density"), density),
        },
        Plot {
            file: "memory.svg",
            title: "Rounds: time against extra memory",
            x_title: "memory reserved beyond the data / data, at 2^24 u32 entries, handle included",
            y_title: "time / that of u32 stamps, geometric mean",
            series: dots(&report.of("rounds")),
        },
        Plot {
            file: "clear.svg",
            title: "One write, a clear and a read",
            x_title: "u32 entries",
            y_title: "time / that of u32 stamps (lower is faster)",
            series: lines(&report.of("clear"), |m| (m.len as f64, m.ratio.median)),
        },
    ];
    plots.iter().filter(|plot| !plot.series.is_empty()).try_for_each(|plot| plot.draw(folder))
}

fn lines<'a>(all: &[&'a Measurement], point: impl Fn(&Measurement) -> Point) -> Vec<Series<'a>> {
    let points = |name| clipped(&Vec::from_iter(by(all, name).into_iter().map(&point)));
    let series = methods(all).into_iter().map(|name| Series { name, points: points(name) });
    series.filter(|series| !series.points.is_empty()).collect()
}

/// The part of a line that is not above `SLOWEST`.
fn clipped(points: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for (place, &(x, y)) in points.iter().enumerate() {
        if y <= SLOWEST {
            kept.push((x, y));
        }
        if let Some(&(next_x, next_y)) = points.get(place + 1)
            && (y <= SLOWEST) != (next_y <= SLOWEST)
        {
            kept.push((x * (next_x / x).powf((SLOWEST / y).log(next_y / y)), SLOWEST));
        }
    }
    kept
}

fn dots<'a>(all: &[&'a Measurement]) -> Vec<Series<'a>> {
    let dot = |name| {
        let own = by(all, name);
        let largest = own.iter().max_by_key(|m| (m.data_bytes == 4 * m.len, m.len))?;
        let extra = largest.heap_bytes as f64 / largest.data_bytes as f64 - 1.0;
        Some(Series { name, points: vec![(extra, mean(&own))] })
    };
    // The inline roots are sized for the largest cell of all, a hash map holds only what was
    // written, and the last two are `Vec::fill` again.
    let shown = methods(all)
        .into_iter()
        .filter(|name| ![INLINE, HASH, "Plain", "fresh Vec"].contains(name));
    shown.filter_map(dot).collect()
}

impl Plot<'_> {
    fn range(&self, coordinate: impl Fn(&Point) -> f64, margin: f64) -> Range<f64> {
        let values = || self.series.iter().flat_map(|series| &series.points).map(&coordinate);
        values().fold(f64::MAX, f64::min) / margin..values().fold(0.0, f64::max) * margin
    }

    fn draw(&self, folder: &Path) -> Result<()> {
        let path = folder.join(self.file);
        let area = SVGBackend::new(&path, (880, 520)).into_drawing_area();
        let font = |size, color| (FONT, size).into_font().color(color);
        let only_dots = self.series.iter().all(|series| series.points.len() == 1);
        let xs = self.range(|point| point.0, if only_dots { 25.0 } else { 1.05 });
        let ys = self.range(|point| point.1, 1.3);
        let mut ticks = vec![0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0];
        if ys.end > 2.0 * SLOWEST {
            ticks = (-2..7).map(|power| 10_f64.powi(power)).collect();
        }
        ticks.retain(|tick| ys.contains(tick));
        let mut chart = ChartBuilder::on(&area)
            .caption(self.title, font(24, &MUTED))
            .margin(12)
            .margin_right(24)
            .x_label_area_size(48)
            .y_label_area_size(64)
            .build_cartesian_2d(xs.log_scale(), ys.log_scale().with_key_points(ticks))?;
        let tick = |&value: &f64| match value {
            0.01..=1_000_000.0 => format!("{}", value as f32),
            _ => format!("{value:.0e}"),
        };
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(MUTED.mix(0.15))
            .axis_style(MUTED)
            .x_desc(self.x_title)
            .y_desc(self.y_title)
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .label_style(font(16, &MUTED))
            .draw()?;

        let pixels =
            |points: &[Point]| Vec::from_iter(points.iter().map(|it| chart.backend_coord(it)));
        let named = Vec::from_iter(self.series.iter().map(|it| (it.name, pixels(&it.points))));
        let member = |name| self.series.iter().find(|series| series.name == name)?.points.first();
        let curve =
            Vec::from_iter(FAMILY.into_iter().filter_map(member).copied().filter(|_| only_dots));
        let corners =
            Labels::place(&named, &pixels(&curve), chart.plotting_area().get_pixel_range());

        chart.draw_series(LineSeries::new(curve, MUTED.mix(0.5).stroke_width(2)))?;
        for (Series { name, points }, corner) in self.series.iter().zip(corners) {
            let weight = if is_ours(name) { 3 } else { 1 };
            chart.draw_series(LineSeries::new(points.clone(), hue(name).stroke_width(weight)))?;
            let dot = |&point| Circle::new(point, weight + 2, hue(name).filled());
            chart.draw_series(points.iter().map(dot).filter(|_| only_dots))?;
            area.draw(&Text::new(*name, corner, font(16, hue(name))))?;
        }
        Ok(area.present()?)
    }
}
