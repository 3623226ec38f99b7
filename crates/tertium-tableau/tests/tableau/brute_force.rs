//! Random formulas, large ones, and limits.

use std::time::Duration;

use tertium_formula::{Formula, Problem};
use tertium_limits::{Budget, Stop};
use tertium_tableau::{Calculus, Signed, Tableau, check_refutation, solve};

use crate::FREE;
use crate::random::Generator;

#[test]
fn the_search_agrees_with_brute_force() {
    for seed in 0..1500 {
        let (generator, sample) = Generator::with_sample(seed);
        generator.check_answer(&sample, solve(&sample.formula, &FREE).unwrap().as_ref());
    }
}

#[test]
fn the_search_finds_a_lone_model_and_misses_none() {
    for seed in 0..60 {
        let generator = Generator::new(seed);
        let rows = &generator.interpretations;
        let spared = seed as usize * 7 % rows.len();
        let ban = |row: usize| !tertium_formula::all_of(rows[row * 13 % rows.len()].literals());
        let others = tertium_formula::all_of((0..rows.len()).filter(|&row| row != spared).map(ban));
        let model = solve(&others, &FREE).unwrap().unwrap();
        assert_eq!(model.completed(&generator.vocabulary), rows[spared * 13 % rows.len()]);
        assert_eq!(solve(&(others & ban(spared)), &FREE), Ok(None));
    }
}

#[test]
fn a_full_tableau_has_all_models_or_is_a_proof() {
    let mut proofs = 0;
    for (seed, calculus) in
        (0..300).flat_map(|seed| [(seed, Calculus::Signed), (seed, Calculus::Unsigned)])
    {
        let (mut generator, sign) = (Generator::new(seed), seed % 2 == 0);
        let (first, second) = (generator.sample(2), generator.sample(2));
        let root = [Signed::new(first.formula, sign), Signed::new(second.formula, true)];
        let tableau = Tableau::full(&root, calculus, &FREE).unwrap();
        let mut models: Vec<_> = tableau.models(&generator.vocabulary).collect();
        models.sort_by(|one, other| one.indices().cmp(other.indices()));
        let rows =
            (0..first.truths.len()).filter(|&row| first.truths[row] == sign && second.truths[row]);
        assert!(models.iter().eq(rows.map(|row| &generator.interpretations[row])), "{root:?}");
        assert_eq!(check_refutation(&tableau, &root).is_ok(), models.is_empty(), "{root:?}");
        assert_eq!(tableau.is_closed(), models.is_empty());
        let short = Tableau::until_open(&root, calculus, &FREE).unwrap();
        assert_eq!(short.open_branches().count(), models.len().min(1));
        if tableau.nodes.len() < 60 {
            assert_eq!(
                tableau.flat_view(&FREE).unwrap().last().unwrap().len(),
                tableau.open_branches().count()
            );
        }
        proofs += usize::from(models.is_empty());
    }
    assert!(proofs > 100);
}

#[test]
fn depth_and_sharing_do_no_harm() {
    let work = || {
        let deep: Formula = format!("{}(p & !p)", "!!".repeat(10_000)).parse().unwrap();
        let root = [Signed::from(deep.clone())];
        assert_eq!(
            check_refutation(&Tableau::full(&root, Calculus::Signed, &FREE).unwrap(), &root),
            Ok(())
        );
        let shared = (0..200).fold(deep, |formula, _| &formula | &formula);
        assert_eq!(solve(&shared.iff(!&shared), &FREE), Ok(None));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_huge_range_is_halved() {
    let problem =
        Problem::parse("var x, y: 0..=1000000000000; x - y = 999999999998 & y != 0", &FREE)
            .unwrap();
    let model = solve(&problem.conjunction(), &FREE).unwrap().unwrap();
    assert_eq!(problem.conjunction().evaluate(&model.completed(&problem.vocabulary)), Ok(true));
}

#[test]
fn limits_end_the_work() {
    let text: Vec<String> = (0..40).map(|n| format!("(a{n} | b{n})")).collect();
    let root = [Signed::from(text.join(" & ").parse::<Formula>().unwrap())];
    assert_eq!(Tableau::full(&root, Calculus::Signed, &FREE), Err(Tableau::SIZE_LIMIT.into()));
    let late = Budget::unlimited().with_timeout(Duration::ZERO);
    assert_eq!(Tableau::until_open(&root, Calculus::Signed, &late), Err(Stop::Timeout));
    assert_eq!(solve(&root[0].formula, &late), Err(Stop::Timeout));
    assert_eq!(
        Tableau::until_open(&root, Calculus::Signed, &FREE).unwrap().flat_view(&late),
        Err(Stop::Timeout)
    );
}
