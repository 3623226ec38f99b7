//! Number expressions as totals.

use tertium_formula::{Comparison, Expression, Operation, Variable};

use super::{Builder, Edge, Node, Total};
use crate::effort::Failure;

/// A product is taken case by case over a factor with up to so many values.
const MOST_FACTORS: u64 = 64;

type Bounds = (i128, i128);

fn bounds_of(expression: &Expression) -> Bounds {
    (expression.bounds().0.into(), expression.bounds().1.into())
}

impl Builder<'_, '_> {
    /// The index of a variable's value.
    pub(super) fn index(&self, owner: usize) -> Total {
        let adds = |choice: usize| {
            self.network.choices[choice].offsets.iter().map(|&add| add.into()).collect()
        };
        let terms = self.network.choices_of(owner).map(|choice| (choice, adds(choice)));
        Total::new(self.network.bases[owner].into(), terms)
    }

    pub(super) fn value(&self, variable: &Variable) -> Total {
        let owner = self.rules.place_of(variable);
        let number = |index: u64| variable.domain().number(index).unwrap_or(0).into();
        if variable.domain().as_list().is_none() {
            return self.index(owner).shifted(number(0));
        }
        Total::new(
            0,
            [(
                self.network.choices_of(owner).start,
                self.rules.allowed[owner].iter().map(number).collect(),
            )],
        )
    }

    pub(super) fn number(
        &mut self,
        expression: &Expression,
        truths: &[Edge],
        numbers: &[Total],
    ) -> Result<Total, Failure> {
        if !expression.is_total() {
            return Err(Failure::Unsuited);
        }
        let choices = match expression.operation() {
            Operation::Constant(number) => return Ok(Total::constant(*number)),
            Operation::Variable(variable) => return Ok(self.value(variable)),
            Operation::Count => return self.count(truths),
            Operation::Sum { coefficients, constant } => {
                let mut terms = coefficients.iter().zip(numbers);
                return terms.try_fold(Total::constant(*constant), |sum, (&factor, own)| {
                    sum.plus(factor.into(), own)
                });
            }
            Operation::Product => return self.product(expression, numbers),
            Operation::Quotient => return Ok(self.divide(&expression.operands()[0], numbers)?.0),
            Operation::Remainder => return Ok(self.divide(&expression.operands()[0], numbers)?.1),
            Operation::Abs => {
                let is_negative = self.compare(&numbers[0], Comparison::Less, &Total::default())?;
                let sides = [Total::default().plus(-1, &numbers[0])?, numbers[0].clone()];
                return self.select(&[is_negative, !is_negative], &sides, bounds_of(expression));
            }
            Operation::Element => {
                let places = self.equals_each(&numbers[0], 0..=numbers.len() as i128 - 2)?;
                return self.select(&places, &numbers[1..], bounds_of(expression));
            }
            Operation::Min => self.first_extremes(numbers, Comparison::AtMost)?,
            Operation::Max => self.first_extremes(numbers, Comparison::AtLeast)?,
            Operation::If => vec![truths[0], !truths[0]],
            Operation::Match { variable, keys } => {
                let mut arms = keys
                    .iter()
                    .map(|&key| self.is(variable, key))
                    .collect::<Result<Vec<_>, _>>()?;
                let others = keys
                    .iter()
                    .copied()
                    .collect::<tertium_formula::ValueSet>()
                    .complement(variable.domain());
                arms.push(self.is_in(self.rules.place_of(variable), &others)?);
                arms
            }
        };
        self.select(&choices, numbers, bounds_of(expression))
    }

    /// A variable for the caller to define. It can be anything within the bounds, and perhaps more.
    fn fresh(&mut self, (low, high): Bounds) -> Total {
        let owner = self.declare(&(0..=(high - low) as u64).into(), false);
        self.index(owner).shifted(low)
    }

    /// 1 where it holds, and else 0.
    fn indicator(&mut self, edge: Edge) -> Result<Total, Failure> {
        match &self.network.nodes[edge.node] {
            _ if edge.node == 0 => Ok(Total::constant(!edge.is_negated)),
            Node::Bound(bound) if let [(choice, adds)] = &bound.terms[..] => {
                let holds = |add: i128| add == bound.limit || !bound.is_exact && add < bound.limit;
                let ones = adds.iter().map(|&add| (holds(add) ^ edge.is_negated).into());
                Ok(Total::new(0, [(*choice, ones.collect())]))
            }
            _ => {
                let one = self.fresh((0, 1));
                let is_zero = self.bound(one.clone(), false)?;
                let definition = self.iff(edge, !is_zero);
                self.require(definition);
                Ok(one)
            }
        }
    }

