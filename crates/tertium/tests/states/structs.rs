use tertium::Error;
use tertium::prelude::*;

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Light {
    Red,
    Green,
}

#[derive(State, Clone, Debug, PartialEq)]
struct Lane(Light, #[tertium(range = -1..=2)] i8);

#[derive(State, Clone, Debug, PartialEq)]
struct Pair<T> {
    r#in: T,
    out: T,
}

#[derive(State, Debug, PartialEq)]
struct Nothing;

#[derive(State, Debug, PartialEq)]
struct Crossing {
    lanes: [Lane; 2],
    gates: Pair<Option<bool>>,
    nothing: Nothing,
}

#[test]
fn nested_states_go_there_and_back() {
    let mut solver = Solver::new();
    let crossing = solver.state::<Crossing>("x").unwrap();
    let names: Vec<&str> = crossing.variables().iter().map(|variable| variable.name()).collect();
    assert_eq!(
        names,
        ["x.lanes.0.0", "x.lanes.0.1", "x.lanes.1.0", "x.lanes.1.1", "x.gates.in", "x.gates.out"]
    );
    solver
        .rule(
            "one green",
            !(crossing.lanes[0].0.is(Light::Green) & crossing.lanes[1].0.is(Light::Green)),
        )
        .unwrap();
    solver.rule("gates", crossing.gates.r#in.same_as(&crossing.gates.out)).unwrap();
    assert_eq!(solver.count().unwrap(), (3_u32 * 16 * 3).into());

    let mut state = Crossing {
        lanes: [Lane(Light::Red, -1), Lane(Light::Green, 2)],
        gates: Pair { r#in: None, out: None },
        nothing: Nothing,
    };
    let model =
        solver.check_assuming([crossing.is(&state).unwrap()]).unwrap().into_model().unwrap();
    assert_eq!((&model.get(&crossing), &model.get(&crossing.lanes[1])), (&state, &state.lanes[1]));
    assert!(solver.rules_broken_by(&crossing, &state).unwrap().is_empty());

    (state.lanes[0].0, state.gates.out) = (Light::Green, Some(true));
    let broken = solver.rules_broken_by(&crossing, &state).unwrap();
    assert_eq!(broken.iter().map(|rule| rule.name()).collect::<Vec<_>>(), ["one green", "gates"]);
    state.lanes[0].1 = 3;
    assert!(
        solver.rules_broken_by(&crossing, &state).unwrap_err().to_string().contains("x.lanes.0.1")
    );
}

#[test]
fn a_state_can_clash_through_other_variables() {
    let mut solver = Solver::new();
    let power = solver.var::<bool>("power").unwrap();
    let lane = solver.state::<Lane>("lane").unwrap();
    solver.rule("needs power", lane.0.is(Light::Green).implies(power.is(true))).unwrap();
    solver.rule("outage", power.is(false)).unwrap();
    assert_eq!(solver.rules_broken_by(&lane, &Lane(Light::Green, 0)).unwrap().len(), 2);
    assert_eq!(solver.cover(&lane, 2).unwrap().len(), 4);
}

#[test]
fn a_failed_declaration_leaves_no_variable() {
    #[derive(State)]
    struct Huge(bool, #[tertium(range = 0..=u64::MAX)] u64);

    let mut solver = Solver::new();
    assert!(
        matches!(solver.state::<Huge>("huge"), Err(Error::NumberTooLarge { name }) if name == "huge.1")
    );
    solver.var::<bool>("x.gates.out").unwrap();
    assert!(solver.state::<Crossing>("x").is_err());
    assert_eq!(solver.variables().len(), 1);
}
