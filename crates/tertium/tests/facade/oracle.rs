//! Random formulas, each with its meaning worked out apart from the library.

use std::rc::Rc;

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use tertium::prelude::*;
use tertium::{Handle, Variable};

/// Every variable's values are numbers, so a state is a list of them.
pub(crate) type State = Vec<i64>;

#[derive(Clone)]
pub(crate) struct Claim {
    pub(crate) formula: Formula,
    meaning: Rc<dyn Fn(&State) -> bool>,
}

impl Claim {
    fn new(formula: Formula, meaning: impl Fn(&State) -> bool + 'static) -> Self {
        Self { formula, meaning: Rc::new(meaning) }
    }

    pub(crate) fn holds(&self, state: &State) -> bool {
        (self.meaning)(state)
    }
}

pub(crate) fn formulas(claims: &[Claim]) -> Vec<Formula> {
    claims.iter().map(|claim| claim.formula.clone()).collect()
}

pub(crate) fn state_of(model: &Model) -> State {
    model.iter().map(|(_, value)| value.number().unwrap()).collect()
}

#[derive(Clone, Default)]
pub(crate) struct Oracle {
    pub(crate) variables: Vec<(Variable, Vec<i64>)>,
}

impl Oracle {
    pub(crate) fn declare(&mut self, solver: &mut Solver, rng: &mut ChaCha8Rng) {
        let name = format!("x{}", self.variables.len());
        let (low, more) = (rng.random_range(-1..=1), rng.random_range(0..=3));
        self.variables.push(match rng.random_range(0..3) {
            0 => (solver.var::<bool>(&name).unwrap().variable().clone(), vec![0, 1]),
            1 => (
                solver.int(&name, low..=low + more).unwrap().variable().clone(),
                (low..=low + more).collect(),
            ),
            _ => {
                let values = [2, 0, 5, 1][..=more as usize].to_vec();
                (solver.choice(&name, values.clone()).unwrap().variable().clone(), values)
            }
        });
    }

    /// The states in which all of `claims` hold.
    pub(crate) fn states<'a>(&self, claims: impl IntoIterator<Item = &'a Claim>) -> Vec<State> {
        let mut states = vec![State::new()];
        for (_, values) in &self.variables {
            states = states
                .iter()
                .flat_map(|state| values.iter().map(|&v| [state, &[v][..]].concat()))
                .collect();
        }
        claims.into_iter().for_each(|claim| states.retain(|state| claim.holds(state)));
        states
    }

    fn places(&self, rng: &mut ChaCha8Rng, most: usize) -> Vec<usize> {
        (0..rng.random_range(1..=most)).map(|_| rng.random_range(0..self.variables.len())).collect()
    }

    pub(crate) fn sum(&self, rng: &mut ChaCha8Rng) -> (Sum, impl Fn(&State) -> i64 + use<>) {
        let terms: Vec<(i64, usize)> = self
            .places(rng, 3)
            .into_iter()
            .map(|place| (rng.random_range(-3..=3), place))
            .collect();
        let constant = rng.random_range(-2..=2);
        let total =
            sum(terms.iter().map(|&(factor, place)| factor * Sum::from(&self.variables[place].0)));
        (total + constant, move |state: &State| {
            constant + terms.iter().map(|&(factor, place)| factor * state[place]).sum::<i64>()
        })
    }

    pub(crate) fn claim(&self, rng: &mut ChaCha8Rng, depth: usize) -> Claim {
        if depth == 0 {
            return self.atom(rng);
        }
        let [a, b, c] =
            [depth - 1, rng.random_range(0..depth), 0].map(|depth| self.claim(rng, depth));
        let (f, g) = (a.formula.clone(), b.formula.clone());
        match rng.random_range(0..8) {
            0 => Claim::new(!f, move |s| !a.holds(s)),
            1 => Claim::new(f & g, move |s| a.holds(s) && b.holds(s)),
            2 => Claim::new(f ^ g, move |s| a.holds(s) != b.holds(s)),
            3 => Claim::new(f.iff(g), move |s| a.holds(s) == b.holds(s)),
            4 => Claim::new(f | g, move |s| a.holds(s) || b.holds(s)),
            5 | 6 => Claim::new(f.implies(g), move |s| !a.holds(s) || b.holds(s)),
            _ => {
                let (parts, bound) = ([a.clone(), b, c, a], rng.random_range(0..=5));
                let operands = formulas(&parts);
                let count = move |s: &State| parts.iter().filter(|part| part.holds(s)).count();
                match rng.random_range(0..3) {
                    0 => Claim::new(at_most(bound, operands), move |s| count(s) <= bound),
                    1 => Claim::new(at_least(bound, operands), move |s| count(s) >= bound),
                    _ => Claim::new(exactly(bound, operands), move |s| count(s) == bound),
                }
            }
        }
    }

    fn atom(&self, rng: &mut ChaCha8Rng) -> Claim {
        let places = self.places(rng, 3);
        let columns: Vec<Variable> =
            places.iter().map(|&place| self.variables[place].0.clone()).collect();
        let row = |rng: &mut ChaCha8Rng| -> State {
            places.iter().map(|&place| *self.variables[place].1.choose(rng).unwrap()).collect()
        };
        let rows: Vec<State> = (0..rng.random_range(1..5)).map(|_| row(rng)).collect();
        let (first, last) = (places[0], places[places.len() - 1]);
        let project = move |s: &State| places.iter().map(|&place| s[place]).collect::<State>();
        match rng.random_range(0..10) {
            0 => Claim::new(columns[0].same_as(&columns[columns.len() - 1]), move |s| {
                s[first] == s[last]
            }),
            1 => Claim::new(all_different(&columns), move |s| {
                let values = project(s);
                (0..values.len()).all(|at| !values[..at].contains(&values[at]))
            }),
            2 => {
                let values = rows.iter().map(|row| row.iter().map(|&value| Value::from(value)));
                Claim::new(table(&columns, values).unwrap(), move |s| rows.contains(&project(s)))
            }
            3 => Claim::new(columns[0].is_in(rows.iter().map(|row| row[0])).unwrap(), move |s| {
                rows.iter().any(|row| row[0] == s[first])
            }),
            4 | 5 => {
                let ((left, l), (right, r)) = (self.sum(rng), self.sum(rng));
                match rng.random_range(0..6) {
                    0 => Claim::new(left.equals(right).unwrap(), move |s| l(s) == r(s)),
                    1 => Claim::new(left.differs_from(right).unwrap(), move |s| l(s) != r(s)),
                    2 => Claim::new(left.less_than(right).unwrap(), move |s| l(s) < r(s)),
                    3 => Claim::new(left.at_most(right).unwrap(), move |s| l(s) <= r(s)),
                    4 => Claim::new(left.greater_than(right).unwrap(), move |s| l(s) > r(s)),
                    _ => Claim::new(left.at_least(right).unwrap(), move |s| l(s) >= r(s)),
                }
            }
            _ => Claim::new(columns[0].is(rows[0][0]).unwrap(), move |s| s[first] == rows[0][0]),
        }
    }
}
