//! Rules that say only how variables compare, and the kinds of variables that they treat alike.

use tertium_formula::{Atom, Comparison, Formula, Relation, Top, Variable};

use crate::effort::{Effort, Failure};
use crate::groups::Narrowed;

/// Some of the three ways in which one number can compare to another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ways(u8);

impl Ways {
    const ALL: Self = Self(0b111);

    /// Those for which the sign of the difference is admitted.
    fn of(admits: impl Fn(i128) -> bool) -> Self {
        Self(u8::from(admits(-1)) | u8::from(admits(0)) << 1 | u8::from(admits(1)) << 2)
    }

    fn admits(self, sign: i128) -> bool {
        self.0 >> (sign + 1) & 1 == 1
    }

    fn reversed(self) -> Self {
        Self::of(|sign| self.admits(-sign))
    }

    pub(super) fn may_be_less(self) -> bool {
        self.admits(-1)
    }

    pub(super) fn may_be_equal(self) -> bool {
        self.admits(0)
    }
}

pub(super) struct Relations {
    /// For each two variables, how the first may compare to the second.
    ways: Vec<Vec<Ways>>,
}

impl Relations {
    pub(super) fn new(rules: &Narrowed<'_>, effort: &mut Effort<'_>) -> Result<Self, Failure> {
        let count = rules.variables.len();
        let is_about_order = |&(formula, truth): &(&Formula, bool)| {
            comparison(formula).is_some()
                || truth && matches!(formula.top(), Top::Atom(Atom::AllDifferent(_)))
        };
        if !rules.conjuncts.iter().all(is_about_order) {
            return Err(Failure::Unsuited);
        }
        effort.spend(count.saturating_mul(count))?;
        let mut relations = Self { ways: vec![vec![Ways::ALL; count]; count] };
        for &(formula, truth) in &rules.conjuncts {
            if let Some((pair, ways)) = comparison(formula) {
                relations.restrict(
                    pair.map(|own| rules.place_of(own)),
                    Ways::of(|sign| ways.admits(sign) == truth),
                )?;
            } else if let Top::Atom(atom) = formula.top() {
                let places: Vec<_> = atom.variables().map(|own| rules.place_of(own)).collect();
                for (count, &one) in places.iter().enumerate() {
                    effort.spend(count)?;
                    places[..count].iter().try_for_each(|&other| {
                        relations.restrict([one, other], Ways::of(|sign| sign != 0))
                    })?;
                }
            }
        }
        Ok(relations)
    }

    fn restrict(&mut self, [one, other]: [usize; 2], ways: Ways) -> Result<(), Failure> {
        self.ways[one][other].0 &= ways.0;
        self.ways[other][one].0 &= ways.reversed().0;
        if one == other { Err(Failure::Unsuited) } else { Ok(()) }
    }

    pub(super) fn between(&self, one: usize, other: usize) -> Ways {
        self.ways[one][other]
    }

    /// Whether swapping two variables, the earlier one first, changes no relation.
    pub(super) fn are_twins(&self, one: usize, other: usize) -> bool {
        let (ours, theirs) = (&self.ways[one], &self.ways[other]);
        ours[other] == theirs[one]
            && [other + 1..ours.len(), one + 1..other, 0..one]
                .into_iter()
                .all(|part| ours[part.clone()] == theirs[part])
    }
}

/// The two variables and their ways, if that is all that a formula says.
fn comparison(formula: &Formula) -> Option<([&Variable; 2], Ways)> {
    match formula.top() {
        Top::Atom(Atom::Same(left, right)) => Some(([left, right], Ways::of(|sign| sign == 0))),
        Top::Atom(Atom::Linear(linear)) => {
            let [(factor, left), (opposite, right)] = linear.sum().terms() else { return None };
            let (factor, bound) = (i128::from(*factor), i128::from(linear.bound()));
            let holds = |difference: i128| {
                linear.comparison().holds(factor.saturating_mul(difference), bound)
            };
            let is_by_sign = match linear.comparison() {
                Comparison::Equal | Comparison::NotEqual => bound == 0,
                _ => [-1, 1].into_iter().all(|sign| holds(sign) == holds(sign << 64)),
            };
            (is_by_sign && factor == -i128::from(*opposite))
                .then(|| ([left, right], Ways::of(holds)))
        }
        Top::Constraint(constraint) => match (constraint.relation(), constraint.operands()) {
            (Relation::Compare(comparison), [left, right]) => Some((
                [left.as_variable()?, right.as_variable()?],
                Ways::of(|sign| comparison.holds(sign, 0)),
            )),
            _ => None,
        },
        _ => None,
    }
}
