//! The plots, in SVG. Both axes are logarithmic.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

use super::{Report, by, mean, methods};
use crate::compare::Measurement;
use crate::rivals::ARRAY;

/// Okabe and Ito's colors, which stay apart for color-blind readers.
const COLORS: [RGBColor; 8] = [
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 0, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(130, 130, 130),
];
const FONT: &str = "sans-serif";
/// The pixels from one label to the next, at least.
const LINE_HEIGHT: i32 = 15;

struct Series<'a> {
    name: &'a str,
    points: Vec<(f64, f64)>,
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
        1.0 / sparsity.unwrap_or(1.0)
    };
    let plots = [
        Plot {
            file: "density.svg",
            title: "Rounds on 2^20 u32 entries",
            x_title: "writes between clears / entries",
            y_title: "nanoseconds for a write and a read, clear included",
            series: lines(&report.of("density"), density),
        },
        Plot {
            file: "memory.svg",
            title: "Rounds: time against extra memory",
            x_title: "memory beyond the data / data, for the largest u32 array, handle included",
            y_title: "time / that of u32 stamps, geometric mean",
            series: dots(&report.of("rounds")),
        },
        Plot {
            file: "clear.svg",
            title: "The cost of clearing",
            x_title: "u32 entries",
            y_title: "nanoseconds for a write, a clear and a read",
            series: lines(&report.of("clear"), |m| m.len as f64),
        },
    ];
    plots.iter().filter(|plot| !plot.series.is_empty()).try_for_each(|plot| plot.draw(folder))
}

fn lines<'a>(all: &[&'a Measurement], x: impl Fn(&Measurement) -> f64) -> Vec<Series<'a>> {
    let points = |name| by(all, name).into_iter().map(|m| (x(m), m.nanoseconds)).collect();
    methods(all).into_iter().map(|name| Series { name, points: points(name) }).collect()
}

fn dots<'a>(all: &[&'a Measurement]) -> Vec<Series<'a>> {
    let dot = |name| {
        let own = by(all, name);
        let largest = own.iter().max_by_key(|m| (m.data_bytes == 4 * m.len, m.len))?;
        let extra = largest.heap_bytes as f64 / largest.data_bytes as f64 - 1.0;
        Some(Series { name, points: vec![(extra, mean(&own, |m| m.ratio.median))] })
    };
    methods(all).into_iter().filter_map(dot).collect()
}

impl Plot<'_> {
    fn range(&self, coordinate: impl Fn(&(f64, f64)) -> f64) -> Range<f64> {
        let values = || self.series.iter().flat_map(|series| &series.points).map(&coordinate);
        values().fold(f64::MAX, f64::min) / 1.3..values().fold(0.0, f64::max) * 1.3
    }

    fn draw(&self, folder: &Path) -> Result<()> {
        let path = folder.join(self.file);
        let area = SVGBackend::new(&path, (860, 500)).into_drawing_area();
        area.fill(&WHITE)?;
        let (xs, ys) = (self.range(|point| point.0), self.range(|point| point.1));
        let mut chart = ChartBuilder::on(&area)
            .caption(self.title, (FONT, 24))
            .margin(12)
            .margin_right(150)
            .x_label_area_size(48)
            .y_label_area_size(64)
            .build_cartesian_2d(xs.log_scale(), ys.log_scale())?;
        let tick = |&value: &f64| match value {
            0.01..10_000.0 => format!("{}", value as f32),
            _ => format!("{value:.0e}"),
        };
        chart
            .configure_mesh()
            .max_light_lines(0)
            .x_desc(self.x_title)
            .y_desc(self.y_title)
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .label_style((FONT, 16))
            .draw()?;

        let mut labels = Vec::new();
        for (Series { name, points }, color) in self.series.iter().zip(COLORS.iter().cycle()) {
            let weight = if *name == ARRAY { 4 } else { 2 };
            chart.draw_series(LineSeries::new(points.clone(), color.stroke_width(weight)))?;
            chart.draw_series(
                points.iter().map(|&point| Circle::new(point, weight + 1, color.filled())),
            )?;
            labels.extend(points.last().map(|last| (chart.backend_coord(last), name, color)));
        }
        // Names stand in the right margin in the order of their points, joined to them by a thread.
        labels.sort_by_key(|&((_, y), ..)| -y);
        let (pixels, mut row) = (chart.plotting_area().get_pixel_range(), i32::MAX);
        for (point, name, color) in labels {
            row = point.1.min(row - LINE_HEIGHT);
            let edge = pixels.0.end + 12;
            area.draw(&PathElement::new(
                [point, (edge - 12, point.1), (edge, row)],
                color.mix(0.25),
            ))?;
            area.draw(&Text::new(*name, (edge + 3, row - 6), (FONT, 16).into_font().color(color)))?;
        }
        Ok(area.present()?)
    }
}
