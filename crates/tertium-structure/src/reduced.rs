//! The clauses after unit propagation. Each is sorted, and has two or more distinct, free variables.

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, sort_clause};

use crate::lists::Lists;
use crate::work::{Halt, Work};

pub(crate) struct Reduced {
    pub(crate) clauses: Cnf,
    /// The literals that are fixed, all true.
    pub(crate) units: Vec<Lit>,
}

impl Reduced {
    pub(crate) fn new(cnf: &Cnf, assumptions: &[Lit], work: &mut Work<'_>) -> Result<Self, Halt> {
        const BYTES_PER_LITERAL_OR_VAR: usize = 64;
        let var_count =
            assumptions.iter().map(|lit| lit.var().index() + 1).fold(cnf.var_count(), usize::max);
        work.hold((cnf.literal_count() + var_count).saturating_mul(BYTES_PER_LITERAL_OR_VAR))?;
        work.spend(4 * cnf.literal_count() + var_count)?;
        let mut reduced = Self { clauses: Cnf::new(), units: Vec::new() };
        reduced.clauses.ensure_vars(var_count);
        let mut units = assumptions.to_vec();
        let mut literals: Vec<Lit> = Vec::new();
        for clause in cnf.clauses() {
            clause.clone_into(&mut literals);
            let is_tautology = sort_clause(&mut literals);
            match literals[..] {
                [] => return Err(Halt::Refuted),
                [unit] => units.push(unit),
                _ if is_tautology => {}
                _ => reduced.clauses.add_clause(&literals),
            }
        }
        if !units.is_empty() {
            reduced.fix(units, work)?;
        }
        Ok(reduced)
    }

    /// Makes the `pending` literals true, none of which is fixed yet, and propagates.
    pub(crate) fn fix(&mut self, mut pending: Vec<Lit>, work: &mut Work<'_>) -> Result<(), Halt> {
        let old = &self.clauses;
        work.spend(6 * old.literal_count() + 4 * old.var_count())?;
        let occurrences = Lists::occurrences(old);
        let mut unrefuted: Vec<u32> = old.clauses().map(|clause| clause.len() as u32).collect();
        let mut is_true = vec![false; 2 * old.var_count()];
        while let Some(lit) = pending.pop() {
            if is_true[(!lit).index()] {
                return Err(Halt::Refuted);
            } else if std::mem::replace(&mut is_true[lit.index()], true) {
                continue;
            }
            self.units.push(lit);
            for &index in &occurrences[!lit] {
                unrefuted[index as usize] -= 1;
                if unrefuted[index as usize] == 1 {
                    pending.extend(
                        old.clause(index as usize)
                            .iter()
                            .find(|&&other| !is_true[(!other).index()]),
                    );
                }
            }
        }
        let mut clauses = Cnf::new();
        clauses.ensure_vars(old.var_count());
        let mut literals: Vec<Lit> = Vec::new();
        for clause in old.clauses().filter(|clause| !clause.iter().any(|lit| is_true[lit.index()]))
        {
            literals.clear();
            literals.extend(clause.iter().filter(|&&lit| !is_true[(!lit).index()]));
            clauses.add_clause(&literals);
        }
        self.clauses = clauses;
        Ok(())
    }

    /// Fixes the literals whose complements occur nowhere, and those that this leaves so. A model stays if there is one.
    pub(crate) fn fix_pure(&mut self, work: &mut Work<'_>) -> Result<(), Halt> {
        let clauses = &self.clauses;
        work.spend(clauses.literal_count() + 2 * clauses.var_count())?;
        let mut counts = vec![0_u32; 2 * clauses.var_count()];
        clauses.clauses().flatten().for_each(|lit| counts[lit.index()] += 1);
        let is_pure =
            |counts: &[u32], lit: Lit| counts[lit.index()] > 0 && counts[(!lit).index()] == 0;
        let mut pure: Vec<_> = (0..counts.len() as u32)
            .map(Lit::from_code)
            .filter(|&lit| is_pure(&counts, lit))
            .collect();
        if pure.is_empty() {
            return Ok(());
        }
        work.spend(3 * clauses.literal_count())?;
        let (occurrences, mut is_satisfied) =
            (Lists::occurrences(clauses), vec![false; clauses.len()]);
        let mut next = 0;
        while let Some(&lit) = pure.get(next) {
            next += 1;
            for &index in &occurrences[lit] {
                if !std::mem::replace(&mut is_satisfied[index as usize], true) {
                    for &other in clauses.clause(index as usize) {
                        counts[other.index()] -= 1;
                        pure.extend(
                            (counts[other.index()] == 0 && is_pure(&counts, !other))
                                .then_some(!other),
                        );
                    }
                }
            }
        }
        self.fix(pure, work)
    }

    /// `values` with the fixed literals, if it satisfies the clauses.
    pub(crate) fn confirm(&self, mut values: Assignment) -> Option<Assignment> {
        self.units.iter().for_each(|&lit| values.set(lit));
        self.clauses.is_satisfied_by(&values).then_some(values)
    }
}
