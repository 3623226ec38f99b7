//! Prints models as they come, one a line.

use std::io::{self, IsTerminal, Write};

use clap::Args;
use indicatif::ProgressBar;
use tertium::states::States;
use tertium::{Error, Model, Value, Variable};

use crate::failure::Failure;
use crate::output;

/// Some spreadsheets take the full-width forms too.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

#[derive(Args, Clone, Copy, Debug)]
pub(crate) struct Layout {
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

impl Layout {
    /// The rows before an error are printed whole.
    pub(super) fn print(
        self,
        states: &States<'_>,
        models: impl Iterator<Item = Result<Model, Error>>,
        progress: &ProgressBar,
    ) -> Result<(), Failure> {
        let variables: Vec<Variable> = states.variables();
        let widths: Vec<usize> = variables.iter().map(column_width).collect();
        let mut out = if self.csv { output::data_stdout() } else { output::stdout() };
        if !self.json {
            self.write(
                &mut out,
                &variables,
                &widths,
                variables.iter().map(|variable| variable.name().into()),
            )?;
        }
        // On a terminal the rows are the progress.
        let is_watched: bool = io::stdout().is_terminal();
        let shows_progress: bool = !progress.is_hidden() && !is_watched;
        for (done, model) in (1_u64..).zip(models) {
            let model: Model = model?;
            self.write(
                &mut out,
                &variables,
                &widths,
                variables.iter().map(|variable| model.get(variable)),
            )?;
            if is_watched {
                out.flush()?;
            } else if shows_progress {
                progress.inc(1);
                // A line has no place for a position. Writing a message takes longer than a model does.
                if progress.length().is_none() && (done < 1000 || done.is_multiple_of(1000)) {
                    progress.set_message(format!("{done} models"));
                }
            }
        }
        Ok(out.flush()?)
    }

    fn write(
        self,
        out: &mut impl Write,
        variables: &[Variable],
        widths: &[usize],
        values: impl Iterator<Item = Value>,
    ) -> io::Result<()> {
        if self.json {
            write_object(out, variables, values)
        } else if self.csv {
            let mut record = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
            record.write_record(values.map(|value| spreadsheet_text(&value)))?;
            out.write_all(&record.into_inner().map_err(csv::IntoInnerError::into_error)?)
        } else {
            let cells: String = values
                .zip(widths)
                .map(|(value, width)| format!("{:width$}  ", table_text(&value)))
                .collect();
            writeln!(out, "{}", cells.trim_end())
        }
    }
}

fn write_object(
    out: &mut impl Write,
    variables: &[Variable],
    values: impl Iterator<Item = Value>,
) -> io::Result<()> {
    out.write_all(b"{")?;
    for (place, (variable, value)) in variables.iter().zip(values).enumerate() {
        out.write_all(if place == 0 { b"" } else { b", " })?;
        serde_json::to_writer(&mut *out, variable.name())?;
        out.write_all(b": ")?;
        match value {
            Value::Bool(_) | Value::Int(_) => write!(out, "{value}")?,
            _ => serde_json::to_writer(&mut *out, &value.to_string())?,
        }
    }
    out.write_all(b"}\n")
}

/// A spreadsheet would run a text that starts like a formula, unless an apostrophe comes first.
fn spreadsheet_text(value: &Value) -> String {
    let text: String = value.to_string();
    let is_risky: bool = !matches!(value, Value::Int(_))
        && (text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(FORMULA_STARTS));
    if is_risky { format!("'{text}") } else { text }
}

fn table_text(value: &Value) -> String {
    let text: String = value.to_string();
    if text.contains(char::is_control) { text.escape_debug().to_string() } else { text }
}

fn column_width(variable: &Variable) -> usize {
    let domain = variable.domain();
    let last: u64 = domain.last_index();
    // The widest number of a range is at one of its ends.
    let indices: Vec<u64> =
        if domain.as_list().is_some() { (0..=last).collect() } else { vec![0, last] };
    let values =
        indices.into_iter().filter_map(|index| domain.value(index)).chain([variable.name().into()]);
    values.map(|value| table_text(&value).chars().count().min(200)).max().unwrap_or(0)
}
