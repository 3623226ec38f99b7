//! A check may break symmetries. No other answer may show that it did.

use std::collections::BTreeSet;

use tertium::prelude::*;

/// A triangle and a vertex that hangs on it, in four colours: 4 * 3 * 2 * 3 colourings.
const COLOURING: &str = "var a, b, c, d: {red, green, blue, grey}; a != b; b != c; a != c; c != d";
const COLOURINGS: usize = 72;

fn states(models: impl Iterator<Item = Result<Model, tertium::Error>>) -> BTreeSet<String> {
    models.map(|model| model.unwrap().to_string()).collect()
}

#[test]
fn interchangeable_values_stay_in_every_answer_after_a_check() {
    let mut solver = Solver::parse(COLOURING).unwrap();
    let untouched = solver.clone();
    assert!(solver.check().is_sat());

    assert_eq!(solver.count().unwrap(), COLOURINGS.into());
    let listed = states(solver.models());
    assert_eq!(listed.len(), COLOURINGS);
    assert_eq!(states(solver.states().samples().unwrap().take(1500)), listed);
    let first_samples =
        |solver: &Solver| states(solver.states().scattered_samples().unwrap().take(10));
    assert_eq!(first_samples(&solver), first_samples(&untouched));
    assert!(solver.options([]).unwrap().iter().all(|(_, values)| values.len() == 4));
    assert_eq!(solver.health().unwrap().dead_values().len(), 0);
    assert_eq!(crate::count_by_checks(&solver), COLOURINGS);

    for model in untouched.models().map(Result::unwrap) {
        let state: Vec<Formula> =
            solver.variables().iter().map(|each| each.is(model.get(each)).unwrap()).collect();
        assert!(solver.check_assuming(state.clone()).unwrap().is_sat());
        solver.push();
        solver.require(all_of(state)).unwrap();
        assert_eq!(solver.check().into_model().unwrap().to_string(), model.to_string());
        solver.pop().unwrap();
        assert!(solver.check().is_sat());
    }
}

#[test]
fn the_order_on_values_does_not_keep_local_search_from_a_colouring() {
    let (vertices, colours) = (110, 12);
    let mut rng = <rand_chacha::ChaCha8Rng as rand::SeedableRng>::seed_from_u64(0);
    let mut solver = Solver::builder().work_limit(8_000_000).build();
    let mut nodes: Vec<Int> = Vec::new();
    for vertex in 0..vertices {
        let node = solver.int(&format!("v{vertex}"), 1..=colours as i64).unwrap();
        for (other, neighbour) in nodes.iter().enumerate() {
            if other % colours != vertex % colours && rand::Rng::random_bool(&mut rng, 0.5) {
                solver.require(node.differs_from(neighbour)).unwrap();
            }
        }
        nodes.push(node);
    }
    assert!(solver.check().is_sat());
}
