//! Small parity constraints, each in the proof as all the clauses that it stands for.

use smallvec::SmallVec;
use tertium_cnf::{Lit, Var};

use crate::cdcl::store::Store;

pub(super) type Clause = SmallVec<[Lit; 8]>;

/// About what it takes to write a clause.
const TICKS_PER_STEP: u64 = 20;

/// Says whether the number of its variables that are true is odd. The default says nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Xor {
    pub(super) vars: SmallVec<[Var; 4]>,
    pub(super) is_odd: bool,
}

impl Xor {
    /// A variable that is given twice drops out.
    pub(super) fn new(vars: impl IntoIterator<Item = Var>, is_odd: bool) -> Self {
        let mut vars: Vec<Var> = vars.into_iter().collect();
        vars.sort_unstable();
        let odd_ones = vars.chunk_by(Var::eq).filter(|same| same.len() % 2 == 1);
        Self { vars: odd_ones.map(|same| same[0]).collect(), is_odd }
    }

    pub(super) fn sum(parts: &[Self]) -> Self {
        let is_odd = parts.iter().fold(false, |is_odd, part| is_odd ^ part.is_odd);
        Self::new(parts.iter().flat_map(|part| part.vars.iter().copied()), is_odd)
    }

    /// One for each assignment of the wrong parity, in the order of the variables.
    pub(super) fn clauses(&self) -> impl Iterator<Item = Clause> {
        let wrong = (0..1u32 << self.vars.len())
            .filter(|values| (values.count_ones() % 2 == 1) != self.is_odd);
        wrong.map(|values| {
            self.vars.iter().zip(0..).map(|(var, bit)| var.lit(values >> bit & 1 == 0)).collect()
        })
    }

    /// Adds it to the proof as the definition of its last variable, which is new.
    pub(super) fn define(&self, store: &mut Store) {
        let mut clauses: Vec<Clause> = self.clauses().collect();
        clauses.iter_mut().for_each(|clause| clause.reverse());
        let (positives, negatives): (Vec<Clause>, Vec<Clause>) =
            clauses.into_iter().partition(|clause| clause[0].is_positive());
        positives.iter().for_each(|clause| store.proof.add_blocked(clause));
        for clause in &negatives {
            positives.iter().for_each(|partner| store.proof.cite_tautology(partner));
            store.proof.add_blocked(clause);
        }
    }

    /// Adds the sum of `premises` to the proof, which has them.
    pub(super) fn derive_sum(premises: &[Self], store: &mut Store) -> Self {
        let sum = Self::sum(premises);
        sum.clauses().for_each(|clause| derive(&clause, premises, store));
        sum
    }

    pub(super) fn delete(&self, store: &mut Store) {
        self.clauses().for_each(|clause| store.proof.delete(&clause));
    }

    /// Its clause that is false or unit if `falsified` are false, with any open literal first.
    fn forcing_clause(&self, falsified: &[Lit]) -> Option<Clause> {
        let false_literal = |var: &Var| falsified.iter().copied().find(|lit| lit.var() == *var);
        let mut clause: Clause = self.vars.iter().filter_map(false_literal).collect();
        let is_met = clause.iter().fold(!self.is_odd, |is_met, lit| is_met ^ lit.is_negative());
        let mut open = self.vars.iter().filter(|var| false_literal(var).is_none());
        match (open.next(), open.next()) {
            (None, _) if !is_met => {}
            (Some(var), None) => clause.insert(0, var.lit(!is_met)),
            _ => return None,
        }
        Some(clause)
    }
}

/// Proves a clause of the sum of `premises`, by cases where propagation is not enough. The cases are on
/// the variables of the first premises, and so no deeper than those are wide.
fn derive(clause: &[Lit], premises: &[Xor], store: &mut Store) {
    store.stats.ticks += TICKS_PER_STEP;
    let (mut falsified, mut reasons) = (Clause::from_slice(clause), Vec::new());
    while let Some(reason) = premises.iter().find_map(|xor| xor.forcing_clause(&falsified)) {
        let implied = reason.first().copied().filter(|lit| !falsified.contains(lit));
        reasons.push(reason);
        let Some(implied) = implied else {
            reasons.iter().for_each(|reason| store.proof.cite(reason));
            return store.proof.add(clause);
        };
        falsified.push(!implied);
    }
    let open = (premises.iter().flat_map(|xor| &xor.vars))
        .find(|&&var| falsified.iter().all(|lit| lit.var() != var))
        .expect("an assignment that breaks a sum breaks one of its parts");
    let cases: [Clause; 2] =
        [true, false].map(|value| clause.iter().copied().chain([open.lit(value)]).collect());
    cases.iter().for_each(|case| derive(case, premises, store));
    cases.iter().for_each(|case| store.proof.cite(case));
    store.proof.add(clause);
    cases.iter().for_each(|case| store.proof.delete(case));
}
