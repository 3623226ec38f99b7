use std::collections::HashSet;

use tertium_cnf::Lit;
use tertium_local::ClauseModel::{Distinct, Independent, Planted};
use tertium_local::{OptionError, RandomCnf};

#[test]
fn each_model_draws_all_its_clauses_and_no_others() {
    // Over three variables: 6 · 6 pairs of literals, 6 · 4 of distinct variables, 3/4 of those true.
    for (model, kinds) in [(Independent, 36), (Distinct, 24), (Planted, 18)] {
        let recipe = RandomCnf::new(model, 2, 3, 2000).unwrap().seed(5);
        let cnf = recipe.generate();
        assert_eq!((cnf.var_count(), cnf.len(), cnf.literal_count()), (3, 2000, 4000));
        assert_eq!(cnf.clauses().collect::<HashSet<&[Lit]>>().len(), kinds);
        assert_eq!(
            recipe.planted().is_some_and(|hidden| cnf.is_satisfied_by(&hidden)),
            model == Planted
        );
    }
}

#[test]
fn the_seed_fixes_the_clauses() {
    let draw =
        |clauses, seed| RandomCnf::new(Distinct, 3, 20, clauses).unwrap().seed(seed).generate();
    let mut longer = draw(30, 1);
    longer.truncate(10);
    assert_eq!(longer, draw(10, 1));
    assert_ne!(longer, draw(10, 2));
}

#[test]
fn impossible_recipes_are_refused() {
    assert_eq!(RandomCnf::new(Independent, 3, 0, 5), Err(OptionError::NoVariables));
    assert_eq!(RandomCnf::new(Planted, 0, 3, 5), Err(OptionError::NoLiterals));
    assert_eq!(
        RandomCnf::new(Distinct, 4, 3, 5),
        Err(OptionError::TooWide { width: 4, var_count: 3 })
    );
    assert_eq!(
        RandomCnf::new(Distinct, 3, 1 << 29, 5),
        Err(OptionError::TooManyVariables(1 << 29))
    );
    assert!(matches!(
        RandomCnf::new(Distinct, 3, 9, usize::MAX),
        Err(OptionError::TooManyLiterals { .. })
    ));
    assert_eq!(RandomCnf::new(Independent, 4, 3, 5).unwrap().generate().literal_count(), 20);
}
