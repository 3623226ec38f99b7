use std::fmt;

use tertium_cnf::{Cnf, Lit};
use tertium_formula::{Formula, Top, Value, ValueSet, Variable};
use tertium_limits::{Budget, Stop};
use tertium_plfd::Encoder;
use tertium_query::{Possibilities, redundant_groups};

use super::guarded::Guarded;
use super::options::{listed, values};
use super::{Options, Rule};
use crate::search::{FALSE_REFUTATION, Literals};
use crate::{Error, Solver};

/// The signs that a model does not say what its author meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Health {
    dead_values: Vec<(Variable, ValueSet)>,
    redundant_rules: Vec<Rule>,
    idle_rules: Vec<Rule>,
}

impl Health {
    /// The variables with values that can never occur, and those values.
    pub fn dead_values(&self) -> impl ExactSizeIterator<Item = (&Variable, Vec<Value>)> + Clone {
        self.dead_values.iter().map(|(variable, set)| (variable, values(variable, set)))
    }

    /// The rules that follow from all the others. Any one of them can go, but not always two.
    pub fn redundant_rules(&self) -> &[Rule] {
        &self.redundant_rules
    }

    /// The implications whose condition can never hold.
    pub fn idle_rules(&self) -> &[Rule] {
        &self.idle_rules
    }

    /// Whether there is nothing to report.
    pub fn is_clean(&self) -> bool {
        self.dead_values.is_empty() && self.redundant_rules.is_empty() && self.idle_rules.is_empty()
    }
}

/// Writes one finding a line.
impl fmt::Display for Health {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dead = |(variable, set): &(Variable, ValueSet)| {
            format!("never occurs: {} in {{{}}}", variable.quoted(), listed(variable, set))
        };
        let lines: Vec<String> = (self.dead_values.iter().map(dead))
            .chain(
                self.redundant_rules.iter().map(|rule| format!("follows from the others: {rule}")),
            )
            .chain(self.idle_rules.iter().map(|rule| format!("condition never holds: {rule}")))
            .collect();
        f.write_str(&lines.join("\n"))
    }
}

impl Solver {
    /// Looks for values that can never occur, rules that follow from the others, and implications
    /// whose condition can never hold.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("var x: 0..=9; rule a: x > 5; rule b: x > 2")?;
    /// assert_eq!(solver.health()?.redundant_rules()[0].name(), "b");
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoModel`] if the rules clash; [`Error::Stopped`] as for [`options`](Self::options).
    pub fn health(&mut self) -> Result<Health, Error> {
        let budget = self.budget();
        let variables: Vec<Variable> = self.variables().to_vec();
        let options: Options = self.possible_values(&variables, &[], &budget)?;
        if !options.is_sat() {
            return Err(Error::NoModel);
        }
        let dead =
            variables.iter().map(|variable| (variable.clone(), options.dead_set_of(variable)));
        Ok(Health {
            dead_values: dead.filter(|(_, set)| !set.is_empty()).collect(),
            redundant_rules: self.redundant_rules(&budget)?,
            idle_rules: self.idle_rules(&budget)?,
        })
    }

    fn redundant_rules(&self, budget: &Budget) -> Result<Vec<Rule>, Stop> {
        let Guarded { mut translation, selectors } =
            Guarded::new(&self.session, &self.theory, &[], &[], budget)?;
        let (encoder, cnf): (&mut Encoder, &mut Cnf) = translation.open(&self.theory);
        let deny = |formula: Formula| encoder.assumption(&!formula, cnf, budget);
        let denials: Vec<Lit> = self.theory.formulas().map(deny).collect::<Result<_, Stop>>()?;
        let implied = redundant_groups(
            cnf,
            encoder.problem(),
            &selectors,
            &denials,
            &self.settings.engines(),
            budget,
        )?;
        Ok(self.theory.cite(implied))
    }

    fn idle_rules(&mut self, budget: &Budget) -> Result<Vec<Rule>, Stop> {
        let first: usize = self.theory.statement_count() - self.theory.rules().len();
        let conditions: Vec<(usize, &Formula)> = (first..)
            .zip(self.theory.rule_formulas())
            .filter_map(|(place, rule)| match rule.top() {
                Top::Implies(condition, _) => Some((place, condition)),
                _ => None,
            })
            .collect();
        let guards: Literals = self.session.prepare(&self.theory, &[], budget)?;
        let literals: Vec<Lit> = self.session.encode_for_query(&self.theory, |encoder, cnf| {
            let encode =
                |&(_, condition): &(usize, &Formula)| encoder.assumption(condition, cnf, budget);
            conditions.iter().map(encode).collect::<Result<_, Stop>>()
        })?;
        let mut possibilities = Possibilities::new(literals);
        let possible =
            self.session.ask(|engine, _| possibilities.find(engine, &guards, budget, |_| {}));
        let possible = possible?.ok_or(FALSE_REFUTATION)?;
        let idle = conditions.iter().zip(possible).filter(|&(_, is_possible)| !is_possible);
        Ok(self.theory.cite(idle.map(|(&(place, _), _)| place)))
    }
}
