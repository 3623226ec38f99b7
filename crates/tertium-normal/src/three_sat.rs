use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

const LIMIT: SizeLimit = SizeLimit::new(Var::LIMIT as u64, "variables", "split the problem");

/// Equisatisfiable clauses of at most three literals: `a | b | rest` becomes `a | b | n` and `!n | rest`.
///
/// The new variables come after the old, so a model of the result is, as it stands, a model of `cnf`.
///
/// ```
/// use tertium_cnf::Cnf;
/// use tertium_limits::Budget;
///
/// let long = Cnf::from_numbers(&[&[1, 2, 3, 4]]).unwrap();
/// let short = tertium_normal::three_sat(&long, &Budget::unlimited())?;
/// assert_eq!(Some(short), Cnf::from_numbers(&[&[1, 2, 5], &[-5, 3, 4]]));
/// # Ok::<(), tertium_limits::Stop>(())
/// ```
///
/// # Errors
/// If the budget runs out, or there would be too many variables.
pub fn three_sat(cnf: &Cnf, budget: &Budget) -> Result<Cnf, Stop> {
    let links: usize = cnf.clauses().map(|clause| clause.len().saturating_sub(3)).sum();
    LIMIT.admit((cnf.var_count() + links) as u64)?;
    let mut meter: Meter<'_> = budget.meter();
    let mut short: Cnf = Cnf::new();
    short.ensure_vars(cnf.var_count());
    for clause in cnf.clauses() {
        meter.spend(clause.len() as u64)?;
        let &[mut first, ref middle @ .., next_to_last, last] = clause else {
            short.add_clause(clause);
            continue;
        };
        for &second in middle {
            let link: Lit = short.new_var().positive();
            short.add_clause(&[first, second, link]);
            first = !link;
        }
        short.add_clause(&[first, next_to_last, last]);
    }
    Ok(short)
}
