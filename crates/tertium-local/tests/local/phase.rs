use tertium_limits::{Budget, Stop};
use tertium_local::ClauseModel::Distinct;
use tertium_local::{Curve, OptionError, PhaseExperiment, Trial};

use crate::all_assignments;

fn by_brute_force(experiment: &PhaseExperiment) -> Result<Vec<Curve>, Stop> {
    experiment.run(&Budget::unlimited(), |cnf| {
        let first_model =
            all_assignments(cnf.var_count()).position(|model| cnf.is_satisfied_by(&model));
        Ok(Trial::new(first_model.is_some(), first_model.unwrap_or(0) as u64))
    })
}

#[test]
fn the_share_is_the_true_probability_on_any_number_of_threads() {
    // Unit clauses over one variable clash unless all have the same sign.
    let experiment = PhaseExperiment::new(Distinct, 1, &[1, 3], &[3.0, 1.0, 2.0, 2.1])
        .unwrap()
        .samples(400)
        .unwrap();
    assert_eq!(experiment.trial_count(), 6 * 400);
    let curves = by_brute_force(&experiment).unwrap();
    for (point, probability) in curves[0].points().iter().zip([0.0, 0.5, 0.75]) {
        assert!((point.share() - probability).abs() < 0.07, "{point:?}");
    }
    assert_eq!(by_brute_force(&experiment.clone().threads(3)).unwrap(), curves);
    assert_ne!(by_brute_force(&experiment.seed(1)).unwrap(), curves);
}

#[test]
fn a_stop_ends_the_experiment() {
    let experiment = PhaseExperiment::new(Distinct, 3, &[5], &[4.0]).unwrap().threads(2);
    assert_eq!(experiment.run(&Budget::unlimited(), |_| Err(Stop::Timeout)), Err(Stop::Timeout));
    assert!(matches!(
        by_brute_force(&experiment.samples(usize::MAX).unwrap()),
        Err(Stop::TooLarge(_))
    ));
}

#[test]
fn bad_plans_are_refused() {
    assert_eq!(PhaseExperiment::ratios(3.0, 3.3, 0.1).unwrap().len(), 4);
    for (from, to, step) in
        [(4.0, 3.0, 0.1), (3.0, 4.0, 0.0), (4.0, 3.0, -1.0), (0.0, 1.0, 1e-9), (f64::NAN, 1.0, 1.0)]
    {
        assert!(PhaseExperiment::ratios(from, to, step).is_err());
    }
    let plan = |sizes, ratios| PhaseExperiment::new(Distinct, 3, sizes, ratios);
    assert_eq!(plan(&[], &[1.0]), Err(OptionError::Missing("size")));
    assert_eq!(plan(&[5], &[-1.0]), Err(OptionError::Ratio(-1.0)));
    assert_eq!(plan(&[0], &[1.0]), Err(OptionError::NoVariables));
    assert_eq!(plan(&[5], &[1.0]).unwrap().samples(0), Err(OptionError::Missing("sample")));
    assert_eq!(plan(&[5], &[1.0]).unwrap().epsilon(0.5), Err(OptionError::Epsilon(0.5)));
}
