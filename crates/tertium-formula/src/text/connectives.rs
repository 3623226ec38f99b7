//! Formulas, by operator precedence with explicit stacks.

use super::lexer::Kind;
use super::spelling::tightness;
use super::{ParseError, ParseErrorKind, Parser};
use crate::formula::Connective;
use crate::{CountBound, Formula};

/// A level takes a byte to write and hundreds to solve, so a small file could fill the memory.
const DEEPEST: usize = 1 << 21;

/// Something that waits for the formula to its right.
#[derive(Clone, Copy)]
enum Waiting {
    Not,
    Bracket,
    /// With the place of its first operand.
    Binary(Connective, usize),
    /// With the place of its first operand.
    Count(CountBound, usize),
}

#[derive(Default)]
struct Stacks {
    waiting: Vec<Waiting>,
    operands: Vec<Formula>,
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
    pub(super) fn formula(&mut self) -> Result<Formula, ParseError> {
        let mut stacks: Stacks = Stacks::default();
        let mut operand: Formula = self.operand(&mut stacks)?;
        loop {
            if let Kind::Binary(connective) = self.cursor.token.kind {
                self.cursor.advance()?;
                stacks.shift(operand, connective);
                operand = self.operand(&mut stacks)?;
                continue;
            }
            operand = stacks.reduce(operand, None);
            match stacks.waiting.last() {
                None => return Ok(operand),
                Some(&Waiting::Count(bound, first)) => {
                    if self.cursor.has_next_item(Kind::Close)? {
                        stacks.operands.push(operand);
                        operand = self.operand(&mut stacks)?;
                    } else {
                        operand = stacks.combine(Connective::Count(bound), first, operand);
                    }
                }
                Some(_) => {
                    self.cursor.close(Kind::Close, "a connective or `)`")?;
                    stacks.waiting.pop();
                }
            }
        }
    }

    /// Reads up to the end of the next atom, and stacks whatever opens before it.
    fn operand(&mut self, stacks: &mut Stacks) -> Result<Formula, ParseError> {
        loop {
            if stacks.waiting.len() > DEEPEST {
                return Err(self.too_deep());
            }
            let opening: Waiting = if self.cursor.token.kind == Kind::Not {
                self.cursor.advance()?;
                Waiting::Not
            } else if self.cursor.token.kind == Kind::Open && !self.is_at_table() {
                self.cursor.open(Kind::Open, "`(`")?;
                Waiting::Bracket
            } else if let Some(bound) = self.count_bound()? {
                if !self.cursor.has_next_item(Kind::Close)? {
                    return Ok(bound.of(Vec::<Formula>::new()));
                }
                Waiting::Count(bound, stacks.operands.len())
            } else {
                return self.atom();
            };
            stacks.waiting.push(opening);
        }
    }

    #[cold]
    fn too_deep(&self) -> ParseError {
        let cause: String = format!("the formula is nested more than {DEEPEST} deep");
        let hint: &str = "give parts of it names, as in `part <-> ..`";
        let error: ParseError =
            self.cursor.error(self.cursor.token.span(), ParseErrorKind::TooDeep, cause);
        error.with_hint(hint.to_owned())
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
