//! Formulas and numbers nest in each other. What is open is kept on explicit stacks.

use super::arithmetic::{OpenSum, Role};
use super::calls::Call;
use super::connectives::Waiting;
use super::terms::Product;
use super::{ParseError, ParseErrorKind, Parser};
use crate::{Expression, Formula};

/// A level takes a byte to write and hundreds to solve, so a small file could fill the memory.
const DEEPEST_FORMULA: usize = 1 << 21;
const DEEPEST_NUMBER: usize = 1 << 18;

pub(super) enum State {
    WantsFormula,
    HasFormula(Formula),
    WantsFactor,
    HasFactor(Product),
    FinishedFormula(Formula),
    FinishedNumber(Expression),
}

#[derive(Default)]
pub(super) struct Stacks {
    pub(super) waiting: Vec<Waiting>,
    pub(super) operands: Vec<Formula>,
    pub(super) sums: Vec<OpenSum>,
    pub(super) calls: Vec<Call>,
}

impl Parser<'_> {
    pub(super) fn formula(&mut self) -> Result<Formula, ParseError> {
        match self.run(State::WantsFormula)? {
            State::FinishedFormula(formula) => Ok(formula),
            _ => unreachable!("what is opened first is finished last"),
        }
    }

    pub(super) fn number(&mut self) -> Result<Expression, ParseError> {
        self.stacks.open_sum(Role::Whole, self.cursor.token.start);
        match self.run(State::WantsFactor)? {
            State::FinishedNumber(number) => Ok(number),
            _ => unreachable!("what is opened first is finished last"),
        }
    }

    fn run(&mut self, mut state: State) -> Result<State, ParseError> {
        let mut stacks = std::mem::take(&mut self.stacks);
        loop {
            if stacks.waiting.len() > DEEPEST_FORMULA {
                return Err(self.too_deep("formula", DEEPEST_FORMULA, "<->"));
            } else if stacks.sums.len() > DEEPEST_NUMBER {
                return Err(self.too_deep("number", DEEPEST_NUMBER, "="));
            }
            state = match state {
                State::WantsFormula => self.operand(&mut stacks)?,
                State::HasFormula(formula) => self.after_operand(formula, &mut stacks)?,
                State::WantsFactor => self.factor(&mut stacks)?,
                State::HasFactor(factor) => self.after_factor(factor, &mut stacks)?,
                State::FinishedFormula(_) | State::FinishedNumber(_) => {
                    self.stacks = stacks;
                    return Ok(state);
                }
            };
        }
    }

    #[cold]
    fn too_deep(&self, what: &str, limit: usize, sign: &str) -> ParseError {
        let cause = format!("the {what} is nested more than {limit} deep");
        self.cursor
            .error(self.cursor.token.span(), ParseErrorKind::TooDeep, cause)
            .with_hint(format!("give parts of it names, as in `part {sign} ..`"))
    }
}
