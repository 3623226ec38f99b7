//! Formulas, by operator precedence with explicit stacks.

use super::lexer::Kind;
use super::machine::{Stacks, State};
use super::spelling::tightness;
use super::{ParseError, Parser};
use crate::formula::Connective;
use crate::{CountBound, Formula};

/// Something that waits for the formula to its right.
#[derive(Clone, Copy)]
pub(super) enum Waiting {
    Not,
    /// With its place in the text.
    Bracket(usize),
    /// The innermost call.
    Argument,
    /// With the place of its first operand.
    Binary(Connective, usize),
    /// With the place of its first operand.
    Count(CountBound, usize),
}

impl Stacks {
    fn combine(&mut self, connective: Connective, first: usize, last: Formula) -> Formula {
        self.waiting.pop();
        Formula::compound(connective, self.operands.drain(first..).chain([last]).collect())
    }

    /// Completes all that takes `operand` before the connective `next` can, or all up to a bracket.
    fn reduce(&mut self, mut operand: Formula, next: Option<Connective>) -> Formula {
        loop {
            operand = match self.waiting.last() {
                Some(Waiting::Not) => self.combine(Connective::Not, self.operands.len(), operand),
                Some(&Waiting::Binary(connective, first))
                    if next.is_none_or(|next| goes_first(connective, next)) =>
                {
                    self.combine(connective, first, operand)
                }
                _ => return operand,
            };
        }
    }

    fn shift(&mut self, operand: Formula, next: Connective) {
        let operand: Formula = self.reduce(operand, Some(next));
        let extends_chain: bool = next != Connective::Implies
            && matches!(self.waiting.last(), Some(&Waiting::Binary(connective, _)) if connective == next);
        if !extends_chain {
            self.waiting.push(Waiting::Binary(next, self.operands.len()));
        }
        self.operands.push(operand);
    }
}

fn goes_first(left: Connective, right: Connective) -> bool {
    tightness(left) > tightness(right)
        || left == right && matches!(left, Connective::Xor | Connective::Iff)
}

impl Parser<'_> {
    /// Reads an atom, or what opens before one.
    pub(super) fn operand(&mut self, stacks: &mut Stacks) -> Result<State, ParseError> {
        let start = self.cursor.token.start;
        let opening: Waiting = if self.cursor.token.kind == Kind::Not {
            self.cursor.advance()?;
            Waiting::Not
        } else if self.cursor.token.kind == Kind::Open && !self.is_at_table() {
            self.cursor.open(Kind::Open, "`(`")?;
            Waiting::Bracket(start)
        } else if let Some(bound) = self.count_bound()? {
            if !self.cursor.has_next_item(Kind::Close)? {
                return Ok(State::HasFormula(bound.of(Vec::<Formula>::new())));
            }
            Waiting::Count(bound, stacks.operands.len())
        } else {
            return self.atom(stacks);
        };
        stacks.waiting.push(opening);
        Ok(State::WantsFormula)
    }

    pub(super) fn after_operand(
        &mut self,
        operand: Formula,
        stacks: &mut Stacks,
    ) -> Result<State, ParseError> {
        if let Kind::Binary(connective) = self.cursor.token.kind {
            self.cursor.advance()?;
            stacks.shift(operand, connective);
            return Ok(State::WantsFormula);
        }
        let operand = stacks.reduce(operand, None);
        Ok(match stacks.waiting.last() {
            None => State::FinishedFormula(operand),
            Some(Waiting::Count(..)) if self.cursor.has_next_item(Kind::Close)? => {
                stacks.operands.push(operand);
                State::WantsFormula
            }
            Some(&Waiting::Count(bound, first)) => {
                State::HasFormula(stacks.combine(Connective::Count(bound), first, operand))
            }
            Some(Waiting::Argument) => {
                stacks.waiting.pop();
                stacks.call().conditions.push(operand);
                self.continue_call(stacks)?
            }
            Some(_) => {
                self.cursor.close(Kind::Close, "a connective or `)`")?;
                stacks.waiting.pop();
                State::HasFormula(operand)
            }
        })
    }

    /// Reads the start of a counting constraint, if there is one.
    fn count_bound(&mut self) -> Result<Option<CountBound>, ParseError> {
        let bound: fn(usize) -> CountBound = match self.cursor.source(&self.cursor.token) {
            "at_most" => CountBound::AtMost,
            "at_least" => CountBound::AtLeast,
            "exactly" => CountBound::Exactly,
            _ => return Ok(None),
        };
        if !self.is_at_call() {
            return Ok(None);
        }
        self.cursor.advance()?;
        self.cursor.open(Kind::Open, "`(`")?;
        let Kind::Number(count) = self.cursor.token.kind else {
            return Err(self.cursor.unexpected("a count of 0 or more"));
        };
        self.cursor.advance()?;
        Ok(Some(bound(usize::try_from(count).unwrap_or(usize::MAX))))
    }

    pub(super) fn is_at_call(&self) -> bool {
        self.cursor
            .ahead()
            .next()
            .is_some_and(|token| token.kind == Kind::Open && !token.starts_line)
    }

    /// Tells `(x, y) in` and `(x) in` from a formula in brackets.
    fn is_at_table(&self) -> bool {
        let mut ahead = self.cursor.ahead();
        ahead.next().is_some_and(|token| token.is_name())
            && match ahead.next().map(|token| token.kind) {
                Some(Kind::Comma) => true,
                Some(Kind::Close) => match ahead.next().map(|token| token.kind) {
                    Some(Kind::In | Kind::NotIn) => true,
                    Some(Kind::Not) => ahead.next().is_some_and(|token| token.kind == Kind::In),
                    _ => false,
                },
                _ => false,
            }
    }
}
