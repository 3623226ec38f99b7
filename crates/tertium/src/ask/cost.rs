use tertium_cnf::{Cnf, Lit};
use tertium_formula::{Direction, Expression, Formula};
use tertium_limits::Budget;
use tertium_plfd::Encoder;
use tertium_query::SoftClauses;

use crate::theory::{ClauseFile, Theory};
use crate::{Error, Goal, Model, Sum};

/// A goal, spelled out: the weights of what does not hold, plus or minus a sum and its constant.
#[derive(Default)]
pub(super) struct Cost<'a> {
    soft_clauses: Option<&'a ClauseFile>,
    wishes: Vec<(Formula, u64)>,
    sum: Option<(Direction, Expression, i64)>,
}

impl<'a> Cost<'a> {
    pub(super) fn of(goal: Goal, theory: &'a Theory) -> Result<Self, Error> {
        let of_sum = |direction: Direction, sum: Sum| -> Result<Self, Error> {
            let (terms, constant) = sum.into_parts()?;
            theory.variables.vocabulary().check_expression(&terms)?;
            Ok(Self { sum: Some((direction, terms, constant)), ..Self::default() })
        };
        match goal {
            Goal::Minimize(sum) => of_sum(Direction::Minimize, sum),
            Goal::Maximize(sum) => of_sum(Direction::Maximize, sum),
            Goal::Stated => Ok(Self {
                soft_clauses: theory.file(),
                wishes: theory
                    .preferences
                    .iter()
                    .map(|wish| (wish.formula.clone(), wish.weight))
                    .collect(),
                sum: theory.aims.first().map(|aim| (aim.direction, aim.expression.clone(), 0)),
            }),
            Goal::Nearest(state) => {
                let mut wishes: Vec<(Formula, u64)> = Vec::new();
                for (variable, &index) in
                    state.variables().vocabulary().variables().iter().zip(state.indices())
                {
                    theory.variables.vocabulary().check_variable(variable)?;
                    wishes.push((variable.is_index(index)?, 1));
                }
                Ok(Self { wishes, ..Self::default() })
            }
        }
    }

    /// Soft clauses, and the number that the cost exceeds their weight by.
    pub(super) fn encode(
        &self,
        encoder: &mut Encoder,
        cnf: &mut Cnf,
        budget: &Budget,
    ) -> Result<(SoftClauses, i128), Error> {
        let mut soft = SoftClauses::new();
        for (clause, weight) in self.soft_clauses.into_iter().flat_map(ClauseFile::soft_clauses) {
            soft.add(clause, weight)?;
        }
        for (wish, weight) in &self.wishes {
            soft.add(&[encoder.literal(wish, cnf, budget)?], *weight)?;
        }
        let Some((direction, terms, constant)) = &self.sum else { return Ok((soft, 0)) };
        let weighted =
            encoder.weighted_literals(terms, cnf, budget)?.expect("clauses are the only form");
        // The sum when no literal is true, or when all are: its least and its greatest value.
        let mut best_end: i128 = weighted.constant + i128::from(*constant);
        for &(weight, lit) in &weighted.terms {
            let wanted: Lit = lit ^ (*direction == Direction::Minimize);
            soft.add(&[wanted], weight)?;
            if *direction == Direction::Maximize {
                best_end += i128::from(weight);
            }
        }
        Ok((soft, signed(*direction, best_end)))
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
            let value =
                terms.evaluate_with(|variable| model.indices()[variable.index()]).unwrap_or(0);
            cost += signed(*direction, i128::from(value) + i128::from(*constant));
        }
        cost
    }
}

fn signed(direction: Direction, value: i128) -> i128 {
    if direction == Direction::Minimize { value } else { -value }
}
