//! Reads clauses as choices, exclusions between their literals, and a few nogoods.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit};

use crate::lists::Lists;
use crate::reduced::Reduced;
use crate::work::{Halt, Work};

/// Each move looks at every choice.
const MOST_CHOICES: usize = 10_000;
/// At most one clause in so many may be of another kind.
const RARITY: usize = 40;

/// A problem that has a model if one literal of each choice can be taken, with no exclusion or nogood broken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Choices {
    /// Clauses that share no variable. Their literals are the *options*.
    pub(super) options: Cnf,
    /// By variable: its choice.
    pub(super) owners: Vec<usize>,
    /// By option: those of other choices that it excludes.
    pub(super) excluded: Lists<Lit>,
    /// Each has some options of some choices, choice by choice. One of those choices must take another.
    pub(super) nogoods: Cnf,
    /// By choice.
    pub(super) nogoods_of: Vec<Vec<usize>>,
    /// The complement of every option, and values for all other variables.
    pub(super) background: Assignment,
}

impl Choices {
    pub(super) fn recover(problem: &Reduced, work: &mut Work<'_>) -> Result<Option<Self>, Halt> {
        let clauses = &problem.clauses;
        work.spend(3 * clauses.literal_count() + 4 * clauses.var_count())?;
        let (mut options, mut owners) = (Cnf::new(), vec![0; clauses.var_count()]);
        let mut is_option = vec![false; 2 * clauses.var_count()];
        let mut is_choice = vec![false; clauses.len()];
        for index in likely_choices(clauses) {
            let clause = clauses.clause(index);
            if clause.iter().all(|&lit| !is_option[lit.index()] && !is_option[(!lit).index()]) {
                for lit in clause {
                    (owners[lit.var().index()], is_option[lit.index()]) = (options.len(), true);
                }
                options.add_clause(clause);
                is_choice[index] = true;
            }
        }
        let rest = clauses.clauses().zip(&is_choice).filter(|(_, is_choice)| !**is_choice);
        let rest = rest.map(|(clause, _)| clause);
        let is_exclusion = |clause: &&[Lit]| {
            clause.len() == 2 && clause.iter().all(|&lit| is_option[(!lit).index()])
        };
        let others: Vec<_> = rest.clone().filter(|clause| !is_exclusion(clause)).collect();
        // Many more choices over the same options, as in a Latin square, are past this search.
        let crossing =
            others.iter().filter(|clause| clause.iter().all(|lit| is_option[lit.index()]));
        if !(1..=MOST_CHOICES).contains(&options.len())
            || RARITY * others.len() > clauses.len()
            || 2 * crossing.count() > others.len() + 1
        {
            return Ok(None);
        }
        work.spend(6 * clauses.literal_count())?;
        let owner = |lit: Lit| owners[lit.var().index()];
        let pairs = rest.filter(is_exclusion).filter(|pair| owner(pair[0]) != owner(pair[1]));
        let both_ways = pairs.flat_map(|pair| [(!pair[0], !pair[1]), (!pair[1], !pair[0])]);
        let excluded = Lists::new(clauses.var_count(), both_ways);
        let mut background = Assignment::all_false(clauses.var_count());
        options.clauses().flatten().for_each(|&lit| background.set(!lit));
        problem.units.iter().for_each(|&lit| background.set(lit));
        let nogoods_of = vec![Vec::new(); options.len()];
        let mut choices =
            Self { options, owners, excluded, nogoods: Cnf::new(), nogoods_of, background };
        Ok(choices.add_nogoods(&others, &is_option, work)?.then_some(choices))
    }

    /// Returns whether each of `clauses` can still be satisfied. One that has a variable of no choice is
    /// satisfied by that, if no earlier clause needs its other value.
    fn add_nogoods(
        &mut self,
        clauses: &[&[Lit]],
        is_option: &[bool],
        work: &mut Work<'_>,
    ) -> Result<bool, Halt> {
        let mut is_needed = vec![false; is_option.len()];
        for clause in clauses {
            let (inside, outside): (Vec<Lit>, Vec<Lit>) = clause
                .iter()
                .partition(|&&lit| is_option[lit.index()] || is_option[(!lit).index()]);
            let available = outside.into_iter().filter(|&lit| !is_needed[(!lit).index()]);
            if let Some(lit) = available.max_by_key(|lit| is_needed[lit.index()]) {
                is_needed[lit.index()] = true;
                self.background.set(lit);
                continue;
            }
            let mut members: Vec<_> =
                inside.iter().map(|lit| self.owners[lit.var().index()]).collect();
            members.sort_unstable();
            members.dedup();
            let mut groups = Vec::new();
            for &choice in &members {
                work.spend(self.options.clause(choice).len() * inside.len())?;
                let own = inside.iter().filter(|lit| self.owners[lit.var().index()] == choice);
                // A literal that is no option is true unless its complement is taken.
                let fails = |&option: &Lit| {
                    own.clone().all(|&lit| match is_option[lit.index()] {
                        true => lit != option,
                        false => lit == !option,
                    })
                };
                groups.push(
                    self.options.clause(choice).iter().copied().filter(fails).collect::<Vec<_>>(),
                );
            }
            if groups.is_empty() {
                return Ok(false);
            } else if !groups.iter().any(Vec::is_empty) {
                members.iter().for_each(|&choice| self.nogoods_of[choice].push(self.nogoods.len()));
                self.nogoods.add_clause(&groups.concat());
            }
        }
        Ok(true)
    }

    /// The options that break a nogood, or would if they were taken in place of the `chosen` ones.
    pub(super) fn blamed(&self, nogood: usize, chosen: &[Lit]) -> &[Lit] {
        let (options, owner) =
            (self.nogoods.clause(nogood), |lit: &Lit| self.owners[lit.var().index()]);
        let groups = options.chunk_by(|a, b| owner(a) == owner(b));
        let mut escaping = groups.filter(|group| !group.contains(&chosen[owner(&group[0])]));
        match (escaping.next(), escaping.next()) {
            (None, _) => options,
            (Some(only), None) => only,
            _ => &[],
        }
    }
}

/// The clauses whose literals are excluded more than they are asked for, or occur nowhere else. Those of
/// the commonest length come first, and among them those whose literals are in the fewest other clauses.
fn likely_choices(clauses: &Cnf) -> Vec<usize> {
    let mut counts = vec![[0_u32; 2]; 2 * clauses.var_count()];
    for clause in clauses.clauses() {
        clause.iter().for_each(|lit| counts[lit.index()][usize::from(clause.len() > 2)] += 1);
    }
    let (binary, all) =
        (|lit: Lit| counts[lit.index()][0], |lit: Lit| counts[lit.index()].iter().sum::<u32>());
    let is_likely = |&lit: &Lit| all(lit) == 1 || binary(!lit) > binary(lit);
    let mut likely: Vec<_> =
        (0..clauses.len()).filter(|&index| clauses.clause(index).iter().all(is_likely)).collect();
    let mut literals_by_length = FxHashMap::<usize, usize>::default();
    for length in likely.iter().map(|&index| clauses.clause(index).len()) {
        *literals_by_length.entry(length).or_default() += length;
    }
    likely.sort_by_cached_key(|&index| {
        let clause = clauses.clause(index);
        let occurrences: u64 = clause.iter().map(|&lit| u64::from(all(lit))).sum();
        (clause.len() == 2, Reverse(literals_by_length[&clause.len()]), occurrences)
    });
    likely
}
