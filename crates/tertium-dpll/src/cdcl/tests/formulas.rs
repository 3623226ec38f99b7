//! Random clauses with the kinds of structure that the passes look for.

use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_common::Random;

pub(super) struct Formulas {
    pub(super) random: Random,
    pub(super) var_count: usize,
}

impl Formulas {
    pub(super) fn literal(&mut self) -> Lit {
        Lit::from_code(self.random.below(2 * self.var_count) as u32)
    }

    pub(super) fn literals(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| self.literal()).collect()
    }

    /// Adds a few clauses of one kind. Literals may repeat or clash anywhere.
    pub(super) fn add_piece(&mut self, cnf: &mut Cnf) {
        let width = 2 + self.random.below(3);
        match self.random.below(40) {
            0 => cnf.add_clause(&self.literals(width / 2)),
            1..=3 => cnf.add_clause(&self.literals(2)),
            4..=7 => {
                let (kind, inputs) = (self.random.below(3), self.literals(3));
                for _ in 0..1 + self.random.below(2) {
                    add_gate(cnf, kind, self.literal(), &inputs);
                }
            }
            8 => {
                let remainders: Vec<_> =
                    (0..width + 1).map(|index| self.literals(2 + index % 2)).collect();
                for lit in self.literals(3) {
                    cnf.extend(remainders.iter().map(|remainder| [&[lit][..], remainder].concat()));
                }
            }
            9..=14 => cnf.add_clause(&self.literals(width + 2)),
            _ => cnf.add_clause(&self.literals(3)),
        }
    }

    /// Two copies of a random circuit, which compute some gates in different ways, and a claim that they
    /// differ. Now and then they do.
    pub(super) fn miter(&mut self) -> Cnf {
        let mut cnf = Cnf::new();
        let mut wires: Vec<[Lit; 2]> =
            (0..4 + self.random.below(5)).map(|_| [cnf.new_var().positive(); 2]).collect();
        for _ in 0..self.var_count / 2 {
            let picks = [(); 3].map(|()| {
                (wires.len() - 1 - self.random.below(wires.len().min(9)), self.random.below(2) == 0)
            });
            let kind = self.random.below(3);
            wires.push([0, 1].map(|copy| {
                let mut inputs = picks.map(|(wire, flip)| wires[wire][copy] ^ flip);
                let output = cnf.new_var().lit(self.random.below(2) == 0);
                match self.random.below(60) {
                    0 => inputs[0] = !inputs[0],
                    1..=9 if kind < 2 => {
                        let partial = cnf.new_var().positive();
                        add_gate(&mut cnf, kind, partial, &inputs[..2]);
                        add_gate(&mut cnf, kind, output, &[partial, inputs[2]]);
                        return output;
                    }
                    _ => {}
                }
                add_gate(&mut cnf, kind, output, &inputs);
                output
            }));
        }
        let differences: Vec<Lit> = (0..3).map(|_| cnf.new_var().positive()).collect();
        differences
            .iter()
            .zip(wires.iter().rev())
            .for_each(|(&lit, pair)| add_gate(&mut cnf, 1, lit, pair));
        cnf.add_clause(&differences);
        cnf
    }
}

/// An AND, an XOR or an if-then-else, by `kind`.
fn add_gate(cnf: &mut Cnf, kind: usize, output: Lit, inputs: &[Lit]) {
    match kind {
        0 => {
            cnf.extend(inputs.iter().map(|&input| [!output, input]));
            cnf.add_clause(&inputs.iter().map(|&input| !input).chain([output]).collect::<Vec<_>>());
        }
        1 => cnf.extend((0..1u32 << inputs.len()).map(|row| {
            let excluded =
                inputs.iter().enumerate().map(|(bit, &input)| input ^ (row >> bit & 1 == 1));
            excluded.chain([output ^ (row.count_ones() % 2 == 0)]).collect::<Vec<_>>()
        })),
        _ => {
            for (case, value) in [(inputs[0], inputs[1]), (!inputs[0], inputs[2])] {
                cnf.extend([[!case, !value, output], [!case, value, !output]]);
            }
        }
    }
}

/// One more pigeon than holes.
pub(super) fn pigeonhole(holes: usize) -> Cnf {
    let sits = |pigeon: usize, hole: usize| Var::new(pigeon * holes + hole).positive();
    let mut cnf: Cnf = (0..=holes)
        .map(|pigeon| (0..holes).map(|hole| sits(pigeon, hole)).collect::<Vec<_>>())
        .collect();
    for hole in 0..holes {
        cnf.extend((0..=holes).flat_map(|first| {
            (0..first).map(move |second| [!sits(first, hole), !sits(second, hole)])
        }));
    }
    cnf
}

/// Exhaustive search that leaves a branch as soon as a clause is false, and branches in a shortest clause.
pub(super) fn has_model(cnf: &Cnf, assumptions: &[Lit]) -> bool {
    fn search(clauses: &[&[Lit]], is_true: &mut [bool]) -> bool {
        let open: Vec<&[Lit]> = clauses
            .iter()
            .copied()
            .filter(|clause| !clause.iter().any(|lit| is_true[lit.index()]))
            .collect();
        let is_free = |lit: &&Lit| !is_true[(!**lit).index()];
        let Some(shortest) = open.iter().min_by_key(|clause| clause.iter().filter(is_free).count())
        else {
            return true;
        };
        let Some(&lit) = shortest.iter().find(is_free) else { return false };
        [lit, !lit].into_iter().any(|lit| {
            is_true[lit.index()] = true;
            let found = search(&open, is_true);
            is_true[lit.index()] = false;
            found
        })
    }
    let clauses: Vec<&[Lit]> = cnf.clauses().chain(assumptions.chunks(1)).collect();
    let literal_count =
        clauses.iter().copied().flatten().map(|lit| lit.index() + 2).max().unwrap_or(0);
    search(&clauses, &mut vec![false; literal_count])
}
