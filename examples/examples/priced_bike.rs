//! Prices and weighs a cargo bike, and finds the one that carries most within a budget.

use tertium::prelude::*;

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Frame {
    Steel,
    Alloy,
    Carbon,
}

impl Frame {
    fn euros(self) -> i64 {
        match self {
            Self::Steel => 400,
            Self::Alloy => 650,
            Self::Carbon => 1900,
        }
    }

    fn kilos(self) -> i64 {
        match self {
            Self::Steel => 14,
            Self::Alloy => 11,
            Self::Carbon => 8,
        }
    }
}

fn main() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let (frame, motor) = (solver.var::<Frame>("frame")?, solver.var::<bool>("motor")?);
    let (bags, litres) = (solver.int("bags", 0..=4)?, solver.int("litres", 10..=40)?);

    let luggage = bags.times(&litres);
    let price = frame.map(Frame::euros) + motor.if_else(1200, 0) + 3 * &luggage;
    let weight = frame.map(Frame::kilos) + 7 * &motor + &luggage / 20;
    solver.rule("budget", price.le(2100))?;
    solver.rule("heavy loads need a motor", luggage.gt(60).implies(&motor))?;
    println!("There are {} bikes.", solver.count()?);

    println!("\nWith a motor:\n{}", solver.options([motor.is(true)])?);
    if let Some(conflict) = solver.why_not(frame.is(Frame::Carbon), [luggage.gt(60)])? {
        println!("\nCarbon cannot carry much, because of:\n{conflict}");
    }

    let goal = Goal::most(&luggage).then(Goal::least(&weight));
    if let Some(best) = solver.optimize_for(goal, [], |_| {})?.best() {
        let [litres, kilos, euros] = [luggage, weight, price].map(|own| best.model().get(&own));
        println!("\nThe best is {}: {litres} litres, {kilos} kg, {euros} euros.", best.model());
    }
    Ok(())
}
