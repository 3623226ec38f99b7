use std::collections::VecDeque;

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Meter, Stop};

use super::PropagationStep;
use super::by_literal::ByLiteral;

/// What is left of a clause set under a partial assignment: true clauses and false literals are gone.
#[derive(Clone, Debug)]
pub struct Residual {
    clauses: Cnf,
    containing: ByLiteral<u32>,
    values: Vec<Option<bool>>,
    trail: Vec<Lit>,
    tallies: Vec<Tally>,
    /// For each literal, how many clauses hold it and no true literal.
    occurrences: Vec<u32>,
    remaining: usize,
    /// Clauses that were unit, and variables that may have become pure, since they were last looked at.
    units: VecDeque<u32>,
    maybe_pure: Vec<Var>,
    empty_clause: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Tally {
    satisfied: u32,
    not_false: u32,
}

impl Residual {
    /// The value that `var` has been given.
    pub fn value(&self, var: Var) -> Option<bool> {
        self.values.get(var.index()).copied().flatten()
    }

    /// The literals that have been made true, in order.
    pub fn assigned(&self) -> &[Lit] {
        &self.trail
    }

    /// In how many of the remaining clauses `lit` occurs.
    pub fn occurrences(&self, lit: Lit) -> usize {
        let is_open: bool = self.values.get(lit.var().index()) == Some(&None);
        if is_open { self.occurrences[lit.index()] as usize } else { 0 }
    }

    /// The variables of the remaining clauses, in order.
    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> {
        Var::first(self.values.len()).filter(|&var| self.frequency(var) > 0)
    }

    /// The remaining clauses, each with its index among the given ones.
    pub fn clauses(&self) -> impl Iterator<Item = (usize, Vec<Lit>)> {
        (0..self.clauses.len())
            .filter(|&index| self.tallies[index].satisfied == 0)
            .map(|index| (index, self.open_literals(index).collect()))
    }

    /// The remaining clauses as a clause set, over all the variables.
    pub fn to_cnf(&self) -> Cnf {
        let mut cnf: Cnf = self.clauses().map(|(_, clause)| clause).collect();
        cnf.ensure_vars(self.values.len());
        cnf
    }

    /// Whether no clause remains: the formula has become ⊤.
    pub fn is_true(&self) -> bool {
        self.remaining == 0
    }

    /// Whether an empty clause remains: the formula has become ⊥.
    pub fn is_false(&self) -> bool {
        self.empty_clause.is_some()
    }

    pub(super) fn new(cnf: &Cnf, meter: &mut Meter<'_>) -> Result<Self, Stop> {
        let clauses: Cnf = without_repeats(cnf, meter)?;
        let entries = (0..clauses.len())
            .flat_map(|index| clauses.clause(index).iter().map(move |&lit| (lit, index as u32)));
        let containing = ByLiteral::new(cnf.var_count(), entries);
        let vars = Var::first(cnf.var_count());
        let literals = vars.clone().flat_map(|var| [var.positive(), var.negative()]);
        let tally = |clause: &[Lit]| Tally { satisfied: 0, not_false: clause.len() as u32 };
        let empty_clause: Option<usize> = clauses.clauses().position(<[Lit]>::is_empty);
        Ok(Self {
            values: vec![None; cnf.var_count()],
            trail: Vec::new(),
            tallies: clauses.clauses().map(tally).collect(),
            occurrences: literals.map(|lit| containing.of(lit).len() as u32).collect(),
            remaining: clauses.len(),
            units: (0..clauses.len() as u32)
                .filter(|&index| clauses.clause(index as usize).len() == 1)
                .collect(),
            maybe_pure: vars.collect(),
            empty_clause,
            containing,
            clauses,
        })
    }

    pub(super) fn empty_clause(&self) -> Option<usize> {
        self.empty_clause
    }

    pub(super) fn var_count(&self) -> usize {
        self.values.len()
    }

    pub(super) fn frequency(&self, var: Var) -> usize {
        self.occurrences(var.positive()) + self.occurrences(var.negative())
    }

    /// The assignment so far, with the other variables false.
    pub(super) fn model(&self) -> Assignment {
        self.values.iter().map(|&value| value == Some(true)).collect::<Vec<bool>>().into()
    }

