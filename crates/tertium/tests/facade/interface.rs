//! The programs that the interface promises.

use std::time::Duration;

use tertium::prelude::*;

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

#[test]
fn the_microwave_is_checked_and_asked() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let mode = solver.var::<Mode>("mode")?;
    let door = solver.var::<Door>("door")?;
    let lamp = solver.var::<bool>("lamp")?;
    let heat = solver.int("heat", 0..=250)?;
    let user = solver.choice("user", ["nobody", "student", "veggie"])?;

    solver.rule("safety", door.is(Door::Open).implies(mode.is(Mode::Idle)))?;
    solver.rule("grill is hot", mode.is(Mode::Grill).implies(heat.at_least(150)))?;
    solver.require(lamp.is(true).iff(door.is(Door::Open) | !mode.is(Mode::Idle)))?;
    solver.require(user.is("nobody")?.implies(mode.is_in([Mode::Idle, Mode::Defrost])))?;

    match solver.check() {
        Outcome::Sat(model) => {
            let (now, degrees): (Mode, i64) = (model.get(&mode), model.get(&heat));
            assert!(now != Mode::Grill || degrees >= 150);
            assert_eq!(model.value("user"), Some(model.get(&user).into()));
        }
        Outcome::Unsat => panic!("no state meets the rules"),
        Outcome::Unknown(stop) => panic!("gave up: {stop}"),
    }

    assert!(solver.check_assuming([mode.is(Mode::Grill), heat.at_most(100)])?.is_unsat());
    assert_eq!(solver.prove(mode.is(Mode::Grill).implies(door.is(Door::Closed)))?, Verdict::Holds);

    solver.push();
    solver.rule("wish", mode.is(Mode::Grill) & door.is(Door::Open))?;
    let conflict = solver.explain()?.expect("the rules clash");
    assert_eq!(conflict.rules().collect::<Vec<&str>>(), ["safety", "wish"]);
    solver.pop()?;

    let open = solver.options([door.is(Door::Open)])?;
    assert_eq!(open.of(&mode), [Mode::Idle]);
    assert_eq!((open.forced(&lamp), open.forced(&user)), (Some(true), None));
    assert_eq!(open.dead(&door), [Door::Closed]);
    Ok(())
}

#[test]
fn the_builder_takes_engines_and_their_options() {
    for mut solver in [
        Solver::builder().timeout(Duration::from_secs(500)).seed(7).threads(2).build(),
        Solver::builder().engine(Engine::Tableau).build(),
        Solver::builder().engine(Wsat::new().max_tries(10).max_flips(100_000)).build(),
    ] {
        let door = solver.var::<Door>("door").unwrap();
        solver.require(!door.is(Door::Open)).unwrap();
        solver.interrupter().interrupt();
        assert_eq!(solver.check().model().unwrap().get(&door), Door::Closed);
    }
}

#[test]
fn the_types_cross_threads() {
    fn shared<T: Send + Sync + Clone>() {}
    fn error<T: Send + Sync + std::error::Error + 'static>() {}
    fn sent<T: Send + Clone>() {}
    sent::<Solver>();
    shared::<(Formula, Model, Var<Mode>, tertium::Interrupter)>();
    error::<tertium::Error>();
}

#[test]
fn derived_domains_go_by_order_and_name() {
    #[derive(Domain, Debug, PartialEq)]
    #[allow(non_camel_case_types)]
    enum Odd {
        r#type = 7,
        None = 3,
    }
    let mut solver = Solver::new();
    let odd = solver.var::<Option<Option<Odd>>>("odd").unwrap();
    let names = solver.variables()[0].domain().values().map(|value| value.to_string());
    assert_eq!(
        names.collect::<Vec<_>>(),
        ["None", "Some(None)", "Some(Some(type))", "Some(Some(None))"]
    );
    let options = solver.options([!odd.is(Some(None))]).unwrap();
    assert_eq!(options.of(&odd), [None, Some(Some(Odd::r#type)), Some(Some(Odd::None))]);
}

#[test]
fn an_equivalence_holds_or_has_a_witness() {
    let mut solver = Solver::new();
    let [p, q] = ["p", "q"].map(|name| solver.var::<bool>(name).unwrap().is(true));
    assert!(solver.equivalent(p.implies(&q), !&p | &q).unwrap().holds());
    let verdict = solver.equivalent(p.implies(&q), p.iff(&q)).unwrap();
    assert_eq!(verdict.counterexample().unwrap().to_string(), "p = false, q = true");
}
