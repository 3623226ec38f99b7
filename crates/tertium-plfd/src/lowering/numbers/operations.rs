//! The gates of each operation.

use std::collections::VecDeque;

use tertium_formula::{Comparison, Expression, Operation, ValueSet, Variable};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Number;
use super::cases::Ways;
use crate::lowering::Lowering;
use crate::lowering::linear::Addend;

type Bounds = (i128, i128);

impl Lowering<'_> {
    pub(super) fn operation<'f>(
        &mut self,
        expression: &'f Expression,
        truths: &[Signal],
        numbers: &[Number<'f>],
    ) -> Result<Number<'f>, Stop> {
        let bounds = (expression.bounds().0.into(), expression.bounds().1.into());
        let mut has_value = self.circuit.and(numbers.iter().map(|number| number.has_value));
        let number = match expression.operation() {
            _ if expression.has_no_value() => {
                return Ok(Number { has_value: Signal::FALSE, ..Number::constant(0) });
            }
            Operation::If => return self.select(&[truths[0], !truths[0]], numbers, bounds),
            Operation::Element => return self.element(&numbers[0], &numbers[1..], bounds),
            Operation::Match { variable, keys } => {
                let choices = self.arms(variable, keys)?;
                return self.select(&choices, numbers, bounds);
            }
            Operation::Constant(number) => Number::constant((*number).into()),
            Operation::Variable(variable) => {
                self.structure.classes.distinguish_all(variable);
                Number::of(Addend::Variable(variable), 0, bounds)
            }
            Operation::Sum { coefficients, constant } => {
                let operands = expression.operands().iter().zip(numbers);
                let parts = operands.map(|(operand, number)| self.summand(operand, number));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                let terms = coefficients.iter().map(|&factor| factor.into()).zip(&parts);
                Number::sum(terms.chain([((*constant).into(), &Number::constant(1))]))
            }
            Operation::Count => {
                let ones: Vec<_> = truths.iter().copied().map(Number::of_signal).collect();
                Number::sum(ones.iter().map(|one| (1, one)))
            }
            Operation::Abs => self.abs(&numbers[0])?,
            Operation::Min => self.extreme(numbers, Comparison::AtMost)?,
            Operation::Max => self.extreme(numbers, Comparison::AtLeast)?,
            operation @ (Operation::Product | Operation::Quotient | Operation::Remainder) => {
                if *operation != Operation::Product {
                    let zero = Number::constant(0);
                    let divides = self.compare(&numbers[1], Comparison::NotEqual, &zero)?;
                    has_value = self.circuit.and([has_value, divides]);
                }
                self.arithmetic(operation, numbers, bounds)?
            }
        };
        Ok(Number { has_value, ..number })
    }

    /// The same number as one term whose coefficient is 1.
    fn compact<'f>(&mut self, number: &Number<'f>) -> Result<Number<'f>, Stop> {
        self.select(&[Signal::TRUE], std::slice::from_ref(number), number.bounds)
    }

    /// A sum within a sum is not multiplied out, since it may be shared.
    fn summand<'f>(
        &mut self,
        operand: &Expression,
        number: &Number<'f>,
    ) -> Result<Number<'f>, Stop> {
        match operand.operation() {
            Operation::Sum { .. } => self.compact(number),
            _ => Ok(number.clone()),
        }
    }

    fn arms(&mut self, variable: &Variable, keys: &[u64]) -> Result<Vec<Signal>, Stop> {
        self.structure.classes.distinguish_all(variable);
        let mut choices =
            keys.iter().map(|&key| self.is(variable, key)).collect::<Result<Vec<_>, _>>()?;
        let others = keys.iter().copied().collect::<ValueSet>().complement(variable.domain());
        choices.push(self.is_in(variable, &others)?);
        Ok(choices)
    }

    pub(super) fn element<'f>(
        &mut self,
        index: &Number<'f>,
        items: &[Number<'f>],
        bounds: Bounds,
    ) -> Result<Number<'f>, Stop> {
        let places = self.places(index, items.len())?;
        let is_inside = if index.bounds.0 >= 0 && index.bounds.1 < items.len() as i128 {
            Signal::TRUE
        } else {
            self.circuit.or(places.iter().copied())
        };
        let item = self.select_if_any(&places, items, bounds, is_inside == Signal::TRUE)?;
        Ok(Number {
            has_value: self.circuit.and([index.has_value, is_inside, item.has_value]),
            ..item
        })
    }

    /// The number whose choice is true. Just one is, and its value is within the bounds.
    pub(super) fn select<'f>(
        &mut self,
        choices: &[Signal],
        numbers: &[Number<'f>],
        bounds: Bounds,
    ) -> Result<Number<'f>, Stop> {
        self.select_if_any(choices, numbers, bounds, true)
    }

    fn select_if_any<'f>(
        &mut self,
        choices: &[Signal],
        numbers: &[Number<'f>],
        bounds: Bounds,
        is_one_chosen: bool,
    ) -> Result<Number<'f>, Stop> {
        let arms =
            || choices.iter().copied().zip(numbers).filter(|&(choice, _)| choice != Signal::FALSE);
        let lacks: Vec<_> =
            arms().map(|(choice, arm)| self.circuit.and([choice, !arm.has_value])).collect();
        let extra_cases =
            arms().map(|(_, arm)| self.combinations(arm) - 1).fold(0, u64::saturating_add);
        let has_few_cases = extra_cases < self.options.sizes.cases;
        let is_large = !has_few_cases || arms().any(|(_, arm)| self.has_many_values(arm));
        let number = if self.options.keeps_whole && is_large {
            self.whole_selection(choices, numbers, bounds, is_one_chosen)?
        } else if has_few_cases {
            let mut ways = Ways::new();
            for (choice, arm) in arms() {
                for &(value, has_it) in self.cases(arm)?.iter() {
                    ways.entry(value).or_default().push(self.circuit.and([choice, has_it]));
                }
            }
            Number::of_cases(&self.gather(ways), bounds)
        } else {
            let mut columns = Vec::new();
            for (choice, arm) in arms() {
                let digits = self.binary(arm, bounds)?;
                columns.resize(digits.len(), Vec::new());
                for (column, digit) in columns.iter_mut().zip(digits) {
                    column.push(self.circuit.and([choice, digit]));
                }
            }
            Number::of_digits(
                columns.into_iter().map(|column| self.circuit.or(column)).collect(),
                bounds,
            )
        };
        Ok(Number { has_value: !self.circuit.or(lacks), ..number })
    }

    /// The least or the greatest, by rounds in which neighbours meet.
    fn extreme<'f>(
        &mut self,
        numbers: &[Number<'f>],
        wins: Comparison,
    ) -> Result<Number<'f>, Stop> {
        if let [only] = numbers {
            return self.compact(only);
        } else if numbers.iter().any(|number| self.has_many_values(number)) {
            return self.whole_extreme(numbers, wins);
        }
        let better = |one: i128, other: i128| if wins.holds(one, other) { one } else { other };
        let mut left: VecDeque<_> = numbers.iter().cloned().collect();
        loop {
            let one = left.pop_front().expect("there is an operand");
            let Some(other) = left.pop_front() else { return Ok(one) };
            let bounds =
                (better(one.bounds.0, other.bounds.0), better(one.bounds.1, other.bounds.1));
            let takes_one = self.compare(&one, wins, &other)?;
            left.push_back(self.select(&[takes_one, !takes_one], &[one, other], bounds)?);
        }
    }

    fn abs<'f>(&mut self, number: &Number<'f>) -> Result<Number<'f>, Stop> {
        let (low, high) = number.bounds;
        let bounds = (low.max(-high).max(0), high.max(-low));
        if self.has_many_values(number) {
            return self.whole_abs(number, bounds);
        }
        let is_negative = self.is_negative(number)?;
        self.negate_if(is_negative, number, bounds)
    }

    fn is_negative(&mut self, number: &Number<'_>) -> Result<Signal, Stop> {
        self.compare(number, Comparison::Less, &Number::constant(0))
    }

    fn negate_if<'f>(
        &mut self,
        flip: Signal,
        number: &Number<'f>,
        bounds: Bounds,
    ) -> Result<Number<'f>, Stop> {
        self.select(&[flip, !flip], &[Number::sum([(-1, number)]), number.clone()], bounds)
    }

    fn arithmetic<'f>(
        &mut self,
        operation: &Operation,
        numbers: &[Number<'f>],
        bounds: Bounds,
    ) -> Result<Number<'f>, Stop> {
        let [left, right] = [&numbers[0], &numbers[1]];
        if self.has_few_combinations(numbers) {
            let value = |left: i128, right: i128| {
                let operands = [left, right].map(|operand| operand.try_into().ok());
                operation.apply(&[], &operands, |_| 0).map(i128::from)
            };
            let (left, right) = (self.cases(left)?, self.cases(right)?);
            return Ok(Number::of_cases(&self.combine(&left, &right, value)?, bounds));
        } else if self.options.keeps_whole {
            return self.whole_arithmetic(operation, [left, right], bounds);
        } else if *operation == Operation::Product {
            return self.multiply([left, right], bounds);
        }
        let magnitudes = [self.abs(left)?, self.abs(right)?];
        let [quotient, remainder] = self.divide(magnitudes.each_ref())?;
        let signs = [self.is_negative(left)?, self.is_negative(right)?];
        if *operation == Operation::Remainder {
            return self.negate_if(signs[0], &remainder, bounds);
        }
        let differ = self.circuit.xor(signs[0], signs[1]);
        self.negate_if(differ, &quotient, bounds)
    }
}
