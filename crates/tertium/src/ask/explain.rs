use std::fmt;

use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};
use tertium_query::{mcs, mus};

use super::Rule;
use super::guarded::Guarded;
use crate::search::FALSE_REFUTATION;
use crate::{Error, Model, Solver};

/// Rules and assumptions that cannot all hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    rules: Vec<Rule>,
    assumptions: Vec<Formula>,
    stop: Option<Stop>,
}

impl Conflict {
    /// The names of the rules, in the order in which they were stated.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = &str> {
        self.rules.iter().map(Rule::name)
    }

    /// The rules with their formulas and places.
    pub fn details(&self) -> &[Rule] {
        &self.rules
    }

    /// The assumptions that take part.
    pub fn assumptions(&self) -> &[Formula] {
        &self.assumptions
    }

    /// Whether it is certain that the clash goes away without any one of its parts.
    pub fn is_minimal(&self) -> bool {
        self.stop.is_none()
    }

    /// What ended the shrinking early, if anything did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}

/// Writes one rule or assumption a line.
impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_parts(f, &self.rules, &self.assumptions, self.stop)
    }
}

/// Rules without which the others have a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    rules: Vec<Rule>,
    stop: Option<Stop>,
}

impl Repair {
    /// The names of the rules to give up, in the order in which they were stated.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = &str> {
        self.rules.iter().map(Rule::name)
    }

    /// The rules with their formulas and places.
    pub fn details(&self) -> &[Rule] {
        &self.rules
    }

    /// Whether it is certain that none of the rules can be kept.
    pub fn is_minimal(&self) -> bool {
        self.stop.is_none()
    }

    /// What ended the shrinking early, if anything did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}

/// Writes one rule a line.
impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_parts(f, &self.rules, &[], self.stop)
    }
}

fn write_parts(
    f: &mut fmt::Formatter<'_>,
    rules: &[Rule],
    assumptions: &[Formula],
    stop: Option<Stop>,
) -> fmt::Result {
    let lines: Vec<String> = (rules.iter().map(Rule::to_string))
        .chain(assumptions.iter().map(|assumption| format!("assumed: {assumption}")))
        .chain(stop.map(|stop| format!("(this may not be minimal: {stop})")))
        .collect();
    f.write_str(&lines.join("\n"))
}

impl Solver {
    /// A minimal set of rules that clash; none if there is a model.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("rule a: p -> q; rule b: p | r; rule c: p; rule d: !q")?;
    /// let conflict = solver.explain()?.expect("the rules clash");
    /// assert_eq!(conflict.rules().collect::<Vec<&str>>(), ["a", "c", "d"]);
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Stopped`] if a limit was met before it was known that the rules clash. After that, the
    /// result is the clash found so far.
    #[doc(alias("MUS", "unsat core"))]
    pub fn explain(&mut self) -> Result<Option<Conflict>, Error> {
        self.explain_assuming([])
    }

    /// A minimal set of rules and assumptions that clash; none if they have a model.
    ///
    /// # Errors
    /// As [`explain`](Self::explain), or if a variable is not this solver's.
    pub fn explain_assuming(
        &mut self,
        assumptions: impl IntoIterator<Item = Formula>,
    ) -> Result<Option<Conflict>, Error> {
        let budget = self.budget();
        let assumptions: Vec<Formula> = self.admit(assumptions)?;
        Ok(self.conflict(&[], &assumptions, &budget)?)
    }

    /// A minimal set of rules and choices that rule out `wish`; none if it is possible.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("rule safety: open -> !grill")?;
    /// let conflict = solver.why_not(solver.formula("grill")?, [solver.formula("open")?])?.unwrap();
    /// assert_eq!(conflict.rules().collect::<Vec<&str>>(), ["safety"]);
    /// assert_eq!(conflict.assumptions().len(), 1);
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`explain_assuming`](Self::explain_assuming).
    pub fn why_not(
        &mut self,
        wish: impl Into<Formula>,
        choices: impl IntoIterator<Item = Formula>,
    ) -> Result<Option<Conflict>, Error> {
        let budget = self.budget();
        let (wish, choices): (Vec<Formula>, Vec<Formula>) =
            (self.admit([wish.into()])?, self.admit(choices)?);
        Ok(self.conflict(&wish, &choices, &budget)?)
    }

    /// A minimal set of rules to give up, so that the others and the assumptions have a model. It is
    /// empty if they all do.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("rule a: p -> q; rule b: !p")?;
    /// let repair = solver.repair([solver.formula("p")?])?;
    /// assert_eq!(repair.rules().collect::<Vec<&str>>(), ["b"]);
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoModel`] if the assumptions clash by themselves; [`Error::Stopped`] if a limit was met
    /// before any such set was found; or if a variable is not this solver's.
    #[doc(alias("MCS", "correction set"))]
    pub fn repair(
        &mut self,
        assumptions: impl IntoIterator<Item = Formula>,
    ) -> Result<Repair, Error> {
        let budget = self.budget();
        let assumptions: Vec<Formula> = self.admit(assumptions)?;
        let Guarded { translation, selectors } =
            Guarded::new(&self.session, &self.theory, &assumptions, &[], &budget)?;
        let dropped = mcs(
            translation.cnf(),
            translation.problem(),
            &selectors,
            &self.settings.engines(),
            &budget,
        )?
        .ok_or(Error::NoModel)?;
        Ok(Repair {
            rules: self.theory.cite(dropped.groups().iter().copied()),
            stop: dropped.stop(),
        })
    }

    /// The rules that `model` breaks.
    ///
    /// ```
    /// let solver = tertium::Solver::parse("rule a: p -> q; rule b: p | q")?;
    /// let state = solver.model_from([("p", true), ("q", false)])?;
    /// assert_eq!(solver.broken_rules(&state)?[0].name(), "a");
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no value for a variable of some rule.
    pub fn broken_rules(&self, model: &Model) -> Result<Vec<Rule>, Error> {
        let mut broken: Vec<usize> = Vec::new();
        for (place, formula) in self.theory.formulas().enumerate() {
            if !model.satisfies(&formula)? {
                broken.push(place);
            }
        }
        Ok(self.theory.cite(broken))
    }

    fn conflict(
        &mut self,
        required: &[Formula],
        optional: &[Formula],
        budget: &Budget,
    ) -> Result<Option<Conflict>, Stop> {
        let assumed: Vec<Formula> = [required, optional].concat();
        if self.session.find(&self.theory, &assumed, budget)?.is_some() {
            return Ok(None);
        }
        let core = Guarded::new(&self.session, &self.theory, required, optional, budget).and_then(
            |guarded| {
                let Guarded { translation, selectors } = &guarded;
                mus(
                    translation.cnf(),
                    translation.problem(),
                    selectors,
                    &self.settings.engines(),
                    budget,
                )
            },
        );
        let statements: usize = self.theory.statement_count();
        let (places, stop): (Vec<usize>, Option<Stop>) = match core {
            Ok(Some(core)) => (core.groups().to_vec(), core.stop()),
            Ok(None) => return Err(FALSE_REFUTATION),
            Err(stop) => ((0..statements + optional.len()).collect(), Some(stop)),
        };
        let (rules, assumptions) =
            places.split_at(places.partition_point(|&place| place < statements));
        Ok(Some(Conflict {
            rules: self.theory.cite(rules.iter().copied()),
            assumptions: assumptions
                .iter()
                .map(|place| optional[place - statements].clone())
                .collect(),
            stop,
        }))
    }
}
