//! Seeded random formulas, each with its truth table worked out apart from the library's evaluator.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_formula::*;

/// A formula, and whether it holds in each of [`Generator::interpretations`].
#[derive(Clone)]
pub(crate) struct Sample {
    pub(crate) formula: Formula,
    pub(crate) truths: Vec<bool>,
}

pub(crate) struct Generator {
    pub(crate) vocabulary: Vocabulary,
    pub(crate) interpretations: Vec<Interpretation>,
    rng: ChaCha8Rng,
    made: Vec<Sample>,
}

impl Generator {
    /// Every third seed has only Booleans.
    pub(crate) fn new(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut vocabulary = Vocabulary::new();
        let only_booleans = seed.is_multiple_of(3);
        for name in
            ["p", "rule", "a b", "not", "ü.1"].iter().take(if only_booleans { 5 } else { 4 })
        {
            let domain = match rng.random_range(0..8) {
                _ if only_booleans => Ok(Domain::boolean()),
                0 => Domain::range(-1..=2),
                1 => Domain::range(1..=1),
                2 => Domain::listed([2, -3, 0]),
                3 => Domain::listed(["red", "in", "x \"y\"\n"]),
                4 => Domain::listed([Value::from("red"), Value::from(1)]),
                5 => Domain::range(0..=1),
                _ => Ok(Domain::boolean()),
            };
            vocabulary.declare(name, domain.unwrap()).unwrap();
        }
        Self {
            interpretations: Interpretation::all(&vocabulary).collect(),
            vocabulary,
            rng,
            made: Vec::new(),
        }
    }

    /// Every second seed gives a conjunction, so that many samples have no model.
    pub(crate) fn with_sample(seed: u64) -> (Self, Sample) {
        let mut generator = Self::new(seed);
        if seed.is_multiple_of(2) {
            let sample = generator.sample(3);
            return (generator, sample);
        }
        let parts: Vec<Sample> = (0..4).map(|_| generator.sample(2)).collect();
        let sample =
            generator.combined(all_of(parts.iter().map(|part| &part.formula)), &parts, |t| {
                !t.contains(&false)
            });
        (generator, sample)
    }

    pub(crate) fn sample(&mut self, depth: usize) -> Sample {
        let sample = match self.rng.random_range(0..20) {
            0 | 1 if !self.made.is_empty() => self.made.choose(&mut self.rng).unwrap().clone(),
            2 | 3 => self.atom(),
            _ if depth == 0 => self.atom(),
            _ => self.compound(depth - 1),
        };
        self.made.push(sample.clone());
        sample
    }

    /// Whether the sample holds in each extension of a partial interpretation.
    pub(crate) fn truths_in(&self, sample: &Sample, partial: &PartialInterpretation) -> Vec<bool> {
        let rows = self.interpretations.iter().zip(&sample.truths);
        rows.filter(|(row, _)| partial.is_extended_by(row)).map(|(_, &truth)| truth).collect()
    }

    /// Checks a method's answer: a partial interpretation with only models, or none if there is no model.
    #[track_caller]
    pub(crate) fn check_answer(&self, sample: &Sample, answer: Option<&PartialInterpretation>) {
        assert_eq!(answer.is_some(), sample.truths.contains(&true), "{}", sample.formula);
        if let Some(partial) = answer {
            let truths = self.truths_in(sample, partial);
            assert!(
                !truths.is_empty() && !truths.contains(&false),
                "{partial} for {}",
                sample.formula
            );
        }
    }

    fn combined(
        &self,
        formula: Formula,
        parts: &[Sample],
        holds: impl Fn(&[bool]) -> bool,
    ) -> Sample {
        let row =
            |row: usize| holds(&parts.iter().map(|part| part.truths[row]).collect::<Vec<_>>());
        Sample { formula, truths: (0..self.interpretations.len()).map(row).collect() }
    }

