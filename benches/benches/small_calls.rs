//! The microwave through `Solver`, beside the same model encoded by hand for the `varisat` crate.

use criterion::{Criterion, criterion_group, criterion_main};
use tertium::prelude::*;
use varisat::{ExtendFormula, Lit};

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Mode {
    Idle,
    Micro,
    Grill,
    Defrost,
}

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Door {
    Open,
    Closed,
}

struct Typed {
    solver: Solver,
    mode: Var<Mode>,
    heat: Int,
}

impl Typed {
    fn new() -> Result<Self, tertium::Error> {
        let mut solver = Solver::new();
        let (mode, door): (Var<Mode>, Var<Door>) = (solver.var("mode")?, solver.var("door")?);
        let (lamp, heat): (Var<bool>, Int) = (solver.var("lamp")?, solver.int("heat", 0..=250)?);
        let user: Choice<&str> = solver.choice("user", ["nobody", "student", "veggie"])?;
        solver.rule("safety", door.is(Door::Open).implies(mode.is(Mode::Idle)))?;
        solver.rule("grill is hot", mode.is(Mode::Grill).implies(heat.at_least(150)))?;
        solver.require(lamp.is(true).iff(door.is(Door::Open) | !mode.is(Mode::Idle)))?;
        solver.require(user.is("nobody")?.implies(mode.is_in([Mode::Idle, Mode::Defrost])))?;
        Ok(Self { solver, mode, heat })
    }

    fn read(&self, outcome: Outcome) -> Option<(Mode, i64)> {
        outcome.model().map(|model| (model.get(&self.mode), model.get(&self.heat)))
    }

    fn check(mut self) -> Option<(Mode, i64)> {
        let outcome: Outcome = self.solver.check();
        self.read(outcome)
    }

    fn grill_up_to(&mut self, degrees: i64) -> Option<(Mode, i64)> {
        let outcome =
            self.solver.check_assuming([self.mode.is(Mode::Grill), self.heat.at_most(degrees)]);
        self.read(outcome.unwrap())
    }
}

struct ByHand {
    solver: varisat::Solver<'static>,
    modes: [Lit; 4],
    /// Rising degrees, each with the literal "the heat is at least this".
    steps: Vec<(i64, Lit)>,
}

impl ByHand {
    fn new(degrees: &[i64]) -> Self {
        let mut solver = varisat::Solver::new();
        let modes @ [idle, _, grill, defrost]: [Lit; 4] = one_of(&mut solver);
        let [nobody, ..]: [Lit; 3] = one_of(&mut solver);
        let (open, lamp): (Lit, Lit) = solver.new_lits();
        let steps: Vec<(i64, Lit)> = degrees.iter().map(|&step| (step, solver.new_lit())).collect();
        steps.windows(2).for_each(|pair| solver.add_clause(&[!pair[1].1, pair[0].1]));
        let hot: Lit = steps[steps.partition_point(|&(step, _)| step < 150)].1;
        let rules: [&[Lit]; 6] = [
            &[!open, idle],
            &[!grill, hot],
            &[!lamp, open, !idle],
            &[lamp, !open],
            &[lamp, idle],
            &[!nobody, idle, defrost],
        ];
        rules.into_iter().for_each(|clause| solver.add_clause(clause));
        Self { solver, modes, steps }
    }

    fn check(&mut self) -> Option<(Mode, i64)> {
        let model: Vec<Lit> = self.solver.solve().unwrap().then(|| self.solver.model())??;
        let holds = |lit: Lit| model[lit.index()] == lit;
        let heat: i64 =
            self.steps.iter().rfind(|&&(_, lit)| holds(lit)).map_or(0, |&(step, _)| step);
        Some((Mode::from_index(self.modes.into_iter().position(holds)?)?, heat))
    }

    fn grill_up_to(&mut self, degrees: i64) -> Option<(Mode, i64)> {
        let hotter: Lit = self.steps[self.steps.partition_point(|&(step, _)| step <= degrees)].1;
        self.solver.assume(&[self.modes[Mode::Grill.to_index()], !hotter]);
        self.check()
    }
}

fn one_of<const N: usize>(solver: &mut varisat::Solver<'_>) -> [Lit; N] {
    let values: [Lit; N] = std::array::from_fn(|_| solver.new_lit());
    solver.add_clause(&values);
    for (place, &value) in values.iter().enumerate() {
        values[..place].iter().for_each(|&other| solver.add_clause(&[!value, !other]));
    }
    values
}

/// Asks one question that has a model, and one that has none.
fn two_questions(mut grill_up_to: impl FnMut(i64) -> Option<(Mode, i64)>) {
    assert!(matches!(grill_up_to(200), Some((Mode::Grill, 150..=200))));
    assert!(grill_up_to(100).is_none());
}

fn small_calls(criterion: &mut Criterion) {
    // The second encoding knows the questions in advance, and has just the three steps that they need.
    let encodings: [(&str, Vec<i64>); 2] = [
        ("varisat, whole range", (1..=250).collect()),
        ("varisat, three steps", vec![101, 150, 201]),
    ];

    let mut group = criterion.benchmark_group("from new to a model");
    group.bench_function("tertium", |b| b.iter(|| Typed::new().unwrap().check().unwrap()));
    for (name, degrees) in &encodings {
        group.bench_function(*name, |b| b.iter(|| ByHand::new(degrees).check().unwrap()));
    }
    group.finish();

    let mut group = criterion.benchmark_group("two checks under assumptions");
    let mut typed: Typed = Typed::new().unwrap();
    group.bench_function("tertium", |b| b.iter(|| two_questions(|most| typed.grill_up_to(most))));
    for (name, degrees) in &encodings {
        let mut by_hand = ByHand::new(degrees);
        group.bench_function(*name, |b| b.iter(|| two_questions(|most| by_hand.grill_up_to(most))));
    }
    group.finish();
}

criterion_group!(benches, small_calls);
criterion_main!(benches);
