use std::io::{self, Write};

use tertium::states::{States, WeightedCount};

use crate::output;

/// How a count is printed.
#[derive(Clone, Copy)]
pub(super) enum Style {
    Plain,
    Json,
    /// As in the Model Counting Competition.
    Competition,
}

pub(super) fn print(count: &WeightedCount, states: &States<'_>, style: Style) -> io::Result<()> {
    let (mut out, digits) = (output::stdout(), count.to_string());
    match style {
        Style::Plain => writeln!(out, "{digits}")?,
        Style::Json => writeln!(out, r#"{{"count": "{digits}"}}"#)?,
        Style::Competition => {
            let part = |applies: bool, part: &'static str| if applies { part } else { "" };
            let (projected, weighted) = (states.is_projected(), states.is_weighted());
            let notation = match (weighted, digits.contains('/')) {
                (false, _) => "int",
                (true, false) => "float",
                (true, true) => "frac",
            };
            let estimate = significant_digits(count.log10());
            writeln!(out, "s {}SATISFIABLE", part(!count.has_model(), "UN"))?;
            writeln!(out, "c s type {}{}mc", part(projected, "p"), part(weighted, "w"))?;
            writeln!(out, "c s {}log10-estimate {estimate}", part(count.is_negative(), "neg"))?;
            writeln!(out, "c s exact arb {notation} {digits}")?;
        }
    }
    out.flush()
}

/// Only the competition has a word for a count that was stopped.
pub(super) fn print_unknown(style: Style) -> io::Result<()> {
    match style {
        Style::Competition => writeln!(io::stdout(), "s UNKNOWN"),
        Style::Plain | Style::Json => Ok(()),
    }
}

/// With the 15 that the competition asks for.
fn significant_digits(number: f64) -> String {
    const PLACES: usize = 14;
    let scientific = format!("{number:.PLACES$e}");
    match scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<isize>().ok()) {
        Some(exponent @ -4..) => format!("{number:.*}", PLACES.saturating_add_signed(-exponent)),
        _ => scientific,
    }
}
