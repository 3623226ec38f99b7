//! A phase transition as a table and as CSV.

use std::io::{self, Write};

use tertium::local::Curve;

pub(super) fn table(curves: &[Curve], out: &mut dyn Write) -> io::Result<()> {
    for curve in curves {
        writeln!(out, "{} variables", curve.var_count())?;
        writeln!(out, "   ratio   clauses   unsatisfiable     95% interval   median effort")?;
        for point in curve.points() {
            let (low, high): (f64, f64) = point.interval().into_inner();
            let (ratio, clauses, effort) =
                (point.ratio(), point.clause_count(), point.median_effort());
            writeln!(
                out,
                "{ratio:8.3}{clauses:10}{:16.3}{low:8.3} to {high:.3}{effort:16}",
                point.share()
            )?;
        }
        writeln!(out)?;
    }
    curves.iter().try_for_each(|curve| summary(curve, out))
}

fn summary(curve: &Curve, out: &mut dyn Write) -> io::Result<()> {
    const UNKNOWN: &str = "not within these ratios";
    let crossover: String = curve.crossover().map_or(UNKNOWN.into(), |ratio| format!("{ratio:.2}"));
    let window: String = curve.window().map_or(UNKNOWN.into(), |window| {
        let (low, high): (f64, f64) = window.into_inner();
        format!("{low:.2} to {high:.2} (width {:.2})", high - low)
    });
    let (vars, epsilon, hardest) = (curve.var_count(), curve.epsilon(), curve.hardest().ratio());
    writeln!(
        out,
        "{vars} variables: crossover {crossover}, {epsilon}-window {window}, hardest at {hardest:.2}"
    )
}

/// Every field is a number, so none needs quotes.
pub(super) fn csv(curves: &[Curve], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "variables,ratio,clauses,samples,unsatisfiable,share,low,high,median_effort")?;
    for curve in curves {
        for point in curve.points() {
            let (low, high): (f64, f64) = point.interval().into_inner();
            write!(out, "{},{},{},", curve.var_count(), point.ratio(), point.clause_count())?;
            write!(out, "{},{},{},", point.samples(), point.unsatisfiable(), point.share())?;
            writeln!(out, "{low:.4},{high:.4},{}", point.median_effort())?;
        }
    }
    Ok(())
}
