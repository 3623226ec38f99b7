//! Propositional logic as a logic of finite domains.

use tertium_formula::{Atom, Domain, Error, Formula, Sum, Top, Variable, Vocabulary};

/// Gives each Boolean variable the domain `0..=1`, so that the atom `p` becomes `p = 1`.
///
/// The new vocabulary has the same names in the same order, and the formula the same models.
///
/// ```
/// use tertium_formula::Problem;
/// use tertium_limits::Budget;
///
/// let problem = Problem::parse("p -> !q", &Budget::unlimited())?;
/// let (_, formula) = tertium_plfd::to_finite_domains(&problem.vocabulary, &problem.rules[0].formula)?;
/// assert_eq!(formula.to_string(), "p = 1 -> q != 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::ForeignVariable`] if the formula is not over the vocabulary.
pub fn to_finite_domains(
    vocabulary: &Vocabulary,
    formula: &Formula,
) -> Result<(Vocabulary, Formula), Error> {
    vocabulary.check(formula)?;
    let mut finite: Vocabulary = Vocabulary::new();
    for variable in vocabulary.variables() {
        let domain: &Domain = variable.domain();
        finite.declare(
            variable.name(),
            if domain.is_boolean() { Domain::range(0..=1)? } else { domain.clone() },
        )?;
    }
    let new = |old: &Variable| finite.variables()[old.index()].clone();
    let translated = formula.restate(new, |node| match node.top() {
        Top::Atom(atom) => restate(atom, new).map(Some),
        _ => Ok(None),
    })?;
    Ok((finite, translated))
}

/// The same atom over the variables that have the same indices.
fn restate(atom: &Atom, new: impl Fn(&Variable) -> Variable + Copy) -> Result<Formula, Error> {
    match atom {
        Atom::Is(variable, index) => new(variable).is_index(*index),
        Atom::In(variable, set) => new(variable).is_in_set(set.clone()),
        Atom::Same(left, right) => Ok(new(left).same_as(&new(right))),
        Atom::AllDifferent(members) => Ok(Formula::all_different(members.iter().map(new))),
        Atom::Table(table) => Formula::table_of_indices(
            table.columns().iter().map(new).collect(),
            table.rows().flatten().copied().collect(),
        ),
        Atom::Linear(linear) => {
            let terms =
                linear.sum().terms().iter().map(|(coefficient, old)| (*coefficient, new(old)));
            Ok(Sum::new(terms)?.compare(linear.comparison(), linear.bound()))
        }
    }
}
