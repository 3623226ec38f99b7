//! What rules such as `x = 3` say before anything is encoded. Values that they exclude get no signal.
//!
//! The rules are encoded all the same, so this may stop anywhere short of all that follows from them.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use tertium_formula::{Atom, ValueSet, Variable};
use tertium_limits::Stop;

use super::Lowering;
use super::rules::Conjunct;

const MOST_ROUNDS: usize = 8;
/// Narrowing costs as much as the set has runs, so a more ragged one is left as it is.
const MOST_RUNS: usize = 512;

/// The variables, over one domain, that a conjunct requires to differ.
pub(super) fn differing<'f>(conjunct: &Conjunct<'f>) -> Option<SmallVec<[&'f Variable; 2]>> {
    let group: SmallVec<[&'f Variable; 2]> = match (conjunct.atom()?, conjunct.truth) {
        (Atom::Same(left, right), false) => smallvec![left, right],
        (Atom::AllDifferent(variables), true) => variables.iter().collect(),
        _ => return None,
    };
    let is_one_domain: bool = group.windows(2).all(|pair| pair[0].domain() == pair[1].domain());
    (group.len() > 1 && is_one_domain).then_some(group)
}

#[derive(Default)]
struct Possible<'f>(FxHashMap<&'f Variable, ValueSet>);

impl<'f> Possible<'f> {
    /// Returns whether that left the variable with a single value.
    fn narrow(&mut self, variable: &'f Variable, allowed: &ValueSet) -> bool {
        let set: &mut ValueSet =
            self.0.entry(variable).or_insert_with(|| ValueSet::full(variable.domain()));
        if set.runs().len() > MOST_RUNS || set.len() <= 1 {
            return false;
        }
        *set = set.intersection(allowed);
        set.len() == 1
    }

    /// Takes the values of the settled variables from the others. Returns whether that settled one.
    fn keep_apart(&mut self, group: &[&'f Variable]) -> bool {
        let settled =
            |variable: &&Variable| self.0.get(variable).filter(|set| set.len() == 1)?.first();
        let taken: ValueSet = group.iter().filter_map(settled).collect();
        if taken.is_empty() {
            return false;
        }
        let free: ValueSet = taken.complement(group[0].domain());
        group.iter().fold(false, |has_settled, variable| self.narrow(variable, &free) | has_settled)
    }
}

impl Lowering<'_> {
    pub(super) fn narrow_by_facts(&mut self, conjuncts: &[Conjunct<'_>]) -> Result<(), Stop> {
        let mut possible: Possible<'_> = Possible::default();
        let mut has_settled: bool = false;
        for conjunct in conjuncts {
            self.meter.spend(1)?;
            if let Some((variable, set)) = conjunct.atom().and_then(Atom::as_membership) {
                let allowed: ValueSet =
                    if conjunct.truth { set } else { set.complement(variable.domain()) };
                has_settled |= possible.narrow(variable, &allowed);
            }
        }
        for _ in 0..MOST_ROUNDS {
            if !std::mem::take(&mut has_settled) {
                break;
            }
            for group in conjuncts.iter().filter_map(differing) {
                self.meter.spend(group.len() as u64)?;
                has_settled |= possible.keep_apart(&group);
            }
        }
        for (variable, set) in possible.0 {
            if self.codes.is_unused(variable) {
                self.codes.narrow(variable, set);
            }
        }
        Ok(())
    }
}
