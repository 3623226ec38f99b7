//! Any series of calls to a solver agrees with brute force.

#![no_main]

use arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use tertium::prelude::*;
use tertium_fuzz::claims::{Claim, Claims, total};
use tertium_fuzz::world::World;

const ANSWER: &str = "an answer, since there is no limit";

/// What has been stated, which `pop` takes back.
#[derive(Clone, Default)]
struct Stated {
    /// Each is named by its place.
    rules: Vec<Claim>,
    wishes: Vec<(u64, Claim)>,
}

struct Session<'data> {
    input: Unstructured<'data>,
    world: World,
    solver: Solver,
    stated: Stated,
    scopes: Vec<Stated>,
}

fuzz_target!(|bytes: &[u8]| run(Unstructured::new(bytes)).unwrap_or_default());

fn run(mut input: Unstructured<'_>) -> Result<()> {
    let engine: Engine = *input.choose(&[Engine::Auto, Engine::Cdcl])?;
    let builder = Solver::builder().engine(engine).seed(input.arbitrary::<u8>()?.into());
    let mut solver: Solver = builder.check_refutations(input.ratio(1, 4)?).build();
    let world: World = World::new(&mut input)?;
    (0..input.int_in_range(1..=8)?).for_each(|_| world.declare_next(&mut solver));
    let mut session =
        Session { input, world, solver, stated: Stated::default(), scopes: Vec::new() };
    while !session.input.is_empty() {
        if session.input.arbitrary()? { session.change() } else { session.ask() }?;
    }
    Ok(())
}

impl<'data> Session<'data> {
    fn change(&mut self) -> Result<()> {
        match self.input.int_in_range(0..=9)? {
            0 => self.world.declare_next(&mut self.solver),
            1 => self.solver = self.solver.clone(),
            2 | 3 => {
                self.solver.push();
                self.scopes.push(self.stated.clone());
            }
            4 | 5 => {
                assert_eq!(self.solver.pop().is_ok(), !self.scopes.is_empty());
                self.scopes.pop().into_iter().for_each(|outer| self.stated = outer);
            }
            6 => {
                let (weight, wish): (u64, Claim) =
                    (self.input.arbitrary::<u8>()?.into(), self.claims().claim()?);
                self.solver.prefer(weight, "wish", &wish.formula).expect(ANSWER);
                self.stated.wishes.push((weight, wish));
            }
            _ => {
                let rule: Claim = self.claims().claim()?;
                self.solver
                    .rule(&self.stated.rules.len().to_string(), &rule.formula)
                    .expect(ANSWER);
                self.stated.rules.push(rule);
            }
        }
        Ok(())
    }

    fn ask(&mut self) -> Result<()> {
        let assumed: Vec<Claim> = (0..self.input.int_in_range(0..=2)?)
            .map(|_| self.claims().claim())
            .collect::<Result<_>>()?;
        let given: Vec<Formula> = assumed.iter().map(|claim| claim.formula.clone()).collect();
        let legal: Vec<usize> = self.meeting(self.stated.rules.iter().chain(&assumed));
        match self.input.int_in_range(0..=7)? {
            0 => self.count(given, &legal),
            1 => self.options(given, &legal),
            2 => self.explain(given, &legal, &assumed),
            3 => self.meet_wishes(given, &legal),
            4 => self.minimize(given, &legal)?,
            5 => self.health(),
            _ => match self.solver.check_assuming(given).expect(ANSWER) {
                Outcome::Sat(model) => assert!(legal.contains(&self.world.place_of(&model))),
                other => assert!(other.is_unsat() && legal.is_empty()),
            },
        }
        Ok(())
    }

    fn count(&self, given: Vec<Formula>, legal: &[usize]) {
        let states = self.solver.states().assuming(given).expect(ANSWER);
        assert_eq!(states.count().expect(ANSWER), legal.len().into());
        let place =
            |model: std::result::Result<Model, _>| self.world.place_of(&model.expect(ANSWER));
        if legal.len() <= 64 {
            let mut listed: Vec<usize> = states.models().map(place).collect();
            listed.sort_unstable();
            assert_eq!(listed, legal);
        }
        if !legal.is_empty() {
            assert!(
                states.samples().expect(ANSWER).take(3).all(|model| legal.contains(&place(model)))
            );
        }
    }