    /// Applies unit resolution until no unit is left, or a clause is empty.
    pub(super) fn propagate_units(
        &mut self,
        meter: &mut Meter<'_>,
        mut record: impl FnMut(PropagationStep) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        while !self.is_false()
            && let Some(clause) = self.units.pop_front().map(|index| index as usize)
        {
            let unit: Option<Lit> = self.open_literals(clause).next();
            if let Some(lit) = unit {
                record(PropagationStep::Unit { lit, clause })?;
                self.assign(lit, meter)?;
            }
        }
        Ok(())
    }

    /// Makes all pure literals true at once, and again while that uncovers more.
    pub(super) fn propagate_pure_literals(
        &mut self,
        meter: &mut Meter<'_>,
        mut record: impl FnMut(PropagationStep) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        while !self.maybe_pure.is_empty() {
            let vars: Vec<Var> = std::mem::take(&mut self.maybe_pure);
            let mut pure: Vec<Lit> =
                vars.into_iter().filter_map(|var| self.pure_literal(var)).collect();
            pure.sort_unstable();
            pure.dedup();
            for lit in pure {
                record(PropagationStep::Pure(lit))?;
                self.assign(lit, meter)?;
            }
        }
        Ok(())
    }

    pub(super) fn assign(&mut self, lit: Lit, meter: &mut Meter<'_>) -> Result<(), Stop> {
        meter.spend(1 + self.frequency(lit.var()) as u64)?;
        self.values[lit.var().index()] = Some(lit.is_positive());
        self.trail.push(lit);
        for &index in self.containing.of(lit) {
            let tally: &mut Tally = &mut self.tallies[index as usize];
            tally.satisfied += 1;
            if tally.satisfied == 1 {
                self.remaining -= 1;
                for other in self.clauses.clause(index as usize) {
                    self.occurrences[other.index()] -= 1;
                    if self.occurrences[other.index()] == 0 {
                        self.maybe_pure.push(other.var());
                    }
                }
            }
        }
        for &index in self.containing.of(!lit) {
            let tally: &mut Tally = &mut self.tallies[index as usize];
            tally.not_false -= 1;
            match tally {
                Tally { not_false: 0, .. } => _ = self.empty_clause.get_or_insert(index as usize),
                Tally { not_false: 1, satisfied: 0 } => self.units.push_back(index),
                _ => {}
            }
        }
        Ok(())
    }

    /// Returns to the state with `len` assigned literals, in which propagation had ended.
    pub(super) fn backtrack(&mut self, len: usize) {
        for lit in self.trail.drain(len..) {
            self.values[lit.var().index()] = None;
            self.containing
                .of(!lit)
                .iter()
                .for_each(|&index| self.tallies[index as usize].not_false += 1);
            for &index in self.containing.of(lit) {
                self.tallies[index as usize].satisfied -= 1;
                if self.tallies[index as usize].satisfied == 0 {
                    self.remaining += 1;
                    self.clauses
                        .clause(index as usize)
                        .iter()
                        .for_each(|other| self.occurrences[other.index()] += 1);
                }
            }
        }
        self.units.clear();
        self.maybe_pure.clear();
        self.empty_clause = None;
    }

    fn open_literals(&self, index: usize) -> impl Iterator<Item = Lit> {
        self.clauses.clause(index).iter().copied().filter(|lit| self.value(lit.var()).is_none())
    }

    fn pure_literal(&self, var: Var) -> Option<Lit> {
        let occurs = |value: bool| self.occurrences(var.lit(value)) > 0;
        (occurs(true) != occurs(false)).then(|| var.lit(occurs(true)))
    }
}

fn without_repeats(cnf: &Cnf, meter: &mut Meter<'_>) -> Result<Cnf, Stop> {
    let mut is_seen: Vec<bool> = vec![false; 2 * cnf.var_count()];
    let (mut sets, mut set): (Cnf, Vec<Lit>) = (Cnf::new(), Vec::new());
    for clause in cnf.clauses() {
        meter.spend(1)?;
        set.extend(clause.iter().filter(|lit| !std::mem::replace(&mut is_seen[lit.index()], true)));
        sets.add_clause(&set);
        set.drain(..).for_each(|lit| is_seen[lit.index()] = false);
    }
    Ok(sets)
}
