//! The clauses in flat lists. None is empty or a tautology, and none repeats a literal.

use tertium_cnf::{Cnf, Lit};
use tertium_common::prefetch;
use tertium_limits::{Budget, Meter, Stop};

/// A clause's place among the [`Clauses`].
pub(crate) type ClauseId = u32;

#[derive(Clone, Debug)]
pub(crate) struct Clauses {
    literals: Vec<Lit>,
    /// Where in `literals` each clause starts, and where the last one ends.
    starts: Vec<u32>,
    occurrences: Vec<ClauseId>,
    /// Where in `occurrences` each literal's list starts, and where the last one ends.
    occurrence_starts: Vec<u32>,
    empty_count: usize,
    /// Whether the fixed literals contradict each other.
    clashing: bool,
    longest: usize,
    /// Whether all are `longest` long, so that finding one needs no look at `starts`.
    uniform: bool,
}

impl Clauses {
    /// What is left of `cnf` once the literals in `fixed` are true.
    pub(crate) fn new(cnf: &Cnf, fixed: &[Lit], budget: &Budget) -> Result<Self, Stop> {
        const BYTES_PER_LITERAL: usize = 8;
        const BYTES_PER_CLAUSE_OR_VAR: usize = 24;
        budget.check_memory(
            (cnf.literal_count().saturating_mul(BYTES_PER_LITERAL)).saturating_add(
                (cnf.len() + cnf.var_count()).saturating_mul(BYTES_PER_CLAUSE_OR_VAR),
            ),
        )?;
        let mut meter = budget.meter();
        let mut clauses = Self {
            literals: Vec::with_capacity(cnf.literal_count()),
            starts: Vec::with_capacity(cnf.len() + 1),
            occurrences: Vec::new(),
            occurrence_starts: vec![0; 2 * cnf.var_count() + 1],
            empty_count: 0,
            clashing: false,
            longest: 0,
            uniform: false,
        };
        clauses.copy(cnf, fixed, &mut meter)?;
        clauses.uniform = clauses.literals.len() == clauses.longest * clauses.len();
        clauses.list_occurrences(&mut meter)?;
        Ok(clauses)
    }

    fn copy(&mut self, cnf: &Cnf, fixed: &[Lit], meter: &mut Meter<'_>) -> Result<(), Stop> {
        let var_count =
            fixed.iter().map(|lit| lit.var().index() + 1).fold(cnf.var_count(), usize::max);
        let mut is_true = vec![false; 2 * var_count];
        for &lit in fixed {
            self.clashing |= is_true[(!lit).index()];
            // The last one wins, as it does in an assignment.
            (is_true[lit.index()], is_true[(!lit).index()]) = (true, false);
        }
        let mut in_clause = vec![false; 2 * cnf.var_count()];
        self.starts.push(0);
        for clause in cnf.clauses() {
            meter.spend(clause.len() as u64 + 1)?;
            let start = self.literals.len();
            let mut satisfied = false;
            for &lit in clause {
                satisfied |= is_true[lit.index()] | in_clause[(!lit).index()];
                if !is_true[(!lit).index()] && !in_clause[lit.index()] {
                    in_clause[lit.index()] = true;
                    self.literals.push(lit);
                }
            }
            clause.iter().for_each(|lit| in_clause[lit.index()] = false);
            if satisfied {
                self.literals.truncate(start);
            } else if self.literals.len() == start {
                self.empty_count += 1;
            } else {
                self.longest = self.longest.max(self.literals.len() - start);
                self.starts.push(self.literals.len() as u32);
            }
        }
        Ok(())
    }

    /// A counting sort: each list's entry starts at its end, and moves down as the list fills.
    fn list_occurrences(&mut self, meter: &mut Meter<'_>) -> Result<(), Stop> {
        let mut cursors = std::mem::take(&mut self.occurrence_starts);
        self.literals.iter().for_each(|lit| cursors[lit.index()] += 1);
        let mut total = 0;
        for cursor in &mut cursors {
            total += *cursor;
            *cursor = total;
        }
        let mut occurrences = vec![0; self.literals.len()];
        for id in self.ids().rev() {
            meter.spend(self.literals(id).len() as u64)?;
            for lit in self.literals(id) {
                cursors[lit.index()] -= 1;
                occurrences[cursors[lit.index()] as usize] = id;
            }
        }
        (self.occurrences, self.occurrence_starts) = (occurrences, cursors);
        Ok(())
    }

    pub(crate) fn var_count(&self) -> usize {
        self.occurrence_starts.len() / 2
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn ids(&self) -> std::ops::Range<ClauseId> {
        0..self.len() as ClauseId
    }

    /// How many clauses were left out because no interpretation satisfies them.
    pub(crate) fn empty_count(&self) -> usize {
        self.empty_count
    }

    /// Whether it is plain that there is no model.
    pub(crate) fn is_hopeless(&self) -> bool {
        self.clashing || self.empty_count > 0
    }

    pub(crate) fn longest(&self) -> usize {
        self.longest
    }

    pub(crate) fn mean_length(&self) -> f64 {
        self.literals.len() as f64 / self.len().max(1) as f64
    }

    /// The length of the longest list of occurrences.
    pub(crate) fn most_occurrences(&self) -> usize {
        self.occurrence_starts.windows(2).map(|list| list[1] - list[0]).max().unwrap_or(0) as usize
    }

    #[inline(always)] // The flip loops are large, and would otherwise call it.
    pub(crate) fn literals(&self, id: ClauseId) -> &[Lit] {
        let id = id as usize;
        if self.uniform {
            &self.literals[id * self.longest..][..self.longest]
        } else {
            &self.literals[self.starts[id] as usize..self.starts[id + 1] as usize]
        }
    }

    /// Starts to fetch what the turns of the `upcoming` clauses will read, a step more for each nearer one.
    #[inline(always)]
    pub(crate) fn fetch_ahead(&self, upcoming: &[ClauseId]) {
        const CACHED_LITERALS: usize = if cfg!(any(test, tertium_tiny)) { 0 } else { 1 << 17 };
        if self.literals.len() > CACHED_LITERALS
            && let [_, near, further, furthest, ..] = *upcoming
        {
            if self.uniform {
                prefetch(&self.literals, furthest as usize * self.longest);
            } else {
                prefetch(&self.starts, furthest as usize);
            }
            self.literals(further)
                .iter()
                .for_each(|lit| prefetch(&self.occurrence_starts, lit.index()));
            for &lit in self.literals(near) {
                prefetch(&self.occurrences, self.occurrence_starts[lit.index()] as usize);
                prefetch(&self.occurrences, self.occurrence_starts[(!lit).index()] as usize);
            }
        }
    }

    /// The clauses that hold `lit`.
    #[inline]
    pub(crate) fn containing(&self, lit: Lit) -> &[ClauseId] {
        let bounds = &self.occurrence_starts[lit.index()..][..2];
        &self.occurrences[bounds[0] as usize..bounds[1] as usize]
    }

    /// How many clauses a flip of this literal's variable touches.
    #[inline]
    pub(crate) fn flip_cost(&self, lit: Lit) -> u64 {
        let bounds = &self.occurrence_starts[lit.var().positive().index()..][..3];
        u64::from(bounds[2] - bounds[0])
    }
}
