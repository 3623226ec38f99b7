//! A few finite-domain variables, and all their states.

use arbitrary::{Result, Unstructured};
use tertium::{Model, Solver};

const MOST_STATES: usize = 1024;

/// Variables `x0`, `x1` and so on, whose values are numbers. A solver may know only the first few.
pub struct World {
    pub domains: Vec<Vec<i64>>,
    /// The first variable changes slowest.
    pub states: Vec<Vec<i64>>,
}

impl World {
    pub fn new(input: &mut Unstructured<'_>) -> Result<Self> {
        let mut world: Self = Self { domains: Vec::new(), states: vec![Vec::new()] };
        for _ in 0..input.int_in_range(1..=8)? {
            let size: usize = *input.choose(&[2, 2, 2, 3, 3, 4, 5, 1, 7, 9, 17, 70, 300])?;
            let size: usize = size.min(MOST_STATES / world.states.len());
            let (first, step): (i64, i64) =
                *input.choose(&[(0, 1), (0, 1), (1, 1), (-2, 1), (4, -1), (0, 3), (-5, 1000)])?;
            let values: Vec<i64> = (0..size as i64).map(|index| first + step * index).collect();
            let extend = |state: &Vec<i64>| -> Vec<Vec<i64>> {
                values.iter().map(|&value| state.iter().copied().chain([value]).collect()).collect()
            };
            world.states = world.states.iter().flat_map(extend).collect();
            world.domains.push(values);
        }
        Ok(world)
    }

    /// Declares the first variable that `solver` lacks, if there is one.
    pub fn declare_next(&self, solver: &mut Solver) {
        let place: usize = solver.variables().len();
        let Some(values) = self.domains.get(place) else { return };
        let (name, first, last): (String, i64, i64) =
            (format!("x{place}"), values[0], values[values.len() - 1]);
        let declared = if values == &[0, 1] {
            solver.var::<bool>(&name).map(drop)
        } else if last - first + 1 == values.len() as i64 {
            solver.int(&name, first..=last).map(drop)
        } else {
            solver.choice(&name, values.clone()).map(drop)
        };
        declared.expect("a new name");
    }

    /// The place of the first state that agrees with `model`.
    pub fn place_of(&self, model: &Model) -> usize {
        let values: Vec<i64> = model.iter().filter_map(|(_, value)| value.number()).collect();
        self.states
            .iter()
            .position(|state| state.starts_with(&values))
            .expect("values from the domains")
    }

    /// The places of the states that `solver` can tell apart.
    pub fn places(&self, solver: &Solver) -> impl Iterator<Item = usize> + use<> {
        let alike: usize = self.domains[solver.variables().len()..].iter().map(Vec::len).product();
        (0..self.states.len()).step_by(alike)
    }
}
