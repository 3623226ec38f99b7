//! Random input for those who test logic code of their own.

use proptest::collection::{SizeRange, vec};
use proptest::prelude::{Strategy, any, prop_oneof};
use proptest::sample::select;
use tertium_cnf::{Cnf, Var};
use tertium_formula::{Formula, Variable};

/// Formulas over `variables`, with connectives nested at most `depth` deep. They shrink toward atoms and
/// constants.
pub fn formulas(variables: &[Variable], depth: u32) -> impl Strategy<Value = Formula> + use<> {
    let atom = |variable: Variable| {
        (0..=variable.domain().last_index())
            .prop_map(move |index| variable.is_index(index).expect("the index is in the domain"))
    };
    let constant = any::<bool>().prop_map(Formula::from);
    let leaf = match variables {
        [] => constant.boxed(),
        _ => {
            prop_oneof![1 => constant, 7 => select(variables.to_vec()).prop_flat_map(atom)].boxed()
        }
    };
    leaf.prop_recursive(depth, 64, 2, |inner| {
        (0..6, inner.clone(), inner).prop_map(|(connective, left, right)| match connective {
            0 => !left,
            1 => left & right,
            2 => left | right,
            3 => left.implies(right),
            4 => left.iff(right),
            _ => left ^ right,
        })
    })
}

/// Clause sets over `var_count` variables, with these numbers of clauses and of literals in each. A clause
/// may repeat a variable. They shrink toward fewer and shorter clauses.
///
/// # Panics
/// If `var_count` is 0 or above 2^28, or a range is empty.
pub fn clause_sets(
    var_count: usize,
    clauses: impl Into<SizeRange>,
    literals: impl Into<SizeRange>,
) -> impl Strategy<Value = Cnf> {
    assert!((1..=Var::LIMIT).contains(&var_count), "a clause set needs from 1 to 2^28 variables");
    let literal = (0..var_count, any::<bool>())
        .prop_map(|(index, is_negative)| Var::new(index).lit(!is_negative));
    vec(vec(literal, literals), clauses).prop_map(move |clauses| {
        let mut cnf: Cnf = clauses.into_iter().collect();
        cnf.ensure_vars(var_count);
        cnf
    })
}
