//! The plots, in SVG. Both axes are logarithmic. The background is transparent, and every color can
//! be read on white and on black.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;
use race::Measurement;

use super::labels::{Labels, Pixel};
use super::{Report, by, mean, methods};
use crate::rivals::{ARRAY, INLINE, ONE_BIT, SLICE, SPARSE, is_ours};

const OURS: RGBColor = RGBColor(31, 127, 224);
const MUTED: RGBColor = RGBColor(128, 134, 143);
const FONT: &str = "sans-serif";
/// From the fastest to the smallest.
const FAMILY: [&str; 4] = [SPARSE, ARRAY, SLICE, ONE_BIT];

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
    let plots = [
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
    let points = |name| by(all, name).into_iter().map(&point).collect();
    methods(all).into_iter().map(|name| Series { name, points: points(name) }).collect()
}

fn dots<'a>(all: &[&'a Measurement]) -> Vec<Series<'a>> {
    let dot = |name| {
        let own = by(all, name);
        let largest = own.iter().max_by_key(|m| (m.data_bytes == 4 * m.len, m.len))?;
        let extra = largest.heap_bytes as f64 / largest.data_bytes as f64 - 1.0;
        Some(Series { name, points: vec![(extra, mean(&own))] })
    };
    // The inline roots are sized for the largest cell of all, and "Plain" is `Vec::fill` again.
    let shown =
        methods(all).into_iter().filter(|name| ![INLINE, "Plain", "fresh Vec"].contains(name));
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
        let xs = self.range(|point| point.0, if only_dots { 2.0 } else { 1.05 });
        let mut chart = ChartBuilder::on(&area)
            .caption(self.title, font(24, &MUTED))
            .margin(12)
            .margin_right(130)
            .x_label_area_size(48)
            .y_label_area_size(64)
            .build_cartesian_2d(xs.log_scale(), self.range(|point| point.1, 1.25).log_scale())?;
        let tick = |&value: &f64| match value {
            0.01..10_000.0 => format!("{}", value as f32),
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
            .y_labels(30)
            .label_style(font(16, &MUTED))
            .draw()?;

        let ends =
            Vec::from_iter(self.series.iter().filter_map(|s| Some((s.name, *s.points.last()?))));
        if only_dots {
            let curve = FAMILY
                .iter()
                .filter_map(|member| Some(ends.iter().find(|(name, _)| name == member)?.1));
            chart.draw_series(LineSeries::new(curve, OURS.stroke_width(3)))?;
        }
        let hue = |name| if is_ours(name) { &OURS } else { &MUTED };
        for Series { name, points } in &self.series {
            let weight = if is_ours(name) { 3 } else { 1 };
            chart.draw_series(LineSeries::new(points.clone(), hue(name).stroke_width(weight)))?;
            chart.draw_series(
                points.last().map(|&end| Circle::new(end, weight + 2, hue(name).filled())),
            )?;
        }
        let pixels =
            Vec::from_iter(ends.iter().map(|(name, end)| (*name, chart.backend_coord(end))));
        let corners: Vec<Pixel> = Labels::place(&pixels, only_dots);
        for (&(name, _), corner) in ends.iter().zip(corners) {
            area.draw(&Text::new(name, corner, font(16, hue(name))))?;
        }
        Ok(area.present()?)
    }
}
