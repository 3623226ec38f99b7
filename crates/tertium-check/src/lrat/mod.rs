//! LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, 2017), checked as it streams by.

mod clauses;

use tertium_cnf::{Cnf, Lit};
use tertium_limits::Budget;

use self::clauses::Clauses;
use crate::reader::{Action, Reader, Step};
use crate::values::Values;
use crate::variables::Variables;
use crate::{Error, Reason, Report};

pub(crate) fn check(cnf: &Cnf, mut reader: Reader<'_>, budget: &Budget) -> Result<Report, Error> {
    let mut report = Report::new(reader.format());
    let mut meter = budget.meter();
    let mut variables = Variables::new(cnf);
    let mut clauses = Clauses::import(cnf, &mut variables, &mut meter)?;
    let mut values = Values::default();
    let (mut step, mut lemma) = (Step::default(), Vec::new());

    while let Some(action) = reader.read(&mut step)? {
        if action == Action::Delete {
            for id in &step.hints {
                report.missing_deletions += u64::from(!clauses.remove(id.unsigned_abs()));
            }
            continue;
        }
        if step.id == 0 || clauses.get(step.id).is_some() {
            return Err(reader.refuse(Reason::IdTaken(step.id)));
        }
        variables.import(step.literals.iter().copied(), &mut lemma)?;
        values.grow(variables.count());
        let mut replay = Replay { clauses: &clauses, values: &mut values, work: 1 };
        let rule = replay.justify(&lemma, &step.hints).map_err(|reason| reader.refuse(reason))?;
        meter.spend(replay.work)?;
        values.truncate(0);
        report.lemmas += 1;
        report.checked_lemmas += 1;
        report.rat_lemmas += u64::from(rule == Rule::Rat);
        if lemma.is_empty() {
            return Ok(report);
        }
        clauses.insert(step.id, &lemma);
        budget.check_memory(clauses.bytes())?;
    }
    if cnf.clauses().any(<[Lit]>::is_empty) {
        Ok(report)
    } else {
        Err(reader.refuse(Reason::NoEmptyClause))
    }
}

#[derive(PartialEq, Eq)]
enum Rule {
    Rup,
    Rat,
}

/// The check of one lemma.
struct Replay<'a> {
    clauses: &'a Clauses,
    values: &'a mut Values,
    work: u64,
}

impl<'a> Replay<'a> {
    fn justify(&mut self, lemma: &[Lit], hints: &[i64]) -> Result<Rule, Reason> {
        let (units, cases) =
            hints.split_at(hints.iter().position(|&hint| hint < 0).unwrap_or(hints.len()));
        if self.refutes(lemma.iter().copied(), units)? {
            return Ok(Rule::Rup);
        }
        let &pivot = lemma.first().ok_or(Reason::NoConflict)?;
        match self.check_resolvents(pivot, cases) {
            Ok(()) => Ok(Rule::Rat),
            // Without negative hints, the step was most likely meant as RUP.
            Err(Reason::OpenResolvent(_)) if cases.is_empty() => Err(Reason::NoConflict),
            Err(reason) => Err(reason),
        }
    }

    /// Each of `cases` is a negated id and the hints that refute the resolvent with that clause.
    fn check_resolvents(&mut self, pivot: Lit, cases: &[i64]) -> Result<(), Reason> {
        let shared = self.values.trail().len();
        let mut proved: Vec<u64> = Vec::new();
        for case in cases.chunk_by(|_, &next| next > 0) {
            let id = case[0].unsigned_abs();
            let candidate = self.clause(id)?;
            if !candidate.contains(&!pivot) {
                return Err(Reason::NotACandidate(id));
            }
            if !self.refutes(candidate.iter().copied().filter(|&lit| lit != !pivot), &case[1..])? {
                return Err(Reason::OpenResolvent(id));
            }
            self.values.truncate(shared);
            proved.push(id);
        }
        proved.sort_unstable();
        proved.dedup();
        if proved.len() == self.clauses.occurrences(!pivot) {
            return Ok(());
        }
        // A clause needs no hints if its resolvent is already true.
        self.work += self.clauses.len() as u64;
        let is_open = |&(id, clause): &(u64, &[Lit])| {
            clause.contains(&!pivot)
                && proved.binary_search(&id).is_err()
                && !clause.iter().any(|&lit| lit != !pivot && self.values.is_true(lit))
        };
        let open = self.clauses.iter().filter(is_open).map(|(id, _)| id).min();
        open.map_or(Ok(()), |id| Err(Reason::OpenResolvent(id)))
    }

    /// Makes `clause` false, follows `hints`, and tells whether that ends in a conflict.
    fn refutes(
        &mut self,
        clause: impl Iterator<Item = Lit>,
        hints: &[i64],
    ) -> Result<bool, Reason> {
        for lit in clause {
            if self.values.is_true(lit) {
                return Ok(true);
            } else if !self.values.is_false(lit) {
                self.values.assign(!lit);
            }
        }
        for id in hints.iter().map(|hint| hint.unsigned_abs()) {
            let mut left = self.clause(id)?.iter().filter(|&&lit| !self.values.is_false(lit));
            let Some(&unit) = left.next() else { return Ok(true) };
            if left.next().is_some() {
                return Err(Reason::HintNotUnit(id));
            } else if !self.values.is_true(unit) {
                self.values.assign(unit);
            }
        }
        Ok(false)
    }

    #[inline]
    fn clause(&mut self, id: u64) -> Result<&'a [Lit], Reason> {
        let Some(clause) = self.clauses.get(id) else { return Err(Reason::UnknownHint(id)) };
        self.work += 1 + clause.len() as u64 / 64;
        Ok(clause)
    }
}
