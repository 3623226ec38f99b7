use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_engine::numbers;
use tertium_formula::{Aim, Comparison, Direction, Expression, Formula};
use tertium_limits::Budget;
use tertium_plfd::Encoder;
use tertium_query::SoftClauses;

use super::goal::Rank;
use crate::theory::{ClauseFile, Theory};
use crate::{Error, FormulaError, Goal, Model, Sum, count_of};

/// One objective of a goal: the weights of what does not hold, plus or minus a sum and its constant.
#[derive(Default)]
pub(super) struct Cost<'a> {
    soft_clauses: Option<&'a ClauseFile>,
    wishes: Vec<(Formula, u64)>,
    sum: Option<(Direction, Expression, i64)>,
}

impl<'a> Cost<'a> {
    /// One or more, the most important first.
    pub(super) fn all_of(goal: Goal, theory: &'a Theory) -> Result<Vec<Self>, Error> {
        let mut costs = Vec::new();
        for Rank { goal, weighs_preferences } in goal.into_ranks() {
            let first = costs.len();
            match goal {
                Goal::Minimize(sum) => costs.push(Self::of_sum(Direction::Minimize, sum, theory)?),
                Goal::Maximize(sum) => costs.push(Self::of_sum(Direction::Maximize, sum, theory)?),
                Goal::Nearest(state) => costs.push(Self::of_distance(&state, theory)?),
                Goal::Stated if theory.aims.is_empty() => costs.push(Self::default()),
                Goal::Stated => costs.extend(theory.aims.iter().map(Self::of_aim)),
                Goal::Ranked(_) => unreachable!("a ranking is flat"),
            }
            if weighs_preferences {
                let wishes =
                    theory.preferences.iter().map(|wish| (wish.formula.clone(), wish.weight));
                costs[first].wishes.extend(wishes);
                costs[first].soft_clauses = theory.file();
            }
        }
        costs.iter().rev().skip(1).try_for_each(|cost| cost.as_number().map(drop))?;
        Ok(costs)
    }

    fn of_sum(direction: Direction, sum: Sum, theory: &Theory) -> Result<Self, Error> {
        let (terms, constant) = sum.into_parts()?;
        theory.variables.vocabulary().check_expression(&terms)?;
        Ok(Self { sum: Some((direction, terms, constant)), ..Self::default() })
    }

    fn of_aim(aim: &Aim) -> Self {
        Self { sum: Some((aim.direction, aim.expression.clone(), 0)), ..Self::default() }
    }

    fn of_distance(state: &Model, theory: &Theory) -> Result<Self, Error> {
        let mut wishes = Vec::new();
        for (variable, &index) in
            state.variables().vocabulary().variables().iter().zip(state.indices())
        {
            theory.variables.vocabulary().check_variable(variable)?;
            wishes.push((variable.is_index(index)?, 1));
        }
        Ok(Self { wishes, ..Self::default() })
    }

    /// The formula that the sum has a value, unless it always has.
    pub(super) fn has_value(&self) -> Option<Formula> {
        let (_, terms, _) = self.sum.as_ref()?;
        (!terms.is_total()).then(|| terms.has_value())
    }

    /// A number that orders the models as the cost does, and which end of it is best.
    fn as_number(&self) -> Result<(Direction, Expression), Error> {
        let (direction, terms, _) = self.sum.clone().unwrap_or((Direction::Minimize, 0.into(), 0));
        let clauses = self.soft_clauses.into_iter().flat_map(|file| {
            file.soft_clauses().map(|(clause, weight)| (file.clause_formula(clause), weight))
        });
        let mut total = Sum::of(terms);
        for (wish, weight) in self.wishes.iter().cloned().chain(clauses) {
            let factor =
                signed(direction, weight.into()).try_into().map_err(|_| FormulaError::Overflow)?;
            total += count_of([!wish]) * factor;
        }
        let number = total.expression();
        number.check()?;
        Ok((direction, number))
    }

