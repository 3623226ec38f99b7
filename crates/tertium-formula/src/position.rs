//! Positions in a formula, and what is found there.

use std::fmt;
use std::ops::{Mul, Neg};

use crate::{CountBound, Formula, Top};

/// The way from the top of a formula to a subformula: which operand to take at each step, counted from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position(Vec<usize>);

impl Position {
    /// ε, the position of the whole formula.
    pub const fn root() -> Self {
        Self(Vec::new())
    }

    /// The position of an operand, counted from 1, of the subformula here.
    #[must_use]
    pub fn child(&self, operand: usize) -> Self {
        self.0.iter().copied().chain([operand]).collect()
    }

    /// The operands taken, from the top.
    pub fn steps(&self) -> &[usize] {
        &self.0
    }

    /// Whether this is a prefix of `other`. Every position is above itself.
    pub fn is_above(&self, other: &Self) -> bool {
        other.0.starts_with(&self.0)
    }

    /// Whether this is above `other` and differs from it.
    pub fn is_strictly_above(&self, other: &Self) -> bool {
        self.is_above(other) && self != other
    }

    /// Whether neither is above the other.
    pub fn is_parallel_to(&self, other: &Self) -> bool {
        !self.is_above(other) && !other.is_above(self)
    }
}

impl FromIterator<usize> for Position {
    fn from_iter<I: IntoIterator<Item = usize>>(steps: I) -> Self {
        Self(steps.into_iter().collect())
    }
}

impl<const N: usize> From<[usize; N]> for Position {
    fn from(steps: [usize; N]) -> Self {
        Self(steps.into())
    }
}

/// Writes `ε` or `1.2.1`.
impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.0.split_first() else { return f.write_str("ε") };
        write!(f, "{first}")?;
        rest.iter().try_for_each(|step| write!(f, ".{step}"))
    }
}

/// Which way the truth of a subformula can move the truth of the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    /// 1: the same way.
    Positive = 1,
    /// -1: the opposite way.
    Negative = -1,
    /// 0: either way, as under `<->`, `^` and `exactly`.
    Both = 0,
}

impl Neg for Polarity {
    type Output = Self;

    fn neg(self) -> Self {
        self * Self::Negative
    }
}

impl Mul for Polarity {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Both, _) | (_, Self::Both) => Self::Both,
            _ if self == other => Self::Positive,
            _ => Self::Negative,
        }
    }
}

/// One application of a rewrite rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step<R> {
    /// The rule.
    pub rule: R,
    /// Where it was applied.
    pub position: Position,
    /// The whole formula afterwards.
    pub result: Formula,
}

/// Goes through the positions of a formula in pre-order.
pub(crate) struct Walk<'a> {
    /// The nodes above, each with the operand that was taken.
    path: Vec<(&'a Formula, usize)>,
    node: Option<&'a Formula>,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(formula: &'a Formula) -> Self {
        Self { path: Vec::new(), node: Some(formula) }
    }

    pub(crate) fn node(&self) -> Option<&'a Formula> {
        self.node
    }

    pub(crate) fn position(&self) -> Position {
        self.path.iter().map(|&(_, taken)| taken).collect()
    }

    pub(crate) fn advance(&mut self) {
        self.path.extend(self.node.map(|node| (node, 0)));
        while self.path.pop_if(|(node, taken)| *taken == node.stated_operands().len()).is_some() {}
        self.node = self.path.last_mut().and_then(|(node, taken)| {
            *taken += 1;
            node.operand(*taken)
        });
    }
}

impl Formula {
    /// All positions, each before those below it and from left to right. There are [`Formula::size`] of them.
    pub fn positions(&self) -> impl Iterator<Item = Position> + '_ {
        let mut walk: Walk<'_> = Walk::new(self);
        std::iter::from_fn(move || {
            let position: Position = walk.node().map(|_| walk.position())?;
            walk.advance();
            Some(position)
        })
    }

    /// The subformula at a position, if the formula has that position.
    pub fn at(&self, position: &Position) -> Option<&Self> {
        position.0.iter().try_fold(self, |node, &step| node.operand(step))
    }

    fn operand(&self, step: usize) -> Option<&Self> {
        self.stated_operands().get(step.checked_sub(1)?)
    }

    /// The formula with `replacement` at a position, if it has that position.
    pub fn replace_at(&self, position: &Position, replacement: Self) -> Option<Self> {
        let mut above: Vec<(&Self, usize)> = Vec::with_capacity(position.0.len());
        let mut node: &Self = self;
        for &step in &position.0 {
            above.push((node, step));
            node = node.operand(step)?;
        }
        Some(above.into_iter().rfold(replacement, |new, (node, step)| {
            node.map_stated_operands(
                |place, old| if place + 1 == step { new.clone() } else { old.clone() },
            )
        }))
    }

    /// The polarity of a position, if the formula has that position.
    pub fn polarity_at(&self, position: &Position) -> Option<Polarity> {
        let mut polarity: Polarity = Polarity::Positive;
        let mut node: &Self = self;
        for &step in &position.0 {
            polarity = match node.top() {
                Top::Not(_) | Top::Count(CountBound::AtMost(_), _) => -polarity,
                Top::Implies(..) if step == 1 => -polarity,
                Top::Iff(..) | Top::Xor(..) | Top::Count(CountBound::Exactly(_), _) => {
                    Polarity::Both
                }
                _ => polarity,
            };
            node = node.operand(step)?;
        }
        Some(polarity)
    }
}
