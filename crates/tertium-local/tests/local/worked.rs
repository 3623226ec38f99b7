//! The classroom examples, step by step.

use tertium_cnf::{Answer, Assignment, Cnf, Var};
use tertium_limits::Budget;
use tertium_local::{Gsat, LocalSearch, Step, Trace, Walk, Wsat};

use crate::all_assignments;

/// The run from 001 whose random choices are `flips`.
fn replay(method: LocalSearch, flips: [usize; 3]) -> Trace {
    let cnf = Cnf::from_numbers(&[&[1, -2, 3], &[-2, -3], &[-1, -3], &[-1, 2], &[1, 2]]).unwrap();
    let start = Assignment::from(vec![false, false, true]);
    let flips = flips.map(|number| Var::new(number - 1));
    let trace = (0..200)
        .map(|seed| {
            Walk::new(&cnf, method)
                .seed(seed)
                .start_from(&start)
                .trace(&Budget::unlimited())
                .unwrap()
        })
        .find(|trace| trace.steps().iter().filter_map(Step::flipped).eq(flips))
        .expect("some seed makes these choices");
    assert_eq!(trace.report().answer(), Answer::Sat(vec![true, true, false].into()));
    trace
}

fn bits(step: &Step) -> String {
    step.interpretation().as_slice().iter().map(|&value| if value { '1' } else { '0' }).collect()
}

#[test]
fn gsat_goes_from_001_to_110() {
    let trace = replay(Gsat::new().into(), [2, 3, 1]);
    let row = |step: &Step| {
        format!(
            "{} {} {:?} {:?}",
            bits(step),
            step.satisfied(),
            step.satisfied_after_flip(),
            step.candidates()
        )
    };
    assert_eq!(
        trace.steps().iter().map(row).collect::<Vec<_>>(),
        [
            "001 4 [3, 4, 4] [2, 3]",
            "011 4 [3, 4, 4] [2, 3]",
            "010 4 [5, 4, 4] [1]",
            "110 5 [4, 4, 3] []"
        ]
    );
}

#[test]
fn wsat_goes_from_001_to_110() {
    let trace = replay(Wsat::new().into(), [1, 2, 3]);
    let row =
        |step: &Step| format!("{} {:?} {:?}", bits(step), step.falsified(), step.candidates());
    assert_eq!(
        trace.steps().iter().map(row).collect::<Vec<_>>(),
        ["001 [4] [1, 2]", "101 [2, 3] [1, 2, 3]", "111 [1, 2] [1, 2, 3]", "110 [] []"]
    );
}

#[test]
fn thirteen_random_clauses_lose_their_models_one_by_one() {
    let clauses = [
        [-2, -3],
        [-2, 1],
        [-2, 2],
        [1, 1],
        [-5, 5],
        [4, 5],
        [-5, -3],
        [2, -4],
        [5, -2],
        [5, 2],
        [-1, -4],
        [5, 2],
        [-1, -5],
    ];
    let clauses: Vec<&[i32]> = clauses.iter().map(|clause| &clause[..]).collect();
    for (len, expected) in [32, 24, 20, 20, 12, 12, 9, 7, 4, 3, 3, 2, 2, 0].into_iter().enumerate()
    {
        let cnf = Cnf::from_numbers(&clauses[..len]).unwrap();
        assert_eq!(all_assignments(5).filter(|model| cnf.is_satisfied_by(model)).count(), expected);
        let report = Walk::new(&cnf, Wsat::new().max_flips(100)).run(&Budget::unlimited());
        assert_eq!(matches!(report.answer(), Answer::Sat(_)), expected > 0);
    }
}
