//! Formulas to text.

use std::fmt::{self, Write};

use super::Notation;
use super::print_numbers::sign_of_term;
use super::spelling::{Name, tightness};
use crate::formula::Connective;
use crate::{
    Atom, Comparison, CountBound, Expression, Formula, Linear, Relation, Sum, Table, Top, Value,
    ValueSet, Variable,
};

pub(super) struct Printer<'a, W> {
    pub(super) out: W,
    pub(super) notation: Notation,
    /// Whether a name is a variable's, which `x = name` would make ambiguous.
    pub(super) is_variable: &'a dyn Fn(&str) -> bool,
}

pub(super) enum Task<'a> {
    Expression(&'a Expression),
    /// A number without its sign.
    Magnitude(i64),
    /// The value with an index, as the key of a `match`.
    Value(&'a Variable, u64),
    Formula(&'a Formula),
    Text(&'static str),
    /// The operands that are left, each to come after the connective's sign.
    Rest(Connective, &'a [Formula]),
}

impl<W: Write> Printer<'_, W> {
    /// A longer run of a range's values is written as `low..=high`.
    const LONGEST_LISTED_RUN: u64 = 32;

    pub(super) fn formula(&mut self, formula: &Formula) -> fmt::Result {
        self.run(Task::Formula(formula))
    }

    pub(super) fn run(&mut self, task: Task<'_>) -> fmt::Result {
        let mut tasks = vec![task];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Formula(formula) => self.top(formula, &mut tasks)?,
                Task::Expression(expression) => self.top_of_expression(expression, &mut tasks)?,
                Task::Magnitude(number) => write!(self.out, "{}", number.unsigned_abs())?,
                Task::Value(variable, index) => match variable.domain().value_at(index) {
                    Value::Symbol(name) if &*name == "_" => self.out.write_str("\"_\"")?,
                    value => write!(self.out, "{}", value.quoted())?,
                },
                Task::Text(text) => self.out.write_str(text)?,
                Task::Rest(_, []) => {}
                Task::Rest(connective, [next, rest @ ..]) => {
                    self.out.write_str(self.notation.separator(connective))?;
                    tasks.push(Task::Rest(connective, rest));
                    self.operand(next, needs_brackets(connective, next), &mut tasks)?;
                }
            }
        }
        Ok(())
    }

    fn top<'f>(&mut self, formula: &'f Formula, tasks: &mut Vec<Task<'f>>) -> fmt::Result {
        match (formula.top(), formula.connective()) {
            (Top::Constant(true), _) => self.out.write_str(self.notation.pick("true", "⊤")),
            (Top::Constant(false), _) => self.out.write_str(self.notation.pick("false", "⊥")),
            (Top::Atom(atom), _) => self.atom(atom, false),
            (Top::Constraint(constraint), _) => {
                self.constraint(constraint, tasks);
                Ok(())
            }
            (Top::Not(operand), _) => match operand.top() {
                Top::Atom(atom) if has_negated_sign(atom) => self.atom(atom, true),
                _ => {
                    self.out.write_str(self.notation.pick("!", "¬"))?;
                    self.operand(operand, needs_brackets(Connective::Not, operand), tasks)
                }
            },
            (Top::Count(bound, operands), _) => {
                tasks.extend([Task::Text(")"), Task::Rest(Connective::Count(bound), operands)]);
                match bound {
                    CountBound::AtMost(count) => write!(self.out, "at_most({count}"),
                    CountBound::AtLeast(count) => write!(self.out, "at_least({count}"),
                    CountBound::Exactly(count) => write!(self.out, "exactly({count}"),
                }
            }
            (_, connective) => {
                let (Some(connective), [first, rest @ ..]) =
                    (connective, formula.stated_operands())
                else {
                    return Ok(());
                };
                tasks.push(Task::Rest(connective, rest));
                self.operand(first, needs_brackets(connective, first), tasks)
            }
        }
    }

    fn operand<'f>(
        &mut self,
        operand: &'f Formula,
        is_bracketed: bool,
        tasks: &mut Vec<Task<'f>>,
    ) -> fmt::Result {
        if is_bracketed {
            self.out.write_char('(')?;
            tasks.push(Task::Text(")"));
        }
        tasks.push(Task::Formula(operand));
        Ok(())
    }

    fn atom(&mut self, atom: &Atom, is_negated: bool) -> fmt::Result {
        let equals: &str =
            if is_negated { self.notation.comparison(Comparison::NotEqual) } else { "=" };
        match atom {
            Atom::Is(variable, 1) if variable.domain().is_boolean() => {
                write!(self.out, "{}", variable.quoted())
            }
            Atom::Is(variable, index) => match variable.domain().value_at(*index) {
                Value::Symbol(name) if (self.is_variable)(&name) => {
                    self.membership(variable, &ValueSet::single(*index), is_negated)
                }
                value => write!(self.out, "{} {equals} {}", variable.quoted(), value.quoted()),
            },
            Atom::In(variable, set) => self.membership(variable, set, is_negated),
            Atom::Same(left, right) if left.domain().index_of_symbol(right.name()).is_some() => {
                let not: &str = if is_negated { "" } else { self.notation.pick("!", "¬") };
                write!(self.out, "{not}all_different({}, {})", left.quoted(), right.quoted())
            }
            Atom::Same(left, right) => {
                write!(self.out, "{} {equals} {}", left.quoted(), right.quoted())
            }
            Atom::Table(table) => self.table(table, is_negated),
            Atom::Linear(linear) => self.linear(linear),
            Atom::AllDifferent(variables) => {
                self.out.write_str("all_different")?;
                self.variables(variables)
            }
        }
    }

    pub(super) fn list<T>(
        &mut self,
        [open, close]: [char; 2],
        items: impl IntoIterator<Item = T>,
        mut write_item: impl FnMut(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        self.out.write_char(open)?;
        for (place, item) in items.into_iter().enumerate() {
            self.out.write_str(if place == 0 { "" } else { ", " })?;
            write_item(self, item)?;
        }
        self.out.write_char(close)
    }

    fn variables(&mut self, variables: &[Variable]) -> fmt::Result {
        self.list(['(', ')'], variables, |printer, variable| {
            write!(printer.out, "{}", Name(variable.name()))
        })
    }

    fn value(&mut self, variable: &Variable, index: u64) -> fmt::Result {
        write!(self.out, "{}", variable.domain().value_at(index).quoted())
    }

    fn membership_sign(&mut self, is_negated: bool) -> fmt::Result {
        let (ascii, unicode): (&str, &str) =
            if is_negated { (" not in ", " ∉ ") } else { (" in ", " ∈ ") };
        self.out.write_str(self.notation.pick(ascii, unicode))
    }

    fn membership(&mut self, variable: &Variable, set: &ValueSet, is_negated: bool) -> fmt::Result {
        write!(self.out, "{}", variable.quoted())?;
        self.membership_sign(is_negated)?;
        self.list(['{', '}'], set.runs(), |printer, run| {
            let (first, last): (u64, u64) = run.into_inner();
            printer.value(variable, first)?;
            if variable.domain().as_range().is_some() && last - first >= Self::LONGEST_LISTED_RUN {
                printer.out.write_str("..=")?;
                return printer.value(variable, last);
            }
            (first..last).try_for_each(|before| {
                printer.out.write_str(", ")?;
                printer.value(variable, before + 1)
            })
        })
    }

    fn table(&mut self, table: &Table, is_negated: bool) -> fmt::Result {
        self.variables(table.columns())?;
        self.membership_sign(is_negated)?;
        self.list(['{', '}'], table.rows(), |printer, row| {
            let cells = table.columns().iter().zip(row);
            printer.list(['(', ')'], cells, |printer, (variable, &index)| {
                printer.value(variable, index)
            })
        })
    }

    fn linear(&mut self, linear: &Linear) -> fmt::Result {
        // Without its factor, `1 * x = 5` would read back as `x = 5`, where 5 must be a value of `x`.
        if let ([(1, _)], Comparison::Equal | Comparison::NotEqual) =
            (linear.sum().terms(), linear.comparison())
        {
            self.out.write_str("1 * ")?;
        }
        self.sum(linear.sum())?;
        write!(self.out, " {} {}", self.notation.comparison(linear.comparison()), linear.bound())
    }

    fn sum(&mut self, sum: &Sum) -> fmt::Result {
        for (place, (coefficient, variable)) in sum.terms().iter().enumerate() {
            self.out.write_str(sign_of_term(place, *coefficient))?;
            match coefficient.unsigned_abs() {
                1 => write!(self.out, "{}", variable.quoted())?,
                factor => write!(self.out, "{factor} * {}", variable.quoted())?,
            }
        }
        Ok(())
    }
}

/// Whether the negation of the atom is written with `!=` or `not in`.
fn has_negated_sign(atom: &Atom) -> bool {
    match atom {
        Atom::Is(variable, index) => !(variable.domain().is_boolean() && *index == 1),
        Atom::In(..) | Atom::Same(..) | Atom::Table(_) => true,
        Atom::Linear(_) | Atom::AllDifferent(_) => false,
    }
}

fn needs_brackets(parent: Connective, operand: &Formula) -> bool {
    match (parent, operand.top()) {
        (Connective::Count(_), _) | (_, Top::Count(..)) => false,
        // The grammar could do without these three, but a reader could not.
        (Connective::Not, Top::Atom(atom)) => matches!(atom, Atom::Linear(_)),
        (Connective::Not, Top::Constraint(own)) => matches!(own.relation(), Relation::Compare(_)),
        (Connective::Not, Top::Not(inner)) => {
            matches!(inner.top(), Top::Atom(atom) if has_negated_sign(atom))
        }
        _ => operand.connective().is_some_and(|own| tightness(own) <= tightness(parent)),
    }
}
