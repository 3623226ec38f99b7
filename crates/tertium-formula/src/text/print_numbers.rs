//! Number expressions and constraints to text.

use std::fmt::{self, Write};

use super::print::{Printer, Task};
use crate::numbers::first_gap;
use crate::{Constraint, Expression, Operation, Relation, Top, Variable};

/// What is still to be written of one node, in order.
#[derive(Default)]
struct Pieces<'a>(Vec<Task<'a>>);

impl<'a> Pieces<'a> {
    fn text(&mut self, text: &'static str) {
        self.0.push(Task::Text(text));
    }

    fn number(&mut self, expression: &'a Expression, is_bracketed: bool) {
        let [open, close] = if is_bracketed { ["(", ")"] } else { ["", ""] };
        self.0.extend([Task::Text(open), Task::Expression(expression), Task::Text(close)]);
    }

    fn list(&mut self, [open, close]: [&'static str; 2], items: impl Iterator<Item = Task<'a>>) {
        self.text(open);
        for (place, item) in items.enumerate() {
            self.text(if place == 0 { "" } else { ", " });
            self.0.push(item);
        }
        self.text(close);
    }

    fn sum(&mut self, sum: &'a Expression) {
        let (terms, constant) = sum.terms();
        for (place, (coefficient, operand)) in terms.enumerate() {
            let sign = sign_of_term(place, coefficient);
            self.text(sign);
            let has_factor = coefficient.unsigned_abs() != 1;
            if has_factor {
                self.0.extend([Task::Magnitude(coefficient), Task::Text(" * ")]);
            }
            self.number(
                operand,
                is_sum(operand) || is_product(operand) && (has_factor || sign == "-"),
            );
        }
        if constant != 0 {
            self.0.extend([Task::Text(sign_of_term(1, constant)), Task::Magnitude(constant)]);
        }
    }

    fn product(&mut self, sign: &'static str, operands: &'a [Expression]) {
        self.number(&operands[0], is_sum(&operands[0]));
        self.text(sign);
        self.number(&operands[1], is_sum(&operands[1]) || is_product(&operands[1]));
    }

    fn arms(&mut self, variable: &'a Variable, keys: &[u64], arms: &'a [Expression]) {
        let is_one_left = keys.len() as u64 == variable.domain().last_index();
        let last =
            if is_one_left { Task::Value(variable, first_gap(keys)) } else { Task::Text("_") };
        let keys = keys.iter().map(|&key| Task::Value(variable, key)).chain([last]);
        for (place, (key, arm)) in keys.zip(arms).enumerate() {
            self.text(if place == 0 { " {" } else { ", " });
            self.0.extend([key, Task::Text(": "), Task::Expression(arm)]);
        }
        self.text("}");
    }

    fn tasks(&mut self, constraint: &'a Constraint, mut separator: &'static str) {
        for (task, demand) in constraint.tasks() {
            self.text(std::mem::replace(&mut separator, ", "));
            let numbers = [task.start, task.length].into_iter().chain(demand);
            self.list(["(", ")"], numbers.map(Task::Expression));
            if !matches!(task.is_present.top(), Top::Constant(true)) {
                self.0.extend([Task::Text(" when "), Task::Formula(task.is_present)]);
            }
        }
        self.text(")");
    }
}

pub(super) fn sign_of_term(place: usize, coefficient: i64) -> &'static str {
    match (place, coefficient < 0) {
        (0, false) => "",
        (0, true) => "-",
        (_, false) => " + ",
        (_, true) => " - ",
    }
}

fn is_sum(expression: &Expression) -> bool {
    matches!(expression.operation(), Operation::Sum { .. })
}

fn is_product(expression: &Expression) -> bool {
    matches!(
        expression.operation(),
        Operation::Product | Operation::Quotient | Operation::Remainder
    )
}

impl<W: Write> Printer<'_, W> {
    pub(super) fn top_of_expression<'f>(
        &mut self,
        expression: &'f Expression,
        tasks: &mut Vec<Task<'f>>,
    ) -> fmt::Result {
        let mut pieces = Pieces::default();
        let operands = expression.operands();
        let conditions = expression.conditions().iter().map(Task::Formula);
        let arguments = conditions.chain(operands.iter().map(Task::Expression));
        match expression.operation() {
            Operation::Constant(number) => write!(self.out, "{number}")?,
            Operation::Variable(variable) => write!(self.out, "{}", variable.quoted())?,
            Operation::Sum { .. } => pieces.sum(expression),
            Operation::Product => pieces.product(" * ", operands),
            Operation::Quotient => pieces.product(" / ", operands),
            Operation::Remainder => pieces.product(" % ", operands),
            Operation::Min => pieces.list(["min(", ")"], arguments),
            Operation::Max => pieces.list(["max(", ")"], arguments),
            Operation::Abs => pieces.list(["abs(", ")"], arguments),
            Operation::If => pieces.list(["if(", ")"], arguments),
            Operation::Count => pieces.list(["count(", ")"], arguments),
            Operation::Element => {
                pieces.list(["[", "]"], arguments.clone().skip(1));
                pieces.list(["[", "]"], arguments.take(1));
            }
            Operation::Match { variable, keys } => {
                write!(self.out, "match {}", variable.quoted())?;
                pieces.arms(variable, keys, operands);
            }
        }
        tasks.extend(pieces.0.into_iter().rev());
        Ok(())
    }

    pub(super) fn constraint<'f>(&self, constraint: &'f Constraint, tasks: &mut Vec<Task<'f>>) {
        let mut pieces = Pieces::default();
        let operands = constraint.operands();
        match constraint.relation() {
            Relation::Compare(comparison) => {
                pieces.number(&operands[0], false);
                pieces.0.extend([" ", self.notation.comparison(comparison), " "].map(Task::Text));
                pieces.number(&operands[1], false);
            }
            Relation::NoOverlap => {
                pieces.text("no_overlap(");
                pieces.tasks(constraint, "");
            }
            Relation::Cumulative => {
                pieces.text("cumulative(");
                pieces.number(&operands[0], false);
                pieces.tasks(constraint, ", ");
            }
            Relation::Circuit => {
                pieces.list(["circuit(", ")"], operands.iter().map(Task::Expression))
            }
        }
        tasks.extend(pieces.0.into_iter().rev());
    }
}
