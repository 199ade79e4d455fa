//! The plots, in SVG. Both axes are logarithmic. The background is transparent, and every color can
//! be read on white and on black. Our lines are solid, and those of the rivals are dashed.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use race::Measurement;

use super::{Report, by, labels, mean, methods};
use crate::rivals::{
    ARRAY, FILL, FOLKLORE, HASH, KATOH_GOTO, NEW_VEC, ONE_BIT, SCRATCH, SLICE, SPARSE, STAMPS,
    UNDO_LIST, is_ours,
};

const MUTED: RGBColor = RGBColor(128, 134, 143);
const FONT: &str = "sans-serif";
/// Our types in the plot of memory.
const FAMILY: [&str; 4] = [SPARSE, ARRAY, SLICE, ONE_BIT];
/// The rivals in the plot of memory. With all of them, their names would not fit.
const RIVALS: [&str; 7] = [STAMPS, FILL, UNDO_LIST, KATOH_GOTO, FOLKLORE, "Simple-H", "SHV"];

/// Each method has one color in all plots.
fn hue(method: &str) -> &'static RGBColor {
    match method {
        SCRATCH | SPARSE => &RGBColor(31, 127, 224),
        ARRAY => &RGBColor(222, 124, 0),
        SLICE => &RGBColor(0, 158, 115),
        ONE_BIT => &RGBColor(200, 80, 190),
        FILL | NEW_VEC => &RGBColor(214, 69, 65),
        UNDO_LIST | HASH => &RGBColor(150, 140, 20),
        KATOH_GOTO => &RGBColor(135, 100, 230),
        FOLKLORE => &RGBColor(160, 110, 80),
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
    let call = |m: &Measurement| {
        let writes = m.cell.rsplit('=').next().and_then(|writes| writes.parse().ok());
        (writes.unwrap_or(1.0), m.nanoseconds / 1e3)
    };
    let plots = [
        Plot {
            file: "calls.svg",
            title: "A new array of 2^22 u32 entries for each call",
            x_title: "scattered writes in a call, each with four reads",
            y_title: "µs for a call (lower is faster)",
            series: lines(&report.of("fresh-by-writes"), call),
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
            y_title: "nanoseconds",
            series: lines(&report.of("clear"), |m| (m.len as f64, m.nanoseconds)),
        },
    ];
    plots.iter().filter(|plot| !plot.series.is_empty()).try_for_each(|plot| plot.draw(folder))
}

fn lines<'a>(all: &[&'a Measurement], point: impl Fn(&Measurement) -> Point) -> Vec<Series<'a>> {
    let series = |name| Series { name, points: by(all, name).into_iter().map(&point).collect() };
    methods(all).into_iter().map(series).collect()
}

fn dots<'a>(all: &[&'a Measurement]) -> Vec<Series<'a>> {
    let dot = |name| {
        let own = by(all, name);
        let largest = own.iter().max_by_key(|m| (m.data_bytes == 4 * m.len, m.len))?;
        let extra = largest.heap_bytes as f64 / largest.data_bytes as f64 - 1.0;
        Some(Series { name, points: vec![(extra, mean(&own))] })
    };
    FAMILY.into_iter().chain(RIVALS).filter_map(dot).collect()
}

impl<'a> Plot<'a> {
    fn range(&self, coordinate: impl Fn(&Point) -> f64, margin: f64) -> Range<f64> {
        let values = || self.series.iter().flat_map(|series| &series.points).map(&coordinate);
        values().fold(f64::MAX, f64::min) / margin..values().fold(0.0, f64::max) * margin
    }

    fn draw(&self, folder: &Path) -> Result<()> {
        let path = folder.join(self.file);
        let area = SVGBackend::new(&path, (880, 520)).into_drawing_area();
        let font = |size, color| (FONT, size).into_font().color(color);
        let only_dots = self.series.iter().all(|series| series.points.len() == 1);
        let xs = self.range(|point| point.0, if only_dots { 60.0 } else { 1.05 });
        let ys = self.range(|point| point.1, 1.3);
        let mut ticks = vec![0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0];
        if ys.end > 100.0 {
            ticks = (-2..10).map(|power| 10_f64.powi(power)).collect();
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
            0.01..=1_000.0 => format!("{}", value as f32),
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

        if only_dots {
            let spot = |it: &Series<'a>| (it.name, chart.backend_coord(&it.points[0]));
            let spots = Vec::from_iter(self.series.iter().map(spot));
            let corners = labels::place(&spots, chart.plotting_area().get_pixel_range());
            for ((name, spot), corner) in spots.into_iter().zip(corners) {
                let radius = if is_ours(name) { 6 } else { 4 };
                area.draw(&Circle::new(spot, radius, hue(name).filled()))?;
                area.draw(&Text::new(name, corner, font(16, hue(name))))?;
            }
            return Ok(area.present()?);
        }

        for Series { name, points } in &self.series {
            let style = hue(name).stroke_width(if is_ours(name) { 3 } else { 2 });
            let line = match is_ours(name) {
                true => chart.draw_series(LineSeries::new(points.clone(), style))?,
                false => chart.draw_series(DashedLineSeries::new(points.clone(), 8, 5, style))?,
            };
            let dash = if is_ours(name) { 21 } else { 8 };
            let sample =
                move |(x, y)| DashedPathElement::new([(x, y), (x + 21, y)], dash, 5, style);
            line.label(*name).legend(sample);
        }
        // The legend lies above the low end of the steepest line, where there is room.
        let last_heights = self.series.iter().filter_map(|it| Some(it.points.last()?.1));
        let rises = last_heights.fold(0.0, f64::max) >= self.range(|point| point.1, 1.0).end;
        chart
            .configure_series_labels()
            .position(if rises {
                SeriesLabelPosition::UpperLeft
            } else {
                SeriesLabelPosition::UpperRight
            })
            .label_font(font(16, &MUTED))
            .draw()?;
        Ok(area.present()?)
    }
}
