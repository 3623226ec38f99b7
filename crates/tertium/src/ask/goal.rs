use crate::{Model, Sum};

/// What makes one model better than another. A lower cost is always better.
///
/// States in which a number that is to be least or most has no value are left out.
///
/// ```
/// use tertium::prelude::*;
///
/// let mut solver = Solver::new();
/// let (width, depth) = (solver.int("width", 1..=9)?, solver.int("depth", 1..=9)?);
/// solver.rule("fence", (&width + &depth).le(7))?;
/// let goal = Goal::most(width.times(&depth)).then(Goal::least(&width));
/// assert_eq!(solver.optimize_for(goal, [], |_| {})?.best().unwrap().costs(), [-12, 3]);
/// # Ok::<(), tertium::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Goal {
    /// The cost is the weight of the broken preferences and soft clauses, plus a text's first
    /// `minimize` number or minus its `maximize` number. The text's later objectives break ties.
    Stated,
    /// The cost is this sum.
    Minimize(Sum),
    /// The cost is minus this sum.
    Maximize(Sum),
    /// The cost is the number of variables that differ from this state, which need not meet the rules.
    Nearest(Model),
    /// Made by [`then`](Self::then) and [`with_preferences`](Self::with_preferences).
    #[doc(hidden)]
    Ranked(Ranking),
}

/// One or more goals, the most important first. None of them is ranked itself.
#[derive(Clone, Debug)]
pub struct Ranking(Vec<Rank>);

#[derive(Clone, Debug)]
pub(super) struct Rank {
    pub(super) goal: Goal,
    pub(super) weighs_preferences: bool,
}

impl Goal {
    /// The number is to be as small as it can be. The cost is the number.
    pub fn least(number: impl Into<Sum>) -> Self {
        Self::Minimize(number.into())
    }

    /// The number is to be as large as it can be. The cost is minus the number.
    pub fn most(number: impl Into<Sum>) -> Self {
        Self::Maximize(number.into())
    }

    /// Of the models that are best by this goal, one that is best by `next`.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        let mut ranks = self.into_ranks();
        ranks.extend(next.into_ranks());
        Self::Ranked(Ranking(ranks))
    }

    /// Adds the weight of the broken preferences and soft clauses to the first cost, as a text with
    /// `prefer` and `minimize` does.
    #[must_use]
    pub fn with_preferences(self) -> Self {
        let mut ranks = self.into_ranks();
        ranks[0].weighs_preferences = true;
        Self::Ranked(Ranking(ranks))
    }

    pub(super) fn into_ranks(self) -> Vec<Rank> {
        match self {
            Self::Ranked(Ranking(ranks)) => ranks,
            goal => vec![Rank { weighs_preferences: matches!(goal, Self::Stated), goal }],
        }
    }
}
