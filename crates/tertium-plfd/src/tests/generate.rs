//! Seeded random inputs.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_formula::{
    Comparison, CountBound, Domain, Formula, Sum, Variable, Vocabulary, all_of, any_of,
};

use crate::Options;
use crate::options::Sizes;

pub(super) struct Generator {
    pub(super) rng: ChaCha8Rng,
    pub(super) vocabulary: Vocabulary,
    made: Vec<Formula>,
}

impl Generator {
    /// With no variable yet.
    pub(super) fn empty(seed: u64) -> Self {
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Self { rng, vocabulary: Vocabulary::new(), made: Vec::new() }
    }

    /// With mixed variables that have at most `most_states` states.
    pub(super) fn new(seed: u64, most_states: u128) -> Self {
        let mut generator = Self::empty(seed);
        let mut states = 1;
        let mut domain = Domain::boolean();
        for _ in 0..6 {
            if generator.rng.random_bool(0.6) {
                domain = generator.domain();
            }
            if states * domain.size() <= most_states {
                states *= domain.size();
                generator.declare(domain.clone());
            }
        }
        generator
    }

    pub(super) fn declare(&mut self, domain: Domain) -> Variable {
        self.vocabulary.declare(&format!("x{}", self.vocabulary.len()), domain).unwrap()
    }

    fn domain(&mut self) -> Domain {
        let rng = &mut self.rng;
        let (low, size) = (rng.random_range(-2..=1), rng.random_range(1..=5));
        let mut numbers = [-4, -1, 0, 1, 2, 3, 9];
        let mut names = ["a", "b", "c", "d", "e"];
        numbers.shuffle(rng);
        names.shuffle(rng);
        match rng.random_range(0..6) {
            0 => Domain::boolean(),
            1 => Domain::listed(numbers.into_iter().take(size)).unwrap(),
            2 => Domain::listed(names.into_iter().take(size)).unwrap(),
            3 => Domain::range(low..=rng.random_range(5..40)).unwrap(),
            _ => Domain::range(low..=low + size as i64).unwrap(),
        }
    }

    pub(super) fn options(&mut self) -> Options {
        let mut options = Options::new().structure(self.rng.random_bool(0.8));
        let rng = &mut self.rng;
        options.sizes = Sizes {
            small_range: *[0, 4, 32].choose(rng).unwrap(),
            narrow_range: *[0, 5, 1024].choose(rng).unwrap(),
            pairwise: *[3, 12].choose(rng).unwrap(),
            counter: *[0, 8].choose(rng).unwrap(),
            network: *[0, 1000].choose(rng).unwrap(),
            diagram: *[0, 8, 5000].choose(rng).unwrap(),
            cases: *[1, 6, 1024].choose(rng).unwrap(),
            graph: 1,
            ..options.sizes
        };
        options
    }

    pub(super) fn variable(&mut self) -> Variable {
        self.vocabulary.variables().choose(&mut self.rng).unwrap().clone()
    }

    fn variables(&mut self, fewest: usize, most: usize) -> Vec<Variable> {
        let count = self.rng.random_range(fewest..=most);
        if self.rng.random_bool(0.2) {
            return (0..count).map(|_| self.variable()).collect();
        }
        self.vocabulary.variables().choose_multiple(&mut self.rng, count).cloned().collect()
    }

    pub(super) fn index(&mut self, variable: &Variable) -> u64 {
        self.rng.random_range(0..=variable.domain().last_index())
    }

    pub(super) fn sum(&mut self) -> Sum {
        let mut variables = self.variables(1, 5);
        variables.retain(|variable| variable.domain().bounds().is_some());
        let most = *[1, 3, 20].choose(&mut self.rng).unwrap();
        Sum::new(variables.into_iter().map(|x| (self.rng.random_range(-most..=most), x))).unwrap()
    }

    fn atom(&mut self) -> Formula {
        let variable = self.variable();
        match self.rng.random_range(0..9) {
            0 | 1 => variable.is_index(self.index(&variable)).unwrap(),
            2 => {
                let runs = (0..2).map(|_| self.index(&variable)..=self.index(&variable));
                variable.is_in_set(tertium_formula::ValueSet::from_runs(runs)).unwrap()
            }
            3 => variable.same_as(&self.variable()),
            4 => Formula::all_different(self.variables(0, 4)),
            5 => {
                let columns = self.variables(1, 4);
                let cells =
                    columns.iter().cycle().take(columns.len() * self.rng.random_range(0..25));
                let cells = cells.map(|column| self.index(column)).collect();
                Formula::table_of_indices(columns, cells).unwrap()
            }
            _ => {
                use Comparison::*;
                let comparisons = [Equal, NotEqual, Less, AtMost, Greater, AtLeast];
                let sum = self.sum();
                let bound = sum.evaluate_with(|x| self.index(x)) + self.rng.random_range(-1..=1);
                sum.compare(*comparisons.choose(&mut self.rng).unwrap(), bound)
            }
        }
    }

    pub(super) fn formula(&mut self, depth: usize) -> Formula {
        let choice = if depth == 0 { 0 } else { self.rng.random_range(0..13) };
        let width = self.rng.random_range(0..7);
        let bound = self.rng.random_range(0..=width + 1);
        let mut part = || self.formula(depth - 1);
        let formula = match choice {
            1 | 2 => !part(),
            3 => all_of([part(), part()]),
            4 => any_of((0..width).map(|_| part())),
            5 => part().implies(part()),
            6 => part().iff(part()),
            7 => part() ^ part(),
            8 => {
                let bounds = [CountBound::AtMost, CountBound::AtLeast, CountBound::Exactly];
                let parts: Vec<Formula> = (0..width).map(|_| self.formula(0)).collect();
                bounds.choose(&mut self.rng).unwrap()(bound).of(parts)
            }
            9 if !self.made.is_empty() => self.made.choose(&mut self.rng).unwrap().clone(),
            _ => self.atom(),
        };
        self.made.push(formula.clone());
        formula
    }

    pub(super) fn rules(&mut self) -> Vec<Formula> {
        (0..self.rng.random_range(1..=3)).map(|_| self.formula(2)).collect()
    }
}
