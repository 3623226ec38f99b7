//! A plain backtracking search that shares nothing with the engines.

use tertium_cnf::{Assignment, Cnf, Lit, Var};

type Partial = Vec<Option<bool>>;

struct Propagator<'a> {
    /// By literal, the clauses that have it.
    occurrences: Vec<Vec<&'a [Lit]>>,
}

impl<'a> Propagator<'a> {
    /// With the values that follow from the assumptions, unless they clash.
    fn start(cnf: &'a Cnf, assumptions: &[Lit]) -> Option<(Self, Partial)> {
        let mut occurrences = vec![Vec::new(); 2 * cnf.var_count()];
        let mut units = assumptions.to_vec();
        for clause in cnf.clauses() {
            let first = *clause.first()?;
            clause.iter().for_each(|lit| occurrences[lit.index()].push(clause));
            units.extend(clause.iter().all(|&lit| lit == first).then_some(first));
        }
        let propagator = Self { occurrences };
        let values = propagator.assign(vec![None; cnf.var_count()], units)?;
        Some((propagator, values))
    }

    fn assign(&self, mut values: Partial, mut units: Vec<Lit>) -> Option<Partial> {
        while let Some(unit) = units.pop() {
            match values[unit.var().index()].replace(unit.is_positive()) {
                Some(value) if value == unit.is_positive() => continue,
                Some(_) => return None,
                None => {}
            }
            for clause in &self.occurrences[(!unit).index()] {
                let mut open = clause
                    .iter()
                    .filter(|lit| values[lit.var().index()] != Some(lit.is_negative()));
                let first = open.next()?;
                if open.all(|lit| lit == first) {
                    units.push(*first);
                }
            }
        }
        Some(values)
    }
}

/// What unit propagation derives; none on a conflict.
pub(super) fn propagate(cnf: &Cnf, assumptions: &[Lit]) -> Option<Partial> {
    Propagator::start(cnf, assumptions).map(|(_, values)| values)
}

pub(super) fn models(cnf: &Cnf, assumptions: &[Lit], limit: usize) -> Vec<Assignment> {
    let Some((propagator, root)) = Propagator::start(cnf, assumptions) else { return Vec::new() };
    let mut found = Vec::new();
    let mut pending = vec![(root, Vec::new())];
    while let Some((values, decision)) = pending.pop().filter(|_| found.len() < limit) {
        let Some(values) = propagator.assign(values, decision) else { continue };
        if let Some(open) = values.iter().position(Option::is_none).map(Var::new) {
            pending.push((values.clone(), vec![open.positive()]));
            pending.push((values, vec![open.negative()]));
        } else {
            let model = Assignment::from(values.into_iter().flatten().collect::<Vec<bool>>());
            assert!(cnf.is_satisfied_by(&model));
            found.push(model);
        }
    }
    found
}
