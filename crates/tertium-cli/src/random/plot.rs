//! A phase transition as SVG: the unsatisfiable share above, the effort below.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;
use tertium::local::{Curve, Point};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Error = DrawingAreaErrorKind<std::io::Error>;

const FONT: (&str, u32) = ("sans-serif", 16);
const GRID: RGBColor = RGBColor(228, 228, 228);
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

pub(super) fn svg(curves: &[Curve], width: usize) -> Result<String, Error> {
    let mut svg = String::new();
    {
        let page: Area<'_> = SVGBackend::with_string(&mut svg, (760, 680)).into_drawing_area();
        page.fill(&WHITE)?;
        let body: Area<'_> =
            page.margin(12, 8, 8, 24).titled(&format!("Random {width}-SAT"), (FONT.0, 22))?;
        let (above, below): (Area<'_>, Area<'_>) = body.split_vertically(330);
        draw_shares(&above, curves)?;
        draw_efforts(&below, curves)?;
        page.present()?;
    }
    Ok(svg)
}

fn draw_shares(area: &Area<'_>, curves: &[Curve]) -> Result<(), Error> {
    let mut chart = frame(area).build_cartesian_2d(ratios(curves), 0.0..1.0)?;
    (chart.configure_mesh().max_light_lines(0).bold_line_style(GRID).label_style(FONT))
        .y_desc("unsatisfiable share, with 95% interval")
        .draw()?;
    for (curve, &colour) in curves.iter().zip(COLOURS.iter().cycle()) {
        let points = || curve.points().iter();
        let upper = points().map(|point| (point.ratio(), *point.interval().end()));
        let lower = points().rev().map(|point| (point.ratio(), *point.interval().start()));
        chart.draw_series([Polygon::new(
            upper.chain(lower).collect::<Vec<(f64, f64)>>(),
            colour.mix(0.15),
        )])?;
        let crossover: String =
            curve.crossover().map(|ratio| format!(", crossover {ratio:.2}")).unwrap_or_default();
        let line = LineSeries::new(
            points().map(|point| (point.ratio(), point.share())),
            colour.filled().stroke_width(2),
        );
        chart
            .draw_series(line.point_size(2))?
            .label(format!("{} variables{crossover}", curve.var_count()))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2)));
    }
    chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft).label_font(FONT).draw()
}

fn draw_efforts(area: &Area<'_>, curves: &[Curve]) -> Result<(), Error> {
    let effort = |point: &Point| point.median_effort().max(1) as f64;
    let efforts: Range<f64> = span(curves, effort);
    let mut chart = frame(area)
        .build_cartesian_2d(ratios(curves), (efforts.start / 2.0..efforts.end * 2.0).log_scale())?;
    (chart.configure_mesh().max_light_lines(0).bold_line_style(GRID).label_style(FONT))
        .y_label_formatter(&|ticks| format!("{ticks:.0e}"))
        .x_desc("clauses for each variable")
        .y_desc("median effort (ticks)")
        .draw()?;
    for (curve, &colour) in curves.iter().zip(COLOURS.iter().cycle()) {
        let points = curve.points().iter().map(|point| (point.ratio(), effort(point)));
        chart
            .draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(2))?;
    }
    Ok(())
}

fn frame<'a, 'b, 'c>(area: &'a Area<'c>) -> ChartBuilder<'a, 'b, SVGBackend<'c>> {
    let mut builder = ChartBuilder::on(area);
    builder.margin_top(12).x_label_area_size(44).y_label_area_size(64);
    builder
}

/// An axis needs some length, also for a single ratio.
fn ratios(curves: &[Curve]) -> Range<f64> {
    let ratios: Range<f64> = span(curves, Point::ratio);
    if ratios.is_empty() { ratios.start - 0.5..ratios.end + 0.5 } else { ratios }
}

fn span(curves: &[Curve], value: impl Fn(&Point) -> f64) -> Range<f64> {
    let values = curves.iter().flat_map(Curve::points).map(value);
    values.fold(f64::MAX..0.0, |span, value| span.start.min(value)..span.end.max(value))
}
