//! Proofs from a naive prover, and random steps judged by the definitions.

use std::collections::BTreeMap;

use rand::seq::{IndexedRandom, IteratorRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_check::{Checker, Format};

use crate::support::{FORMATS, Step, cnf, verdict, write};

const VARS: i32 = 6;

fn random_clause(rng: &mut ChaCha8Rng, vars: i32, lengths: &[usize]) -> Vec<i32> {
    let length = *lengths.choose(rng).unwrap();
    (0..length).map(|_| rng.random_range(1..=vars) * if rng.random() { 1 } else { -1 }).collect()
}

fn is_satisfiable(clauses: &[Vec<i32>]) -> bool {
    let holds = |bits: i32, lit: i32| (bits >> (lit.abs() - 1) & 1 == 1) == (lit > 0);
    (0..1 << VARS)
        .any(|bits| clauses.iter().all(|clause| clause.iter().any(|&lit| holds(bits, lit))))
}

struct Prover {
    clauses: BTreeMap<i64, Vec<i32>>,
    steps: Vec<Step>,
    next_id: i64,
}

impl Prover {
    fn new(originals: &[Vec<i32>]) -> Self {
        let clauses = (1..).zip(originals.iter().cloned()).collect();
        Self { clauses, steps: Vec::new(), next_id: originals.len() as i64 + 1 }
    }

    fn rup_hints(&self, lemma: &[i32]) -> Option<Vec<i64>> {
        let (mut falsified, mut hints) = (lemma.to_vec(), Vec::new());
        while !lemma.iter().any(|lit| lemma.contains(&-lit)) {
            let (id, unit) = self.clauses.iter().find_map(|(&id, clause)| {
                let mut left = clause.iter().filter(|lit| !falsified.contains(lit));
                let unit = left.next().copied();
                let is_new = unit.is_none_or(|unit| !falsified.contains(&-unit));
                (is_new && left.all(|&lit| Some(lit) == unit)).then_some((id, unit))
            })?;
            hints.push(id);
            let Some(unit) = unit else { break };
            falsified.push(-unit);
        }
        Some(hints)
    }

    fn rat_hints(&self, lemma: &[i32]) -> Option<Vec<i64>> {
        let (pivot, mut hints) = (*lemma.first()?, Vec::new());
        for (id, clause) in self.clauses.iter().filter(|(_, clause)| clause.contains(&-pivot)) {
            let rest = clause.iter().filter(|&&lit| lit != -pivot);
            let resolvent: Vec<i32> = lemma.iter().chain(rest.clone()).copied().collect();
            if !rest.clone().any(|lit| lemma.contains(&-lit)) {
                hints.push(-id);
                hints.extend(self.rup_hints(&resolvent)?);
            }
        }
        Some(hints)
    }

    fn add(&mut self, lemma: Vec<i32>, hints: Vec<i64>) {
        self.clauses.insert(self.next_id, lemma.clone());
        self.steps.push(Step::Add { id: self.next_id, lemma, hints });
        self.next_id += 1;
    }

    fn delete(&mut self, id: i64, rng: &mut ChaCha8Rng) {
        let mut clause = self.clauses.remove(&id).unwrap();
        clause.shuffle(rng);
        self.steps.push(Step::Delete { id, clause });
    }

    /// Adds the random clauses that are redundant, some with new variables.
    fn wander(&mut self, rng: &mut ChaCha8Rng) {
        for _ in 0..16 {
            let lemma = random_clause(rng, VARS + 4, &[2, 2, 3]);
            if let Some(hints) = self.rup_hints(&lemma).or_else(|| self.rat_hints(&lemma)) {
                self.add(lemma, hints);
            }
        }
    }

    /// Derives `lemma` by splitting, and deletes the two halves.
    fn derive(&mut self, lemma: Vec<i32>, rng: &mut ChaCha8Rng) -> i64 {
        let mut halves = Vec::new();
        if self.rup_hints(&lemma).is_none() {
            let var = (1..=VARS)
                .filter(|var| lemma.iter().all(|lit| lit.abs() != *var))
                .choose(rng)
                .unwrap();
            halves =
                [var, -var].map(|lit| self.derive([&lemma[..], &[lit]].concat(), rng)).to_vec();
        }
        self.add(lemma.clone(), self.rup_hints(&lemma).unwrap());
        halves.into_iter().filter(|_| !lemma.is_empty()).for_each(|id| self.delete(id, rng));
        self.next_id - 1
    }
}

/// A satisfiable formula, the clause that makes it unsatisfiable, and a proof of that.
fn refuted_formula(rng: &mut ChaCha8Rng) -> (Vec<Vec<i32>>, Vec<Step>) {
    let mut clauses = Vec::new();
    while is_satisfiable(&clauses) {
        clauses.push(random_clause(rng, VARS, &[2, 3, 3, 3, 4]));
    }
    let mut prover = Prover::new(&clauses);
    prover.wander(rng);
    prover.derive(Vec::new(), rng);
    (clauses, prover.steps)
}

#[test]
fn right_proofs_are_accepted_whole_and_refused_in_part() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut rat_lemmas = 0;
    for round in 0..200 {
        let (clauses, steps) = refuted_formula(&mut rng);
        let cnf = cnf(&clauses);
        for format in FORMATS {
            let proof = write(&steps, format);
            let checker = Checker::new().every_lemma(round % 2 == 0);
            let report = verdict(checker, &cnf, &proof)
                .unwrap_or_else(|e| panic!("{e:?} {format} {cnf:?} {steps:?}"));
            assert_eq!((report.format(), report.missing_deletions()), (format, 0));
            rat_lemmas += report.rat_lemmas();
            let part = &proof[..rng.random_range(0..proof.len() - 1)];
            let accepts = |proof: &[u8]| verdict(checker.format(format), &cnf, proof).is_ok();
            // DRAT may leave out just the empty clause.
            let is_whole = match format {
                Format::Drat => accepts(&[part, b"\n0\n"].concat()),
                Format::BinaryDrat => accepts(&[part, b"a\0"].concat()),
                _ => false,
            };
            assert!(!accepts(part) || is_whole, "{format} {cnf:?} {part:?}");
        }
    }
    assert!(rat_lemmas > 300, "{rat_lemmas}");
}

