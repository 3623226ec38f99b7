//! Formulas, each with a truth table that the library had no part in.

use arbitrary::{Result, Unstructured};
use tertium::{Formula, Solver, all_of, any_of, at_least, at_most, exactly};

use crate::world::World;

#[derive(Clone)]
pub struct Claim {
    pub formula: Formula,
    /// One value for each state of the world.
    pub truth: Vec<bool>,
}

/// Makes claims about the variables that a solver knows.
pub struct Claims<'a, 'data> {
    pub input: &'a mut Unstructured<'data>,
    pub world: &'a World,
    pub solver: &'a Solver,
}

impl Claims<'_, '_> {
    /// A formula that is built in steps, each on the earlier ones, so that subformulas are shared.
    pub fn claim(&mut self) -> Result<Claim> {
        let mut parts: Vec<Claim> = vec![self.atom()?];
        for _ in 0..self.input.int_in_range(0..=5)? {
            let mut operands: Vec<Claim> = parts[parts.len() - 1..].to_vec();
            for _ in 0..self.input.int_in_range(1..=3)? {
                if self.input.ratio(2, 3)? {
                    parts.push(self.atom()?);
                    operands.extend(parts.last().cloned());
                } else {
                    operands.push(self.input.choose(&parts)?.clone());
                }
            }
            parts.push(self.compound(&operands)?);
        }
        Ok(parts.swap_remove(parts.len() - 1))
    }

    /// Factors, each with the place of its variable.
    pub fn terms(&mut self) -> Result<Vec<(i64, usize)>> {
        let factors: [i64; 9] = [1, 1, -1, 2, -3, 0, 7, 64, -100_003];
        self.places()?.into_iter().map(|place| Ok((*self.input.choose(&factors)?, place))).collect()
    }

    fn compound(&mut self, operands: &[Claim]) -> Result<Claim> {
        let formulas = operands.iter().map(|operand| &operand.formula);
        let (left, right): (&Formula, &Formula) = (&operands[0].formula, &operands[1].formula);
        let bound: usize = self.input.int_in_range(0..=operands.len() + 1)?;
        let count = |values: &[bool]| values.iter().filter(|&&value| value).count();
        let claim = |formula: Formula, meaning: &dyn Fn(&[bool]) -> bool| {
            let holds = |state: usize| {
                meaning(&operands.iter().map(|operand| operand.truth[state]).collect::<Vec<bool>>())
            };
            Claim { formula, truth: (0..self.world.states.len()).map(holds).collect() }
        };
        Ok(match self.input.int_in_range(0..=9)? {
            0 | 1 => claim(any_of(formulas), &|values| values.contains(&true)),
            2 => claim(all_of(formulas), &|values| !values.contains(&false)),
            3 => claim(!left, &|values| !values[0]),
            4 => claim(left.implies(right), &|values| values[0] <= values[1]),
            5 => claim(left.iff(right), &|values| values[0] == values[1]),
            6 => claim(left ^ right, &|values| values[0] != values[1]),
            7 => claim(at_most(bound, formulas), &|values| count(values) <= bound),
            8 => claim(at_least(bound, formulas), &|values| count(values) >= bound),
            _ => claim(exactly(bound, formulas), &|values| count(values) == bound),
        })
    }

    fn atom(&mut self) -> Result<Claim> {
        let places: Vec<usize> = self.places()?;
        let (x, y): (usize, usize) = (places[0], places[places.len() - 1]);
        let pick = |state: &[i64]| places.iter().map(|&place| state[place]).collect::<Vec<i64>>();
        let names: String = join(places.iter().map(|place| format!("x{place}")), ", ");
        let mut rows: Vec<Vec<i64>> = Vec::new();
        let kind: u8 = self.input.int_in_range(0..=11)?;
        for _ in 0..if kind < 5 { 1 } else { self.input.int_in_range(1..=8)? } {
            rows.push(pick(self.input.choose(&self.world.states)?));
        }
        let value: i64 = rows[0][0];
        Ok(match kind {
            0 => self.read(format!("x{x} = {value}"), |state| state[x] == value),
            1 => self.read(format!("x{x} != {value}"), |state| state[x] != value),
            2 => self.read(format!("x{x} >= {value}"), |state| state[x] >= value),
            3 => self.read(format!("x{x} = x{y}"), |state| state[x] == state[y]),
            4 => self.read(format!("all_different({names})"), |state| {
                let mut values: Vec<i64> = pick(state);
                values.sort_unstable();
                values.is_sorted_by(|one, next| one < next)
            }),
            5 => {
                let set: String = join(rows.iter().map(|row| row[0]), ", ");
                self.read(format!("x{x} in {{{set}}}"), |state| {
                    rows.iter().any(|row| row[0] == state[x])
                })
            }
            6 => {
                let table: String =
                    join(rows.iter().map(|row| format!("({})", join(row, ", "))), ", ");
                self.read(format!("({names}) in {{{table}}}"), |state| rows.contains(&pick(state)))
            }
            7..=9 => self.comparison()?,
            _ => self.about_numbers()?,
        })
    }

    fn comparison(&mut self) -> Result<Claim> {
        let terms: Vec<(i64, usize)> = self.terms()?;
        // Near a value that the sum takes, since any other bound is likely to be trivial.
        let bound: i64 = total(&terms, self.input.choose(&self.world.states)?)
            + self.input.int_in_range(-1..=1)?;
        let sign: &str = self.input.choose(&["<=", ">=", "=", "!=", "<", ">"])?;
        let sum: String =
            join(terms.iter().map(|(factor, place)| format!("{factor} * x{place}")), " + ");
        Ok(self.read(format!("{sum} {sign} {bound}"), |state| match total(&terms, state) - bound {
            ..0 => sign.contains(['<', '!']),
            0 => sign.contains('=') && sign != "!=",
            1.. => sign.contains(['>', '!']),
        }))
    }

    fn places(&mut self) -> Result<Vec<usize>> {
        let known: usize = self.solver.variables().len();
        (0..self.input.int_in_range(1..=4)?).map(|_| self.input.choose_index(known)).collect()
    }

    fn read(&self, text: String, meaning: impl Fn(&[i64]) -> bool) -> Claim {
        let formula: Formula =
            self.solver.formula(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
        Claim { formula, truth: self.world.states.iter().map(|state| meaning(state)).collect() }
    }
}

/// The value of a sum in a state.
pub fn total(terms: &[(i64, usize)], state: &[i64]) -> i64 {
    terms.iter().map(|&(factor, place)| factor * state[place]).sum()
}

pub(crate) fn join(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(separator)
}
