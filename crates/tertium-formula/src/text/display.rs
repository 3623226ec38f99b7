//! The ways into the printer, and its limit.

use std::cell::LazyCell;
use std::fmt::{self, Write};

use rustc_hash::FxHashSet;
use tertium_limits::{SizeLimit, Stop};

use super::Notation;
use super::print::Printer;
use super::spelling::Name;
use crate::{
    Atom, Direction, Folder, Formula, Interpretation, Objective, Problem, Value, Variable, View,
};

impl Formula {
    /// Text has no sharing. This is how much it may repeat, in connectives, variables and values.
    pub const PRINT_LIMIT: SizeLimit = SizeLimit::new(
        1 << 24,
        "symbols repeated by writing out shared subformulas",
        "Tseitin's transformation gives them names instead",
    );

    /// The formula in the text form. It reads back in as an equal formula, except that `x = y` is spelled
    /// in another way where `y` is both a variable of the formula and a value of `x`.
    ///
    /// # Errors
    /// [`Stop::TooLarge`] past [`Formula::PRINT_LIMIT`].
    pub fn to_text(&self, notation: Notation) -> Result<String, Stop> {
        admit([self])?;
        Ok(fmt::from_fn(|f| self.write(f, notation)).to_string())
    }

    /// Shows [`Formula::to_text`]; past the limit, only its start and then `…`.
    pub fn display(&self, notation: Notation) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| {
            if admit([self]).is_ok() {
                return self.write(f, notation);
            }
            let mut start: Clipped = Clipped(String::new());
            // The error only says that the buffer is full.
            let _: fmt::Result = self.write(&mut start, notation);
            write!(f, "{}…", start.0)
        })
    }

    fn write(&self, out: impl Write, notation: Notation) -> fmt::Result {
        let names = LazyCell::new(|| {
            self.variables().iter().map(Variable::shared_name).collect::<FxHashSet<_>>()
        });
        Printer { out, notation, is_variable: &|name| names.contains(name) }.formula(self)
    }
}

struct Clipped(String);

impl Write for Clipped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.0.len() < 1000 { self.0.write_str(text) } else { Err(fmt::Error) }
    }
}

fn admit<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> Result<(), Stop> {
    let mut folder: Folder<'a, u64> = Folder::new();
    let (mut written, mut stored): (u64, u64) = (0, 0);
    for formula in formulas {
        written = written.saturating_add(folder.fold(formula, |node, operands| {
            let own: u64 = symbols(node) as u64;
            stored += own;
            operands.iter().fold(own, |total, &operand| total.saturating_add(operand))
        }));
    }
    Formula::PRINT_LIMIT.admit(written - stored)
}

/// Roughly the symbols of a node that writing it once more would add to the edge that leads to it.
fn symbols(node: &Formula) -> usize {
    match node.view() {
        View::Atom(Atom::Is(..)) | View::Constant(_) => 0,
        View::Atom(Atom::In(variable, set)) if variable.domain().as_list().is_some() => {
            set.len() as usize
        }
        View::Atom(Atom::In(_, set)) => set.runs().len(),
        View::Atom(Atom::Table(table)) => (table.rows().len() + 1) * table.columns().len(),
        View::Atom(atom) => atom.variables().count(),
        _ => node.operands().len(),
    }
}

/// Writes the formula in ASCII, or with `{:#}` in Unicode; see [`Formula::display`].
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let notation: Notation = if f.alternate() { Notation::Unicode } else { Notation::Ascii };
        match f.width() {
            Some(_) => f.pad(&self.display(notation).to_string()),
            None => self.display(notation).fmt(f),
        }
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.display(Notation::Ascii))
    }
}

/// Writes `mode = idle, lamp = true`.
impl fmt::Display for Interpretation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().enumerate().try_for_each(|(place, (variable, value))| {
            write!(
                f,
                "{}{} = {}",
                if place == 0 { "" } else { ", " },
                variable.quoted(),
                value.quoted()
            )
        })
    }
}

impl Problem {
    /// The problem as a file in the text form, which reads back in with the same models.
    ///
    /// # Errors
    /// [`Stop::TooLarge`] past [`Formula::PRINT_LIMIT`].
    pub fn to_text(&self, notation: Notation) -> Result<String, Stop> {
        let wishes = self.preferences.iter().map(|preference| &preference.formula);
        admit(self.rules.iter().map(|rule| &rule.formula).chain(wishes))?;
        let is_variable = |name: &str| self.vocabulary.get(name).is_some();
        Ok(fmt::from_fn(|out| Printer { out, notation, is_variable: &is_variable }.problem(self))
            .to_string())
    }
}

impl<W: Write> Printer<'_, W> {
    const MOST_NAMES_A_LINE: usize = 12;

    fn problem(&mut self, problem: &Problem) -> fmt::Result {
        let alike =
            problem.vocabulary.variables().chunk_by(|one, other| one.domain() == other.domain());
        alike
            .flat_map(|alike| alike.chunks(Self::MOST_NAMES_A_LINE))
            .try_for_each(|line| self.declaration(line))?;
        for rule in &problem.rules {
            if let Some(name) = &rule.name {
                write!(self.out, "rule {}: ", Name(name))?;
            }
            self.formula(&rule.formula)?;
            writeln!(self.out)?;
        }
        for preference in &problem.preferences {
            match &preference.name {
                Some(name) => write!(self.out, "prefer {} {}: ", preference.weight, Name(name))?,
                None => write!(self.out, "prefer {}: ", preference.weight)?,
            }
            self.formula(&preference.formula)?;
            writeln!(self.out)?;
        }
        problem.objective.iter().try_for_each(|objective| self.objective(objective))
    }

    fn declaration(&mut self, variables: &[Variable]) -> fmt::Result {
        for (place, variable) in variables.iter().enumerate() {
            write!(self.out, "{}{}", if place == 0 { "var " } else { ", " }, variable.quoted())?;
        }
        self.out.write_str(": ")?;
        match variables[0].domain().as_list() {
            Some(values) => {
                self.list(['{', '}'], values, |printer, value: &Value| {
                    write!(printer.out, "{}", value.quoted())
                })?;
            }
            None => write!(self.out, "{}", variables[0].domain())?,
        }
        writeln!(self.out)
    }

    fn objective(&mut self, Objective { direction, sum, constant }: &Objective) -> fmt::Result {
        self.out.write_str(if *direction == Direction::Minimize {
            "minimize "
        } else {
            "maximize "
        })?;
        self.sum(sum)?;
        match constant {
            _ if sum.terms().is_empty() => writeln!(self.out, "{constant}"),
            0 => writeln!(self.out),
            1.. => writeln!(self.out, " + {constant}"),
            _ => writeln!(self.out, " - {}", constant.unsigned_abs()),
        }
    }
}
