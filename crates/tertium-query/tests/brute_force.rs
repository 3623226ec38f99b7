//! Cores, correction sets and possible literals against brute force.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_dpll::{Cdcl, CdclOptions};
use tertium_limits::Budget;
use tertium_query::{Possibilities, SoftClauses, implied_groups, minimal_core, minimal_correction};

const VARS: usize = 6;

fn literals(rng: &mut ChaCha8Rng, count: usize) -> Vec<Lit> {
    (0..count).map(|_| Var::new(rng.random_range(0..VARS)).lit(rng.random())).collect()
}

fn clauses(rng: &mut ChaCha8Rng, most: usize) -> Cnf {
    let lengths = [1, 2, 2, 2, 2, 3, 3, 3];
    let mut cnf = Cnf::new();
    cnf.ensure_vars(VARS);
    for _ in 0..rng.random_range(0..=most) {
        let length = lengths[rng.random_range(0..lengths.len())];
        cnf.add_clause(&literals(rng, length));
    }
    cnf
}

fn models(cnf: &Cnf) -> Vec<Assignment> {
    let values = |bits: u32| (0..VARS).map(|var| bits >> var & 1 == 1).collect::<Vec<bool>>();
    (0..1 << VARS).map(values).map(Assignment::from).filter(|a| cnf.is_satisfied_by(a)).collect()
}

#[test]
fn cores_and_corrections_are_minimal() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut large_cores = 0;
    for _ in 0..500 {
        let mut cnf = clauses(&mut rng, 5);
        let hard_models = models(&cnf);
        let groups: Vec<Cnf> = (0..rng.random_range(0..25)).map(|_| clauses(&mut rng, 2)).collect();
        let selectors: Vec<Lit> = groups.iter().map(|_| cnf.new_var().lit(rng.random())).collect();
        for (group, &selector) in groups.iter().zip(&selectors) {
            cnf.extend(group.clauses().map(|clause| [clause, &[!selector]].concat()));
        }
        let can_hold = |chosen: &dyn Fn(usize) -> bool| {
            let holds =
                |model| (0..groups.len()).all(|g| !chosen(g) || groups[g].is_satisfied_by(model));
            hard_models.iter().any(holds)
        };

        let core =
            minimal_core(&cnf, &selectors, CdclOptions::new(), &Budget::unlimited()).unwrap();
        assert_eq!(core.is_none(), can_hold(&|_| true));
        if let Some(core) = core.as_ref().map(|core| core.groups()) {
            assert!(!can_hold(&|g| core.contains(&g)));
            assert!(core.iter().all(|&out| can_hold(&|g| g != out && core.contains(&g))));
            large_cores += usize::from(core.len() > 3);
        }

        let fix = minimal_correction(&cnf, &selectors, CdclOptions::new(), &Budget::unlimited());
        let fix = fix.unwrap();
        assert_eq!(fix.is_none(), hard_models.is_empty());
        if let Some(fix) = fix.as_ref().map(|fix| fix.groups()) {
            assert!(can_hold(&|g| !fix.contains(&g)));
            assert!(fix.iter().all(|&back| !can_hold(&|g| g == back || !fix.contains(&g))));
        }
    }
    assert!(large_cores > 20);
}

#[test]
fn implied_groups_are_those_that_hold_in_all_models_of_the_others() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let mut found = 0;
    for _ in 0..1000 {
        let mut cnf = clauses(&mut rng, 5);
        let hard_models = models(&cnf);
        let groups = clauses(&mut rng, 9);
        let (mut selectors, mut denials) = (Vec::new(), Vec::new());
        for clause in groups.clauses() {
            let [selector, denial] = [(); 2].map(|()| cnf.new_var().lit(rng.random()));
            cnf.add_clause(&[clause, &[!selector]].concat());
            cnf.extend(clause.iter().map(|&lit| [!denial, !lit]));
            selectors.push(selector);
            denials.push(denial);
        }
        let breaks_only = |model: &Assignment, own: usize| {
            let holds = |group| groups.clause(group).iter().any(|&lit| model.satisfies(lit));
            (0..groups.len()).all(|group| holds(group) == (group != own))
        };
        let expected: Vec<usize> = (0..groups.len())
            .filter(|&group| !hard_models.iter().any(|model| breaks_only(model, group)))
            .collect();
        found += expected.len();
        let implied =
            implied_groups(&cnf, &selectors, &denials, CdclOptions::new(), &Budget::unlimited());
        assert_eq!(implied, Ok(expected));
    }
    assert!(found > 500);
}

#[test]
fn possible_literals_are_exact_as_assumptions_come_and_go() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..300 {
        let cnf = clauses(&mut rng, 10);
        let mut engine = Cdcl::new();
        engine.add_cnf(&cnf);
        let asked = literals(&mut rng, 9);
        let mut possibilities = Possibilities::new(asked.clone());
        let mut assumed: Vec<Lit> = Vec::new();
        for _ in 0..8 {
            let mut left = models(&cnf);
            left.retain(|model| assumed.iter().all(|&lit| model.satisfies(lit)));
            let possible = |&lit: &Lit| left.iter().any(|model| model.satisfies(lit));
            let expected = (!left.is_empty()).then(|| asked.iter().map(possible).collect());
            let inspect = |model: &Assignment| assert!(cnf.is_satisfied_by(model));
            let found = possibilities.under(&mut engine, &assumed, &Budget::unlimited(), inspect);
            assert_eq!(found, Ok(expected));
            if !assumed.is_empty() && rng.random_ratio(1, 3) {
                assumed.remove(rng.random_range(0..assumed.len()));
            }
            let added = rng.random_range(0..=1);
            assumed.extend(literals(&mut rng, added));
        }
    }
}

#[test]
fn weights_that_overflow_are_refused() {
    let mut soft = SoftClauses::new();
    soft.add(&[], u64::MAX).unwrap();
    assert!(soft.add(&[], 1).is_err());
    assert_eq!(soft.cost(&Assignment::default()), u64::MAX);
}
