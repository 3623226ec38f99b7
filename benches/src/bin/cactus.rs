//! Reads what `compare` printed, prints PAR-2 by family, and draws a cactus plot.

#![forbid(unsafe_code)]

use std::collections::BTreeMap;
use std::io::{BufRead, stdin};
use std::path::{Path, PathBuf};

use clap::Parser;
use plotters::coord::Shift;
use plotters::prelude::*;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const FONT: (&str, u32) = ("sans-serif", 16);

/// Takes one or more runs of `compare` on standard input. A file's family is its folder.
#[derive(Debug, Parser)]
struct Arguments {
    /// Where the plot goes, as SVG
    plot: PathBuf,
    /// The limit that the runs had, in seconds
    #[arg(long, default_value_t = 30.0)]
    timeout: f64,
}

struct Run {
    family: String,
    solver: String,
    /// None for a file that was not solved.
    seconds: Option<f64>,
}

impl Run {
    /// None for a heading or a summary.
    fn parse(line: &str) -> Option<Self> {
        let fields: Vec<&str> = line.split('\t').collect();
        let [file, solver, answer, seconds, _] = fields[..] else { return None };
        let seconds: f64 = seconds.parse().ok()?;
        Some(Self {
            family: file.rsplit_once('/').map_or(".", |(folder, _)| folder).to_owned(),
            solver: solver.to_owned(),
            seconds: matches!(answer, "Sat" | "Unsat").then_some(seconds),
        })
    }
}

fn main() -> Result<()> {
    let Arguments { plot, timeout } = Arguments::parse();
    let mut runs: Vec<Run> = Vec::new();
    for line in stdin().lock().lines() {
        runs.extend(Run::parse(&line?));
    }
    let mut solvers: Vec<&str> = Vec::new();
    for run in &runs {
        if !solvers.contains(&&*run.solver) {
            solvers.push(&run.solver);
        }
    }
    if solvers.is_empty() {
        return Err("standard input has no runs".into());
    }
    print_families(&runs, &solvers, timeout);
    draw(&runs, &solvers, timeout, &plot)
}

/// A Markdown table, with the lowest PAR-2 of each row in bold.
fn print_families(runs: &[Run], solvers: &[&str], timeout: f64) {
    let mut families: BTreeMap<&str, Vec<&Run>> = BTreeMap::new();
    runs.iter().for_each(|run| families.entry(&run.family).or_default().push(run));
    println!("| Family | Runs | {} |", solvers.join(" | "));
    println!("|---|---|{}", "---|".repeat(solvers.len()));
    for (family, runs) in families {
        let count: usize = runs.len() / solvers.len();
        let par2 = |solver: &&str| {
            let own = runs.iter().filter(|run| run.solver == *solver);
            own.map(|run| run.seconds.unwrap_or(2.0 * timeout)).sum::<f64>() / count as f64
        };
        let lowest: f64 = solvers.iter().map(par2).fold(f64::INFINITY, f64::min);
        let cell = |seconds: f64| {
            let stress: &str = if seconds == lowest { "**" } else { "" };
            format!("{stress}{seconds:.2}{stress}")
        };
        let cells: Vec<String> = solvers.iter().map(par2).map(cell).collect();
        println!("| {family} | {count} | {} |", cells.join(" | "));
    }
}

fn draw(runs: &[Run], solvers: &[&str], timeout: f64, path: &Path) -> Result<()> {
    let page: DrawingArea<SVGBackend<'_>, Shift> =
        SVGBackend::new(path, (720, 420)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = (ChartBuilder::on(&page).margin(16).x_label_area_size(44))
        .y_label_area_size(56)
        .build_cartesian_2d(0..runs.len() / solvers.len(), 0.0..timeout)?;
    (chart.configure_mesh().light_line_style(TRANSPARENT).label_style(FONT))
        .x_desc("runs solved")
        .y_desc("seconds for each")
        .draw()?;
    for (place, &solver) in solvers.iter().enumerate() {
        let own = runs.iter().filter(|run| run.solver == solver);
        let mut times: Vec<f64> = own.filter_map(|run| run.seconds).collect();
        times.sort_by(f64::total_cmp);
        let style: ShapeStyle = Palette9999::pick(place).stroke_width(2);
        chart
            .draw_series(LineSeries::new((1..).zip(times), style))?
            .label(solver)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    (chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft))
        .label_font(FONT)
        .draw()?;
    Ok(page.present()?)
}