    fn options(&mut self, given: Vec<Formula>, legal: &[usize]) {
        let options = self.solver.options(given).expect(ANSWER);
        assert_eq!(options.is_sat(), !legal.is_empty());
        for (variable, values) in self.solver.variables().iter().zip(&self.world.domains) {
            let occurs = |value: &i64| {
                legal.iter().any(|&place| self.world.states[place][variable.index()] == *value)
            };
            let offered: Vec<i64> = options.of(variable).iter().filter_map(Value::number).collect();
            assert_eq!(offered, values.iter().copied().filter(occurs).collect::<Vec<i64>>());
        }
    }

    fn explain(&mut self, given: Vec<Formula>, legal: &[usize], assumed: &[Claim]) {
        let Some(conflict) = self.solver.explain_assuming(given).expect(ANSWER) else {
            return assert!(!legal.is_empty());
        };
        let rules = conflict
            .rules()
            .map(|name| &self.stated.rules[name.parse::<usize>().expect("a place")]);
        let assumptions = conflict.assumptions().iter().map(|formula| {
            assumed.iter().find(|claim| claim.formula == *formula).expect("one that was given")
        });
        let cited: Vec<&Claim> = rules.chain(assumptions).collect();
        assert_eq!(self.meeting(cited.iter().copied()), []);
        for spared in 0..cited.len() {
            assert_ne!(
                self.meeting(cited[..spared].iter().chain(&cited[spared + 1..]).copied()),
                []
            );
        }
    }

    fn health(&mut self) {
        let rules: &[Claim] = &self.stated.rules;
        let legal: Vec<usize> = self.meeting(rules.iter());
        let Ok(health) = self.solver.health() else { return assert_eq!(legal, []) };
        let is_redundant =
            |&at: &usize| self.meeting(rules[..at].iter().chain(&rules[at + 1..])) == legal;
        let expected = (0..rules.len()).filter(is_redundant).map(|at| at.to_string());
        assert!(health.redundant_rules().iter().map(|rule| rule.name()).eq(expected));
    }

    fn meet_wishes(&mut self, given: Vec<Formula>, legal: &[usize]) {
        let cost = |place: usize| -> i128 {
            let broken = self.stated.wishes.iter().filter(|(_, wish)| !wish.truth[place]);
            broken.map(|&(weight, _)| i128::from(weight)).sum()
        };
        let costs: Vec<(usize, i128)> = legal.iter().map(|&place| (place, cost(place))).collect();
        self.optimize(Goal::Stated, given, &costs);
    }

    fn minimize(&mut self, given: Vec<Formula>, legal: &[usize]) -> Result<()> {
        let terms: Vec<(i64, usize)> = self.claims().terms()?;
        let goal: Sum =
            sum(terms.iter().map(|&(factor, at)| factor * Sum::from(&self.solver.variables()[at])));
        let cost = |&place: &usize| (place, total(&terms, &self.world.states[place]).into());
        let costs: Vec<(usize, i128)> = legal.iter().map(cost).collect();
        self.optimize(Goal::Minimize(goal), given, &costs);
        Ok(())
    }

    /// `costs` has each legal state with its cost.
    fn optimize(&mut self, goal: Goal, given: Vec<Formula>, costs: &[(usize, i128)]) {
        match self.solver.optimize_for(goal, given, |_| {}).expect(ANSWER) {
            Optimum::Optimal(best) => {
                assert!(costs.contains(&(self.world.place_of(best.model()), best.cost())));
                assert!(costs.iter().all(|&(_, cost)| cost >= best.cost()));
            }
            other => assert!(other == Optimum::Unsat && costs.is_empty()),
        }
    }

    fn claims(&mut self) -> Claims<'_, 'data> {
        Claims { input: &mut self.input, world: &self.world, solver: &self.solver }
    }

    /// The places of the states in which all of `claims` hold.
    fn meeting<'a>(&self, claims: impl Iterator<Item = &'a Claim> + Clone) -> Vec<usize> {
        let places = self.world.places(&self.solver);
        places.filter(|&place| claims.clone().all(|claim| claim.truth[place])).collect()
    }
}
