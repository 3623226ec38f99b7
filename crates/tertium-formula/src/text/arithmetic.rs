//! Sums, products and comparisons.

use std::mem::take;

use super::connectives::Waiting;
use super::lexer::Kind;
use super::machine::{Stacks, State};
use super::terms::{Product, Terms};
use super::{ParseError, Parser};
use crate::{Comparison, Expression};

/// What a sum is read for.
pub(super) enum Role {
    Whole,
    /// A side of a comparison, or the start of one in brackets that seemed to open a formula.
    Left,
    Right(Terms, Comparison),
    Bracket,
    Argument,
}

pub(super) struct OpenSum {
    role: Role,
    start: usize,
    total: Terms,
    /// Where the current term starts, and whether it is subtracted.
    term: (usize, bool),
    /// The factors of the term so far, and the sign after them.
    product: Option<(Product, Kind)>,
    /// Whether the next factor has a minus.
    is_negated: bool,
}

impl Stacks {
    pub(super) fn open_sum(&mut self, role: Role, start: usize) {
        let (total, term) = (Terms::default(), (start, false));
        self.sums.push(OpenSum { role, start, total, term, product: None, is_negated: false });
    }

    fn sum(&mut self) -> &mut OpenSum {
        self.sums.last_mut().expect("a factor is read for a sum")
    }
}

impl Parser<'_> {
    /// Reads a factor, or what opens one.
    pub(super) fn factor(&mut self, stacks: &mut Stacks) -> Result<State, ParseError> {
        match self.cursor.token.kind {
            Kind::Number(number) => {
                self.cursor.advance().map(|_| State::HasFactor(Product::Plain(number.into(), None)))
            }
            Kind::Minus => {
                stacks.sum().is_negated ^= true;
                self.cursor.advance().map(|_| State::WantsFactor)
            }
            Kind::Open => {
                self.cursor.open(Kind::Open, "`(`")?;
                stacks.open_sum(Role::Bracket, self.cursor.token.start);
                Ok(State::WantsFactor)
            }
            _ if let Some(function) = self.function().filter(|own| own.is_number()) => {
                self.open_call(function, stacks)
            }
            Kind::Word | Kind::Quoted => {
                Ok(State::HasFactor(Product::Plain(1, Some(self.variable_that_is_no_call()?))))
            }
            _ => Err(self.cursor.unexpected("a number or a variable")),
        }
    }

    pub(super) fn after_factor(
        &mut self,
        factor: Product,
        stacks: &mut Stacks,
    ) -> Result<State, ParseError> {
        let sum = stacks.sum();
        let (start, is_subtracted) = sum.term;
        let factor = factor.negated_if(take(&mut sum.is_negated));
        let term = factor.and_then(|factor| match sum.product.take() {
            None => Ok(factor),
            Some((left, Kind::Times)) => left.times(factor),
            Some((left, Kind::Slash)) => left.joined(factor, Expression::quotient),
            Some((left, _)) => left.joined(factor, Expression::remainder),
        });
        let term = self.built(start, term)?;
        let next = self.cursor.sequel();
        if matches!(next, Kind::Times | Kind::Slash | Kind::Percent) {
            sum.product = Some((term, next));
            return self.cursor.advance().map(|_| State::WantsFactor);
        }
        sum.total.add(self.built(start, term.negated_if(is_subtracted))?);
        if !matches!(next, Kind::Plus | Kind::Minus) {
            return self.close_sum(stacks);
        }
        self.cursor.advance()?;
        sum.term = (self.cursor.token.start, next == Kind::Minus);
        Ok(State::WantsFactor)
    }

    fn close_sum(&mut self, stacks: &mut Stacks) -> Result<State, ParseError> {
        let OpenSum { role, start, total, .. } = stacks.sums.pop().expect("a sum is open");
        match role {
            Role::Whole => self.built(start, total.into_expression()).map(State::FinishedNumber),
            Role::Left => self.after_left_side(total, start, stacks),
            Role::Right(left, comparison) => {
                self.built(start, left.compare(comparison, total)).map(State::HasFormula)
            }
            Role::Bracket => {
                self.cursor.close(Kind::Close, "an operator or `)`")?;
                self.built(start, total.bracketed()).map(|own| State::HasFactor(own.into()))
            }
            Role::Argument => {
                let number = self.built(start, total.into_expression())?;
                stacks.call().numbers.push(number);
                self.continue_call(stacks)
            }
        }
    }

    fn after_left_side(
        &mut self,
        left: Terms,
        start: usize,
        stacks: &mut Stacks,
    ) -> Result<State, ParseError> {
        match (self.cursor.token.kind, stacks.waiting.last()) {
            (Kind::Compare(comparison), _) => {
                self.cursor.advance()?;
                stacks.open_sum(Role::Right(left, comparison), start);
                stacks.sum().term.0 = self.cursor.token.start;
                Ok(State::WantsFactor)
            }
            (Kind::Close, Some(&Waiting::Bracket(start))) => {
                self.cursor.close(Kind::Close, "`)`")?;
                stacks.waiting.pop();
                stacks.open_sum(Role::Left, start);
                self.built(start, left.bracketed()).map(|own| State::HasFactor(own.into()))
            }
            _ => Err(self
                .cursor
                .unexpected("one of `=`, `!=`, `<`, `<=`, `>` and `>=` after the sum")),
        }
    }

    /// Tells `(p) + 1` from `(p) & q`, once `p` is read.
    pub(super) fn is_in_brackets_of_number(&self, stacks: &Stacks) -> bool {
        let mut waiting = stacks.waiting.iter().rev();
        let tokens = std::iter::once(self.cursor.token).chain(self.cursor.ahead());
        for (closed, token) in tokens.enumerate() {
            if token.kind != Kind::Close || !matches!(waiting.next(), Some(Waiting::Bracket(_))) {
                let goes_on = !token.starts_line || self.cursor.depth() > closed;
                return goes_on
                    && (token.kind.is_arithmetic() || matches!(token.kind, Kind::Compare(_)));
            }
        }
        false
    }
}
