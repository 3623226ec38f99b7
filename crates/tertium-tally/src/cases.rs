//! Rankings for each combination of a few Booleans and listed variables, as in `tls -> port = 443`.

use num_bigint::BigUint;
use rand::Rng;
use tertium_formula::{Formula, PartialInterpretation, Top, ValueSet, Variable, all_of};

use crate::effort::{Effort, Failure};
use crate::groups::{Group, Narrowed, conjuncts};
use crate::rankings::Rankings;

const MOST_CASES: u128 = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Cases {
    /// The places of the ranges among the group's variables, and of the others.
    ranges: Vec<usize>,
    switches: Vec<usize>,
    /// The indices of the switches' values, with the rankings that they leave. Each has a path.
    cases: Vec<(Vec<u64>, Rankings)>,
}

impl Cases {
    pub(crate) fn new(group: &Group<'_>, effort: &mut Effort<'_>) -> Result<Self, Failure> {
        let variable = |&place: &usize| &group.variables[place];
        let (ranges, switches): (Vec<_>, Vec<_>) =
            (0..group.variables.len()).partition(|place| is_range(variable(place)));
        let count = switches
            .iter()
            .map(|place| variable(place).domain().size())
            .fold(1, u128::saturating_mul);
        if ranges.is_empty() || count > MOST_CASES {
            return Err(Failure::Unsuited);
        }
        let rules = all_of(
            group.conjuncts.iter().map(|&(rule, truth)| if truth { rule.clone() } else { !rule }),
        );
        let variables: Vec<_> = ranges.iter().map(variable).cloned().collect();
        let mut cases = Vec::new();
        for mut number in 0..count {
            effort.spend(256 * group.conjuncts.len())?;
            let (mut indices, mut known) = (Vec::new(), PartialInterpretation::new());
            for switch in switches.iter().map(variable) {
                let index = (number % switch.domain().size()) as u64;
                number /= switch.domain().size();
                known.restrict(switch, &ValueSet::single(index)).expect("it is in the domain");
                indices.push(index);
            }
            let rankings = rankings(&rules.under(&known).simplified(), variables.clone(), effort)?;
            cases.extend(rankings.map(|rankings| (indices, rankings)));
        }
        Ok(Self { ranges, switches, cases })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.cases.is_empty()
    }

    pub(crate) fn count(&self) -> BigUint {
        self.cases.iter().map(|(_, rankings)| rankings.count()).sum()
    }

    pub(crate) fn values_of(&self, place: usize) -> ValueSet {
        match self.ranges.binary_search(&place) {
            Ok(own) => self
                .cases
                .iter()
                .fold(ValueSet::new(), |set, (_, rankings)| set.union(&rankings.values_of(own))),
            Err(earlier) => {
                self.cases.iter().map(|(indices, _)| indices[place - earlier]).collect()
            }
        }
    }

    /// The index of each variable's value. There must be a case.
    pub(crate) fn draw(&self, rng: &mut impl Rng) -> Vec<u64> {
        let (rank, mut passed) = (tertium_count::below(&self.count(), rng), BigUint::ZERO);
        let case = self.cases.iter().find(|(_, rankings)| {
            passed += rankings.count();
            rank < passed
        });
        let (chosen, rankings) = case.expect("the rank is below the count");
        let mut indices = vec![0; self.ranges.len() + self.switches.len()];
        let drawn = self.ranges.iter().zip(rankings.draw(rng));
        drawn
            .chain(self.switches.iter().zip(chosen.iter().copied()))
            .for_each(|(&place, index)| indices[place] = index);
        indices
    }
}

fn is_range(variable: &Variable) -> bool {
    variable.domain().as_range().is_some()
}

/// There are none if no state meets the rule.
fn rankings(
    rule: &Formula,
    variables: Vec<Variable>,
    effort: &mut Effort<'_>,
) -> Result<Option<Rankings>, Failure> {
    let conjuncts = match rule.top() {
        Top::Constant(false) => return Ok(None),
        Top::Constant(true) => Vec::new(),
        _ if rule.variables().iter().all(is_range) => conjuncts([rule].into_iter()),
        _ => return Err(Failure::Unsuited),
    };
    let group = Group { conjuncts, variables, ..Group::default() };
    let rules = Narrowed::new(&group);
    if rules.allowed.iter().any(ValueSet::is_empty) {
        return Ok(None);
    }
    Ok(Some(Rankings::new(&rules, effort)?).filter(|rankings| *rankings.count() != BigUint::ZERO))
}