    pub(super) fn count(&mut self, truths: &[Edge]) -> Result<Total, Failure> {
        truths.iter().try_fold(Total::default(), |sum, &edge| sum.plus(1, &self.indicator(edge)?))
    }

    /// The number whose choice holds. In each state exactly one does.
    fn select(
        &mut self,
        choices: &[Edge],
        numbers: &[Total],
        bounds: Bounds,
    ) -> Result<Total, Failure> {
        if let Some(constants) = numbers.iter().map(Total::as_constant).collect::<Option<Vec<_>>>()
        {
            let last = constants[constants.len() - 1];
            let mut others = choices.iter().zip(constants).filter(|&(_, own)| own != last);
            return others.try_fold(Total::constant(last), |sum, (&edge, own)| {
                sum.plus(own - last, &self.indicator(edge)?)
            });
        }
        let result = self.fresh(bounds);
        for (&choice, number) in choices.iter().zip(numbers) {
            let is_it = self.compare(&result, Comparison::Equal, number)?;
            let definition = self.or([!choice, is_it]);
            self.require(definition);
        }
        Ok(result)
    }

    fn equals_each(
        &mut self,
        number: &Total,
        values: std::ops::RangeInclusive<i128>,
    ) -> Result<Vec<Edge>, Failure> {
        values
            .map(|value| self.compare(number, Comparison::Equal, &Total::constant(value)))
            .collect()
    }

    /// For each number, whether it is the first that compares so to all.
    fn first_extremes(
        &mut self,
        numbers: &[Total],
        comparison: Comparison,
    ) -> Result<Vec<Edge>, Failure> {
        let mut winners = Vec::new();
        for (place, own) in numbers.iter().enumerate() {
            let mut duels = Vec::new();
            for earlier in &numbers[..place] {
                duels.push(!self.compare(earlier, comparison, own)?);
            }
            for later in &numbers[place + 1..] {
                duels.push(self.compare(own, comparison, later)?);
            }
            winners.push(self.and(duels));
        }
        Ok(winners)
    }

    fn product(&mut self, expression: &Expression, numbers: &[Total]) -> Result<Total, Failure> {
        let spans = [0, 1]
            .map(|side| expression.operands()[side].bounds())
            .map(|(low, high)| high.abs_diff(low));
        let narrow = usize::from(spans[1] < spans[0]);
        if spans[narrow] >= MOST_FACTORS {
            return Err(Failure::Unsuited);
        }
        let (low, high) = bounds_of(&expression.operands()[narrow]);
        let factors = self.equals_each(&numbers[narrow], low..=high)?;
        let multiples =
            (low..=high).map(|factor| Total::default().plus(factor, &numbers[1 - narrow]));
        self.select(&factors, &multiples.collect::<Result<Vec<_>, _>>()?, bounds_of(expression))
    }

    /// The quotient and the remainder, if the divisor is a constant.
    fn divide(
        &mut self,
        dividend: &Expression,
        numbers: &[Total],
    ) -> Result<(Total, Total), Failure> {
        let divisor = numbers[1].as_constant().filter(|&own| own != 0).ok_or(Failure::Unsuited)?;
        let (low, high) = bounds_of(dividend);
        let ends = [low / divisor, high / divisor];
        let quotient = self.fresh((ends[0].min(ends[1]), ends[0].max(ends[1])));
        let remainder = numbers[0].clone().plus(-divisor, &quotient)?;
        let is_negative = self.compare(&numbers[0], Comparison::Less, &Total::default())?;
        for (applies, least, most) in
            [(is_negative, 1 - divisor.abs(), 0), (!is_negative, 0, divisor.abs() - 1)]
        {
            for (comparison, end) in [(Comparison::AtLeast, least), (Comparison::AtMost, most)] {
                let fits = self.compare(&remainder, comparison, &Total::constant(end))?;
                let definition = self.or([!applies, fits]);
                self.require(definition);
            }
        }
        Ok((quotient, remainder))
    }
}
