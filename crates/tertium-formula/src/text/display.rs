//! The ways into the printer, and its limit.

use std::cell::LazyCell;
use std::convert::Infallible;
use std::fmt::{self, Write};

use rustc_hash::FxHashSet;
use tertium_limits::{SizeLimit, Stop};

use super::Notation;
use super::print::{Printer, Task};
use super::spelling::Name;
use crate::numbers::Part;
use crate::{
    Aim, Algebra, Atom, DeepFolder, Direction, Expression, Formula, Interpretation, Problem, Top,
    Value, Variable,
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
        admit([Part::Formula(self)])?;
        Ok(fmt::from_fn(|f| Part::Formula(self).write(f, notation)).to_string())
    }

    /// Shows [`Formula::to_text`]; past the limit, only its start and then `…`.
    pub fn display(&self, notation: Notation) -> impl fmt::Display + '_ {
        Part::Formula(self).display(notation)
    }
}

impl Expression {
    /// Its start in the text form, for a message.
    pub fn excerpt(&self) -> String {
        Part::Expression(self).clipped(Notation::Ascii, 100)
    }
}

/// Writes the expression in the text form.
impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Part::Expression(self).display(Notation::Ascii).fmt(f)
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl Part<'_> {
    fn display(self, notation: Notation) -> impl fmt::Display {
        fmt::from_fn(move |f| match admit([self]) {
            Ok(()) => self.write(f, notation),
            Err(_) => f.write_str(&self.clipped(notation, 1000)),
        })
    }

    fn clipped(self, notation: Notation, room: usize) -> String {
        let mut start = Clipped { text: String::new(), room };
        if self.write(&mut start, notation).is_err() {
            start.text.push('…');
        }
        start.text
    }

    fn write(self, out: impl Write, notation: Notation) -> fmt::Result {
        let names = LazyCell::new(|| {
            self.variables().iter().map(Variable::shared_name).collect::<FxHashSet<_>>()
        });
        Printer { out, notation, is_variable: &|name| names.contains(name) }.run(match self {
            Self::Formula(formula) => Task::Formula(formula),
            Self::Expression(expression) => Task::Expression(expression),
        })
    }
}

struct Clipped {
    text: String,
    room: usize,
}

impl Write for Clipped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.text.len() < self.room { self.text.write_str(text) } else { Err(fmt::Error) }
    }
}

fn admit<'a>(parts: impl IntoIterator<Item = Part<'a>>) -> Result<(), Stop> {
    let (mut folder, mut tally) = (DeepFolder::new(), Tally { stored: 0 });
    let mut written = 0_u64;
    for part in parts {
        let Ok(own) = match part {
            Part::Formula(formula) => folder.formula(formula, &mut tally),
            Part::Expression(expression) => folder.expression(expression, &mut tally),
        };
        written = written.saturating_add(own);
    }
    Formula::PRINT_LIMIT.admit(written - tally.stored)
}

/// Gives the symbols of each node when written out, and adds up those of the different nodes.
struct Tally {
    stored: u64,
}

impl Tally {
    fn add(&mut self, own: usize, truths: &[u64], numbers: &[u64]) -> Result<u64, Infallible> {
        let own = (own + truths.len() + numbers.len()) as u64;
        self.stored += own;
        Ok(truths.iter().chain(numbers).fold(own, |total, &child| total.saturating_add(child)))
    }
}

impl Algebra<'_> for Tally {
    type Truth = u64;
    type Number = u64;
    type Error = Infallible;

    fn formula(
        &mut self,
        node: &Formula,
        truths: &[u64],
        numbers: &[u64],
    ) -> Result<u64, Infallible> {
        self.add(symbols(node), truths, numbers)
    }

    fn expression(
        &mut self,
        _: &Expression,
        truths: &[u64],
        numbers: &[u64],
    ) -> Result<u64, Infallible> {
        self.add(0, truths, numbers)
    }
}

/// Roughly the symbols of an atom that writing it once more would add to the edge that leads to it.
fn symbols(node: &Formula) -> usize {
    match node.top() {
        Top::Atom(Atom::Is(..)) => 0,
        Top::Atom(Atom::In(variable, set)) if variable.domain().as_list().is_some() => {
            set.len() as usize
        }
        Top::Atom(Atom::In(_, set)) => set.runs().len(),
        Top::Atom(Atom::Table(table)) => (table.rows().len() + 1) * table.columns().len(),
        Top::Atom(atom) => atom.variables().count(),
        _ => 0,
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
        let formulas = self.rules.iter().map(|rule| &rule.formula).chain(wishes);
        let aims = self.aims();
        let numbers = aims.iter().map(|aim| Part::Expression(&aim.expression));
        admit(formulas.map(Part::Formula).chain(numbers))?;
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
        problem.aims().iter().try_for_each(|aim| self.aim(aim))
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

    fn aim(&mut self, Aim { direction, expression }: &Aim) -> fmt::Result {
        let is_least = *direction == Direction::Minimize;
        self.out.write_str(if is_least { "minimize " } else { "maximize " })?;
        self.run(Task::Expression(expression))?;
        writeln!(self.out)
    }
}
