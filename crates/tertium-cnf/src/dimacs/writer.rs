use std::io::{self, BufWriter, Write};

use super::text::LINE_ENDS;
use super::{Document, Weight};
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
        for (var, name) in self.names() {
            let number = self.number(var.positive());
            writeln!(output, "c {number} {}", name.replace(LINE_ENDS, " "))?;
        }
        if self.weights.is_none() {
            writeln!(output, "p cnf {} {}", self.numbering.total(), self.cnf.len())?;
        }
        if let Some(shown) = self.shown() {
            write!(output, "c p show ")?;
            write_numbers(shown.iter().map(|var| self.number(var.positive())), &mut output)?;
        }
        for (index, clause) in self.cnf.clauses().enumerate() {
            match self.weights().map(|weights| weights[index]) {
                Some(Weight::Hard) => write!(output, "h ")?,
                Some(Weight::Soft(weight)) => write!(output, "{weight} ")?,
                None => {}
            }
            write_numbers(clause.iter().map(|&lit| self.number(lit)), &mut output)?;
        }
        output.flush()
    }
}

fn write_numbers(numbers: impl Iterator<Item = i32>, output: &mut impl Write) -> io::Result<()> {
    for number in numbers {
        write!(output, "{number} ")?;
    }
    output.write_all(b"0\n")
}