    fn compound(&mut self, depth: usize) -> Sample {
        let kind = self.rng.random_range(0..12);
        let arity = match kind {
            0 | 1 => 1,
            2..=4 => 2,
            5..=8 => self.rng.random_range(2..=3),
            _ => self.rng.random_range(0..=3),
        };
        let parts: Vec<Sample> = (0..arity).map(|_| self.sample(depth)).collect();
        let f: Vec<&Formula> = parts.iter().map(|part| &part.formula).collect();
        let bound = self.rng.random_range(0..=arity + 1);
        let count = |truths: &[bool]| truths.iter().filter(|&&truth| truth).count();
        match kind {
            0 | 1 => self.combined(!f[0], &parts, |t| !t[0]),
            2 => self.combined(f[0].implies(f[1]), &parts, |t| t[0] <= t[1]),
            3 => self.combined(f[0].iff(f[1]), &parts, |t| t[0] == t[1]),
            4 => self.combined(f[0] ^ f[1], &parts, |t| t[0] != t[1]),
            5 | 6 => self.combined(all_of(f), &parts, |t| count(t) == t.len()),
            7 | 8 => self.combined(any_of(f), &parts, |t| count(t) > 0),
            9 => self.combined(at_most(bound, f), &parts, |t| count(t) <= bound),
            10 => self.combined(at_least(bound, f), &parts, |t| count(t) >= bound),
            _ => self.combined(exactly(bound, f), &parts, |t| count(t) == bound),
        }
    }

    fn variables(&mut self, least: usize, most: usize) -> Vec<Variable> {
        let count = self.rng.random_range(least..=most);
        (0..count)
            .map(|_| self.vocabulary.variables().choose(&mut self.rng).unwrap().clone())
            .collect()
    }

    fn values(&mut self, variables: &[Variable]) -> Vec<Value> {
        let index =
            |rng: &mut ChaCha8Rng, own: &Variable| rng.random_range(0..=own.domain().last_index());
        variables.iter().map(|own| own.domain().value(index(&mut self.rng, own)).unwrap()).collect()
    }

    fn about(
        &self,
        formula: Formula,
        variables: &[Variable],
        holds: impl Fn(&[Value]) -> bool,
    ) -> Sample {
        let values = |row: &Interpretation| {
            variables.iter().map(|own| row.value(own).unwrap()).collect::<Vec<_>>()
        };
        Sample {
            formula,
            truths: self.interpretations.iter().map(|row| holds(&values(row))).collect(),
        }
    }

    fn atom(&mut self) -> Sample {
        let same =
            |a: &Value, b: &Value| a == b || a.number().is_some() && a.number() == b.number();
        let kind = self.rng.random_range(0..20);
        let v = match kind {
            1 => self.variables(2, 2),
            2 | 3 => self.variables(1, 3),
            4 | 5 => self.variables(0, 3),
            _ => self.variables(1, 1),
        };
        let rows: Vec<Vec<Value>> =
            (0..self.rng.random_range(0..4)).map(|_| self.values(&v)).collect();
        match kind {
            0 => self.about(Formula::from(rows.len() < 2), &[], |_| rows.len() < 2),
            1 => self.about(v[0].same_as(&v[1]), &v, |x| same(&x[0], &x[1])),
            2 => self.about(Formula::table(v.clone(), &rows).unwrap(), &v, |x| {
                rows.iter().any(|row| row == x)
            }),
            3 | 4 => self.linear(v),
            5 => self.about(Formula::all_different(v.clone()), &v, |x| {
                (0..x.len()).all(|i| (0..i).all(|j| !same(&x[i], &x[j])))
            }),
            6 | 7 => self
                .about(v[0].is_in(rows.concat()).unwrap(), &v, |x| rows.concat().contains(&x[0])),
            8.. if kind > 9 && v[0].domain().is_boolean() => {
                self.about(v[0].is(true).unwrap(), &v, |x| x[0] == true.into())
            }
            _ => {
                let value = self.values(&v);
                self.about(v[0].is(&value[0]).unwrap(), &v, |x| x == value)
            }
        }
    }

    fn linear(&mut self, mut variables: Vec<Variable>) -> Sample {
        use Comparison::*;
        variables.retain(|variable| variable.domain().bounds().is_some());
        let factors: Vec<i64> = variables.iter().map(|_| self.rng.random_range(-3..=3)).collect();
        let (kind, bound) = (self.rng.random_range(0..6), self.rng.random_range(-4..=4));
        let sum = Sum::new(factors.iter().copied().zip(variables.clone())).unwrap();
        self.about(
            sum.compare([Equal, NotEqual, Less, AtMost, Greater, AtLeast][kind], bound),
            &variables,
            |values| {
                let total: i64 = values
                    .iter()
                    .zip(&factors)
                    .map(|(value, factor)| value.number().unwrap() * factor)
                    .sum();
                [
                    total == bound,
                    total != bound,
                    total < bound,
                    total <= bound,
                    total > bound,
                    total >= bound,
                ][kind]
            },
        )
    }
}
