//! Says which rows are legal. It asks the SAT engine, and remembers the answers.

use rustc_hash::FxHashSet;
use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_engine::{Engine, EngineFactory};
use tertium_limits::{Budget, Stop};

use crate::Cell;

const MAX_REMEMBERED_VALUES: usize = 1 << 22;

pub(crate) struct Oracle<'a> {
    engine: Box<dyn Engine>,
    parameters: &'a [&'a [Lit]],
    /// The sets of parameters that clauses connect, and the set of each parameter.
    clusters: Vec<Vec<usize>>,
    cluster_of: Vec<usize>,
    /// A cluster's number, followed by values that are legal for it.
    legal: FxHashSet<Vec<u32>>,
    remembered_values: usize,
    /// For each parameter and value, sets of cells that include it and that no model has.
    nogoods: Vec<Vec<Vec<Box<[Cell]>>>>,
    /// An estimate of the engine's work, in look-ups.
    pub(crate) work: u64,
    work_per_call: u64,
    pub(crate) budget: &'a Budget,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(
        cnf: &Cnf,
        parameters: &'a [&'a [Lit]],
        engines: &dyn EngineFactory,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let mut engine = engines.engine();
        engine.load(cnf, budget)?;
        for lit in parameters.iter().copied().flatten() {
            engine.ensure_vars(lit.var().index() + 1);
            engine.freeze(lit.var());
        }
        let cluster_of: Vec<usize> = first_connected(cnf, parameters, engine.var_count());
        let mut clusters: Vec<Vec<usize>> = vec![Vec::new(); parameters.len()];
        cluster_of
            .iter()
            .enumerate()
            .for_each(|(parameter, &cluster)| clusters[cluster].push(parameter));
        Ok(Self {
            work_per_call: 200 + 20 * engine.var_count() as u64 + cnf.literal_count() as u64,
            engine,
            parameters,
            clusters,
            cluster_of,
            legal: FxHashSet::default(),
            remembered_values: 0,
            nogoods: parameters.iter().map(|values| vec![Vec::new(); values.len()]).collect(),
            work: 0,
            budget,
        })
    }

    /// Whether `cell` is already known to clash with the cells that `has` admits.
    pub(crate) fn is_known_to_clash(&self, cell: Cell, has: impl Fn(Cell) -> bool) -> bool {
        let applies = |nogood: &[Cell]| nogood.iter().all(|&other| other == cell || has(other));
        self.nogoods[cell.parameter][cell.value as usize].iter().any(|nogood| applies(nogood))
    }

    /// Whether the legal `row` stays legal with `cell` in it.
    pub(crate) fn allows(&mut self, row: &[u32], cell: Cell) -> Result<bool, Stop> {
        let cluster: usize = self.cluster_of[cell.parameter];
        let changed = |&parameter: &usize| {
            if parameter == cell.parameter {
                cell
            } else {
                Cell { parameter, value: row[parameter] }
            }
        };
        let cells: Vec<Cell> = self.clusters[cluster].iter().map(changed).collect();
        let key: Vec<u32> =
            [cluster as u32].into_iter().chain(cells.iter().map(|cell| cell.value)).collect();
        if self.legal.contains(&key) {
            return Ok(true);
        }
        let is_legal: bool = self.solve(&cells)?;
        if is_legal && self.remembered_values < MAX_REMEMBERED_VALUES {
            self.remembered_values += key.len();
            self.legal.insert(key);
        }
        Ok(is_legal)
    }

    /// A legal row with the `required` cells and much of `wanted`; none if no model has them.
    pub(crate) fn complete(
        &mut self,
        required: &[Cell],
        wanted: &[Cell],
    ) -> Result<Option<Vec<u32>>, Stop> {
        self.engine.prefer(&self.literals(wanted));
        if !self.solve(required)? {
            return Ok(None);
        }
        let value =
            |values: &&[Lit]| values.iter().position(|&lit| self.engine.model().satisfies(lit));
        Ok(Some(
            self.parameters
                .iter()
                .map(|values| value(values).expect("a parameter has a value") as u32)
                .collect(),
        ))
    }

    pub(crate) fn model_of(&mut self, row: &[u32]) -> Result<Assignment, Stop> {
        assert!(self.solve(&cells_of(row))?, "every row of the array is legal");
        Ok(self.engine.model().clone())
    }

    fn literals(&self, cells: &[Cell]) -> Vec<Lit> {
        cells.iter().map(|cell| self.parameters[cell.parameter][cell.value as usize]).collect()
    }

    fn solve(&mut self, cells: &[Cell]) -> Result<bool, Stop> {
        self.work += self.work_per_call;
        let literals: Vec<Lit> = self.literals(cells);
        if self.engine.has_model(&literals, self.budget)? {
            return Ok(true);
        }
        let failed = self.engine.failed_assumptions();
        let clashing = cells.iter().zip(literals).filter(|(_, lit)| failed.contains(lit));
        let nogood: Box<[_]> = clashing.map(|(&cell, _)| cell).collect();
        for cell in &nogood {
            self.nogoods[cell.parameter][cell.value as usize].push(nogood.clone());
        }
        Ok(false)
    }
}

pub(crate) fn cells_of(row: &[u32]) -> Vec<Cell> {
    row.iter().enumerate().map(|(parameter, &value)| Cell { parameter, value }).collect()
}

/// For each parameter, the first one that clauses connect it with.
fn first_connected(cnf: &Cnf, parameters: &[&[Lit]], var_count: usize) -> Vec<usize> {
    fn find(parents: &mut [usize], lit: Lit) -> usize {
        let mut at: usize = lit.var().index();
        while parents[at] != at {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        at
    }
    let mut parents: Vec<usize> = (0..var_count).collect();
    for pair in
        cnf.clauses().chain(parameters.iter().copied()).flat_map(|literals| literals.windows(2))
    {
        let root: usize = find(&mut parents, pair[0]);
        parents[root] = find(&mut parents, pair[1]);
    }
    let mut firsts: Vec<Option<usize>> = vec![None; var_count];
    let first = |(parameter, values): (usize, &&[Lit])| {
        *firsts[find(&mut parents, values[0])].get_or_insert(parameter)
    };
    parameters.iter().enumerate().map(first).collect()
}