    /// The formula that the cost is at most that of `model`.
    pub(super) fn is_no_worse_than(&self, model: &Model) -> Result<Formula, Error> {
        let (direction, number) = self.as_number()?;
        let value = number.evaluate_with(|variable| model.indices()[variable.index()]);
        let value = value.expect("a best model gives each objective a value");
        let comparison =
            if direction == Direction::Minimize { Comparison::AtMost } else { Comparison::AtLeast };
        Ok(number.compare(comparison, value.into()))
    }

    pub(super) fn has_sum(&self) -> bool {
        self.sum.is_some()
    }

    /// Soft clauses, and the number that the cost exceeds their weight by. There are none if the sum is better
    /// kept whole.
    pub(super) fn encode(
        &self,
        encoder: &mut Encoder,
        cnf: &mut Cnf,
        budget: &Budget,
    ) -> Result<Option<(SoftClauses, i128)>, Error> {
        let mut soft = SoftClauses::new();
        for (clause, weight) in self.soft_clauses.into_iter().flat_map(ClauseFile::soft_clauses) {
            soft.add(clause, weight)?;
        }
        for (wish, weight) in &self.wishes {
            soft.add(&[encoder.literal(wish, cnf, budget)?], *weight)?;
        }
        let Some((direction, terms, constant)) = &self.sum else { return Ok(Some((soft, 0))) };
        let Some(weighted) = encoder.weighted_literals(terms, cnf, budget)? else {
            return Ok(None);
        };
        // The sum when no literal is true, or when all are: its least and its greatest value.
        let mut best_end: i128 = weighted.constant + i128::from(*constant);
        for &(weight, lit) in &weighted.terms {
            let wanted: Lit = lit ^ (*direction == Direction::Minimize);
            soft.add(&[wanted], weight)?;
            if *direction == Direction::Maximize {
                best_end += i128::from(weight);
            }
        }
        Ok(Some((soft, signed(*direction, best_end))))
    }

    /// The cost as a sum over the encoder's problem.
    pub(super) fn encode_whole(
        &self,
        encoder: &mut Encoder,
        cnf: &mut Cnf,
        budget: &Budget,
    ) -> Result<numbers::Sum, Error> {
        let mut penalties = Vec::new();
        for (clause, weight) in self.soft_clauses.into_iter().flat_map(ClauseFile::soft_clauses) {
            let is_broken = cnf.new_var().positive();
            cnf.add_clause(&[clause, &[is_broken]].concat());
            clause.iter().for_each(|&lit| cnf.add_clause(&[!lit, !is_broken]));
            penalties.push((weight, is_broken));
        }
        for (wish, weight) in &self.wishes {
            penalties.push((*weight, !encoder.literal(wish, cnf, budget)?));
        }
        let (direction, terms, constant) =
            self.sum.clone().unwrap_or((Direction::Minimize, 0.into(), 0));
        let [sum, penalty] = encoder.whole_sums(&terms, &penalties, cnf, budget)?;
        Ok((sum + i128::from(constant)) * signed(direction, 1) + penalty)
    }

    pub(super) fn evaluate(&self, model: &Model) -> i128 {
        let mut cost: i128 = 0;
        if let Some(file) = self.soft_clauses {
            let holds = |lit: &Lit| (model.indices()[lit.var().index()] == 1) == lit.is_positive();
            let broken = file.soft_clauses().filter(|(clause, _)| !clause.iter().any(holds));
            cost += broken.map(|(_, weight)| i128::from(weight)).sum::<i128>();
        }
        let broken = self.wishes.iter().filter(|(wish, _)| !model.evaluate(wish));
        cost += broken.map(|(_, weight)| i128::from(*weight)).sum::<i128>();
        if let Some((direction, terms, constant)) = &self.sum {
            let value = terms.evaluate_with(|variable| model.indices()[variable.index()]);
            let value = value.expect("a model is checked against `has_value`");
            cost += signed(*direction, i128::from(value) + i128::from(*constant));
        }
        cost
    }
}

fn signed(direction: Direction, value: i128) -> i128 {
    if direction == Direction::Minimize { value } else { -value }
}
