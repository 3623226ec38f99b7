use tertium_formula::{Formula, Interpretation, Problem, View};
use tertium_limits::Stop;
use tertium_normal::{Form, cnf, nnf};

use super::FREE;
use super::generate::Generator;
use crate::{Propositional, to_finite_domains};

const OVEN: &str = "var mode: {idle, micro, grill, defrost}\nvar user: {nobody, student, veggie, mcdonald}\n\
                    var temperature: {0, 150, 160, 170, 180, 190, 200, 210, 220, 230, 240, 250}\n";

fn translate(text: &str) -> Result<Propositional, Stop> {
    Propositional::new(&Problem::parse(text, &FREE).unwrap().rules[0].formula, &FREE)
}

fn occurrences(formula: &Formula) -> u64 {
    formula.fold(|node, parts| {
        parts.iter().sum::<u64>() + u64::from(matches!(node.view(), View::Atom(_)))
    })
}

#[test]
fn the_domain_axiom_is_a_cnf_of_quadratic_size() {
    let user = translate(&format!("{OVEN}user = nobody")).unwrap().axioms()[0].clone();
    assert_eq!(
        user.operands()[0].to_string(),
        "user_nobody | user_student | user_veggie | user_mcdonald"
    );
    assert_eq!(user.operands()[6].to_string(), "!user_veggie | !user_mcdonald");
    assert!(Form::Cnf.includes(&user) && user.operands().len() == 7);
    assert_eq!(
        occurrences(&translate(&format!("{OVEN}temperature = 0")).unwrap().axioms()[0]),
        144
    );

    let large = translate("var x: 1..=1000\nx = 1").unwrap().axioms()[0].clone();
    assert_eq!(occurrences(&large), 1_000_000);
    assert_eq!(cnf(&large, &FREE).unwrap().operands().len(), 499_501);
    assert!(matches!(translate("var x: 0..=9000000000\nx = 1"), Err(Stop::TooLarge(_))));
}

#[test]
fn the_exercises_translate_as_taught() {
    let body = |text: &str| {
        let translation = translate(text).unwrap();
        (translation.axioms().len(), translation.body().to_string())
    };
    assert_eq!(body(&format!("{OVEN}!mode = defrost")), (1, "!mode_defrost".into()));
    assert_eq!(
        body(&format!("{OVEN}user = nobody -> mode = idle")),
        (2, "user_nobody -> mode_idle".into())
    );
    assert_eq!(
        body("var x: {u, v, w}\nvar p: bool\n!x = v -> x = u & p = 0"),
        (1, "!x_v -> x_u & !p".into())
    );
    assert_eq!(body("var x: {u, v}\nvar x_u: bool\nx = u | x_u"), (1, "x_u_ | x_u".into()));

    let problem = Problem::parse("p1 -> p2 & p3", &FREE).unwrap();
    let (_, finite) = to_finite_domains(&problem.vocabulary, &problem.rules[0].formula).unwrap();
    assert_eq!(finite.to_string(), "p1 = 1 -> p2 = 1 & p3 = 1");
}

#[test]
fn exactly_some_of_many_is_expressed_by_connectives() {
    let problem = Problem::parse("exactly(2, a, b, c, d, e)", &FREE).unwrap();
    let plain = nnf(&problem.rules[0].formula, &FREE).unwrap();
    assert!(Form::Nnf.includes(&plain));
    for state in Interpretation::all(&problem.vocabulary) {
        assert_eq!(plain.evaluate(&state).unwrap(), state.indices().iter().sum::<u64>() == 2);
    }
}

#[test]
fn both_translations_keep_the_models() {
    for seed in 0..200 {
        let mut generator = Generator::new(seed, 30);
        let (formula, vocabulary) = (generator.formula(2), generator.vocabulary);
        let (finite_vocabulary, finite) = to_finite_domains(&vocabulary, &formula).unwrap();
        let translation = Propositional::new(&formula, &FREE).unwrap();
        let whole = translation.formula();
        for (state, twin) in
            Interpretation::all(&vocabulary).zip(Interpretation::all(&finite_vocabulary))
        {
            let truth = formula.evaluate(&state);
            assert_eq!(finite.evaluate(&twin), truth, "seed {seed}");
            assert_eq!(whole.evaluate(&translation.encode(&state).unwrap()), truth, "seed {seed}");
        }
        if translation.vocabulary().len() <= 8 {
            for model in Interpretation::all(translation.vocabulary()) {
                let state = translation.decode(&vocabulary, &model);
                let holds = state.is_some_and(|state| formula.evaluate(&state).unwrap());
                assert_eq!(whole.evaluate(&model).unwrap(), holds, "seed {seed}");
            }
        }
    }
}
