//! The application of a rule, before it is made.

use smallvec::{SmallVec, smallvec};
use tertium_formula::ValueSet;

use crate::graph::{Claim, Graph};
use crate::{Rule, Signed};

/// What stands at a place of a branch.
#[derive(Clone, Debug)]
pub(crate) enum Fact {
    Claim(Claim),
    /// `x ∈ D` or `x ∉ D` for a set that a rule has computed.
    Within {
        variable: usize,
        set: ValueSet,
        sign: bool,
    },
    /// `x ∈ D` as the conclusion of an intersection, which needs no further rule.
    Narrowed {
        variable: usize,
        set: ValueSet,
    },
}

/// A rule that applies to a branch.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub(crate) rule: Rule,
    pub(crate) premises: SmallVec<[usize; 2]>,
    pub(crate) conclusion: Conclusion,
}

#[derive(Clone, Debug)]
pub(crate) enum Conclusion {
    AlternativesOf(Claim),
    Fact(Fact),
    EitherWay(Fact),
}

impl Expansion {
    pub(crate) fn of(rule: Rule, place: usize, claim: Claim) -> Self {
        Self { rule, premises: smallvec![place], conclusion: Conclusion::AlternativesOf(claim) }
    }

    /// The premise of an α or β rule.
    pub(crate) fn claim(&self) -> Option<Claim> {
        if let Conclusion::AlternativesOf(claim) = self.conclusion { Some(claim) } else { None }
    }

    pub(crate) fn width(&self, graph: &Graph) -> usize {
        match &self.conclusion {
            Conclusion::AlternativesOf(claim) => graph.alternatives(*claim).len(),
            Conclusion::Fact(_) => 1,
            Conclusion::EitherWay(_) => 2,
        }
    }

    /// The facts of one alternative.
    pub(crate) fn facts(&self, graph: &Graph, alternative: usize) -> SmallVec<[Fact; 4]> {
        let sign: bool = alternative == 0;
        match self.conclusion.clone() {
            Conclusion::AlternativesOf(claim) => graph
                .alternatives(claim)
                .nth(alternative)
                .unwrap_or_default()
                .iter()
                .copied()
                .map(Fact::Claim)
                .collect(),
            Conclusion::EitherWay(Fact::Claim(claim)) => {
                smallvec![Fact::Claim(graph.claim(claim.number, sign))]
            }
            Conclusion::EitherWay(Fact::Within { variable, set, .. }) => {
                smallvec![Fact::Within { variable, set, sign }]
            }
            Conclusion::Fact(fact) | Conclusion::EitherWay(fact) => smallvec![fact],
        }
    }
}

impl Fact {
    pub(crate) fn to_signed(&self, graph: &Graph) -> Signed {
        let (variable, set, sign): (usize, &ValueSet, bool) = match self {
            Self::Claim(claim) => {
                return Signed::new(&graph.subformulas[claim.number].formula, claim.sign);
            }
            Self::Within { variable, set, sign } => (*variable, set, *sign),
            Self::Narrowed { variable, set } => (*variable, set, true),
        };
        Signed::new(
            graph.variables[variable]
                .is_in_set(set.clone())
                .expect("the rules stay within the domain"),
            sign,
        )
    }
}
