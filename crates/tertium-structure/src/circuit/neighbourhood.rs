//! What some clauses of one variable say about it.

use tertium_cnf::{Lit, Var};

use crate::work::{Halt, Work};

/// A clause without the variable, as bit sets of the neighbours.
#[derive(Clone, Copy, Default)]
struct Rest {
    positive: u128,
    negative: u128,
}

impl Rest {
    fn vars(self) -> u128 {
        self.positive | self.negative
    }

    fn clashes_with(self, other: Self) -> bool {
        self.positive & other.negative | self.negative & other.positive != 0
    }
}

pub(super) struct Neighbourhood {
    /// Of the clauses that have the variable negated, and of the others.
    sides: [Vec<Rest>; 2],
    neighbours: Vec<Var>,
    /// By variable: its place among the `neighbours`, if that place holds it.
    places: Vec<u8>,
}

impl Neighbourhood {
    const MOST_CLAUSES: usize = 512;

    pub(super) fn new(var_count: usize) -> Self {
        Self { sides: Default::default(), neighbours: Vec::new(), places: vec![0; var_count] }
    }

    /// Turns to `clauses`, which all have `var`. Returns whether they are few enough to examine.
    pub(super) fn load<'a>(
        &mut self,
        var: Var,
        clauses: impl Iterator<Item = &'a [Lit]>,
        work: &mut Work<'_>,
    ) -> Result<bool, Halt> {
        self.sides.iter_mut().for_each(Vec::clear);
        self.neighbours.clear();
        for (count, clause) in clauses.enumerate() {
            work.spend(4 + 2 * clause.len())?;
            let mut rest = Rest::default();
            for lit in clause.iter().filter(|lit| lit.var() != var) {
                let place: &mut u8 = &mut self.places[lit.var().index()];
                if self.neighbours.get(usize::from(*place)) != Some(&lit.var()) {
                    *place = self.neighbours.len() as u8;
                    self.neighbours.push(lit.var());
                }
                if self.neighbours.len() > u128::BITS as usize || count == Self::MOST_CLAUSES {
                    return Ok(false);
                }
                *if lit.is_positive() { &mut rest.positive } else { &mut rest.negative } |=
                    1 << *place;
            }
            self.sides[usize::from(clause.contains(&var.positive()))].push(rest);
        }
        Ok(true)
    }

    /// Whether the clauses are seen to force a value, whatever the neighbours' are.
    pub(super) fn is_forced(&self, work: &mut Work<'_>) -> Result<bool, Halt> {
        cannot_all_hold(&self.sides.concat(), work)
    }

    /// Whether the variable seems to be the output of a gate. An XOR does not tell its output from its inputs.
    pub(super) fn has_gate(&mut self, work: &mut Work<'_>) -> Result<bool, Halt> {
        // A gate never forces both values, so each of its clauses clashes with those on the other side.
        while let Some(seed) = self.sides[0].pop() {
            let mut linked: Vec<(usize, Rest)> = vec![(0, seed)];
            let mut done: usize = 0;
            while let Some(&(side, rest)) = linked.get(done) {
                let others: &mut Vec<Rest> = &mut self.sides[1 - side];
                work.spend(4 + others.len())?;
                let clashing = others.extract_if(.., |other| other.clashes_with(rest));
                linked.extend(clashing.map(|other| (1 - side, other)));
                done += 1;
            }
            let mut gate: Vec<Rest> = linked.into_iter().map(|(_, rest)| rest).collect();
            gate.sort_unstable_by_key(|rest| rest.vars());
            let is_xor = |group: &[Rest]| group.len().ilog2() >= group[0].vars().count_ones();
            let groups = gate.chunk_by(|a, b| a.vars() == b.vars());
            let gate: Vec<Rest> =
                groups.filter(|group| !is_xor(group)).flatten().copied().collect();
            if cannot_all_hold(&gate, work)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Splits on the variables of the shortest clause. False also if that takes too long.
fn cannot_all_hold(clauses: &[Rest], work: &mut Work<'_>) -> Result<bool, Halt> {
    const MOST_NODES: usize = 600;
    // Each branch holds the literals that it has made true.
    let mut branches: Vec<Rest> = vec![Rest::default()];
    for _ in 0..MOST_NODES {
        let Some(made) = branches.pop() else { return Ok(true) };
        work.spend(4 + clauses.len())?;
        let unmet = clauses.iter().filter(|clause| {
            clause.positive & made.positive | clause.negative & made.negative == 0
        });
        let open = unmet.map(|clause| clause.vars() & !made.vars());
        let Some(shortest) = open.min_by_key(|vars| vars.count_ones()) else { break };
        if shortest != 0 {
            let var: u128 = 1 << shortest.trailing_zeros();
            branches.push(Rest { positive: made.positive | var, ..made });
            branches.push(Rest { negative: made.negative | var, ..made });
        }
    }
    Ok(false)
}
