//! Plans a morning in a workshop with two mechanics and one stand.

use tertium::prelude::*;

fn main() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let has_lights = solver.var::<bool>("lights")?;
    let mut job =
        |name, minutes: i64| solver.int(name, 0..=240).map(|start| start.lasting(minutes));
    let (paint, wheels, brakes) = (job("paint", 90)?, job("wheels", 45)?, job("brakes", 40)?);
    let (lift, wiring) = (job("lift", 10)?, job("wiring", 30)?.when(&has_lights));

    let jobs = [
        ("paint", &paint, 1),
        ("wheels", &wheels, 1),
        ("lift", &lift, 2),
        ("brakes", &brakes, 1),
        ("wiring", &wiring, 1),
    ];
    solver.rule("two mechanics", cumulative(2, jobs.map(|(_, task, hands)| (task, hands))))?;
    solver.rule("one stand", no_overlap([&paint, &brakes, &wiring]))?;
    solver.rule("lift the finished parts", max_of([paint.end(), wheels.end()]).le(lift.start()))?;
    solver.rule("brakes come last", lift.end().le(brakes.start()))?;
    solver.prefer(45, "lights are worth 45 minutes", &has_lights)?;

    let done = max_of(jobs.map(|(_, task, _)| task.is_present().if_else(task.end(), 0)));
    let optimum = solver.optimize_for(Goal::least(&done).with_preferences(), [], |_| {})?;
    let plan = optimum.best().expect("the morning is long enough").model();
    for (name, task, _) in jobs {
        if plan.satisfies(&task.is_present())? {
            println!("{name:6} {:3} to {:3}", plan.get(&task.start()), plan.get(&task.end()));
        }
    }
    println!("Done after {} minutes.", plan.get(&done));
    Ok(())
}
