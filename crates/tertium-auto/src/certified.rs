use std::io::{self, Write};

use tertium_cnf::{Assignment, Cnf};
use tertium_dpll::{Cdcl, CdclOptions, Certified, Effort, ProofFormat, Statistics, Status};
use tertium_limits::{Budget, Stop};
use tertium_structure::clashing_parities;

use crate::Auto;
use crate::specialists::Question;
use crate::turns::{Outcome, Pace, Turns};

/// Some milliseconds.
const TICKS_FOR_PARITY: u64 = 500_000;

/// A search on one clause set that writes a proof as it goes. Made by [`Auto::certify`].
#[derive(Debug)]
pub struct CertifiedAuto<'a> {
    cnf: &'a Cnf,
    options: CdclOptions,
    cdcl: Certified,
    turns: Turns,
    found: Option<Assignment>,
}

impl Auto {
    /// As [`Cdcl::certify`], with the help of local search and of the parity argument. No other specialist
    /// can certify its answers.
    ///
    /// # Errors
    /// The end of the budget, while the clauses are loaded.
    pub fn certify<'a>(
        cnf: &'a Cnf,
        options: CdclOptions,
        writer: Box<dyn Write + Send>,
        format: ProofFormat,
        budget: &Budget,
    ) -> Result<CertifiedAuto<'a>, Stop> {
        // This cannot wait, since the search deletes clauses that the argument would cite.
        let parities = clashing_parities(cnf, TICKS_FOR_PARITY, budget).unwrap_or_default();
        let cdcl = Cdcl::certify_by_parities(cnf, &parities, options, writer, format, budget)?;
        Ok(CertifiedAuto { cnf, options, cdcl, turns: Turns::new(cnf, Pace::TUNED), found: None })
    }
}

impl CertifiedAuto<'_> {
    /// Searches, or goes on searching, and flushes the proof so far.
    ///
    /// # Errors
    /// The writer's first failure, which also ends the search.
    pub fn solve_within(&mut self, budget: &Budget, effort: Effort) -> io::Result<Status> {
        if self.found.is_some() {
            return Ok(Status::Sat);
        }
        let question = Question {
            cnf: self.cnf,
            assumptions: &[],
            options: self.options,
            needs_proof: true,
            budget,
        };
        let outcome = self.turns.run(&question, effort, self.cdcl.statistics(), |effort| {
            self.cdcl.solve_within(budget, effort).map(|status| (status, self.cdcl.statistics()))
        })?;
        Ok(match outcome {
            Outcome::Main(status) => status,
            Outcome::Model(model) => {
                self.found = Some(model);
                Status::Sat
            }
            Outcome::Refuted => unreachable!("local search refutes nothing"),
        })
    }

    /// The model behind [`Status::Sat`].
    pub fn model(&self) -> &Assignment {
        self.found.as_ref().unwrap_or(self.cdcl.model())
    }

    /// The work that the conflict-driven engine has done so far.
    pub fn statistics(&self) -> Statistics {
        self.cdcl.statistics()
    }
}
