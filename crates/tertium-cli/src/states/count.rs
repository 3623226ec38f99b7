use std::io::{self, Write};

use tertium::states::BigUint;

use crate::output;

/// How a count is printed.
#[derive(Clone, Copy)]
pub(super) enum Style {
    Plain,
    Json,
    /// As in the Model Counting Competition.
    Competition {
        is_projected: bool,
    },
}

pub(super) fn print(count: &BigUint, style: Style) -> io::Result<()> {
    let (mut out, digits) = (output::stdout(), count.to_string());
    match style {
        Style::Plain => writeln!(out, "{digits}")?,
        Style::Json => writeln!(out, r#"{{"count": "{digits}"}}"#)?,
        Style::Competition { is_projected } => {
            writeln!(
                out,
                "s {}",
                if *count == BigUint::ZERO { "UNSATISFIABLE" } else { "SATISFIABLE" }
            )?;
            writeln!(out, "c s type {}", if is_projected { "pmc" } else { "mc" })?;
            writeln!(out, "c s log10-estimate {:.9}", log10(&digits))?;
            writeln!(out, "c s exact arb int {digits}")?;
        }
    }
    out.flush()
}

/// Only the competition has a word for a count that was stopped.
pub(super) fn print_unknown(style: Style) -> io::Result<()> {
    match style {
        Style::Competition { .. } => writeln!(io::stdout(), "s UNKNOWN"),
        Style::Plain | Style::Json => Ok(()),
    }
}

fn log10(digits: &str) -> f64 {
    let (leading, rest): (&str, &str) = digits.split_at(digits.len().min(17));
    leading.parse::<f64>().expect("a count is all digits").log10() + rest.len() as f64
}
