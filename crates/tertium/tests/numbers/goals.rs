//! Objectives, alone and in order.

use proptest::prelude::*;
use tertium::prelude::*;

use crate::oracle::{Handles, Point, claim, number, point_of, points};
use crate::seeded;

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Frame {
    Steel,
    Alloy,
    Carbon,
}

#[test]
fn a_bike_is_priced_and_scheduled() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let (frame, motor) = (solver.var::<Frame>("frame")?, solver.var::<bool>("motor")?);
    let (bags, litres) = (solver.int("bags", 0..=4)?, solver.int("litres", 10..=40)?);

    let luggage = bags.times(&litres);
    let price =
        frame.map(|frame| [400, 650, 1900][frame as usize]) + motor.if_else(1200, 0) + 3 * &luggage;
    let weight = frame.map(|frame| [14, 11, 8][frame as usize]) + 7 * &motor + &luggage / 20;
    solver.rule("budget", price.le(2100))?;
    solver.rule("heavy loads need a motor", luggage.gt(60).implies(&motor))?;
    assert_eq!(format!("{} bikes", solver.count()?), "577 bikes");

    let goal = Goal::most(&luggage).then(Goal::least(&weight));
    let optimum = solver.optimize_for(goal, [], |_| {})?;
    let bike = optimum.best().expect("there is a bike").model();
    assert_eq!([bike.get(&luggage), bike.get(&weight), bike.get(&price)], [160, 29, 2080]);

    let (paint, wheels) = (solver.int("paint", 0..=480)?, solver.int("wheels", 0..=480)?);
    let wiring = solver.int("wiring", 0..=480)?;
    let jobs = [paint.lasting(90), wheels.lasting(45), wiring.lasting(30).when(&motor)];
    solver.rule("one mechanic", no_overlap(&jobs))?;
    solver.require(&motor)?;
    let done = max_of(jobs.iter().map(|job| job.end()));
    assert_eq!(solver.minimize(&done)?.best().expect("there is a plan").cost(), 165);
    Ok(())
}

#[test]
fn a_text_ranks_its_objectives_and_weighs_preferences_with_the_first() {
    let text = "var x, y: 0..=5; x + y <= 6; prefer 3: x < 2; maximize min(x, 3); maximize 12 / (y - 5) * -1";
    let written = Solver::parse(text).unwrap().to_text().unwrap();
    for text in [text, &written] {
        let optimum = Solver::parse(text).unwrap().optimize().unwrap();
        assert_eq!(optimum.best().unwrap().costs(), [-1, -12]);
    }
}

#[test]
fn a_stop_in_a_later_stage_keeps_the_best_model() {
    let text = "var x, y, z: 0..=40; x * y + z * z = 1234; minimize z; maximize x - y";
    let mut last = None;
    let is_finished = |limit: u64| {
        let mut solver = Solver::builder().work_limit(limit).parse(text).unwrap();
        let optimum = solver
            .optimize_for(Goal::Stated, [], |best| last = Some(best.costs().to_vec()))
            .unwrap();
        assert_eq!(optimum.best().map(|best| best.costs().to_vec()), last.take());
        optimum.is_optimal()
    };
    let limits = std::iter::successors(Some(1_u64 << 14), |limit| limit.checked_add(limit / 2));
    assert!(limits.into_iter().any(is_finished));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn ranked_goals_agree_with_brute_force(rule in claim(), wish in claim(), numbers in [number(), number()]) {
        let mut solver = Solver::new();
        let handles = Handles::declare(&mut solver);
        solver.require(rule.build(&handles)).unwrap();
        solver.prefer(2, "wish", wish.build(&handles)).unwrap();
        let [first, second] = numbers.each_ref().map(|number| number.build(&handles));
        let goal = Goal::most(first).with_preferences().then(Goal::least(second));
        let costs = |at: Point| {
            let first = 2 * i64::from(!wish.holds(at)) - numbers[0].value(at)?;
            Some(vec![i128::from(first), numbers[1].value(at)?.into()])
        };
        let mut shown = Vec::new();
        let optimum = solver.optimize_for(goal, [], |best| shown.push(best.costs().to_vec())).unwrap();
        let expected = points().filter(|&at| rule.holds(at)).filter_map(costs).min();
        prop_assert_eq!(&optimum.best().and_then(|best| costs(point_of(best.model()))), &expected);
        prop_assert_eq!(shown.last(), expected.as_ref());
        prop_assert!(shown.is_sorted_by(|earlier, later| earlier >= later));
        prop_assert_eq!(optimum.is_optimal(), expected.is_some());
    }
}
