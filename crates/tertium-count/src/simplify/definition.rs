//! Finds out whether a variable's own clauses determine it: they do if, without it, they have no model.

use tertium_cnf::{Lit, Var};

const MAX_WORK: u64 = 20_000;
const DEEPEST: usize = 10;

/// A bare DPLL search on a handful of clauses, which notes those that its refutation uses.
pub(super) struct Definer {
    is_true: Vec<bool>,
    /// The true literals, each with the clause that implied it.
    trail: Vec<(Lit, Option<usize>)>,
    is_traced: Vec<bool>,
    in_core: Vec<bool>,
    pub(super) work: u64,
}

enum Scan {
    Conflict(usize),
    Branch(Lit),
    Satisfied,
}

impl Definer {
    pub(super) fn new(var_count: usize) -> Self {
        let (is_true, is_traced) = (vec![false; 2 * var_count], vec![false; var_count]);
        Self { is_true, trail: Vec::new(), is_traced, in_core: Vec::new(), work: 0 }
    }

    /// For each of `clauses`, whether it is part of a definition of `var`; none if none was found.
    pub(super) fn define(&mut self, var: Var, clauses: &[&[Lit]]) -> Option<Vec<bool>> {
        self.in_core = vec![false; clauses.len()];
        let end: u64 = self.work
            + MAX_WORK
            + 4 * clauses.iter().map(|clause| clause.len() as u64).sum::<u64>();
        self.refute(var, clauses, DEEPEST, end).then(|| std::mem::take(&mut self.in_core))
    }

    fn refute(&mut self, var: Var, clauses: &[&[Lit]], depth: usize, end: u64) -> bool {
        let len: usize = self.trail.len();
        let is_refuted: bool = match self.propagate(var, clauses, end) {
            Scan::Conflict(index) => {
                self.trace(index, clauses);
                true
            }
            Scan::Branch(lit) if depth > 0 && self.work < end => {
                [!lit, lit].into_iter().all(|lit| {
                    self.assign(lit, None);
                    let is_refuted: bool = self.refute(var, clauses, depth - 1, end);
                    self.backtrack(self.trail.len() - 1);
                    is_refuted
                })
            }
            Scan::Branch(_) | Scan::Satisfied => false,
        };
        self.backtrack(len);
        is_refuted
    }

    fn propagate(&mut self, var: Var, clauses: &[&[Lit]], end: u64) -> Scan {
        loop {
            let len: usize = self.trail.len();
            let mut shortest: Option<(usize, Lit)> = None;
            for (index, clause) in clauses.iter().enumerate() {
                self.work += clause.len() as u64;
                if clause.iter().any(|lit| self.is_true[lit.index()]) {
                    continue;
                }
                let mut open =
                    clause.iter().filter(|&&lit| lit.var() != var && !self.is_true[(!lit).index()]);
                match (open.next(), open.count()) {
                    (None, _) => return Scan::Conflict(index),
                    (Some(&lit), 0) => self.assign(lit, Some(index)),
                    (Some(&lit), more) if shortest.is_none_or(|(least, _)| more < least) => {
                        shortest = Some((more, lit))
                    }
                    _ => {}
                }
            }
            if self.trail.len() == len || self.work > end {
                return shortest.map_or(Scan::Satisfied, |(_, lit)| Scan::Branch(lit));
            }
        }
    }

    fn trace(&mut self, conflict: usize, clauses: &[&[Lit]]) {
        let reasons =
            self.trail.iter().rev().filter_map(|&(lit, reason)| Some((Some(lit), reason?)));
        let mut traced: Vec<Var> = Vec::new();
        for (lit, index) in [(None, conflict)].into_iter().chain(reasons) {
            if lit.is_none_or(|lit| self.is_traced[lit.var().index()]) {
                self.in_core[index] = true;
                traced.extend(clauses[index].iter().map(|lit| lit.var()));
                clauses[index].iter().for_each(|lit| self.is_traced[lit.var().index()] = true);
            }
        }
        traced.into_iter().for_each(|var| self.is_traced[var.index()] = false);
    }

    fn assign(&mut self, lit: Lit, reason: Option<usize>) {
        self.is_true[lit.index()] = true;
        self.trail.push((lit, reason));
    }

    fn backtrack(&mut self, len: usize) {
        self.trail.drain(len..).for_each(|(lit, _)| self.is_true[lit.index()] = false);
    }
}
