//! The integers that stand for the results of operations.

use tertium_engine::numbers::{Constraint, Sum};
use tertium_formula::{Comparison, Operation};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::{Bounds, Number};
use crate::lowering::Lowering;
use crate::wholes::Definition;

/// A product is a choice among multiples if one factor has at most so many values, and a choice among at most so
/// many options tells the relaxation about each.
const FEW: u64 = 8;

impl Lowering<'_> {
    /// Whether an operand has too many values to go through them for a choice.
    pub(in crate::lowering::numbers) fn has_many_values(&self, number: &Number<'_>) -> bool {
        !number.integers.is_empty() || self.is_too_much(self.combinations(number) - 1, 1.0 / 32.0)
    }

    /// The option whose signal is true. Just one is, and its value is within the bounds.
    pub(super) fn choose(
        &mut self,
        mut options: Vec<(Signal, Sum)>,
        bounds: Bounds,
    ) -> Result<Sum, Stop> {
        options.retain(|option| option.0 != Signal::FALSE);
        match &options[..] {
            [] => return Ok(bounds.0.into()),
            [(_, only)] => return self.name(only.clone(), bounds),
            [(_, one), (is_other, other)] if one.terms.is_empty() && other.terms.is_empty() => {
                return Ok(self.flag(*is_other) * (other.constant - one.constant) + one.constant);
            }
            _ => {}
        }
        self.define(Definition::Choice(options.clone()), bounds, |this, result| {
            this.hint_choice(&result, &options)?;
            let options =
                options.into_iter().map(|(signal, sum)| (this.lit(signal), sum)).collect();
            this.post(Constraint::Choice { result, options })
        })
    }

    fn hint_choice(&mut self, result: &Sum, options: &[(Signal, Sum)]) -> Result<(), Stop> {
        let are_constants = options.iter().all(|option| option.1.terms.is_empty());
        if !are_constants && options.len() as u64 > FEW {
            return Ok(());
        }
        let (mut count, mut mixture) = (Sum::default(), Sum::default());
        for (signal, option) in options {
            let flag = self.flag(*signal);
            for excess in [result.clone() - option.clone(), option.clone() - result.clone()] {
                if !are_constants {
                    let most = self.wholes.problem.bounds(&excess).1;
                    self.hint(Signal::TRUE, excess + (flag.clone() + -1) * most)?;
                }
            }
            (count, mixture) = (count + flag.clone(), mixture + flag * option.constant);
        }
        self.hint_within(Signal::TRUE, count, (1, 1))?;
        if are_constants {
            self.hint_within(Signal::TRUE, mixture - result.clone(), (0, 0))
        } else {
            Ok(())
        }
    }

    /// A sum as one integer, so that it can be scaled and shared at no cost.
    fn name(&mut self, sum: Sum, bounds: Bounds) -> Result<Sum, Stop> {
        if sum.terms.is_empty() || matches!(sum.terms[..], [(1, _)]) && sum.constant == 0 {
            return Ok(sum);
        }
        self.define(Definition::Sum(sum.clone()), bounds, |this, name| {
            this.require_zero(name - sum)
        })
    }

    /// As [`select`](Self::select), but for whether it has a value.
    pub(in crate::lowering::numbers) fn whole_selection<'f>(
        &mut self,
        choices: &[Signal],
        numbers: &[Number<'f>],
        bounds: Bounds,
        is_one_chosen: bool,
    ) -> Result<Number<'f>, Stop> {
        let (mut options, mut is_total) = (Vec::new(), is_one_chosen);
        for (&choice, arm) in choices.iter().zip(numbers).filter(|arm| *arm.0 != Signal::FALSE) {
            is_total &= arm.has_value == Signal::TRUE;
            options.push((self.circuit.and([choice, arm.has_value]), self.whole(arm)?));
        }
        if !is_total {
            options
                .push((!self.circuit.or(options.iter().map(|option| option.0)), bounds.0.into()));
        }
        Ok(Number::of_sum(self.choose(options, bounds)?, bounds))
    }

    pub(in crate::lowering::numbers) fn whole_extreme<'f>(
        &mut self,
        numbers: &[Number<'f>],
        wins: Comparison,
    ) -> Result<Number<'f>, Stop> {
        let sign = if wins == Comparison::AtLeast { 1 } else { -1 };
        let turned: Vec<_> = numbers.iter().map(|number| Number::sum([(sign, number)])).collect();
        let ends = turned.iter().map(|number| number.bounds);
        let bounds =
            ends.fold((i128::MIN, i128::MIN), |(low, high), own| (low.max(own.0), high.max(own.1)));
        let sums = turned.iter().map(|number| self.whole(number)).collect::<Result<_, _>>()?;
        let greatest = Number::of_sum(self.greatest(sums, bounds)?, bounds);
        Ok(Number::sum([(sign, &greatest)]))
    }

    fn greatest(&mut self, sums: Vec<Sum>, bounds: Bounds) -> Result<Sum, Stop> {
        self.define(Definition::Greatest(sums.clone()), bounds, |this, result| {
            let mut options = Vec::new();
            for sum in sums {
                this.require_at_most_zero(sum.clone() - result.clone())?;
                let is_reached = this.at_most_zero(result.clone() - sum.clone())?;
                options.push((this.lit(is_reached), sum));
            }
            this.post(Constraint::Choice { result, options })
        })
    }

    pub(in crate::lowering::numbers) fn whole_abs<'f>(
        &mut self,
        number: &Number<'f>,
        bounds: Bounds,
    ) -> Result<Number<'f>, Stop> {
        let sum = self.whole(number)?;
        Ok(Number::of_sum(self.magnitude(sum, number.bounds, bounds)?, bounds))
    }

    fn magnitude(&mut self, sum: Sum, (low, high): Bounds, bounds: Bounds) -> Result<Sum, Stop> {
        match (low >= 0, high <= 0) {
            (true, _) => self.name(sum, bounds),
            (_, true) => self.name(-sum, bounds),
            _ => self.greatest(vec![sum.clone(), -sum], bounds),
        }
    }

    pub(in crate::lowering::numbers) fn whole_arithmetic<'f>(
        &mut self,
        operation: &Operation,
        [left, right]: [&Number<'f>; 2],
        bounds: Bounds,
    ) -> Result<Number<'f>, Stop> {
        let result = if *operation == Operation::Product {
            self.product_of([left, right], bounds)?
        } else if right.bounds == (0, 0) {
            bounds.0.into()
        } else {
            let [quotient, remainder] = self.division(left, right)?;
            self.confine(
                if *operation == Operation::Quotient { quotient } else { remainder },
                bounds,
            )?
        };
        Ok(Number::of_sum(result, bounds))
    }

    fn product_of(&mut self, mut factors: [&Number<'_>; 2], bounds: Bounds) -> Result<Sum, Stop> {
        factors.sort_by_key(|factor| self.combinations(factor));
        let other = self.whole(factors[1])?;
        if self.combinations(factors[0]) > FEW {
            let factors = [self.whole(factors[0])?, other];
            return self.product(factors, bounds);
        }
        let other = self.name(other, factors[1].bounds)?;
        let cases = self.cases(factors[0])?;
        let multiples =
            cases.iter().map(|&(value, signal)| (signal, (other.clone() * value).merged()));
        self.choose(multiples.collect(), bounds)
    }

    fn product(&mut self, mut factors: [Sum; 2], bounds: Bounds) -> Result<Sum, Stop> {
        factors
            .sort_by(|one, other| (&one.terms, one.constant).cmp(&(&other.terms, other.constant)));
        self.define(Definition::Product(factors.clone()), bounds, |this, result| {
            this.post(Constraint::Product { result, factors })
        })
    }

    /// The quotient and the remainder: `dividend = quotient * divisor + remainder`, where the remainder is smaller
    /// than the divisor and not on the other side of 0 from the dividend.
    fn division(&mut self, left: &Number<'_>, right: &Number<'_>) -> Result<[Sum; 2], Stop> {
        let (dividend, mut divisor) = (self.whole(left)?, self.whole(right)?);
        let (low, high) = right.bounds;
        if (low..=high).contains(&0) {
            let (is_zero, stand_in) =
                (self.is_zero(divisor.clone())?, if high > 0 { 1 } else { -1 });
            let hull = (low.min(stand_in), high.max(stand_in));
            divisor = self.choose(vec![(!is_zero, divisor), (is_zero, stand_in.into())], hull)?;
        }
        let operands = [dividend.clone(), divisor.clone()];
        let definitions = [Definition::Quotient(operands.clone()), Definition::Remainder(operands)];
        if let [Some(&quotient), Some(&remainder)] =
            definitions.each_ref().map(|it| self.wholes.numbers.get(it))
        {
            return Ok([quotient.into(), remainder.into()]);
        }
        let toward_zero = (left.bounds.0.min(0), left.bounds.1.max(0));
        let sizes = (low.max(-high).max(1), high.max(-low).max(1));
        let farthest = toward_zero.1.max(-toward_zero.0) / sizes.0;
        let quotients = match low >= 0 && high > 0 {
            true => (toward_zero.0 / sizes.0, toward_zero.1 / sizes.0),
            false => (-farthest, farthest),
        };
        let remainders = (toward_zero.0.max(1 - sizes.1), toward_zero.1.min(sizes.1 - 1));
        let [is_quotient, is_remainder] = definitions;
        let quotient = self.define(is_quotient, quotients, |_, _| Ok(()))?;
        let remainder = self.define(is_remainder, remainders, |_, _| Ok(()))?;
        let taken = match divisor.terms.is_empty() {
            true => quotient.clone() * divisor.constant,
            false => self.product([quotient.clone(), divisor.clone()], toward_zero)?,
        };
        self.require_zero(taken + remainder.clone() - dividend.clone())?;
        let size = self.magnitude(divisor, if high > 0 { (low, high) } else { (-1, 0) }, sizes)?;
        for sign in [1, -1] {
            self.require_at_most_zero(remainder.clone() * sign - size.clone() + 1)?;
            let sides = [&dividend, &remainder].map(|sum| self.at_most_zero(sum.clone() * sign));
            let [of_dividend, of_remainder] = sides;
            self.circuit.require([!of_dividend?, of_remainder?]);
        }
        Ok([quotient, remainder])
    }
}
