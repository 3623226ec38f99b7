//! The given-clause loop: the shortest waiting clause is resolved with all that went before it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use super::{Origin, Resolution};

pub(super) struct Saturation<'a, Record> {
    is_ordered: bool,
    /// Every clause that was ever kept, with its literals sorted.
    clauses: Cnf,
    statuses: Vec<Status>,
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
    containing: Vec<Vec<Entry>>,
    /// Each clause under just one of its literals, which is enough to find the subsets of a clause.
    filed_under: Vec<Vec<Entry>>,
    has_empty_clause: bool,
    meter: Meter<'a>,
    record: Record,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Waiting,
    Resolved,
    Subsumed,
}

#[derive(Clone, Copy)]
struct Entry {
    index: usize,
    /// A bit for each literal, modulo 64. A subset has a subset of the bits.
    signature: u64,
}

impl<'a, Record: FnMut(&[Lit], Origin)> Saturation<'a, Record> {
    /// Gives a model, or none once the empty clause is derived. `record` sees each clause that is kept.
    pub(super) fn run(
        settings: Resolution,
        cnf: &Cnf,
        budget: &'a Budget,
        record: Record,
    ) -> Result<Option<Assignment>, Stop> {
        let mut this = Self {
            is_ordered: settings.is_ordered,
            clauses: Cnf::new(),
            statuses: Vec::new(),
            waiting: BinaryHeap::new(),
            containing: vec![Vec::new(); 2 * cnf.var_count()],
            filed_under: vec![Vec::new(); 2 * cnf.var_count()],
            has_empty_clause: false,
            meter: budget.meter(),
            record,
        };
        for (index, clause) in cnf.clauses().enumerate() {
            this.offer(&mut clause.to_vec(), Origin::Given(index))?;
        }
        let given_count: usize = this.clauses.len();
        let limit = SizeLimit::new(
            settings.max_resolvents,
            "resolvents",
            "the engine `cdcl` forgets clauses as it goes",
        );
        while !this.has_empty_clause
            && let Some(Reverse((_, index))) = this.waiting.pop()
        {
            this.resolve_with_earlier(index, |clauses| {
                budget.check_memory(
                    clauses.literal_count() * (size_of::<Lit>() + size_of::<Entry>()),
                )?;
                limit.admit((clauses.len() - given_count) as u64)
            })?;
        }
        Ok((!this.has_empty_clause).then(|| this.model(cnf.var_count())))
    }

    fn resolve_with_earlier(
        &mut self,
        index: usize,
        admit: impl Fn(&Cnf) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let clause: Vec<Lit> = self.clauses.clause(index).to_vec();
        let mut resolvent: Vec<Lit> = Vec::new();
        for &lit in &clause[if self.is_ordered { clause.len() - 1 } else { 0 }..] {
            for partner in self.partners(!lit)? {
                if self.statuses[index] == Status::Subsumed || self.has_empty_clause {
                    return Ok(());
                } else if self.statuses[partner] == Status::Resolved {
                    let both = clause.iter().chain(self.clauses.clause(partner));
                    resolvent.clear();
                    resolvent.extend(both.filter(|other| other.var() != lit.var()));
                    let (positive, negative) =
                        if lit.is_positive() { (index, partner) } else { (partner, index) };
                    self.offer(
                        &mut resolvent,
                        Origin::Resolvent { positive, negative, pivot: lit.var() },
                    )?;
                    admit(&self.clauses)?;
                }
            }
        }
        if self.statuses[index] == Status::Waiting {
            self.statuses[index] = Status::Resolved;
        }
        Ok(())
    }

    /// The clauses whose turn is over and that may be resolved on `lit`.
    fn partners(&mut self, lit: Lit) -> Result<Vec<usize>, Stop> {
        let entries: &[Entry] = &self.containing[lit.index()];
        self.meter.spend(1 + entries.len() as u64 / 16)?;
        let is_eligible = |&index: &usize| {
            self.statuses[index] == Status::Resolved
                && (!self.is_ordered || self.clauses.clause(index).last() == Some(&lit))
        };
        Ok(entries.iter().map(|entry| entry.index).filter(is_eligible).collect())
    }

    /// Keeps `clause`, unless it says nothing new.
    fn offer(&mut self, clause: &mut Vec<Lit>, origin: Origin) -> Result<(), Stop> {
        self.meter.spend(1 + clause.len() as u64 / 16)?;
        clause.sort_unstable();
        clause.dedup();
        let is_tautology: bool = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        let signature: u64 =
            clause.iter().fold(0, |bits, lit| bits | 1 << (lit.code() % u64::BITS));
        if self.has_empty_clause || is_tautology || self.is_subsumed(clause, signature)? {
            return Ok(());
        }
        (self.record)(clause, origin);
        let Some(&rarest) = clause.iter().min_by_key(|lit| self.containing[lit.index()].len())
        else {
            self.has_empty_clause = true;
            return Ok(());
        };
        self.meter.spend(self.containing[rarest.index()].len() as u64 / 16)?;
        self.containing[rarest.index()].retain(|other| {
            if signature & !other.signature == 0
                && is_subset(clause, self.clauses.clause(other.index))
            {
                self.statuses[other.index] = Status::Subsumed;
            }
            self.statuses[other.index] != Status::Subsumed
        });
        let entry = Entry { index: self.clauses.len(), signature };
        clause.iter().for_each(|lit| self.containing[lit.index()].push(entry));
        self.filed_under[rarest.index()].push(entry);
        self.waiting.push(Reverse((clause.len(), entry.index)));
        self.statuses.push(Status::Waiting);
        self.clauses.add_clause(clause);
        Ok(())
    }

    fn is_subsumed(&mut self, clause: &[Lit], signature: u64) -> Result<bool, Stop> {
        for lit in clause {
            let entries: &[Entry] = &self.filed_under[lit.index()];
            self.meter.spend(entries.len() as u64 / 16)?;
            let mut fitting = entries.iter().filter(|other| other.signature & !signature == 0);
            if fitting.any(|other| is_subset(self.clauses.clause(other.index), clause)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// In order, makes a variable true only if a clause that ends with it needs that. No clause can need
    /// it false as well, for the resolvent of the two would be false already.
    fn model(&self, var_count: usize) -> Assignment {
        let mut model = Assignment::all_false(var_count);
        for lit in Var::first(var_count).map(Var::positive) {
            let mut clauses =
                self.containing[lit.index()].iter().map(|entry| self.clauses.clause(entry.index));
            if clauses.any(|clause| {
                clause.last() == Some(&lit) && !clause.iter().any(|&lit| model.satisfies(lit))
            }) {
                model.set(lit);
            }
        }
        model
    }
}

fn is_subset(small: &[Lit], large: &[Lit]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|lit| rest.find(|&other| other >= lit) == Some(lit))
}