fn mutate(steps: &mut Vec<Step>, clauses: &[Vec<i32>], rng: &mut ChaCha8Rng) {
    let (place, id) = (rng.random_range(0..steps.len()), rng.random_range(1..=clauses.len()));
    match (rng.random_range(0..6), &mut steps[place]) {
        (0, Step::Add { lemma, .. }) => lemma.shuffle(rng),
        (1, Step::Add { lemma, .. }) => _ = lemma.pop(),
        (2, Step::Add { hints, .. }) => hints.retain(|_| rng.random()),
        (3, Step::Add { hints, .. }) => {
            hints.push(if rng.random() { id as i64 } else { -(id as i64) })
        }
        (4, _) => {
            steps.insert(place, Step::Delete { id: id as i64, clause: clauses[id - 1].clone() })
        }
        _ => steps.swap(0, place),
    }
}

#[test]
fn no_proof_of_a_satisfiable_formula_is_accepted() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..200 {
        let (mut clauses, mut steps) = refuted_formula(&mut rng);
        // The clause that tipped the balance gets a way out.
        clauses.last_mut().unwrap().push(VARS + 1);
        let cnf = cnf(&clauses);
        for _ in 0..8 {
            for format in FORMATS {
                let mut proof = write(&steps, format);
                assert!(
                    verdict(Checker::new().format(format), &cnf, &proof).is_err(),
                    "{cnf:?} {steps:?}"
                );
                let place = rng.random_range(0..proof.len());
                proof[place] = rng.random();
                assert!(verdict(Checker::new(), &cnf, &proof).is_err(), "{cnf:?} {proof:?}");
            }
            mutate(&mut steps, &clauses, &mut rng);
        }
    }
}

#[test]
fn drat_refuses_exactly_the_lemmas_that_are_not_redundant() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let mut refusals = 0;
    for _ in 0..600 {
        let clauses: Vec<Vec<i32>> =
            (0..14).map(|_| random_clause(&mut rng, VARS, &[2, 3, 3])).collect();
        let mut prover = Prover::new(&clauses);
        prover.wander(&mut rng);
        let lemma = random_clause(&mut rng, VARS, &[1, 2]);
        let is_redundant = prover.rup_hints(&lemma).or_else(|| prover.rat_hints(&lemma)).is_some();
        prover.add(lemma, Vec::new());
        let step = prover.steps.len() as u64;

        // A clash on variables of its own ends the proof, and has no bearing on the lemma.
        let square = [vec![20, 21], vec![20, -21], vec![-20, 21], vec![-20, -21]];
        prover.add(vec![20], Vec::new());
        prover.add(Vec::new(), Vec::new());
        let cnf = cnf(&[&clauses[..], &square].concat());
        let outcome =
            verdict(Checker::new().every_lemma(true), &cnf, write(&prover.steps, Format::Drat));
        assert_eq!(outcome.err().map(|(step, _)| step), (!is_redundant).then_some(step), "{cnf:?}");
        refusals += usize::from(!is_redundant);
    }
    assert!(refusals > 100);
}
