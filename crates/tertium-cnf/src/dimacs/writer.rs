use std::io::{self, BufWriter, Write};

use super::names::HELPERS_NOTE;
use super::text::LINE_ENDS;
use super::{Document, Weight, number};
use crate::{Cnf, Lit};

/// Writes a header and one clause a line. It buffers, and flushes at the end.
///
/// # Errors
/// Those of `output`.
pub fn write(cnf: &Cnf, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    writeln!(output, "p cnf {} {}", cnf.var_count(), cnf.len())?;
    for clause in cnf.clauses() {
        write_numbers(clause.iter().copied().map(Lit::to_dimacs), &mut output)?;
    }
    output.flush()
}

impl Document {
    /// Writes the document, in the WCNF format of 2022 if it is weighted. It buffers, and flushes at the end.
    ///
    /// # Errors
    /// Those of `output`.
    pub fn write(&self, output: impl Write) -> io::Result<()> {
        let mut output = BufWriter::new(output);
        if self.has_helpers {
            writeln!(output, "c {HELPERS_NOTE}")?;
        }
        for (var, name) in self.names() {
            let number = self.number(var.positive());
            writeln!(output, "c {number} {}", name.replace(LINE_ENDS, " "))?;
        }
        if self.weights.is_none() {
            writeln!(output, "p cnf {} {}", self.numbering.total(), self.cnf.len())?;
        }
        if self.asks_for_weighted_count() {
            writeln!(output, "c t {}", if self.shown.is_some() { "pwmc" } else { "wmc" })?;
        }
        if let Some(shown) = self.shown() {
            write!(output, "c p show ")?;
            write_numbers(shown.iter().map(|var| self.number(var.positive())), &mut output)?;
        }
        self.write_literal_weights(&mut output)?;
        for (index, clause) in self.cnf.clauses().enumerate() {
            match self.weights().map(|weights| weights[index]) {
                Some(Weight::Hard) => write!(output, "h ")?,
                Some(Weight::Soft(weight)) => write!(output, "{weight} ")?,
                None if self.xors.binary_search(&index).is_ok() => write!(output, "x")?,
                None => {}
            }
            write_numbers(clause.iter().map(|&lit| self.number(lit)), &mut output)?;
        }
        output.flush()
    }

    fn write_literal_weights(&self, output: &mut impl Write) -> io::Result<()> {
        // Leaving out weights that could not be read would give the copy a count, and a wrong one.
        let Ok(weights) = self.literal_weights() else {
            return writeln!(output, "c MUST MULTIPLY BY unreadable");
        };
        for (var, [if_false, if_true]) in weights.iter() {
            for (lit, weight) in [(var.positive(), if_true), (var.negative(), if_false)] {
                writeln!(output, "c p weight {} {} 0", self.number(lit), number::spell(weight))?;
            }
        }
        match &*number::spell(weights.multiplier()) {
            "1" => Ok(()),
            multiplier => writeln!(output, "c MUST MULTIPLY BY {multiplier} 0"),
        }
    }
}

fn write_numbers(numbers: impl Iterator<Item = i32>, output: &mut impl Write) -> io::Result<()> {
    for number in numbers {
        write!(output, "{number} ")?;
    }
    output.write_all(b"0\n")
}
